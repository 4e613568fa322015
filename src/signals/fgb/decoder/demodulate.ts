// From a few kilohertz around a carrier to the soft bits of the burst on it: fit the carrier's frequency and drift,
// find the bit clock, lay the frame over it, and then refine the clock and the phase with the whole burst.
import { toDb } from "../../../common/numbers.ts";
import { type Baseband, derotate, Integral } from "../../../dsp/baseband.ts";
import { type BitClock, findClocks, refineClock } from "./bit-clock.ts";
import { fitCarrier, lockPhase } from "./carrier-fit.ts";
import { BIT_RATE, CARRIER_S, LEAST_SYNC } from "./frame.ts";
import { type Alignment, align, type Slots, scaleOf } from "./framing.ts";
import { softBits } from "./soft-bits.ts";
import type { Reading } from "./trust.ts";

/** When a carrier was first seen, and when it was strongest: about the middle of the plain carrier, if that was heard. */
export interface Sighting {
  onsetS: number;
  peakS: number;
}

export interface BurstReading extends Reading {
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
// Few beacons are outside T.001's ±1 %, and at low signal levels it pays to know that.
const ODD_RATE_PENALTY = 3;
const USUAL_RATE_ERROR = 4.6;

function slotsOf(i: Integral, q: Integral, clock: BitClock, noiseDensity: number): Slots & { firstS: number } {
  const bitS = 1 / clock.bitRate;
  const firstS = clock.edgeS + Math.ceil((i.startS - clock.edgeS) / bitS - 0.3) * bitS;
  const data = new Float32Array(Math.floor((i.endS - firstS) / bitS + 0.3));
  const carrier = new Float32Array(data.length);
  for (let slot = 0; slot < data.length; slot++) {
    data[slot] = q.biphase(firstS + slot * bitS, bitS);
    carrier[slot] = i.mean(firstS + slot * bitS, bitS);
  }
  return { data, carrier, variance: (noiseDensity * BIT_RATE) / 2, firstS };
}

/** The likeliest frames, best first. Each clock's edge is its first bit. */
function findFrames(i: Integral, q: Integral, seen: Sighting, noiseDensity: number): (Alignment & BitClock)[] {
  const clocks = findClocks(q, Math.max(q.startS, seen.onsetS - 0.05), Math.min(q.endS, seen.peakS + 0.46), CLOCKS);
  const slotted = clocks.map((clock) => slotsOf(i, q, clock, noiseDensity));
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
  return frames.filter(({ score }) => score > frames[0].score - MARGIN).slice(0, MOST_READINGS);
}

/** The rival readings of a burst, likeliest first; none if the carrier bears no frame. The samples are changed. */
export function demodulate(baseband: Baseband, seen: Sighting, noiseDensity: number): BurstReading[] {
  const drift = fitCarrier(baseband, seen.peakS, noiseDensity);
  if (!drift) return [];
  derotate(baseband, drift);
  const locked = lockPhase(baseband, noiseDensity);
  const data = new Integral(locked, "q");
  const frames = findFrames(new Integral(locked, "i"), data, seen, noiseDensity);
  if (!(frames[0]?.modulation > LEAST_MODULATION && frames[0].sync >= LEAST_SYNC)) return [];
  const [i, q] = [new Integral(baseband, "i"), new Integral(baseband, "q")];
  return frames.map((frame) => {
    const { bitCount, sense, score, modulation, sync } = frame;
    const clock = refineClock(data, frame, bitCount);
    const { soft, power } = softBits(i, q, clock, bitCount, sense);
    return {
      soft,
      score,
      firstBitS: clock.edgeS,
      bitRate: clock.bitRate,
      bitCount,
      inverted: sense < 0,
      offsetHz: drift.hz + drift.driftHzPerS * (clock.edgeS - CARRIER_S - drift.atS),
      power,
      cn0DbHz: toDb(power / noiseDensity),
      modulation: frame.plainLead ? modulation : 0,
      sync,
    };
  });
}
