// The tone's phase at the edge of each bit is one of two opposites, and a one moves it to the other. So the audio is a
// sum of equal pulses, one an edge, whose signs are the symbols, and whatever a receiver did to it can be equalised.
import type { Bits } from "../../../common/bits.ts";
import { LeastSquares } from "../../../dsp/least-squares.ts";
import { BIT_RATE, CENTER_TONE_HZ, SYNC } from "../link/frame.ts";

export const SAMPLES_PER_BIT = 4;
/** How far the tone's centre turns in a bit. Mixing it down takes that much from each symbol. */
export const TURN_RAD = (2 * Math.PI * CENTER_TONE_HZ) / BIT_RATE;
export const SYNC_SYMBOLS = [1];
for (const [n, bit] of SYNC.entries()) SYNC_SYMBOLS.push(bit ? -SYNC_SYMBOLS[n] : SYNC_SYMBOLS[n]);

// The loops follow a sound card's clock that is 0.2 % out. Faster ones lose weak frames: bench/cubesat.bench.ts.
const GAINS = { phase: 0.03, frequency: 0.0003, timing: 0.06 };
/** The equaliser sees this many half-bits to either side, and the two symbols before. */
const REACH = 5;
const SEEN = 2 * (2 * REACH + 1);
/** Samples that must lie before a frame, and after it. */
export const MARGIN = 8 * SAMPLES_PER_BIT;

/** Where a sync lies in the matched filter's I/Q, and its phase and level there. */
export interface Lock {
  at: number;
  /** The share of the power there that it explains. */
  match: number;
  phaseRad: number;
  amplitude: number;
}

export interface Symbols {
  signs: Int8Array;
  /** `SEEN` values about each, in step with the tone and its clock. */
  seen: Float32Array;
}

export const bitsOf = (signs: Int8Array): Bits =>
  new Uint8Array(signs.length - 1).map((_, n) => +(signs[n] !== signs[n + 1]));

/** Decides each symbol in turn, and lets the decisions steer the phase and the clock. */
export function follow(iq: Float32Array, lock: Lock, bitCount: number): Symbols {
  const signs = new Int8Array(bitCount + 1);
  const seen = new Float32Array(SEEN * signs.length);
  let { at, phaseRad } = lock;
  let slipRad = 0;
  for (let n = 0; n < signs.length; n++) {
    const [cos, sin] = [Math.cos(phaseRad) / lock.amplitude, Math.sin(phaseRad) / lock.amplitude];
    const [whole, part] = [Math.floor(at), at - Math.floor(at)];
    for (let to = SEEN * n, from = 2 * whole - REACH * SAMPLES_PER_BIT; to < SEEN * (n + 1); to += 2) {
      const i = iq[from] + part * (iq[from + 2] - iq[from]) || 0;
      const q = iq[from + 1] + part * (iq[from + 3] - iq[from + 1]) || 0;
      seen[to] = i * cos + q * sin;
      seen[to + 1] = q * cos - i * sin;
      from += SAMPLES_PER_BIT;
    }
    const middle = SEEN * n + 2 * REACH;
    const sign = SYNC_SYMBOLS[n] ?? (seen[middle] < 0 ? -1 : 1);
    // A click, or the noise after a carrier has gone, must not throw the loops.
    const phaseError = Math.tanh(sign * seen[middle + 1]);
    const timingError = Math.tanh(sign * (seen[middle + 2] - seen[middle - 2]));
    signs[n] = sign;
    slipRad += GAINS.frequency * phaseError;
    phaseRad += slipRad + GAINS.phase * phaseError - TURN_RAD;
    at += SAMPLES_PER_BIT + GAINS.timing * timingError;
  }
  return { signs, seen };
}

/** The weights with which what was seen, and the two symbols before, best give each symbol. */
function fitEqualiser({ signs, seen }: Symbols): Float64Array {
  const fit = new LeastSquares(SEEN + 2);
  const terms = new Float64Array(SEEN + 2);
  for (let n = 2; n < signs.length; n++) {
    for (let term = 0; term < SEEN; term++) terms[term] = seen[SEEN * n + term];
    terms[SEEN] = signs[n - 1];
    terms[SEEN + 1] = signs[n - 2];
    fit.add(terms, signs[n]);
  }
  return fit.solve();
}

/** Decides again by Viterbi's method, through an equaliser that is fitted to the last decisions. */
export function equalise(symbols: Symbols): Symbols {
  const { seen } = symbols;
  const weights = fitEqualiser(symbols);
  const signs = new Int8Array(symbols.signs.length);
  const signOf = (bit: number): number => 1 - 2 * (bit & 1);
  // A state is the last two symbols, the newer in its low bit.
  const oldest = new Uint8Array(4 * signs.length);
  let [costs, next] = [new Float64Array(4), new Float64Array(4)];
  for (let n = 0; n < signs.length; n++) {
    let level = 0;
    for (let term = 0; term < SEEN; term++) level += weights[term] * seen[SEEN * n + term];
    for (let state = 0; state < 4; state++) {
      const miss = level + weights[SEEN] * signOf(state >> 1) - signOf(state);
      const plus = costs[state >> 1] + (miss + weights[SEEN + 1]) ** 2;
      const minus = costs[2 + (state >> 1)] + (miss - weights[SEEN + 1]) ** 2;
      oldest[4 * n + state] = +(minus < plus);
      next[state] = Math.min(plus, minus);
    }
    [costs, next] = [next, costs];
  }
  for (let n = signs.length - 1, state = costs.indexOf(Math.min(...costs)); n >= 0; n--) {
    signs[n] = signOf(state);
    state = 2 * oldest[4 * n + state] + (state >> 1);
  }
  return { signs, seen };
}
