import { encodeStandardLocation } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { isAllocated } from "../../src/signals/sarsat/shared/countries.ts";
import { carrier } from "../../src/signals/simulator/scene.ts";
import { impulses } from "./impulses.ts";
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

/** Whether every bit that a burst event gives is one of `hex`'s. */
export function agrees(burst, hex) {
  const firstField = (digits) => BigInt(`0x${digits.slice(0, 27)}`) >> 2n;
  return burst.withheld ? firstField(burst.hex) === firstField(hex) : hex.startsWith(burst.hex);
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

const either = (random, size) => random.pick([-size, size]);

function besideCarrier(leastHz, mostHz, cn0DbHz) {
  return ({ frequencyHz }, random) => ({
    others: [carrier({ frequencyHz: frequencyHz + either(random, random.uniform(leastHz, mostHz)), cn0DbHz })],
  });
}

/** What may befall a burst, by name, as `vary` functions for `burstTrial`. */
export const IMPAIRMENTS = {
  "fading ±6 dB at 1-5 Hz": (_, random) => ({ fadingDb: 6, fadingHz: random.uniform(1, 5) }),
  "phase noise, 0.2 rad in 100 ms": () => ({ phaseNoiseRad: 0.2 }),
  "phase noise, 0.5 rad in 100 ms": () => ({ phaseNoiseRad: 0.5 }),
  "drift up to 100 Hz/s": (_, random) => ({ driftHzPerS: random.uniform(-100, 100) }),
  "100 clicks a second, 20 dB over the noise": ({ frequencyHz, seed }) => ({
    others: [impulses({ frequencyHz, perS: 100, overNoiseDb: 20, seed })],
  }),
  "a beacon 20 dB stronger, 3 kHz away": ({ frequencyHz, cn0DbHz, startS }, random) => {
    const other = {
      ...randomBeacon(random),
      frequencyHz: frequencyHz + either(random, 3000),
      cn0DbHz: cn0DbHz + 20,
      startS: startS + random.uniform(-0.15, 0.15),
    };
    return { others: [fgbBurst(other)], alsoSent: [other.hex] };
  },
  "a 70 dB-Hz carrier 50 Hz to 3 kHz away": besideCarrier(50, 3000, 70),
  "a 60 dB-Hz carrier within 30 Hz": (beacon, random) => ({
    ...besideCarrier(0, 30, 60)(beacon, random),
    startS: beacon.startS + 0.15,
  }),
  "394 bit/s, 155 ms, +1.3 and -0.9 rad": () => ({ bitRate: 394, carrierS: 0.155, positiveRad: 1.3, negativeRad: 0.9 }),
};

/** `perS` carriers a second all over the band, each on for up to 0.4 s at 35 to 55 dB-Hz. */
export function crowd(random, perS, lengthS) {
  return Array.from({ length: perS * lengthS }, () => {
    const startS = random.uniform(0, lengthS);
    const frequencyHz = random.uniform(405_975_000, 406_125_000);
    return carrier({ frequencyHz, cn0DbHz: random.uniform(35, 55), startS, endS: startS + random.uniform(0.05, 0.4) });
  });
}

/** Seven bursts whose content changes after the first few. */
export function changingSeries(random, cn0DbHz, change, times) {
  const content = randomContent(random);
  const beacon = { ...randomBeacon(random), cn0DbHz };
  const firstChanged = 1 + random.below(6);
  return repeat(beacon, times ?? burstTimes(random, 7), random).map((each, index) => ({
    ...each,
    hex: encodeStandardLocation(index < firstChanged ? content : { ...content, ...change(content) }),
  }));
}

export function changeTrial(random, cn0DbHz, change) {
  const sent = changingSeries(random, cn0DbHz, change);
  return judgeSeries(sent, hearSeries(sent, random.bits()));
}

/** The bursts reported, those that were not sent then, and those that never were. */
export function judgeSeries(sent, found) {
  const bursts = found.filter(({ type }) => type === "burst");
  const then = ({ t }) => sent.find(({ startS }) => Math.abs(startS - t) < 1);
  return {
    bursts,
    stale: bursts.filter((burst) => !agrees(burst, then(burst).hex)),
    invented: bursts.filter((burst) => !sent.some(({ hex }) => agrees(burst, hex))),
  };
}

export const CHANGES = {
  "moves 500 m": ({ lat, lon }) => ({ lat: lat + 0.0033, lon: lon - 0.0033 }),
  "gives way to the next serial number": ({ serial }) => ({ serial: (serial + 1) % 16384 }),
};
