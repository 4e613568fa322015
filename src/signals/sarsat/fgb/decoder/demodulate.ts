// From a few kilohertz around a carrier to the soft bits of the burst on it: fit the carrier's frequency and drift,
// find the bit clock, lay the frame over it, and then refine the clock and the phase with the whole burst.
import { median, toDb } from "../../../../common/numbers.ts";
import { type Baseband, type Drift, derotate, type Integrals, integralsOf } from "../../../../dsp/baseband.ts";
import { type BitClock, type BitFilter, findClocks, refineClock } from "./bit-clock.ts";
import { fitCarrier, lockPhase } from "./carrier-fit.ts";
import { presenceIn } from "./course.ts";
import { BIT_RATE, CARRIER_BITS, CARRIER_S, LEAST_SYNC } from "./frame.ts";
import { type Alignment, align, type Slots, scaleOf } from "./framing.ts";
import type { Course } from "./slips.ts";
import { type SoftBits, softBits } from "./soft-bits.ts";
import type { Trace } from "./stack.ts";
import { type SoftReading, WEAK } from "./trust.ts";

/** When a carrier was first seen, and when it was strongest: about the middle of the plain carrier, if that was heard. */
export interface Sighting {
  onsetS: number;
  peakS: number;
}

export interface BurstReading extends SoftReading {
  firstBitS: number;
  bitRate: number;
  /** 112 or 144: how long the signal lasted. */
  bitCount: number;
  inverted: boolean;
  /** At the start of the burst. */
  offsetHz: number;
  power: number;
  cn0DbHz: number;
  /** See `Alignment`. Modulation that does not begin with the frame counts for nothing. */
  modulation: number;
  sync: number;
}

const CLOCKS = 6;
const LATEST_FIRST_BIT_S = 0.3;
// Alignments this much less likely (natural log) than the best cannot change a verdict.
const MARGIN = 16;
const MOST_READINGS = 5;
// A burst at 26 dB-Hz scores about 35. Noise that passes is stopped later: this only saves work.
const LEAST_MODULATION = 10;
// Above this, a carrier with no frame on it is no faint burst.
const FAINT_DB_HZ = 31;
// Few beacons are outside T.001's ±1 %, and at low signal levels it pays to know that.
const ODD_RATE_PENALTY = 3;
const USUAL_RATE_ERROR = 4.6;
// Five standard deviations of the logarithm of a median of powers, times the root of their number.
const MEDIAN_SCATTER = 7;

/** The rival readings of a burst, likeliest first, and what else its samples show. None if they bear no frame. */
export interface Demodulation {
  readings: BurstReading[];
  courseOf(reading: BurstReading): Course;
  /** Only if it is faint. */
  trace?: Trace;
  /** If not the usual. */
  allowedDoubt?: number;
}

/** `clock` begins at bit 1. */
export type SoftReader = (clock: BitClock, bitCount: number, sense: number) => SoftBits;

/** Its clock's edge is its first bit. */
export type LaidFrame = Alignment & BitClock;

function slotsOf(filter: BitFilter, clock: BitClock): Slots & { firstS: number } {
  const bitS = 1 / clock.bitRate;
  const firstS = clock.edgeS + Math.ceil((filter.startS - clock.edgeS) / bitS - 0.3) * bitS;
  const data = new Float32Array(Math.floor((filter.endS - firstS) / bitS + 0.3));
  const carrier = new Float32Array(data.length);
  for (let slot = 0; slot < data.length; slot++) {
    data[slot] = filter.data(firstS + slot * bitS, bitS);
    carrier[slot] = filter.carrier(firstS + slot * bitS, bitS);
  }
  return { data, carrier, variance: filter.variance, firstS };
}

/** For samples that have the carrier on the I axis. */
export function coherent(locked: Baseband, noiseDensity: number): BitFilter {
  const { i, q } = integralsOf(locked);
  return {
    startS: i.startS,
    endS: i.endS,
    variance: (noiseDensity * BIT_RATE) / 2,
    data: (fromS, bitS) => q.biphase(fromS, bitS),
    carrier: (fromS, bitS) => i.mean(fromS, bitS),
  };
}

