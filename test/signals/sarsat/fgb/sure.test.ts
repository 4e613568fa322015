// What a scan reports of a burst is what that burst carried.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { HANDHELD_RATE_HZ, handheld } from "../../../../bench/support/fm-audio.ts";
import { Random } from "../../../../src/common/random.ts";
import { bytesOf } from "../../../../src/dsp/samples.ts";
import { fgbBurst } from "../../../../src/signals/sarsat/fgb/simulator.ts";
import { Scene } from "../../../../src/signals/simulator/scene.ts";
import { agrees, CHANGES, changingSeries, judgeSeries, NARROW } from "../../../support/fgb-trials.ts";
import { saved, wav } from "../../../support/recording-files.ts";
import { slip } from "../../../support/rough-air.ts";
import { safet, scratch } from "../../../support/safet.ts";

const SINKING = "FFFE2F4E3469ACB8E1A68DCDCDB6";

function recorded(bursts, seed) {
  const { rateHz, centerHz } = NARROW;
  const iq = new Float32Array(2 * Math.ceil(bursts.at(-1).startS + 1) * rateHz);
  const scene = new Scene({ emitters: bursts.map(fgbBurst), seed });
  const block = rateHz / 10;
  for (let at = 0; at < iq.length; at += block)
    scene.render(iq.subarray(at, at + block), { startS: at / 2 / rateHz, rateHz, centerHz });
  return saved({ "bursts_406.040M_25.6k.cf32": bytesOf(iq) });
}

const scan = async (path, ...flags) => (await safet(["scan", path, "--signals", "fgb", "--json", ...flags])).json();

// If a sum is dated by its latest burst, each of these gives a burst the other beacon's ID.
test.each([7, 9])("a weak beacon that gives way to the next serial number keeps its own bursts (%d)", async (seed) => {
  const times = Array.from({ length: 7 }, (_, n) => 0.4 + 4.9 * n);
  const sent = changingSeries(new Random(seed), 24.5, CHANGES["gives way to the next serial number"], times);
  const { bursts, stale } = judgeSeries(sent, await scan(recorded(sent, seed)));
  expect(bursts.length).toBeGreaterThan(0);
  expect(stale).toEqual([]);
  expect(new Set(bursts.map(({ t }) => Math.round(t))).size).toBe(bursts.length);
});

// Each inverts the rest of the second field, which is then one bit from another codeword.
test.each([
  ["FFFE2F91366A6A7B561169C7BCF71D62AE00", 133.5, -0.53],
  ["FFFE2FA1E6D2FEC6946CBBC3CD3702C72E00", 133.7, -0.46],
  ["FFFE2FA7E66973A092CA09DE79B71C4142FF", 134.2, 0.44],
])("half a bit lost or repeated in the FM audio of %s leaves only its first field", async (hex, bit, slipBits) => {
  const audio = handheld([fgbBurst({ hex, frequencyHz: 300, cn0DbHz: 60, startS: 0.1 })], 0.8);
  const slipped = slip(0.26 + bit / 400, slipBits / 400, HANDHELD_RATE_HZ, 1)(audio);
  const path = saved({ "slipped.wav": wav(slipped, "f32", { channels: 1, rateHz: HANDHELD_RATE_HZ }) });
  expect((await scan(path)).map((burst) => [burst.grade, agrees(burst, hex)])).toEqual([["valid", true]]);
});

test("an emergency code is given by a strong burst, and by no event or line of a weak one", async () => {
  const bursts = [45, 30, 31, 30, 31].map((cn0DbHz, n) => ({
    hex: SINKING,
    cn0DbHz,
    frequencyHz: NARROW.centerHz + 1000,
    startS: 0.4 + 1.5 * n,
  }));
  const [path, db] = [recorded(bursts, 1), join(scratch(), "log.db")];
  const [strong, ...weak] = await scan(path, "--db", db);
  expect(strong).toMatchObject({ hex: SINKING, grade: "complete", fields: { emergency: "sinking" } });
  expect(weak.length).toBeGreaterThan(2);
  for (const { fields, ...burst } of weak) {
    expect(burst).toMatchObject({ hex: `${SINKING.slice(0, 26)}80`, grade: "valid", withheld: true });
    expect([fields.emergency, fields.activation]).toEqual([undefined, undefined]);
  }
  const lines = (await safet(["scan", path, "--signals", "fgb"])).stdout;
  expect(lines.split(`${SINKING.slice(0, 26)}??`)).toHaveLength(weak.length + 1);
  expect((await safet(["export", "text", "--db", db])).stdout).toMatch(/emergency.*sinking/i);
});

test("no alert of weak bursts alone gives an emergency code", async () => {
  const bursts = [30, 31, 30, 31].map((cn0DbHz, n) => ({
    hex: SINKING,
    cn0DbHz,
    frequencyHz: NARROW.centerHz + 1000,
    startS: 0.4 + 1.5 * n,
  }));
  const db = join(scratch(), "log.db");
  await scan(recorded(bursts, 1), "--db", db);
  const alert = (await safet(["export", "text", "--db", db])).stdout;
  expect(alert).toMatch(/emergency.*not heard clearly/i);
  expect(alert).toContain(`${SINKING.slice(0, 26)}??`);
  expect(alert).not.toMatch(/manual/i);
});
