import { expect, test } from "bun:test";
import { NASA, openCase } from "../support/case.ts";

const TEST = { hex: "FFFED056E6804002202009655250", id: "ADCD00800440401" };
const expecting = (hexId) => ({ settings: { expectedHexId: hexId } });
const figure = (value, doubt) => ({ value, uncertainty: 0.01, doubt });
const GOOD = { bitRate: figure(400), phasePositiveRad: figure(1.1), phaseNegativeRad: figure(-1.1) };
const SLOW = { ...GOOD, bitRate: figure(390) };
const banner = async (safet) => /data-verdict="(.*?)"/.exec(await safet.html("/"))[1];

test.each([
  [{ measured: GOOD }, "Passed Nothing is out of limits", "go"],
  [{ measured: SLOW }, "Failed Out of limits: bit rate", "go"],
  [{ measured: { bitRate: figure(390, "Weak.") }, cn0DbHz: 33 }, "Too weak to tell", "go"],
  [{ measured: { ...GOOD, phasePositiveRad: figure(1.1, "Overloaded.") } }, /Cannot tell .*Overloaded/, "go"],
])("a self-test's card gives its verdict: %#", async (burst, words, go) => {
  await using safet = openCase(expecting(TEST.id));
  safet.burst(TEST.hex, burst);
  const text = await safet.text("/");
  expect(text).toMatch(words);
  expect(text).not.toContain("with Hunt");
  expect(await banner(safet)).toBe(go);
});

test("the verdict needs nothing to be expected, and follows the next burst", async () => {
  await using safet = openCase();
  safet.burst(TEST.hex, { measured: GOOD });
  expect(await safet.text("/")).toContain("Passed");
  safet.pass(60);
  safet.burst(TEST.hex, { measured: SLOW });
  expect(await safet.text("/")).toContain("Failed");
});

test("a mended beacon passes its next self-test, and its card says that one failed", async () => {
  await using safet = openCase();
  safet.burst(TEST.hex, { measured: SLOW });
  safet.pass(30);
  safet.burst(TEST.hex, { measured: GOOD });
  expect(await safet.text("/")).toContain("Passed An earlier test failed");
  expect(await safet.text(`/beacon/${TEST.id}`)).not.toContain("Out of limits");
});

test("a beacon that was switched off and mended is judged afresh", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex, { measured: SLOW });
  safet.pass(300);
  safet.burst(NASA.hex, { measured: GOOD });
  expect(await safet.text(`/beacon/${NASA.id}`)).not.toContain("Out of limits");
});

test.each([
  ["an earlier burst", (safet) => safet.burst(NASA.hex, { measured: SLOW }), `/beacon/${NASA.id}`, "Bit rate"],
  ["another beacon", (safet) => safet.burst(TEST.hex, { measured: SLOW }), `/beacon/${TEST.id}`, "Bit rate"],
  ["a homer", (safet) => safet.homer("on", { measured: { sweepsPerS: figure(6) } }), "/homers", "Sweep rate"],
])("the failed limit of %s is the beacon check's affair, and no no-go", async (_, fail, path, limit) => {
  await using safet = openCase(expecting(NASA.id));
  fail(safet);
  safet.pass(50);
  safet.burst(NASA.hex, { measured: GOOD });
  expect(await banner(safet)).toBe("go");
  expect(await safet.text(path)).toContain(`Out of limits: ${limit}`);
});
