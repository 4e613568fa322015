import { isAllocated } from "../../src/message/countries.ts";
import { encodeStandardLocation } from "../../src/message/fgb/encode.ts";
import { fgbBurst } from "../../src/simulator/fgb-burst.ts";
import { listenTo } from "./listen.ts";

/** An eighth of the live slice's rate, so that frames and bins are the same as live at an eighth of the cost. */
export const NARROW = { signals: ["fgb"], rateHz: 25_600, centerHz: 406_040_000 };

const COUNTRIES = [...Array(1024).keys()].filter(isAllocated);

export function randomContent(random) {
  return {
    countryCode: random.pick(COUNTRIES),
    serial: random.below(16384),
    tac: 1 + random.below(999),
    lat: random.uniform(-89, 89),
    lon: random.uniform(-179, 179),
  };
}

/** A long message from a beacon anywhere within T.001's tolerances, on any frequency within 8 kHz of the centre. */
export function randomBeacon(random) {
  return {
    hex: encodeStandardLocation(randomContent(random)),
    frequencyHz: NARROW.centerHz + random.uniform(-8000, 8000),
    startS: random.uniform(0.3, 0.5),
    carrierS: random.uniform(0.1584, 0.1616),
    bitRate: random.uniform(396, 404),
    positiveRad: random.uniform(1, 1.2),
    negativeRad: random.uniform(1, 1.2),
    riseS: random.uniform(50e-6, 250e-6),
    fallS: random.uniform(50e-6, 250e-6),
    symmetry: random.uniform(-0.05, 0.05),
    phaseRad: random.uniform(0, 2 * Math.PI),
    mirrored: random.below(2) === 1,
    seed: random.bits(),
  };
}

/** Whether every trusted bit of a burst event is one of `hex`'s. A `valid` one vouches for bits 1-106. */
export function agrees(burst, hex) {
  const firstField = (digits) => BigInt(`0x${digits.slice(0, 27)}`) >> 2n;
  return burst.hex.length === 36 ? burst.hex === hex : firstField(burst.hex) === firstField(hex);
}

/** Plays one random burst. `vary(beacon, random)` may give further options for it, and `others` to play with it. */
export function burstTrial(random, cn0DbHz, vary = () => ({}), stream = NARROW) {
  const drawn = { ...randomBeacon(random), cn0DbHz };
  const { others = [], alsoSent = [], ...changes } = vary(drawn, random);
  const beacon = { ...drawn, ...changes };
  const found = listenTo([fgbBurst(beacon), ...others], { lengthS: 1.2, ...stream, seed: random.bits() });
  const bursts = found.filter(({ type }) => type === "burst");
  return {
    beacon,
    found,
    whole: bursts.find(({ hex }) => hex === beacon.hex),
    identified: bursts.some((burst) => agrees(burst, beacon.hex)),
    wrong: bursts.filter((burst) => ![beacon.hex, ...alsoSent].some((hex) => agrees(burst, hex))),
  };
}

/** The starts of bursts that repeat as an ordinary beacon's do. */
export function burstTimes(random, count, firstS = 0.4) {
  const times = [firstS];
  while (times.length < count) times.push(times.at(-1) + random.uniform(47.5, 52.5));
  return times;
}

/** Plays bursts that lie minutes apart. Only the second around each is rendered. */
export function hearSeries(beacons, seed) {
  return listenTo(beacons.map(fgbBurst), {
    ...NARROW,
    seed,
    lengthS: Math.max(...beacons.map(({ startS }) => startS)) + 1,
    heard: (timeS) => beacons.some(({ startS }) => timeS > startS - 0.4 && timeS < startS + 0.8),
  });
}

/** One beacon's bursts, each with its own phase and a frequency that wanders by a few hertz. */
export function repeat(beacon, times, random) {
  return times.map((startS) => ({
    ...beacon,
    startS,
    frequencyHz: beacon.frequencyHz + random.uniform(-3, 3),
    phaseRad: random.uniform(0, 2 * Math.PI),
  }));
}
