import { describe, expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { bytesOf, quantize } from "../../../../src/dsp/samples.ts";
import { homerTone } from "../../../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../../../src/signals/sarsat/fgb/simulator.ts";
import { carrier, Scene } from "../../../../src/signals/simulator/scene.ts";
import { burstTrial, crowd, IMPAIRMENTS, NARROW, randomBeacon } from "../../../support/fgb-trials.ts";
import { collectingDecoder, listenTo } from "../../../support/listen.ts";

const LONG = "FFFE2F970E00800127299B1E21F600657969";
const SHORT = "FFFE2F4C972107FA007CEA520F50";
const SELF_TEST = "FFFED08C9EF9C06333A03ECA66771DA4D4D0";
const DONGLE = { signals: ["fgb"], rateHz: 1_024_000, centerHz: 406_300_000, format: "cu8", lengthS: 1.1 };

const burst = (options) => fgbBurst({ hex: LONG, frequencyHz: 406_037_000, cn0DbHz: 48, startS: 0.3, ...options });
const hear = (emitters, options) => listenTo(emitters, { ...NARROW, lengthS: 1.2, ...options });
const hexes = (found) => found.map(({ hex, type }) => hex ?? type);

/** Plays blocks that `alter(iq, startS)` may change, and whose further keys it may give. */
function hearAltered(emitters, alter, { rateHz, centerHz, format = "cf32", lengthS = 1.5 } = NARROW) {
  const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
  const scene = new Scene({ emitters });
  const iq = new Float32Array(rateHz / 25);
  for (let block = 0; block < 50 * lengthS; block++) {
    const tuning = { startS: block / 50, rateHz, centerHz };
    const more = alter(scene.render(iq, tuning), tuning.startS);
    decoder.push({ kind: "iq", bytes: quantize(iq, format), format, ...tuning, ...more });
  }
  decoder.finish();
  return found;
}

describe("one burst", () => {
  test.each([false, true])("is measured, mirrored: %p", (mirrored) => {
    const found = hear([burst({ mirrored, bitRate: 402.5, cn0DbHz: 38 })]);
    expect(found).toMatchObject([{ hex: LONG, complete: true, combined: 1, inverted: mirrored }]);
    expect(Math.abs(found[0].frequencyHz - 406_037_000)).toBeLessThan(1);
    expect(Math.abs(found[0].cn0DbHz - 38)).toBeLessThan(1);
    expect(found[0].firstBitS).toBeCloseTo(0.46, 3);
    expect(found[0].t).toBeCloseTo(0.3, 2);
    expect(found[0].bitRate).toBeCloseTo(402.5, 0);
  });

  test("may be short, or a long self-test that stops at bit 112", () => {
    expect(hear([burst({ hex: SHORT })])).toMatchObject([{ hex: SHORT, complete: true }]);
    const stopped = hear([burst({ hex: SELF_TEST, bitCount: 112 })]);
    expect(stopped).toMatchObject([{ hex: SELF_TEST.slice(0, 28), complete: false }]);
  });

  test.each([0.03, 0.1, 0.3, 1.5])("may have %p s of carrier", (carrierS) => {
    expect(hexes(hear([burst({ carrierS })], { lengthS: 2.6 }))).toEqual([LONG]);
  });

  test.each([8000, 11_025, 15_000, 48_000, 250_000])("fills a file with no noise at %d S/s", (rateHz) => {
    for (const hex of [LONG, SHORT]) {
      const iq = new Float32Array(2 * Math.round((0.16 + hex.length / 100) * rateHz));
      const tuning = { startS: 0, rateHz, centerHz: 406_037_000 - (hex === LONG ? 0 : 777) };
      burst({ hex, startS: 0, cn0DbHz: -6 }).addTo(iq, tuning);
      const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
      decoder.push({ kind: "iq", bytes: bytesOf(iq), format: "cf32", ...tuning });
      decoder.finish();
      expect(hexes(found)).toEqual([hex]);
    }
  });

  test.each([1e-6, 1e6])("is read between digital silences at a scale of %p", (scale) => {
    const silenced = (iq, startS) => {
      burst({ startS: 0.6, cn0DbHz: 20 * Math.log10(scale), riseS: 1e-6 }).addTo(iq.fill(0), { ...NARROW, startS });
    };
    expect(hexes(hearAltered([], silenced))).toEqual([LONG]);
  });

  test("is never completed with bits from beyond the end of a file", () => {
    for (let bits = 30; bits <= 144; bits += 6) {
      const found = hear([burst({ cn0DbHz: 55 })], { lengthS: 0.46 + bits / 400, blockS: 0.0025 });
      for (const { hex } of found) if (hex) expect(LONG).toStartWith(hex.length === 36 ? hex : hex.slice(0, 26));
      if (bits >= 108) expect(found).toMatchObject([{ type: "burst" }]);
    }
  });

  test("is unreadable when its bits are plainly no message", () => {
    const found = hear([burst({ hex: "FFFE2F970E00F0F127299B1E21F600657969" })]);
    expect(found).toMatchObject([{ type: "unreadable" }]);
    expect(found[0]).not.toHaveProperty("hex");
  });

  test("is reported within 0.3 s of its end", () => {
    for (const hex of [LONG, SHORT]) {
      const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
      const emitter = burst({ hex });
      const tuning = { ...NARROW, startS: 0 };
      const iq = new Float32Array(2 * Math.floor((emitter.endS + 0.3) * NARROW.rateHz));
      decoder.push({
        kind: "iq",
        bytes: bytesOf(new Scene({ emitters: [emitter] }).render(iq, tuning)),
        format: "cf32",
        ...tuning,
      });
      expect(hexes(found)).toEqual([hex]);
    }
  });
});

describe("sensitivity", () => {
  test.each([
    [29, 80, 150],
    [30, 88, 100],
    [31, 57, 60],
  ])("at %d dB-Hz at least %d of %d bursts are wholly right", (cn0DbHz, least, count) => {
    const random = new Random(cn0DbHz);
    const trials = Array.from({ length: count }, () => burstTrial(random, cn0DbHz));
    expect(trials.filter(({ whole }) => whole).length).toBeGreaterThanOrEqual(least);
  });

  test("no burst from 24 to 30 dB-Hz is read wrongly", () => {
    const random = new Random(4);
    for (let trial = 0; trial < 200; trial++) expect(burstTrial(random, random.uniform(24, 30)).wrong).toEqual([]);
  });

  test.each(Object.keys(IMPAIRMENTS))("at 38 dB-Hz bursts survive %s", (name) => {
    const random = new Random(5);
    for (let trial = 0; trial < 6; trial++) {
      const { whole, wrong, found } = burstTrial(random, 38, IMPAIRMENTS[name]);
      expect(whole).toBeDefined();
      expect(wrong).toEqual([]);
      expect(hexes(found)).not.toContain("unreadable");
    }
  });
});

describe("a shared tuner", () => {
  test.each([0, 8, 15, 19])("loses no burst when it returns after the carrier and %d bits", (lost) => {
    const random = new Random(lost);
    for (let trial = 0; trial < 9; trial++) {
      const beacon = { ...randomBeacon(random), cn0DbHz: 48, ...(trial < 2 && { hex: [SHORT, SELF_TEST][trial] }) };
      const backS = beacon.startS + beacon.carrierS + lost / beacon.bitRate;
      const heard = (timeS) => timeS >= backS || (backS - timeS) % 0.25 > 0.19;
      expect(hexes(hear([fgbBurst(beacon)], { heard, blockS: 0.00125, seed: trial }))).toEqual([beacon.hex]);
    }
  });

  test("never guesses at a burst whose sync word it missed", () => {
    const random = new Random(6);
    for (let lost = 20; lost < 44; lost++) {
      const beacon = { ...randomBeacon(random), cn0DbHz: 55 };
      const heard = (timeS) => timeS >= beacon.startS + beacon.carrierS + lost / beacon.bitRate;
      for (const { hex } of hear([fgbBurst(beacon)], { heard, blockS: 0.0025 })) if (hex) expect(hex).toBe(beacon.hex);
    }
  });

  test("makes no burst of a strong carrier that it chops, and hears a weak burst beside it", () => {
    const emitters = [carrier({ frequencyHz: 406_037_500, cn0DbHz: 75 }), burst({ startS: 6.2, cn0DbHz: 35 })];
    expect(hexes(hear(emitters, { lengthS: 7.2, heard: (timeS) => timeS > 6 || timeS % 1 < 0.3 }))).toEqual([
      "carrier",
      LONG,
    ]);
  });
});

describe("a dongle", () => {
  test.each([405_979_700, 406_120_300])("50 ppm off hears a beacon at the band's edge, at %d Hz", (frequencyHz) => {
    expect(hexes(listenTo([burst({ frequencyHz, cn0DbHz: 33 })], DONGLE))).toEqual([LONG]);
  });

  test.each([
    [1_024_000, 406_300_000],
    [250_000, 406_050_000],
    [250_000, 406_039_000],
  ])("at %d S/s on %d Hz gives one event for a burst that clips, with images and harmonics", (rateHz, centerHz) => {
    const unbalance = (iq) => {
      for (let at = 0; at < iq.length; at += 2) iq[at] = 1.1 * iq[at] + 0.05 * iq[at + 1] + 0.02;
    };
    const found = hearAltered([burst({ cn0DbHz: 110 })], unbalance, { ...DONGLE, rateHz, centerHz });
    expect(found).toMatchObject([{ hex: LONG, inverted: false }]);
    expect(Math.abs(found[0].frequencyHz - 406_037_000)).toBeLessThan(5);
  });

  test.each([0, 3, 20, 400])("hears a weak beacon %d Hz from its DC spike", (offsetHz) => {
    const spike = (iq) => iq.set(iq.map((value) => value + 0.1));
    const emitter = burst({ frequencyHz: NARROW.centerHz + offsetHz, cn0DbHz: 36, startS: 0.6 });
    expect(hexes(hearAltered([emitter], spike))).toEqual([LONG]);
  });

  test.each([0.36, 0.5, 0.7])("reads a burst across a change of gain at %p s, declared or not", (changeS) => {
    for (const gainDb of [-12, 0]) {
      const turnDown = (iq, startS) => {
        if (startS < changeS) return {};
        iq.set(iq.map((value) => value / 4));
        return { gainDb };
      };
      expect(hexes(hearAltered([burst({ cn0DbHz: 55 })], turnDown))).toEqual([LONG]);
    }
  });
});

describe("company", () => {
  test("five beacons at once are all read, each once", () => {
    const random = new Random(7);
    const beacons = [-9, -4, 0, 3, 9].map((kHz) => ({
      ...randomBeacon(random),
      frequencyHz: NARROW.centerHz + 1000 * kHz,
      startS: 0.3,
      cn0DbHz: 45,
    }));
    expect(hexes(hear(beacons.map(fgbBurst))).sort()).toEqual(beacons.map(({ hex }) => hex).sort());
  });

  test("bursts may follow one another closely on one frequency", () => {
    const emitters = [60, 40, 40, 60].map((cn0DbHz, index) => burst({ cn0DbHz, startS: 0.3 + 0.65 * index }));
    expect(hexes(hear(emitters, { lengthS: 3.2 }))).toEqual([LONG, LONG, LONG, LONG]);
  });

  test("a homer is no burst, and hides none", () => {
    const emitters = [homerTone({ frequencyHz: 406_045_000, cn0DbHz: 60, startS: 0.5 }), burst({ startS: 5 })];
    expect(hexes(hear(emitters, { lengthS: 8 }))).toEqual([LONG]);
  });

  test("a crowded band gets a bounded number of tries, and the burst one of them", () => {
    const { found, decoder } = collectingDecoder({ signals: ["fgb"] });
    const tuning = { startS: 0, rateHz: 200_000, centerHz: 406_050_000 };
    const scene = new Scene({ emitters: [...crowd(new Random(8), 150, 3), burst({ startS: 2, cn0DbHz: 45 })] });
    const bytes = bytesOf(scene.render(new Float32Array(6 * tuning.rateHz), tuning));
    decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning });
    decoder.finish();
    expect(hexes(found)).toEqual([LONG]);
    expect(decoder.rejections()["fgb: band too crowded"]).toBeGreaterThan(100);
    expect(decoder.rejections()["fgb: no frame"]).toBeLessThanOrEqual(60 + 3 * 20);
  });

  test("ten minutes of noise give nothing", () => {
    expect(hear([], { lengthS: 600, blockS: 1 })).toEqual([]);
  });
});
