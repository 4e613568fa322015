import { describe, expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { bytesOf, quantize } from "../../../src/dsp/samples.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../../../src/signals/simulator/scene.ts";
import {
  anyHomer,
  CHANNEL_HZ,
  hearHomers,
  hearOnOneTuner,
  modulated,
  shortLooks,
  unbroken,
  watchOnOneTuner,
} from "../../support/homers.ts";
import { collectingDecoder, listenTo } from "../../support/listen.ts";

const NARROW = { rateHz: 12_000, centerHz: CHANNEL_HZ };
const homer = (options) => homerTone({ frequencyHz: CHANNEL_HZ + 1234, cn0DbHz: 45, startS: 1, ...options });
const hear = (emitters, lengthS, options) => hearHomers(emitters, unbroken(0, lengthS), { ...NARROW, ...options });
const states = (events) => events.map(({ state }) => state);
const looks = (fromS, toS) => [...shortLooks(fromS, toS, 0.04, () => 0.31)];

function expectOneSpell(events, startS, endS) {
  expect(states(events)).toEqual(["on", "off"]);
  expect(events[0].t - startS).toBeWithin(0, 1.5);
  expect(Math.abs(events[0].heardT - startS)).toBeLessThan(0.5);
  expect(events[1].t - endS).toBeWithin(2, 5);
  expect(Math.abs(events[1].heardT - endS)).toBeLessThan(1);
}

describe("listening all the time", () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])("legal homer %d, fading by 6 dB, is announced and ended once", (seed) => {
    const options = { ...anyHomer(new Random(seed)), cn0DbHz: 45, fadingDb: 6, startS: 1, endS: 5 };
    const events = hearHomers([homerTone(options)], unbroken(0, 11), { seed });
    expectOneSpell(events, 1, 5);
    expect(Math.abs(events[0].frequencyHz - options.frequencyHz)).toBeLessThan(5);
    expect(events[0].channelHz).toBe(CHANNEL_HZ);
  });

  test("nine in ten are announced within 3 s at 30 dB-Hz", () => {
    const heard = Array.from({ length: 20 }, (_, seed) =>
      hear([homer({ ...anyHomer(new Random(seed)), frequencyHz: CHANNEL_HZ + 900, cn0DbHz: 30 })], 4, { seed }),
    );
    expect(heard.filter((events) => events.length === 1).length).toBeGreaterThanOrEqual(18);
  });

  test.each([35, 50, 65])("C/N0 of %d dB-Hz is right to 1.5 dB", (cn0DbHz) => {
    for (const frequencyHz of [CHANNEL_HZ, CHANNEL_HZ + 1234]) {
      expect(Math.abs(hear([homer({ cn0DbHz, frequencyHz, endS: 4 })], 9)[1].cn0DbHz - cn0DbHz)).toBeLessThan(1.5);
    }
  });

  test.each([
    [
      "pauses of 2 s",
      {
        pausesS: [
          [3, 5],
          [6, 8],
        ],
      },
    ],
    ["a third of the time at 2 sweeps a second", { onS: 0.75, offS: 1.5, sweepsPerS: 2 }],
    ["half of the time", { onS: 1.125, offS: 1.125 }],
    ["a carrier that drifts 60 Hz a second", { driftHzPerS: 60 }],
    ["a narrow pulse", { duty: 0.2 }],
    ["a homer at exactly 0 Hz", { frequencyHz: CHANNEL_HZ }],
  ])("rides out %s", (_, options) => {
    expectOneSpell(hear([homer({ endS: 10.7, ...options })], 16), 1, 10.7);
  });

  test("the end of a recording is no end of the homer", () => {
    expect(states(hear([homer()], 4))).toEqual(["on"]);
  });

  test.each([
    ["a bare carrier", carrier({ frequencyHz: CHANNEL_HZ + 1234, cn0DbHz: 45, startS: 4 })],
    ["a steady tone", homer({ startS: 4, lowHz: 1000, highHz: 1000 })],
  ])("a sweep that turns into %s has ended", (_, after) => {
    expectOneSpell(hear([homer({ endS: 4 }), after], 10), 1, 4);
  });

  test("a change of direction is no end, and a second spell is announced again", () => {
    const spells = [homer({ endS: 3, direction: "up" }), homer({ startS: 3, endS: 8 }), homer({ startS: 14 })];
    expect(states(hear(spells, 16))).toEqual(["on", "off", "on"]);
  });

  test.each([300, 900, 4000])("a carrier 25 dB stronger and %d Hz away hides nothing", (awayHz) => {
    const events = hear([homer({ endS: 5 }), carrier({ frequencyHz: CHANNEL_HZ + 1234 - awayHz, cn0DbHz: 70 })], 10);
    expectOneSpell(events, 1, 5);
    expect(events[0].frequencyHz).toBeCloseTo(CHANNEL_HZ + 1234, -1);
  });

  test("a homer under the DC spike is heard whatever their phases", () => {
    const spike = modulated({ frequencyHz: CHANNEL_HZ, cn0DbHz: 65, phaseRad: () => Math.PI / 2 });
    expectOneSpell(hear([homer({ frequencyHz: CHANNEL_HZ, endS: 5 }), spike], 10), 1, 5);
  });

  test("a homer gets its turn among more and stronger carriers than can be followed", () => {
    const crowd = Array.from({ length: 9 }, (_, n) =>
      carrier({ frequencyHz: CHANNEL_HZ - 14_000 + 1400 * n, cn0DbHz: 55 }),
    );
    expect(states(hearHomers([homer({ frequencyHz: CHANNEL_HZ + 8000 }), ...crowd], unbroken(0, 10)))).toEqual(["on"]);
  });

  test("a homer with no noise at all, between stretches of zeros, is one spell", () => {
    const { found, decoder } = collectingDecoder({ signals: ["homer"] });
    for (let startS = 0; startS < 10; startS += 0.25) {
      const iq = new Float32Array(NARROW.rateHz / 2);
      homer({ endS: 4 }).addTo(iq, { startS, ...NARROW });
      decoder.push({ kind: "iq", bytes: bytesOf(iq), format: "cf32", startS, ...NARROW });
    }
    expectOneSpell(found, 1, 4);
    expect(Number.isFinite(found[0].cn0DbHz)).toBe(true);
  });

  test("a change of gain is neither a start nor an end", () => {
    const { found, decoder } = collectingDecoder({ signals: ["homer"] });
    const scene = new Scene({ emitters: [homer({ startS: 6 })] });
    for (let startS = 0; startS < 20; startS++) {
      const gainDb = startS % 6 < 3 ? 0 : -20;
      scene.noiseRms = 0.04 * 10 ** (gainDb / 20);
      const iq = scene.render(new Float32Array(2 * NARROW.rateHz), { startS, ...NARROW });
      decoder.push({ kind: "iq", bytes: quantize(iq, "cu8"), format: "cu8", startS, gainDb, ...NARROW });
    }
    expect(states(found)).toEqual(["on"]);
  });
});

