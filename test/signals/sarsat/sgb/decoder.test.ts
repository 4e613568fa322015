import { describe, expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { bytesOf } from "../../../../src/dsp/samples.ts";
import { sgbFromHex, sgbToHex } from "../../../../src/signals/sarsat/sgb/message/codes.ts";
import { CHIP_SHAPES, sgbBurst } from "../../../../src/signals/sarsat/sgb/simulator.ts";
import { carrier, Scene } from "../../../../src/signals/simulator/scene.ts";
import { publicJson } from "../../../../src/words/say.ts";
import { collectingDecoder } from "../../../support/listen.ts";
import { lacksShared, sharedPath } from "../../../support/needs.ts";
import { safet } from "../../../support/safet.ts";
import { fgbOnTop, hearSgb, randomSgb, SGB_HZ, sharedTuner } from "../../../support/sgb-trial.ts";

const burstOf = (seed, cn0DbHz, changes = {}) => ({ ...randomSgb(new Random(seed), cn0DbHz), ...changes });
const contents = (found) => found.map((each) => each.hex ?? each.type);

function expectDecoded(burst, others = [], options = {}) {
  const found = hearSgb([sgbBurst(burst), ...others], options);
  expect(contents(found)).toEqual([burst.hex]);
  return found[0];
}

function withErrors(hex, count) {
  const { bits, selfTest } = sgbFromHex(hex);
  for (let error = 0; error < count; error++) bits[3 + 23 * error] ^= 1;
  return sgbToHex(bits, selfTest);
}

/** Pushes samples with no centre frequency, in blocks of an awkward length. */
function hearSamples(iq, rateHz) {
  const { found, decoder } = collectingDecoder({ signals: ["sgb"] });
  for (let from = 0; from < iq.length; from += 2 * 30_011) {
    const bytes = bytesOf(iq.subarray(from, from + 2 * 30_011));
    decoder.push({ kind: "iq", bytes, format: "cf32", rateHz, centerHz: null, startS: from / 2 / rateHz });
  }
  decoder.finish();
  return found;
}

describe("with nothing known", () => {
  test.each(CHIP_SHAPES.flatMap((shape) => [[shape, 1, false] as const, [shape, -1, true] as const]))(
    "%s chips, Q sense %d, self-test %p: message, time, frequency and C/N0",
    (shape, qSense, selfTest) => {
      const burst = burstOf(shape.length + qSense, 40, { shape, qSense });
      burst.hex = sgbToHex(sgbFromHex(burst.hex).bits, selfTest);
      const found = expectDecoded(burst);
      expect(Math.abs(found.t - burst.startS)).toBeLessThan(5e-6);
      expect(Math.abs(found.frequencyHz - burst.frequencyHz - burst.driftHzPerS / 2)).toBeLessThan(1);
      expect(Math.abs(found.cn0DbHz - 40)).toBeLessThan(1);
      expect(Math.abs((found.bitRate / 300 - 1) * 1e6 - burst.chipRatePpm)).toBeLessThan(5);
    },
  );

  test("32 dB-Hz is enough, through a crystal 25 ppm off", () => {
    for (let seed = 1; seed <= 5; seed++) expectDecoded(burstOf(seed, 32), [], { seed });
  });

  test.each([-21_000, 21_000])("a carrier %d Hz off, with chips slipping the other way", (offsetHz) => {
    const burst = burstOf(1, 38, { frequencyHz: SGB_HZ + offsetHz, chipRatePpm: -60 * Math.sign(offsetHz) });
    expect(Math.abs(expectDecoded(burst).frequencyHz - burst.frequencyHz)).toBeLessThan(20);
  });

  test.each([
    [48_000, 0],
    [76_800, 0],
    [250_000, -50_000],
    [380_000, 0],
    [1_024_000, 200_000],
  ])("at %d S/s, tuned %d Hz away", (rateHz, awayHz) => {
    const burst = burstOf(2, 40, { frequencyHz: SGB_HZ + 2000 });
    const found = expectDecoded(burst, [], { rateHz, centerHz: SGB_HZ + awayHz, format: "cu8" });
    expect(Math.abs(found.frequencyHz - burst.frequencyHz)).toBeLessThan(20);
    expect(Math.abs(found.cn0DbHz - 40)).toBeLessThan(0.8);
  });
});

describe("among other signals", () => {
  test("under a first-generation burst 40 dB stronger", () => {
    const burst = burstOf(3, 38);
    expect(Math.abs(expectDecoded(burst, [fgbOnTop(new Random(3), burst, 78)]).cn0DbHz - 38)).toBeLessThan(1);
  });

  test("beside a DC spike and steady carriers", () => {
    const carriers = [0, -9000, 17_000].map((offsetHz) => carrier({ frequencyHz: SGB_HZ + offsetHz, cn0DbHz: 80 }));
    expectDecoded(burstOf(4, 35), carriers);
  });

  test("two beacons at once are both read", () => {
    const bursts = [burstOf(5, 50, { startS: 0.3 }), burstOf(6, 40, { startS: 0.4 })];
    expect(contents(hearSgb(bursts.map(sgbBurst)))).toEqual(bursts.map(({ hex }) => hex));
  });

  test("through 200 strong clicks a second", () => {
    const clicks = Array.from({ length: 360 }, (_, n) =>
      carrier({ frequencyHz: SGB_HZ, cn0DbHz: 100, startS: n / 200, endS: n / 200 + 20e-6 }),
    );
    expectDecoded(burstOf(17, 35), clicks);
  });

  test("a burst that clips the converter is read once", () => {
    expectDecoded(burstOf(7, 100), [], { format: "cu8" });
  });

  test("noise, carriers and first-generation bursts give nothing, with or without gaps", () => {
    const random = new Random(8);
    const emitters = [
      carrier({ frequencyHz: SGB_HZ + 3000, cn0DbHz: 75 }),
      ...[60, 80, 110].map((cn0DbHz, index) => fgbOnTop(random, { frequencyHz: SGB_HZ, startS: index }, cn0DbHz)),
    ];
    for (const heard of [() => true, (timeS) => timeS % 0.25 < 0.06]) {
      expect(hearSgb(emitters, { lengthS: 4, format: "cu8", heard })).toEqual([]);
    }
  });
});

describe("when part is missing", () => {
  test.each([0.03, 0.05, 0.1, 0.2])("a shared tuner catches a burst that begins %d s into its round", (intoS) => {
    const burst = burstOf(9, 48, { startS: 0.25 + intoS });
    expect(expectDecoded(burst, [], { heard: sharedTuner(burst) }).t).toBeCloseTo(burst.startS, 4);
  });

  test("a gap in the message, after which the carrier's phase is new", () => {
    for (const phaseRad of [1, 2.5, 4]) {
      const burst = burstOf(10, 42, { startS: 0.3, phaseRad: 0 });
      const halves = [
        { ...sgbBurst(burst), endS: 0.92 },
        { ...sgbBurst({ ...burst, phaseRad }), startS: 0.92 },
      ];
      expect(contents(hearSgb(halves, { heard: (timeS) => timeS < 0.895 || timeS > 0.945 }))).toEqual([burst.hex]);
    }
  });

  test.each([
    ["the tuner came too late", { heard: (timeS) => timeS > 0.62 }],
    ["the tuner never stayed", { heard: (timeS) => timeS % 0.25 < 0.06 }],
    ["the recording ended", { lengthS: 1.1 }],
  ])("it is unreadable when %s", (_, options) => {
    const found = hearSgb([sgbBurst(burstOf(11, 55, { startS: 0.3 }))], options);
    expect(JSON.parse(publicJson(found))).toMatchObject([
      { type: "unreadable", reason: expect.stringContaining("partly missed") },
    ]);
    expect(Math.abs(found[0].cn0DbHz - 55)).toBeLessThan(1);
  });

  test("a gap of a wrongly guessed length costs only what came before it", () => {
    for (let seed = 1; seed <= 4; seed++) {
      const burst = burstOf(seed, 55, { startS: 0.3 });
      const halves = [
        { ...sgbBurst({ ...burst, startS: 0.297 }), endS: 0.48 },
        { ...sgbBurst(burst), startS: 0.48 },
      ];
      expect(contents(hearSgb(halves, { heard: (timeS) => timeS < 0.465 || timeS > 0.495 }))).toEqual([burst.hex]);
    }
  });

  test("the timeline holds across a long absence", () => {
    const burst = burstOf(12, 40, { startS: 45.2 });
    const found = expectDecoded(burst, [], { lengthS: 46.3, heard: (timeS) => timeS < 0.3 || timeS > 45 });
    expect(found.t).toBeCloseTo(45.2, 4);
  });
});

describe("trust", () => {
  test("bits that were sent wrong are corrected, and shown as sliced", () => {
    const burst = burstOf(13, 50);
    const rawHex = withErrors(burst.hex, 5);
    expect(hearSgb([sgbBurst({ ...burst, hex: rawHex })])).toMatchObject([{ hex: burst.hex, rawHex }]);
  });

  test("too many wrong bits, or no message at all, is unreadable", () => {
    const burst = burstOf(14, 50);
    for (const hex of [withErrors(burst.hex, 8), "0".repeat(63)]) {
      expect(contents(hearSgb([sgbBurst({ ...burst, hex })]))).toEqual(["unreadable"]);
    }
  });
});

describe("a recording with no centre frequency", () => {
  test.each([...CHIP_SHAPES])("nothing but one burst of %s chips, without noise, at any scale", (shape) => {
    for (const cn0DbHz of [-140, 180]) {
      const burst = burstOf(15, cn0DbHz, { shape, startS: 0, frequencyHz: 0 });
      const iq = new Float32Array(2 * 153_600);
      sgbBurst(burst).addTo(iq, { startS: 0, rateHz: 153_600, centerHz: 0 });
      expect(contents(hearSamples(iq, 153_600))).toEqual([burst.hex]);
    }
  });

  test.each([
    [-310_000, 38, 0.6],
    [200_000, 40, 0],
    [60_000, 85, 0.4],
  ])("a burst %d Hz from the middle at %d dB-Hz is reported once", (frequencyHz, cn0DbHz, startS) => {
    const burst = burstOf(16, cn0DbHz, { frequencyHz, startS, shape: "rectangular" });
    const tuning = { startS: 0, rateHz: 1_024_000, centerHz: 0 };
    const iq = new Scene({ emitters: [sgbBurst(burst)] }).render(new Float32Array(2 * 1_700_000), tuning);
    const found = hearSamples(iq, tuning.rateHz);
    expect(contents(found)).toEqual([burst.hex]);
    expect(Math.abs(found[0].offsetHz - frequencyHz)).toBeLessThan(20);
  });

  test.skipIf(lacksShared("recordings"))("another project's generator", async () => {
    const scan = await safet(["scan", "--json", sharedPath("recordings/sgb/jbirby_747_washington.wav")]);
    expect(scan.json()).toMatchObject([{ type: "burst", generation: 2, countryCode: 366, selfTest: false }]);
    // Its published digits put the two pad bits on the right.
    expect(BigInt(`0x${scan.json()[0].hex}`) << 2n).toBe(
      0x020074c96e85f151af2b56a5099a29a6803fffc4003d5a09801bc75ddcd6380n,
    );
  });
});
