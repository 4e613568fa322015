import { describe, expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { bytesOf } from "../../../src/dsp/samples.ts";
import { carrier, Scene } from "../../../src/signals/simulator/scene.ts";
import { describe as described } from "../../../src/words/events/describe.ts";
import { say } from "../../../src/words/say.ts";
import { CHANNEL_HZ, hearHomers, radioTalk, shortLooks, unbroken } from "../../support/homers.ts";
import { collectingDecoder, listenTo } from "../../support/listen.ts";
import { lacksTool } from "../../support/needs.ts";
import { APART, talkedOver } from "../../support/talked-over.ts";
import { dyingHomer, wornHomer } from "../../support/worn-homers.ts";

const PLACE = { frequencyHz: CHANNEL_HZ + 300, startS: 1, endS: 6 };
const hear = (emitters, spans = unbroken(0, 11)) => hearHomers(emitters, spans, { rateHz: 16_000 });
const looks = (toS, random) => shortLooks(0, toS, 0.06, () => random.uniform(0.28, 0.4));

function expectOneSpell(events, withinS, { startS, endS } = PLACE) {
  expect(events.map(({ state }) => state)).toEqual(["on", "off"]);
  expect(events[0].t - startS).toBeWithin(0, withinS);
  expect(events[1].t - endS).toBeWithin(2, 8);
}

describe("an old ELT with no carrier", () => {
  const old = (seed, options) => wornHomer(new Random(seed), { ...PLACE, cn0DbHz: 50, restarts: true, ...options });

  test.each([0, 5000])("is announced within 3 s at 50 dB-Hz, sliding %d Hz in each pulse", (pullHz) => {
    const events = hear([old(pullHz, { pullHz })]);
    expectOneSpell(events, 3);
    expect(say(events[0].outOfLimits)).toBe("no steady carrier");
    expect(Math.abs(events[1].frequencyHz - PLACE.frequencyHz)).toBeLessThan(500);
  });

  test("is heard in short looks", () => {
    expectOneSpell(hear([old(1)], looks(12, new Random(1))), 4);
  });

  test.skipIf(lacksTool("espeak-ng"))("is heard 5 kHz from speech that is 20 dB stronger", () => {
    const talk = radioTalk({ frequencyHz: PLACE.frequencyHz + 5000, cn0DbHz: 70 }, new Random(1));
    expectOneSpell(hearHomers([talk, old(1)], unbroken(0, 11), { rateHz: 36_000 }), 3);
  });

  test("has no ghost on another channel when it overloads the radio", () => {
    const emitters = [
      old(2, { frequencyHz: 121.65e6, cn0DbHz: 95, startS: 0 }),
      carrier({ frequencyHz: 121.503e6, cn0DbHz: 60 }),
    ];
    const radio = { signals: ["homer"], rateHz: 400_000, centerHz: 121.6125e6, lengthS: 2, format: "cu8" };
    expect(listenTo(emitters, radio)).toMatchObject([{ channelHz: 121.65e6 }]);
  });
});

describe("a dying homer", () => {
  const OUT_OF_LIMITS = "slow sweep, narrow range";

  test.each([1.1, 1.4])("at %d sweeps a second is announced as out of limits", (sweepsPerS) => {
    const events = hear([dyingHomer(new Random(3), { ...PLACE, cn0DbHz: 45, sweepsPerS })]);
    expectOneSpell(events, 3);
    for (const event of events) {
      expect(say(event.outOfLimits)).toBe(OUT_OF_LIMITS);
      expect(described(event).notes).toContain(`out of limits: ${OUT_OF_LIMITS}`);
    }
  });

  test("that began well is marked while it is on, with no second start", () => {
    const random = new Random(4);
    const emitters = [
      wornHomer(random, { ...PLACE, cn0DbHz: 45, endS: 3 }),
      dyingHomer(random, { ...PLACE, cn0DbHz: 45, startS: 3, endS: 12 }),
    ];
    const scene = new Scene({ emitters });
    const { found, decoder } = collectingDecoder({ signals: ["homer"] });
    for (let startS = 0; startS < 12; startS++) {
      const tuning = { startS, rateHz: 16_000, centerHz: CHANNEL_HZ };
      const bytes = bytesOf(scene.render(new Float32Array(2 * tuning.rateHz), tuning));
      decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning });
    }
    expect(found.map(({ state, outOfLimits }) => [state, outOfLimits])).toEqual([["on", undefined]]);
    expect(decoder.homers().map(({ outOfLimits }) => say(outOfLimits))).toEqual([OUT_OF_LIMITS]);
  });

  test.each([2, 4])("is told from one at the edge of the rules, at %d sweeps a second", (sweepsPerS) => {
    const events = hear([wornHomer(new Random(5), { ...PLACE, cn0DbHz: 35, sweepsPerS, fromHz: 1000, toHz: 300 })]);
    expect(events.map(({ outOfLimits }) => outOfLimits)).toEqual([undefined, undefined]);
  });
});

test.skipIf(lacksTool("espeak-ng")).each([0, 40, 300, 1500])(
  "a homer %d Hz from speech that is 10 dB stronger starts once, and ends when it ends",
  (awayHz) => {
    const random = new Random(awayHz);
    const place = { ...PLACE, endS: 10 };
    const talk = radioTalk({ frequencyHz: PLACE.frequencyHz + awayHz, cn0DbHz: 60 }, random);
    expectOneSpell(hear([talk, wornHomer(random, { ...place, cn0DbHz: 50 })], unbroken(0, 16)), 6, place);
  },
);

test.skipIf(lacksTool("espeak-ng")).each([
  ["5 or 7.5 kHz", 4, false],
  ["5 or 7.5 kHz", 2, true],
  ["within 2 kHz", 0, true],
  ["within 2 kHz", 19, true],
  ["within 100 Hz", 7, true],
])("in a long watch beside speech %s away, each is told in time, at its own frequency", (apart, seed, oneTuner) => {
  for (const { inTime, errorHz } of talkedOver(seed, { awayHz: APART[apart], oneTuner })) {
    expect(inTime).toBe(true);
    expect(Math.abs(errorHz)).toBeLessThan(50);
  }
});

test.each([1, 2, 3])("short looks alone find weak homer %d, at 32 dB-Hz, and hold it to its end", (seed) => {
  const random = new Random(seed);
  const place = { ...PLACE, endS: 40 };
  expectOneSpell(hear([wornHomer(random, { ...place, cn0DbHz: 32 })], looks(48, random)), 20, place);
});
