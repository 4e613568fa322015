import { BIT_RATE } from "./frame.ts";

/** A bit begins at `edgeS`, and others at every multiple of 1 / `bitRate` from it. */
export interface BitClock {
  edgeS: number;
  bitRate: number;
}

/** What any bit period between two times holds, in units in which the noise has this variance. */
export interface BitFilter {
  startS: number;
  endS: number;
  variance: number;
  /** Positive for a one. */
  data(fromS: number, bitS: number): number;
  /** Anything that is steady in the plain carrier, and steady at another value in the message. */
  carrier(fromS: number, bitS: number): number;
}

// Three times the ±1 % that T.001 allows. Half a step is 0.045 bit at the ends of a long message.
const RATE_STEP = 0.5;
const RATE_STEPS = 24;
const PHASES = 10;

const rateOf = (row: number): number => BIT_RATE + (row - RATE_STEPS) * RATE_STEP;

/** The clocks under which the data between two times are strongest, best first. */
export function findClocks(filter: BitFilter, fromS: number, toS: number, count: number): BitClock[] {
  const stepS = 1 / (BIT_RATE * PHASES);
  const middleS = (fromS + toS) / 2;
  const bitsEachWay = Math.ceil(((toS - fromS) / 2) * BIT_RATE);
  const middle = Math.ceil(((bitsEachWay + 1) * PHASES * BIT_RATE) / rateOf(0));
  const sizes = matchedSizes(filter, middleS - middle * stepS, stepS, 2 * middle + 1);
  const scores = new Float32Array((2 * RATE_STEPS + 1) * PHASES);
  for (let row = 0; row <= 2 * RATE_STEPS; row++) {
    const stride = (PHASES * BIT_RATE) / rateOf(row);
    fold(sizes, middle - bitsEachWay * stride, stride, 2 * bitsEachWay, scores.subarray(row * PHASES));
  }
  const peaks: number[] = [];
  for (let at = 0; at < scores.length; at++) if (isPeak(scores, at)) peaks.push(at);
  return peaks
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count)
    .map((at) => ({ edgeS: middleS + (at % PHASES) * stepS, bitRate: rateOf(Math.floor(at / PHASES)) }));
}

function matchedSizes(filter: BitFilter, fromS: number, stepS: number, count: number): Float32Array {
  const sizes = new Float32Array(count);
  for (let at = 0; at < count; at++) sizes[at] = Math.abs(filter.data(fromS + at * stepS, 1 / BIT_RATE));
  return sizes;
}

function fold(sizes: Float32Array, first: number, stride: number, bits: number, scores: Float32Array): void {
  for (let bit = 0; bit < bits; bit++) {
    const at = (first + bit * stride + 0.5) | 0;
    for (let phase = 0; phase < PHASES; phase++) scores[phase] += sizes[at + phase];
  }
}

function isPeak(scores: Float32Array, at: number): boolean {
  const phase = at % PHASES;
  for (let row = at - phase - PHASES; row <= at - phase + PHASES; row += PHASES) {
    for (let step = -1; step <= 1 && row >= 0 && row < scores.length; step++) {
      if (scores[row + ((phase + step + PHASES) % PHASES)] > scores[at]) return false;
    }
  }
  return true;
}

/** Climbs from a clock whose edge is a message's first bit to the one that gives its bits the most weight. */
export function refineClock(filter: BitFilter, clock: BitClock, bitCount: number): BitClock {
  // The two ends of the message move, a tenth of a bit at first.
  let firstS = clock.edgeS;
  let lastS = firstS + bitCount / clock.bitRate;
  let most = weigh(filter, firstS, lastS, bitCount);
  for (const stepBits of [0.1, 0.1, 0.05, 0.025, 0.012]) {
    const [fromS, toS, stepS] = [firstS, lastS, stepBits / BIT_RATE];
    for (let move = 0; move < 9; move++) {
      const triedFirstS = fromS + ((move % 3) - 1) * stepS;
      const triedLastS = toS + (Math.floor(move / 3) - 1) * stepS;
      const weight = weigh(filter, triedFirstS, triedLastS, bitCount);
      if (weight > most) [most, firstS, lastS] = [weight, triedFirstS, triedLastS];
    }
  }
  return { edgeS: firstS, bitRate: bitCount / (lastS - firstS) };
}

function weigh(filter: BitFilter, firstS: number, lastS: number, bitCount: number): number {
  const bitS = (lastS - firstS) / bitCount;
  let sum = 0;
  for (let bit = 0; bit < bitCount; bit++) sum += Math.abs(filter.data(firstS + bit * bitS, bitS));
  return sum;
}