/** The likeliest frames, best first. */
export function findFrames(filter: BitFilter, seen: Sighting): LaidFrame[] {
  const [fromS, toS] = [Math.max(filter.startS, seen.onsetS - 0.05), Math.min(filter.endS, seen.peakS + 0.46)];
  const clocks = findClocks(filter, fromS, toS, CLOCKS);
  const slotted = clocks.map((clock) => slotsOf(filter, clock));
  if (slotted.length === 0) return [];
  const scale = scaleOf(slotted[0]);
  const frames = clocks
    .flatMap(({ bitRate }, index) => {
      const slots = slotted[index];
      const penalty = Math.abs(bitRate - BIT_RATE) > USUAL_RATE_ERROR ? ODD_RATE_PENALTY : 0;
      return align(slots, (seen.peakS + LATEST_FIRST_BIT_S - slots.firstS) * bitRate, MARGIN, scale).map((each) => ({
        ...each,
        score: each.score - penalty,
        edgeS: slots.firstS + each.firstSlot / bitRate,
        bitRate,
      }));
    })
    .sort((a, b) => b.score - a.score);
  if (!(frames[0]?.modulation > LEAST_MODULATION && frames[0].sync >= LEAST_SYNC)) return [];
  return frames
    .filter(({ score }) => score > frames[0].score - MARGIN)
    .slice(0, MOST_READINGS)
    .map((frame) => ({ ...frame, ...refineClock(filter, frame, frame.bitCount) }));
}

/**
 * The noise density, as the filter matched to a bit shows it before and after a message, where that is plainly less than was
 * supposed. A shared tuner may have heard no spectrum without the burst's own data in it.
 */
export function noiseBeside({ i, q }: Integrals, { edgeS, bitRate, bitCount }: LaidFrame, supposed: number): number {
  const bitS = 1 / bitRate;
  const powers = Array.from({ length: CARRIER_BITS }, (_, n) => [
    edgeS - (n + 2) * bitS,
    edgeS + (bitCount + n + 2) * bitS,
  ])
    .flat()
    .filter((fromS) => i.holds(fromS, bitS))
    .map((fromS) => i.biphase(fromS, bitS) ** 2 + q.biphase(fromS, bitS) ** 2);
  const density = median(powers) / Math.LN2 / bitRate;
  return density > 0 && density < supposed * Math.exp(-MEDIAN_SCATTER / Math.sqrt(powers.length)) ? density : supposed;
}

/** `samples` have had `drift` taken out. They are read coherently, unless `read` gives another way. */
export function readFrames(
  frames: LaidFrame[],
  from: { samples: Integrals; read?: SoftReader; drift: Drift; noiseDensity: number; mayLackCarrier?: boolean },
): Demodulation {
  const { samples, drift, noiseDensity, mayLackCarrier } = from;
  const read: SoftReader = from.read ?? ((...frame) => softBits(samples, ...frame));
  const readings = frames.map((frame) => {
    const { edgeS, bitRate, bitCount, sense, score, modulation, sync } = frame;
    const { soft, power } = read(frame, bitCount, sense);
    return {
      soft,
      score,
      firstBitS: edgeS,
      bitRate,
      bitCount,
      inverted: sense < 0,
      offsetHz: drift.hz + drift.driftHzPerS * (edgeS - CARRIER_S - drift.atS),
      power,
      cn0DbHz: toDb(power / noiseBeside(samples, frame, noiseDensity)),
      modulation: frame.plainLead ? modulation : 0,
      sync,
    };
  });
  const courseOf = (reading: BurstReading): Course => {
    const frame = frames[readings.indexOf(reading)];
    const presenceAt = presenceIn(samples, reading, noiseDensity, mayLackCarrier);
    return { presenceAt, mayTurnOver: mayLackCarrier, softBits: (count) => read(frame, count, frame.sense).soft };
  };
  return { readings, courseOf };
}

/** Follows the carrier, which makes the most of a weak burst. Null if there is only noise. The samples are changed. */
export function demodulate(
  baseband: Baseband,
  seen: Sighting & { power: number },
  noiseDensity: number,
): Demodulation | null {
  const drift = fitCarrier(baseband, seen.peakS, noiseDensity);
  if (!drift) return null;
  derotate(baseband, drift);
  const locked = lockPhase(baseband, noiseDensity);
  const frames = findFrames(coherent(locked, noiseDensity), seen);
  const samples = integralsOf(frames.length > 0 ? baseband : { ...baseband, iq: new Float32Array() });
  const found = readFrames(frames, { samples, drift, noiseDensity });
  if (found.readings[0]?.cn0DbHz < WEAK.belowDbHz) found.allowedDoubt = WEAK.doubt;
  const faint = toDb(seen.power / noiseDensity) < FAINT_DB_HZ;
  const { onsetS, peakS } = seen;
  return faint ? { ...found, trace: { locked, noiseDensity, offsetHz: drift.hz, onsetS, peakS } } : found;
}
