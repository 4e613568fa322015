// Finds the spreading codes without knowing the carrier. The product of a sample and the conjugate of one d chips
// earlier holds the product of their chips, which is known; the data and the sense of Q cancel, and the carrier leaves
// only a constant phase of d × 2πf / 38,400. So one FFT correlation for each lag tries every start, and adding the
// lags in phase then tries every frequency. See docs/second-generation.md.
import { loadKernel } from "../../dsp/wasm.ts";
import { CHIP_RATE, CHIPS_PER_BIT, spreadingCode } from "../../simulator/sgb-spreading.ts";
import kernelPath from "./code-search.wasm" with { type: "file" };
import type { History } from "./history.ts";
import { BIT_SAMPLES, type Candidate, CHIP_FILTER_SIDE, SOUGHT_BITS, SOUGHT_FIRST_BIT } from "./timing.ts";

interface Kernel {
  forward(data: number, points: number, twiddles: number, block: 0): void;
  correlate(spectrum: number, packed: number, out: number, points: number, twiddles: number, block: 0): void;
  pack(data: number, points: number, scale: number, out: number): void;
  matchChips(source: number, chips: number, side: number, planes: number, planeBytes: number): void;
  multiplyDelayed(planes: number, planeBytes: number, chips: number, firstLag: number, out: number): void;
  measure(packed: number, groups: number, groupBytes: number, halves: number, out: number): number;
  steer(packed: number, groups: number, groupBytes: number, half: number, steering: number, scratch: number): number;
}

// A multiple of 4. Twice as many cost twice the time and gain 1.5 dB; `npm run bench -- sgb` shows both.
const LAGS = 8;
const GROUPS = LAGS / 4;
// Frequencies 300 Hz apart. The kernel fixes this.
const HYPOTHESES = 128;
// Points are half a chip apart, so a half step between them is one sample.
const POINTS = 65_536;
const CHIPS = POINTS / 2;
const SOUGHT_CHIPS = SOUGHT_BITS * CHIPS_PER_BIT;
const POSITIONS = POINTS - 2 * SOUGHT_CHIPS;
/** One search reads this many samples, and the next begins `SEARCH_STEP` later. */
export const SEARCH_SAMPLES = 4 * (CHIPS + LAGS) + 1;
export const SEARCH_STEP = 2 * POSITIONS;

// Each cell of starts is judged against its own noise, so that gaps and interference raise no more candidates than
// quiet air does. Only starts with this much more energy than the mean (one in 30) are tried at every frequency.
const CELL = 2048;
const GATE = 1 + 2 / Math.sqrt(LAGS);
// Noise passes this about ten times a second.
const MIN_SCORE = 4.8;

// The sizes of packed values, and of the steering table's.
const TEMPLATE_RMS = 24;
const RESULT_RMS = 4;
const STEERING_SCALE = 4096;
const NOMINAL_ENERGY = 2 * LAGS * RESULT_RMS ** 2;
const FILTERED_POWER = 1 + 2 * CHIP_FILTER_SIDE ** 2;
const TEMPLATE_SCALE = TEMPLATE_RMS / Math.sqrt(SOUGHT_CHIPS);
const RESULT_SCALE = RESULT_RMS / (POINTS * TEMPLATE_RMS * FILTERED_POWER);

// The kernel's memory, in bytes.
const PLANE_BYTES = 4 * (CHIPS + LAGS);
const TEMPLATE_BYTES = 8 * POINTS;
const RESULT_BYTES = 8 * (POSITIONS + 2);
const SPECTRUM = 0;
const WORK = SPECTRUM + 32 * POINTS;
const TWIDDLES = WORK + 32 * POINTS;
const PLANES = TWIDDLES + 6 * POINTS;
const TEMPLATES = PLANES + 4 * PLANE_BYTES;
const RESULTS = TEMPLATES + 2 * GROUPS * TEMPLATE_BYTES;
const STEERING = RESULTS + 2 * GROUPS * RESULT_BYTES;
const ENERGIES = STEERING + 4 * LAGS * HYPOTHESES;
const SCRATCH = ENERGIES + 4 * CELL;

function fillTwiddles(table: Float32Array): void {
  const anglesRad = new Float64Array(POINTS / 4);
  for (let block = 0; block < anglesRad.length; block++) {
    anglesRad[block] = anglesRad[block >> 2] / 4 - (Math.PI / 8) * (block & 3);
    for (let power = 1; power <= 3; power++) {
      table[6 * block + 2 * power - 2] = Math.cos(power * anglesRad[block]);
      table[6 * block + 2 * power - 1] = Math.sin(power * anglesRad[block]);
    }
  }
}

