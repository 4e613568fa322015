// Second-generation beacons that move, ride waves and collide. Each case gives what is on the air, for either receiver.
import { writeField } from "../../src/common/bits.ts";
import { coded } from "../../src/common/coded.ts";
import { newsOfDetection } from "../../src/decoder/cues.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";
import { sgbFromHex, sgbToHex } from "../../src/signals/sarsat/sgb/message/codes.ts";
import { sealSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { sgbBurst } from "../../src/signals/sarsat/sgb/simulator.ts";
import { rayleigh, through, waves } from "./paths.ts";
import { hearSgb, randomSgb } from "./sgb-trial.ts";
import { receiveSimulated } from "./simulated-tuner.ts";

/** The same message with T.018's bits `first` to `last` changed. */
export function rewritten(hex, first, last, value) {
  const { bits } = sgbFromHex(hex);
  writeField(bits, first, last, value);
  return sealSgb(sgbToHex(bits, false));
}

/** An alert, once a shared tuner has begun its rounds. */
export function anyAlert(random, cn0DbHz) {
  const burst = randomSgb(random, cn0DbHz);
  return { ...burst, hex: sgbToHex(sgbFromHex(burst.hex).bits, false), startS: random.uniform(2, 2.8) };
}

/** A beacon's first bursts, 4.8 to 5 s apart. */
export function firstBursts(random, beacon, count = 6) {
  let startS = beacon.startS;
  return Array.from({ length: count }, () => {
    const burst = { ...beacon, startS, phaseRad: random.uniform(0, 2 * Math.PI) };
    startS += random.uniform(4.8, 5);
    return { ...burst, frequencyHz: beacon.frequencyHz + random.uniform(-10, 10) };
  });
}

/** Bursts of as many beacons, 8 s apart, after long enough for the search's gate to have learned the noise. */
export const strangers = (random, cn0DbHz, count) => ({
  sent: Array.from({ length: count }, (_, index) => {
    const burst = anyAlert(random, cn0DbHz);
    return { ...burst, startS: burst.startS + 12 + 8 * index };
  }),
});

export const repeating = (random, cn0DbHz, count) => ({ sent: firstBursts(random, anyAlert(random, cn0DbHz), count) });

export const fading = (random, cn0DbHz, dopplerHz) => ({
  sent: [{ ...anyAlert(random, cn0DbHz), path: rayleigh(random, dopplerHz) }],
});

/** How a message may differ from burst to burst. */
export const CHANGES = {
  "one message": (_, beacon) => beacon,
  "a new position in every burst": (random, beacon, index) => ({
    ...beacon,
    hex: rewritten(rewritten(beacon.hex, 64, 66, index), 88, 90, random.below(8)),
  }),
  "two rotating fields in turn": (_, beacon, index) =>
    index % 2 ? beacon : { ...beacon, hex: rewritten(beacon.hex, 155, 186, 0x2208_0000) },
  "two beacons in turn, one serial number apart": (_, beacon, index) => ({
    ...beacon,
    hex: rewritten(beacon.hex, 30, 30, index % 2),
  }),
};

export function washed(random, cn0DbHz, change = CHANGES["one message"], sea = {}) {
  const beacon = { ...anyAlert(random, cn0DbHz), path: waves(random, sea) };
  return { sent: firstBursts(random, beacon).map((burst, index) => change(random, burst, index)) };
}

/** Both within T.018's limits on one receiver, and overlapping by half or more. Only the weaker is `wanted`. */
export function beneath(random, cn0DbHz, belowDb) {
  const weak = anyAlert(random, cn0DbHz);
  const strong = {
    ...anyAlert(random, cn0DbHz + belowDb),
    frequencyHz: weak.frequencyHz + random.uniform(-1200, 1200),
    startS: weak.startS + random.uniform(-0.5, 0.5),
  };
  return { sent: [weak, strong], wanted: [weak] };
}

const emittersOf = (sent) => sent.map((burst) => (burst.path ? through(sgbBurst(burst), burst.path) : sgbBurst(burst)));
const carried = (burst, { hex, t }) => hex === burst.hex && Math.abs(t - burst.startS) < 0.01;

/** A report is wrong unless a burst that began at its time carried its message. */
function outcome(found, { sent, wanted = sent }) {
  const bursts = found.filter(({ type }) => type === "burst");
  return {
    found,
    read: wanted.filter((burst) => bursts.some((each) => carried(burst, each))).length,
    alone: bursts.filter(({ combined }) => combined === 1).length,
    wrong: bursts.filter((each) => !sent.some((burst) => carried(burst, each))).length,
  };
}

const endOf = ({ sent }) => Math.max(...sent.map(({ startS }) => startS)) + 1.2;

/** A radio that stays on the band. To save time it is off between bursts, unless `always`. */
export function onOwnRadio(random, air, always = false) {
  const heard = (timeS) => always || air.sent.some(({ startS }) => timeS > startS - 0.3 && timeS < startS + 1.2);
  const options = { lengthS: endOf(air), blockS: 0.05, seed: random.bits(), heard };
  return outcome(hearSgb(emittersOf(air.sent), options), air);
}

/** One dongle with every default signal on, as far as the first message that is wanted. */
export function onSharedTuner(random, air, options = {}) {
  const until = (found) => found.length > 0 && outcome(found, air).read > 0;
  const lengthS = endOf(air) + 1.5;
  return outcome(
    receiveSimulated(emittersOf(air.sent), { lengthS, seed: random.bits(), until, ...options }).found,
    air,
  );
}

/** The same, all through, when the beacon's last burst before these was noticed but not read. */
export function whenDue(random, air) {
  const [{ startS, frequencyHz, cn0DbHz }] = air.sent;
  const reason = coded("unreadable.secondGeneration", { cut: true });
  const noticed = { type: "unreadable", t: startS - 4.9, frequencyHz, cn0DbHz, reason };
  return onSharedTuner(random, air, { cues: [newsOfDetection(noticed, planBands(DEFAULT_SETTINGS))], until: null });
}