describe("several channels", () => {
  const WIDE = { signals: ["homer"], rateHz: 400_000, centerHz: 121_637_500, lengthS: 2 };
  const channels = (events) => events.map(({ channelHz }) => channelHz).sort();

  test("three homers in step, of different strengths, are three homers", () => {
    const emitters = [121.5e6, 121.65e6, 121.775e6].map((frequencyHz, n) =>
      homer({ frequencyHz, startS: 0, cn0DbHz: 45 + 3 * n }),
    );
    expect(channels(listenTo(emitters, WIDE))).toEqual([121.5e6, 121.65e6, 121.775e6]);
  });

  test("a mirror image on another channel is not announced, and a real homer as weak is", () => {
    const strong = homer({ frequencyHz: 121.775e6, cn0DbHz: 75, startS: 0 });
    const weak = (options) => homer({ frequencyHz: 121.5e6, cn0DbHz: 50, startS: 0, ...options });
    expect(channels(listenTo([strong, weak()], WIDE))).toEqual([121.775e6]);
    expect(channels(listenTo([strong, weak({ sweepsPerS: 2.4 })], WIDE))).toEqual([121.5e6, 121.775e6]);
  });

  test.each([121.6e6, 121.6125e6, 121.6875e6, 121.575e6])(
    "a clipped homer heard from %d Hz has no ghosts",
    (centerHz) => {
      const emitters = [
        homer({ frequencyHz: 121.65e6, cn0DbHz: 100, startS: 0 }),
        carrier({ frequencyHz: 121.503e6, cn0DbHz: 60 }),
      ];
      expect(channels(listenTo(emitters, { ...WIDE, centerHz, format: "cu8" }))).toEqual([121.65e6]);
    },
  );

  test.each([-40_000, -39_970, 100_000])(
    "with no centre, a homer at %d Hz (tiles meet at -40000) is announced once",
    (offsetHz) => {
      const { found, decoder } = collectingDecoder({ signals: ["homer"] });
      const tuning = { startS: 0, rateHz: 240_000, centerHz: 0 };
      const scene = new Scene({ emitters: [homer({ frequencyHz: offsetHz, cn0DbHz: 70, startS: 0 })] });
      const bytes = bytesOf(scene.render(new Float32Array(4 * tuning.rateHz), tuning));
      decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning, centerHz: null });
      expect(found).toMatchObject([{ state: "on", frequencyHz: null, offsetHz: expect.closeTo(offsetHz, -1) }]);
    },
  );
});

