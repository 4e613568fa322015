import { expect, test } from "bun:test";
import { join } from "node:path";
import { Random } from "../../../../src/common/random.ts";
import { collectingDecoder } from "../../../support/listen.ts";
import {
  anyShape,
  oddAudioTrial,
  oddTrial,
  PLUTO,
  shaped,
  spoiltOddTrial,
  turnOver,
} from "../../../support/odd-bursts.ts";
import { safet, scratch } from "../../../support/safet.ts";

function expectRead({ beacon, found }) {
  expect(found).toMatchObject([{ hex: beacon.hex }]);
  expect(Math.abs(found[0].frequencyHz - beacon.frequencyHz)).toBeLessThan(3);
}

test.each([0.4, 0.8, Math.PI / 2, 1.9, 2.3, 2.7])("%d rad is read and described, at any step of level", (rad) => {
  const random = new Random(1);
  for (const stepDb of [-20, 0, 20]) {
    for (const leastDbHz of [42, 70]) {
      const trial = oddTrial(random, leastDbHz, shaped(rad, stepDb));
      expectRead(trial);
      const { beacon, whole } = trial;
      expect(whole.inverted).toBe(beacon.mirrored);
      expect(Math.abs(whole.cn0DbHz - beacon.cn0DbHz)).toBeLessThan(2.5);
      expect(Math.abs(whole.measured.phasePositiveRad.value - rad)).toBeLessThan(0.3);
    }
  }
});

test.each([40, 85])("at %d dB-Hz, a burst with no carrier under it is read though its opening was lost", (cn0DbHz) => {
  const random = new Random(2);
  for (const backS of [0.1, 0.16, 0.2]) {
    for (const shape of [PLUTO, shaped(Math.PI / 2)]) expectRead(oddTrial(random, cn0DbHz, shape, backS));
  }
});

test.each([{ driftHzPerS: 100 }, { fadingDb: 6 }, { phaseNoiseRad: 0.5 }])("the Pluto's burst survives %j", (more) => {
  expectRead(oddTrial(new Random(3), 50, { ...PLUTO, ...more }));
});

test("one whose bits are no message is unreadable, and not passed over", () => {
  const { found } = oddTrial(new Random(4), 60, { ...PLUTO, hex: "FFFE2F970E00F0F127299B1E21F600657969" });
  expect(found).toMatchObject([{ type: "unreadable" }]);
});

test("data that turn over part way give no wrong message", () => {
  const random = new Random(5);
  for (let bit = 96; bit < 144; bit += 3) expect(spoiltOddTrial(random, 50, PLUTO, bit, turnOver).wrong).toEqual([]);
});

test("FM audio gives no wrong message", () => {
  const random = new Random(6);
  for (let trial = 0; trial < 12; trial++) {
    expect(oddAudioTrial(random, random.uniform(45, 80), trial % 2 ? PLUTO : anyShape(random)).wrong).toEqual([]);
  }
});

test("the Pluto's splatter across the band costs few tries", async () => {
  const path = join(scratch(), "pluto_406.2M_1024k.cu8");
  await safet(["simulate", "fgb", "--pluto", "--cn0", "85", "--overdrive", "20", "--count", "1", "-o", path]);
  const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
  const [bytes, rateHz] = [await Bun.file(path).bytes(), 1_024_000];
  for (let at = 0; at < bytes.length; at += 65_536) {
    const block = { bytes: bytes.subarray(at, at + 65_536), startS: at / 2 / rateHz };
    decoder.push({ kind: "iq", format: "cu8", rateHz, centerHz: 406_200_000, ...block });
  }
  decoder.finish();
  const { "fgb: part of another burst": passedOver, ...tried } = decoder.rejections();
  expect(found).toMatchObject([{ type: "burst" }]);
  expect(passedOver).toBeGreaterThan(50);
  expect(Math.sumPrecise(Object.values(tried))).toBeLessThan(15);
});
