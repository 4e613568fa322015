import { median, toDb } from "../../../../common/numbers.ts";
import { ARM_BITS, PREAMBLE_BITS } from "../spreading.ts";
import { type Piece, type Tracked, trackCarrier } from "./carrier-phase.ts";
import { type Changes, PARTS, readChanges } from "./changes.ts";
import { BIT_GAIN, BIT_NOISE, clockSymbols, type Symbols } from "./chip-clock.ts";
import type { Excerpt } from "./excerpt.ts";
import type { History } from "./history.ts";
import { type Decoded, decodeChanges, decodeSoftly } from "./soft-decode.ts";
import { BIT_SAMPLES, type CodePeak, WORK_RATE_HZ } from "./timing.ts";

// Each piece doubles the signs to try.
const MAX_PIECES = 6;
// No radio shows more, and a recording without noise would give any figure at all.
const MAX_CN0_DB_HZ = 120;
const GAUSSIAN_MEDIAN_DEVIATION = 0.6745;

export interface Despread {
  start: number;
  pace: number;
  offsetHz: number;
  cn0DbHz: number;
  /** Whether any of the message fell in a gap, or outside the recording. */
  cut: boolean;
  decoded: Decoded | null;
  changes: Changes;
}

/** How one bit's time was received. */
interface BitHeard {
  heardShare: number;
  /** Of a signal, from the slice to the symbol, relative to `BIT_GAIN`. */
  gain: number;
}

function receptionOf(excerpt: Excerpt, from: number): BitHeard {
  const heardShare = excerpt.history.heardShare(from, from + BIT_SAMPLES);
  const gains = [1, 3, 5, 7].map((eighths) => excerpt.gainAt(from + (eighths * BIT_SAMPLES) / 8));
  return { heardShare, gain: (heardShare * Math.sumPrecise(gains)) / gains.length };
}

function piecesOf(history: History, start: number): Piece[] {
  const pieces = [{ from: 0, to: ARM_BITS }];
  for (let bit = 1; bit < ARM_BITS; bit++) {
    const from = start + bit * BIT_SAMPLES;
    if (!history.resumes(from, from + BIT_SAMPLES) || history.heardShare(start, from) === 0) continue;
    pieces[pieces.length - 1].to = bit;
    pieces.push({ from: bit, to: ARM_BITS });
  }
  return pieces;
}

function energyOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value ** 2, 0);
}

/** The size of a symbol at unit gain. */
function sizeOf({ values, across }: Tracked, bits: readonly BitHeard[], { from, to }: Piece): number {
  const signal = energyOf(values.subarray(2 * from, 2 * to)) - energyOf(across.subarray(2 * from, 2 * to));
  const gains = Math.sumPrecise(bits.slice(from, to).map(({ gain }) => gain ** 2));
  return signal > 0 && gains > 0 ? Math.sqrt(signal / (2 * gains)) : 0;
}

/** The same over the whole burst, however it faded. A bit that the whitener turned down for its noise counts less. */
function meanSize({ re, im }: Symbols, bits: readonly BitHeard[]): number {
  let power = 0;
  for (let round = 0; round < 3; round++) {
    let [sum, weights] = [0, 0];
    for (const [n, real] of re.entries()) {
      const { gain, heardShare } = bits[n >> 1];
      const weight = (gain / (BIT_NOISE + power * gain ** 2)) ** 2;
      sum += weight * (real ** 2 + im[n] ** 2 - heardShare * BIT_NOISE);
      weights += weight * gain ** 2;
    }
    power = sum > 0 ? sum / weights : 0;
  }
  return Math.sqrt(power);
}

/** Each symbol's log-likelihood ratio. Pieces are sized apart: after a gap the timeline may have moved off the code. */
function ratiosOf(tracked: Tracked, bits: readonly BitHeard[], pieces: readonly Piece[]): Float64Array {
  const variance = energyOf(tracked.across) / (2 * Math.sumPrecise(bits.map(({ heardShare }) => heardShare)));
  const sizes = new Float64Array(ARM_BITS);
  for (const piece of pieces) sizes.fill(sizeOf(tracked, bits, piece), piece.from, piece.to);
  return tracked.values.map((value, n) => {
    // A symbol far smaller than it should be has faded or was never sent, and says little.
    const size = Math.min(sizes[n >> 1] * bits[n >> 1].gain, Math.abs(value) + 2 * Math.sqrt(variance));
    return (2 * value * size) / variance;
  });
}

/** The noise density that the symbols' own scatter shows. A strong burst adds to it, so it is the second choice. */
function densityWithin({ values }: Tracked, bits: readonly BitHeard[], size: number): number {
  const scatters = Array.from(values, (value, n) => Math.abs(Math.abs(value) / bits[n >> 1].gain - size));
  const deviation = median(scatters.filter(Number.isFinite)) / GAUSSIAN_MEDIAN_DEVIATION;
  return (2 * deviation ** 2) / (BIT_NOISE * WORK_RATE_HZ);
}

/** `densityOutside` is that of the noise before or after the burst, if any was heard. */
export function demodulate(excerpt: Excerpt, candidate: CodePeak, densityOutside: number | null): Despread {
  const { symbols, inParts, start, pace } = clockSymbols(excerpt, candidate);
  const bits = Array.from({ length: ARM_BITS }, (_, bit) => receptionOf(excerpt, start + bit * BIT_SAMPLES));
  const pieces = piecesOf(excerpt.history, start);
  const tracked = trackCarrier(symbols, pieces);
  const size = meanSize(symbols, bits);
  const density = densityOutside ?? densityWithin(tracked, bits, size);
  const steady = pieces.length <= MAX_PIECES ? decodeSoftly(ratiosOf(tracked, bits, pieces), pieces) : null;
  const changes = readChanges(
    inParts(PARTS),
    pieces.slice(1).map(({ from }) => from),
  );
  const faded = decodeChanges(changes);
  return {
    start,
    pace,
    offsetHz: candidate.offsetHz + tracked.offsetHz,
    cn0DbHz: Math.min(MAX_CN0_DB_HZ, toDb((2 * (size / BIT_GAIN) ** 2) / density)),
    cut: bits.slice(PREAMBLE_BITS).some(({ heardShare }) => heardShare < 0.5),
    // A steady carrier gives the truer raw bits, but one that slipped in a fade leaves firm errors.
    decoded: !faded || steady?.word.every((bit, n) => bit === faded.word[n]) ? steady : faded,
    changes,
  };
}