describe("a shared tuner", () => {
  const glimpse = (options, spans) => hearHomers([homer({ cn0DbHz: 48, ...options })], spans, NARROW);

  test.each([
    [25, 200, 3],
    [25, 400, 3],
    [130, 400, 3],
    // These keep step with the sweep, and so all show one piece of it, as they would of a siren.
    [40, 1000 / 3, 4],
  ])("looks of %d ms in %d announce within %d s and end within 5", (lookMs, everyMs, withinS) => {
    const events = glimpse(
      { endS: 12 },
      shortLooks(0.05, 20, lookMs / 1000, () => everyMs / 1000),
    );
    expect(states(events)).toEqual(["on", "off"]);
    expect(events[0].t).toBeLessThan(1 + withinS);
    expect(events[1].t).toBeLessThan(17);
    expect(events[1].heardT).toBeWithin(11, 12.1);
  });

  test.each([
    [1, 3, 0.03],
    [2, 3, 0.053],
    [3, 3, 0.053],
    [4, 3, 0.065],
    [5, 4, 0.076],
  ])("aimed looks announce homer %d within %d s, with a retune of %d s", (seed, withinS, retuneS) => {
    const options = { ...anyHomer(new Random(seed)), frequencyHz: CHANNEL_HZ, cn0DbHz: 48, startS: 3 };
    const events = hearOnOneTuner([homerTone(options)], { seed, retuneS, carrierS: [3, 9], lengthS: 3 + withinS });
    expect(states(events)).toEqual(["on"]);
  });

  test.each([32, 48])("a homer of %d dB-Hz costs no unannounced burst, whenever that comes", (cn0DbHz) => {
    const options = { carrierS: [3, 12], lengthS: 12 };
    const { events, of } = watchOnOneTuner([homer({ cn0DbHz, startS: 3 })], options);
    const awayS = of("406").map(({ fromS }, index, spans) => fromS - (spans[index - 1]?.toS ?? fromS));
    expect(states(events)).toEqual(["on"]);
    expect(Math.max(...awayS)).toBeLessThan(0.212);
  });

  test("a weak homer whose carrier outlasts its sweep has ended", () => {
    const bare = carrier({ frequencyHz: CHANNEL_HZ + 1234, cn0DbHz: 33, startS: 8 });
    const events = hearOnOneTuner([homer({ cn0DbHz: 36, endS: 8 }), bare], { carrierS: [0, 0], lengthS: 40 });
    expect(states(events)).toEqual(["on", "off"]);
  });

  test("a blind spell followed by the pause for a burst is no end", () => {
    expect(states(glimpse({ pausesS: [[11, 13]] }, [...looks(0, 5), ...looks(11, 20)]))).toEqual(["on"]);
  });

  test.each([3, 3.6, 4.2, 4.8, 6, 9])("an end at %d s, near a blind spell from 5 to 10, is told within 8 s", (endS) => {
    const events = glimpse({ startS: 0, endS }, [...looks(0, 5), ...looks(10, 20)]);
    expect(states(events)).toEqual(["on", "off"]);
    expect(events[1].t - endS).toBeLessThan(8);
  });

  test("a fall of 50 dB is no end", () => {
    const emitters = [homer({ cn0DbHz: 98, endS: 6 }), homer({ cn0DbHz: 48, startS: 6 })];
    expect(states(hearHomers(emitters, looks(0, 16), NARROW))).toEqual(["on"]);
  });

  test("a lost radio neither ends a homer nor starts it again", () => {
    expect(states(glimpse({}, [...unbroken(0, 3), ...unbroken(600, 606)]))).toEqual(["on"]);
    const events = glimpse({ endS: 100 }, [...unbroken(0, 3), ...unbroken(600, 606)]);
    expect(events[1].t).toBeGreaterThan(603);
    expect(events[1].heardT).toBeWithin(2.5, 3);
  });

  test("a weak homer found in a long look is held through short ones until its carrier goes", () => {
    const events = glimpse({ cn0DbHz: 34, startS: 0, endS: 30 }, [...unbroken(0, 2), ...looks(2.2, 45)]);
    expect(states(events)).toEqual(["on", "off"]);
    expect(events[1].t).toBeGreaterThan(30);
  });
});
