import { turnedShare } from "../message/gmsk.ts";
import { SAMPLES_PER_BIT } from "./arrival.ts";
import { IMPOSSIBLE, lineLevelOf, STATES, survivors } from "./survivors.ts";

/** One bit's samples for each run of three levels around it, from the phase that the earlier levels leave. */
const WAVES = Float64Array.from({ length: 2 * 8 * SAMPLES_PER_BIT }, (_, index) => {
  const run = Math.floor(index / (2 * SAMPLES_PER_BIT));
  const fromMiddle = (((index >> 1) % SAMPLES_PER_BIT) + 0.5) / SAMPLES_PER_BIT - 0.5;
  const quarterTurns =
    lineLevelOf(run >> 2) * turnedShare(fromMiddle + 1) +
    lineLevelOf(run >> 1) * turnedShare(fromMiddle) +
    lineLevelOf(run) * turnedShare(fromMiddle - 1);
  return (index & 1 ? Math.sin : Math.cos)((quarterTurns * Math.PI) / 2);
});

const matches = new Float64Array(2 * 8);

/** Fills `matches` for one bit. A run's opposite has the conjugate wave, so the two share their products. */
function matchAllRuns(iq: Float32Array, firstSample: number): void {
  for (let run = 0, wave = 0; run < 4; run++) {
    let iCos = 0;
    let iSin = 0;
    let qCos = 0;
    let qSin = 0;
    for (let from = 2 * firstSample; from < 2 * (firstSample + SAMPLES_PER_BIT); from += 2, wave += 2) {
      iCos += iq[from] * WAVES[wave];
      iSin += iq[from] * WAVES[wave + 1];
      qCos += iq[from + 1] * WAVES[wave];
      qSin += iq[from + 1] * WAVES[wave + 1];
    }
    matches[2 * run] = iCos + qSin;
    matches[2 * run + 1] = qCos - iSin;
    matches[14 - 2 * run] = iCos - qSin;
    matches[15 - 2 * run] = qCos + iSin;
  }
}

/**
 * Takes the modulation off: leaves one phasor of the bare carrier for each level but the first and the last.
 * `shift` moves the bits later by that many samples.
 */
export function stripModulation(iq: Float32Array, levels: Int8Array, shift: number, carrier: Float64Array): void {
  let quarterTurns = 0;
  for (let bit = 1; bit < levels.length - 1; bit++) {
    const at = 2 * (bit - 1);
    const run = 2 * (levels[bit - 1] + 1) + (levels[bit] + 1) + (levels[bit + 1] + 1) / 2;
    let re = 0;
    let im = 0;
    let from = 2 * (SAMPLES_PER_BIT * bit + shift);
    for (let n = 0, wave = 2 * SAMPLES_PER_BIT * run; n < SAMPLES_PER_BIT; n++, from += 2, wave += 2) {
      re += iq[from] * WAVES[wave] + iq[from + 1] * WAVES[wave + 1];
      im += iq[from + 1] * WAVES[wave] - iq[from] * WAVES[wave + 1];
    }
    const sign = quarterTurns & 2 ? -1 : 1;
    carrier[at] = sign * (quarterTurns & 1 ? im : re);
    carrier[at + 1] = sign * (quarterTurns & 1 ? -re : im);
    quarterTurns += levels[bit - 1];
  }
}

/** Before and after a step. For each state: its score, and the two parts of its carrier. */
const PATHS = [new Float64Array(3 * STATES), new Float64Array(3 * STATES)];

/** Takes in the level of `bit`, which shapes the samples of the bit before it. */
function step(bit: number, knownLevel: number, decay: number): void {
  const paths = PATHS[bit & 1];
  const nextPaths = PATHS[~bit & 1];
  for (let state = 0; state < STATES; state++) {
    const low = 3 * (state >> 1);
    const high = low + 3 * 4;
    const lowRe = paths[low + 1] + matches[2 * state];
    const lowIm = paths[low + 2] + matches[2 * state + 1];
    const highRe = paths[high + 1] + matches[2 * state];
    const highIm = paths[high + 2] + matches[2 * state + 1];
    const lowSize = Math.sqrt(lowRe * lowRe + lowIm * lowIm);
    const highSize = Math.sqrt(highRe * highRe + highIm * highIm);
    const margin = paths[high] + highSize - paths[low] - lowSize;
    survivors.margins[STATES * bit + state] = margin;
    const isHigh = margin > 0;
    // A score is kept less the size of its carrier, so that a step adds only what the new bit brings.
    const score = isHigh ? paths[high] + highSize * (1 - decay) : paths[low] + lowSize * (1 - decay);
    const turn = decay * lineLevelOf(state >> 2);
    nextPaths[3 * state] = knownLevel === -lineLevelOf(state) ? IMPOSSIBLE : score;
    nextPaths[3 * state + 1] = -turn * (isHigh ? highIm : lowIm);
    nextPaths[3 * state + 2] = turn * (isHigh ? highRe : lowRe);
  }
}

/**
 * The likeliest line levels in I/Q that begins with `known`. Each surviving path carries its own fading memory of the
 * carrier's phase: a long memory is nearly coherent, and a short one bears a wrong frequency or deviation.
 */
export function demodulateIq(iq: Float32Array, known: Int8Array, memoryBits: number): Int8Array {
  const count = iq.length / 2 / SAMPLES_PER_BIT;
  PATHS[1].fill(0);
  for (let bit = 1; bit < count; bit++) {
    matchAllRuns(iq, SAMPLES_PER_BIT * (bit - 1));
    step(bit, bit < known.length ? known[bit] : 0, 1 - 1 / memoryBits);
  }
  return survivors.traceBack(PATHS[count & 1], count);
}
