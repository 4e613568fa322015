import { expect, test } from "bun:test";
import fc from "fast-check";
import { verbatim } from "../../src/common/coded.ts";
import { paint } from "../../src/views/console/terminal.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { cellsOf, readScreen } from "../support/console.ts";
import { distressHex } from "../support/reports.ts";

// 800 by 480, the same turned, 1024 by 600, Touch Display 2 and 1920 by 1080.
const SIZES = [
  [100, 30],
  [60, 50],
  [128, 37],
  [160, 45],
  [240, 67],
];

async function look(safet, [columns, rows] = SIZES[0]) {
  const [sound, ...screens] = (await safet.html(`/console?columns=${columns}&rows=${rows}`)).split("\n");
  const [screen, stopped] = screens.slice(0, 2).map(cellsOf);
  expect(screen.map((row) => row.length)).toEqual(Array(rows).fill(columns));
  return { sound, ...readScreen(screen), stopped: readScreen(stopped).large };
}

test.each(SIZES)("the states, the alarm and the beacon are large on %d by %d cells", async (...size) => {
  await using safet = openCase();
  expect(await look(safet, size)).toMatchObject({
    sound: "none",
    large: "HOMER NOT HEARD 406 NOT HEARD",
    stopped: "RECEIVER STOPPED HOMER UNKNOWN 406 UNKNOWN",
  });
  safet.homer("on");
  safet.burst(NASA.hex);
  safet.pass(12);
  const { sound, large, small } = await look(safet, size);
  expect(sound).toStartWith("alarm ");
  expect(large.replaceAll(" ", "")).toBe(`HOMERSTARTEDHOMERPRESENT406RADIATING${NASA.id}`);
  expect(small).toContain("Test · USA · radiating · 12 s ago 38°59.93'N 076°50.47'W");
  safet.acknowledge();
  expect(await look(safet, size)).toMatchObject({ sound: "none", large: expect.stringMatching(/^HOMER PRESENT/) });
});

test.each(SIZES)("an unreadable beacon and a deaf radio alarm on %d by %d cells", async (...size) => {
  await using safet = openCase();
  for (const _ of "xx") {
    safet.receiver.report({ type: "unreadable", reason: verbatim("x"), frequencyHz: 406_025_000, cn0DbHz: 60 });
    safet.pass(50);
  }
  const { sound, large } = await look(safet, size);
  expect(sound).toStartWith("alarm ");
  expect(large).toMatch(/CANNOT BE READ.*406 RADIATING/);
  safet.acknowledge();
  safet.loseRadio("Unplugged.");
  safet.pass(6);
  expect(await look(safet, size)).toMatchObject({
    sound: expect.stringMatching(/^deaf /),
    large: expect.stringMatching(/^RECEIVER DEAF/),
  });
});

test("deaf or stalled, it is never calm", async () => {
  await using safet = openCase();
  safet.clock.nowS += 10;
  const unknown = (words) => ({
    large: expect.stringContaining("HOMER UNKNOWN 406 UNKNOWN"),
    small: expect.stringContaining(words),
  });
  expect(await look(safet)).toMatchObject(unknown("The receiver does not answer"));
  safet.loseRadio("Plug it in.");
  expect(await look(safet)).toMatchObject(unknown("Radio lost: Plug it in."));
});

test("a drill is marked, however full the screen", async () => {
  await using safet = openCase();
  safet.station.drill.start();
  safet.station.warnings.set("long", verbatim("A long warning. ".repeat(12)));
  safet.homer("on");
  safet.burst(distressHex(7, -33.5, 151.25));
  expect((await look(safet)).large).toStartWith("DRILL DISTRESS BEACON HOMER PRESENT 406 RADIATING");
});

test("the latest beacon is shown, but a test never hides a distress", async () => {
  await using safet = openCase();
  for (const hex of [distressHex(7, -33.5, 151.25), distressHex(8, 10.5, 20.25), NASA.hex]) {
    safet.burst(hex);
    safet.pass(5);
  }
  expect((await look(safet)).small).toMatch(/Distress .* 10 s ago · and 2 more 10°30.00'N/);
});

test("a phone with no PIN may not ask", async () => {
  await using safet = openCase();
  expect((await safet.get("/console", { peer: PHONE })).status).toBe(403);
});

test("no text reaches the terminal as a control character, or leaves its row", () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(..."\x1b\x9b\x07\n\r[2J A"), fc.string({ unit: "binary" })),
  });
  const cells = fc.integer({ min: 10, max: 200 });
  fc.assert(
    fc.property(text, text, cells, cells, (large, small, columns, rows) => {
      const screen = cellsOf(paint([{ colour: "quiet", large: `A${large}`, small: [small] }], { columns, rows }));
      expect(screen.map((row) => row.length)).toEqual(Array(rows).fill(columns));
      expect(screen.join("")).not.toMatch(/\p{Cc}/u);
    }),
    { seed: 1 },
  );
});