function fillSteering(table: Int16Array): void {
  for (let at = 0; at < LAGS * HYPOTHESES; at++) {
    const angleRad = (2 * Math.PI * (Math.floor(at / HYPOTHESES) + 1) * at) / HYPOTHESES;
    table[2 * at] = Math.round(STEERING_SCALE * Math.cos(angleRad));
    table[2 * at + 1] = Math.round(STEERING_SCALE * Math.sin(angleRad));
  }
}

/** It keeps nothing between searches and holds 12 MB, so all decoders share one. */
export class CodeSearch {
  private static instance: CodeSearch | undefined;
  private readonly kernel = loadKernel<Kernel>(kernelPath, SCRATCH + 4 * LAGS);
  private readonly samples = new Float32Array(this.kernel.memory.buffer, WORK, 2 * SEARCH_SAMPLES);
  private readonly energies = new Int32Array(this.kernel.memory.buffer, ENERGIES, CELL);

  static shared(): CodeSearch {
    CodeSearch.instance ??= new CodeSearch();
    return CodeSearch.instance;
  }

  private constructor() {
    fillTwiddles(new Float32Array(this.kernel.memory.buffer, TWIDDLES));
    fillSteering(new Int16Array(this.kernel.memory.buffer, STEERING));
    for (const code of [0, 1]) this.makeTemplates(code);
  }

  /** The likeliest bursts whose sought stretch begins within `SEARCH_STEP` of sample `from`, best first. */
  search(history: History, from: number): Candidate[] {
    const { kernel } = this;
    history.read(from, this.samples);
    kernel.matchChips(WORK, CHIPS + LAGS, CHIP_FILTER_SIDE, PLANES, PLANE_BYTES);
    for (let group = 0; group < GROUPS; group++) {
      kernel.multiplyDelayed(PLANES, PLANE_BYTES, CHIPS, 4 * group + 1, SPECTRUM);
      kernel.forward(SPECTRUM, POINTS, TWIDDLES, 0);
      for (const slot of [group, GROUPS + group]) {
        kernel.correlate(SPECTRUM, TEMPLATES + slot * TEMPLATE_BYTES, WORK, POINTS, TWIDDLES, 0);
        kernel.pack(WORK, POSITIONS + 1, RESULT_SCALE, RESULTS + slot * RESULT_BYTES);
      }
    }
    const candidates: Candidate[] = [];
    for (const code of [0, 1]) {
      for (let cell = 0; cell < SEARCH_STEP; cell += CELL) {
        const { half, hypothesis, score } = this.bestInCell(RESULTS + code * GROUPS * RESULT_BYTES + 4 * cell);
        if (score < MIN_SCORE) continue;
        // The chip filter is centred one sample in, and a chip begins two before its centre.
        const start = from + cell + half - 1 - SOUGHT_FIRST_BIT * BIT_SAMPLES;
        candidates.push({ start, offsetHz: (hypothesis / HYPOTHESES) * CHIP_RATE, selfTest: code === 1, score });
      }
    }
    return candidates.sort((a, b) => b.score - a.score);
  }

  private makeTemplates(code: number): void {
    const { kernel } = this;
    const first = SOUGHT_FIRST_BIT * CHIPS_PER_BIT;
    for (const [arm, chips] of spreadingCode(code === 1).entries()) {
      const plane = new Float32Array(kernel.memory.buffer, PLANES + 2 * arm * PLANE_BYTES);
      plane.set(chips.subarray(first, first + SOUGHT_CHIPS + LAGS));
    }
    for (let group = 0; group < GROUPS; group++) {
      new Uint8Array(kernel.memory.buffer).fill(0, SPECTRUM, WORK);
      kernel.multiplyDelayed(PLANES, PLANE_BYTES, SOUGHT_CHIPS, 4 * group + 1, SPECTRUM);
      kernel.forward(SPECTRUM, POINTS, TWIDDLES, 0);
      kernel.pack(SPECTRUM, POINTS, TEMPLATE_SCALE, TEMPLATES + (code * GROUPS + group) * TEMPLATE_BYTES);
    }
  }

  private bestInCell(results: number): { half: number; hypothesis: number; score: number } {
    const { kernel, energies } = this;
    // Where nearly everything is missing, what is left is mostly rounding.
    const meanEnergy = Math.max(kernel.measure(results, GROUPS, RESULT_BYTES, CELL, ENERGIES), NOMINAL_ENERGY / 30);
    const best = { half: 0, hypothesis: 0, score: 0 };
    for (let half = 0; half < CELL; half++) {
      if (energies[half] < GATE * meanEnergy) continue;
      const sum = kernel.steer(results, GROUPS, RESULT_BYTES, half, STEERING, SCRATCH);
      const score = sum / STEERING_SCALE / Math.sqrt(half & 1 ? meanEnergy : 2 * meanEnergy);
      if (score > best.score) Object.assign(best, { half, hypothesis: sum % HYPOTHESES, score });
    }
    return best;
  }
}
