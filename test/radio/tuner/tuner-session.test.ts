// Real samples through the real probe, schedule and decoders, in simulated time.
import { expect, test } from "bun:test";
import { median } from "../../../src/common/numbers.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../../src/signals/sarsat/fgb/simulator.ts";
import { encodeSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { sgbBurst } from "../../../src/signals/sarsat/sgb/simulator.ts";
import { EXERCISE } from "../../../src/signals/simulator/exercise.ts";
import { carrier } from "../../../src/signals/simulator/scene.ts";
import { receiveSimulated } from "../../support/simulated-tuner.ts";

const settings = { signals: ["fgb", "homer"] };
const homer = (more) => homerTone({ frequencyHz: EXERCISE.homerHz, cn0DbHz: 48, ...more });
const burst = (startS, cn0DbHz = 48) => fgbBurst({ hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz, startS });
const kinds = (found) => found.map(({ type, state }) => state ?? type);

function mislabelled({ blocks, radios: [{ tuner }] }) {
  const stoodAt = (timeS) => tuner.history.findLast(({ fromS }) => fromS <= timeS).centerHz;
  return blocks.filter(
    ({ startS, endS, centerHz }) => stoodAt(startS + 1e-4) !== centerHz || stoodAt(endS - 1e-4) !== centerHz,
  );
}

test.each([
  ["a call that blocks", { retuneS: 0.04 }, 0.04],
  ["a call that returns early", { retuneS: 0, lateS: 0.04 }, 0.04],
  ["a radio that sends nothing meanwhile", { retuneS: 0.04, pauses: true }, 0.04],
  ["both", { retuneS: 0.02, lateS: 0.03 }, 0.05],
])("measures the retune of %s, labels every sample rightly and hears both bands", (_, tuner, retuneS) => {
  const run = receiveSimulated([homer(), burst(2.31), burst(3.77)], { ...tuner, settings, lengthS: 5 });
  expect(kinds(run.found)).toEqual(["on", "burst", "burst"]);
  expect(run.radios[0].session.timing.retuneS).toBeWithin(retuneS, retuneS + 0.015);
  // A delay that follows a call which did block shows only at the first retune away from a carrier.
  expect(mislabelled(run).filter(({ startS }) => startS > 0.4)).toEqual([]);
});

test("a Pluto that overloads, and its leak, cost no burst and leave the homer watched", () => {
  const pluto = { hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz: 105, pluto: true };
  const bursts = Array.from({ length: 8 }, (_, index) => fgbBurst({ ...pluto, startS: 2.04 + 1.37 * index }));
  const leak = carrier({ frequencyHz: EXERCISE.burstHz, cn0DbHz: 75 });
  const run = receiveSimulated([homer({ endS: 7 }), leak, ...bursts], { settings, ppm: 25, lengthS: 13 });
  expect(run.found.flatMap(({ hex }) => hex ?? [])).toEqual(bursts.map(() => EXERCISE.hex));
  expect(kinds(run.found).filter((kind) => kind !== "burst")).toEqual(["on", "off"]);
});

test("learns that a network is slower than it assumed", () => {
  const tuner = { remote: true, retuneS: 0, lateS: 0.5, blockS: 0.128 };
  const run = receiveSimulated([homer(), burst(3)], { ...tuner, settings, lengthS: 7 });
  expect(kinds(run.found)).toEqual(["on", "burst"]);
  expect(run.radios[0].session.timing.retuneS).toBeWithin(0.4, 0.6);
  expect(mislabelled(run).filter(({ startS }) => startS > 1)).toEqual([]);
});

test("finds a homer behind a network that is a whole second slow", () => {
  const tuner = { remote: true, retuneS: 0, lateS: 1, blockS: 0.128 };
  const run = receiveSimulated([homer()], { ...tuner, settings, lengthS: 9, until: (found) => found.length > 0 });
  expect(kinds(run.found)).toEqual(["on"]);
});

test("a strong carrier beside a weak beacon neither pins the tuner nor costs the burst, 50 ppm off", () => {
  const interferer = carrier({ frequencyHz: EXERCISE.burstHz + 6000, cn0DbHz: 80 });
  const run = receiveSimulated([homer({ startS: 3 }), interferer, burst(5.4, 42)], { settings, ppm: 50, lengthS: 6.5 });
  expect(kinds(run.found.filter(({ type }) => type !== "carrier"))).toEqual(["on", "burst"]);
  expect(run.share("121")).toBeGreaterThan(0.12);
});

test("stays for a second-generation burst", () => {
  const hex = encodeSgb({ countryCode: 368, serial: 7 });
  const { found } = receiveSimulated([sgbBurst({ hex, frequencyHz: 406_050_000, cn0DbHz: 46, startS: 1.2 })], {
    lengthS: 3.5,
  });
  expect(found).toMatchObject([{ type: "burst", generation: 2, hex }]);
});

test("a homer that overloads, then weakens, is one homer, and its band's gain comes back", () => {
  const emitters = [homer({ cn0DbHz: 105, endS: 2 }), homer({ cn0DbHz: 55, startS: 2 }), burst(3, 110)];
  const { found, blocks } = receiveSimulated(emitters, { settings, lengthS: 13 });
  expect(kinds(found)).toEqual(["on", "burst"]);
  const gains = (band) => blocks.filter((block) => block.band === band).map(({ gainDb }) => gainDb);
  expect(Math.min(...gains("121"))).toBeLessThan(25);
  expect(gains("121").at(-1)).toBe(40.2);
  // The burst is heard to its end at one gain, and the gain stays down for the next.
  const during = blocks.filter(({ startS }) => startS > 3.21 && startS < 3.52);
  expect(new Set(during.map(({ band, gainDb }) => `${band} ${gainDb}`)).size).toBe(1);
  expect(median(gains("406").slice(-200))).toBeLessThan(25);
});

test("a homer that drops by 35 dB at once is still held by looks of one frame", () => {
  const emitters = [homer({ cn0DbHz: 83, endS: 2 }), homer({ startS: 2 })];
  expect(kinds(receiveSimulated(emitters, { settings, retuneS: 0.076, lengthS: 8 }).found)).toEqual(["on"]);
});

test("at 76 ms, with a different gain in each band, it is still back in time for every burst", () => {
  const startsS = [2, 3.13, 4.29, 5.31, 6.47, 7.59];
  const run = receiveSimulated([homer(), ...startsS.map((startS) => burst(startS, 110))], {
    settings,
    retuneS: 0.076,
    lengthS: 8.5,
  });
  expect(kinds(run.found)).toEqual(["on", ...startsS.map(() => "burst")]);
  expect(run.blocks.findLast(({ band }) => band === "121").gainDb).toBe(40.2);
  expect(run.radios[0].session.gainOf({ name: "406" }).wantedDb).toBeLessThan(25);
});

test.each([0.005, 0.008, 0.1, 0.7])("%d s lost without a word is counted, and is a gap in its own place", (lostS) => {
  const lose = [1.4005, 1.401 + lostS];
  const run = receiveSimulated([burst(1), burst(2.5)], { settings: { signals: ["fgb"] }, lose, lengthS: 3.5 });
  const gaps = run.blocks
    .slice(1)
    .flatMap(({ startS }, at) => (startS - run.blocks[at].endS > 1e-6 ? [[run.blocks[at].endS, startS]] : []));
  expect(gaps).toHaveLength(1);
  expect(gaps[0][0]).toBeWithin(lose[0] - 0.008, lose[0] + 0.001);
  expect(gaps[0][1]).toBeWithin(lose[1] - 0.001, lose[1] + 0.009);
  expect(run.radios[0].session.droppedSamples / 1_024_000).toBeCloseTo(gaps[0][1] - gaps[0][0], 4);
  // The first burst is cut at the end of its first field, and the second keeps its true time.
  expect(run.found).toMatchObject([{ complete: false }, { complete: true, t: expect.closeTo(2.5, 2) }]);
});

test("a tuner that stays on one band is set again from time to time, but not during a burst", () => {
  const run = receiveSimulated([burst(10.2)], { settings: { signals: ["fgb"] }, lengthS: 11.5 });
  expect(kinds(run.found)).toEqual(["burst"]);
  expect(run.radios[0].tuner.confirmedS).toEqual([expect.closeTo(11, 0)]);
  expect(run.radios[0].tuner.confirmedS[0]).toBeGreaterThan(10.72);
});

test("a homer too weak for any one look gets more of them, and a bare carrier as weak does not", () => {
  const place = { frequencyHz: 121_652_000, cn0DbHz: 32, startS: 2 };
  const options = { retuneS: 0.076, lengthS: 22, until: (found) => found.length > 0 };
  expect(receiveSimulated([homerTone(place)], options).found).toMatchObject([{ type: "homer", state: "on" }]);
  const { blocks } = receiveSimulated([carrier(place)], { ...options, lengthS: 10 });
  const homeBlocks = blocks.filter(({ band, startS }) => band === "406" && startS > place.startS);
  expect(Math.max(...homeBlocks.slice(1).map(({ startS }, index) => startS - homeBlocks[index].endS))).toBeLessThan(
    0.25,
  );
});
