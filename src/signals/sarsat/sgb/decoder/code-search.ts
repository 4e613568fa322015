// Finds the spreading codes without knowing the carrier. The product of a sample and the conjugate of one d chips
// earlier holds the product of their chips, which is known; the data and the sense of Q cancel, and the carrier leaves
// only a constant phase of d × 2πf / 38,400. So one FFT correlation for each lag tries every start, and adding the
// lags in phase then tries every frequency. See docs/design/decoders.md.
import type { Workspace } from "../../../../dsp/wasm.ts";
import { CHIP_RATE, CHIPS_PER_BIT, spreadingCode } from "../spreading.ts";
import kernelPath from "./code-search.wasm" with { type: "file" };
import { BIT_SAMPLES, CHIP_FILTER_SIDE, type CodePeak, STRETCH_BITS, type Stretch } from "./timing.ts";

interface Kernel {
  forward(data: number, points: number, twiddles: number, block: 0): void;
  correlate(spectrum: number, packed: number, out: number, points: number, twiddles: number, block: 0): void;
  pack(spectrum: number, points: number, out: number): void;
  matchChips(source: number, chips: number, centre: number, side: number, planes: number, planeBytes: number): void;
  multiplyDelayed(planes: number, planeBytes: number, chips: number, out: number): void;
  measure(points: number, halves: number, energies: number): number;
  steerAbove(points: number, halves: number, energies: number, gate: number, steering: number, scratch: number): number;
}

// The kernel fixes these two. Twice the lags would cost twice the time, and gain about 1 dB before the BCH code gives out.
const LAGS = 8;
const HYPOTHESES = 128;
// Points are half a chip apart, so a half step between them is one sample.
const POINTS = 65_536;
const CHIPS = POINTS / 2;
const SOUGHT_CHIPS = STRETCH_BITS * CHIPS_PER_BIT;
/** One search reads this many samples, and the next begins `SEARCH_STEP` later. */
export const SEARCH_SAMPLES = 4 * (CHIPS + LAGS) + 2;
export const SEARCH_STEP = 4 * (CHIPS - SOUGHT_CHIPS);

// Each cell of starts is judged against its own noise, so that gaps and interference raise no more candidates than
// quiet air does. Only starts with this much more energy than the mean (one in 16) are tried at every frequency.
const CELL = 2048;
const GATE = 1.6;
// Each part of a cell gives one candidate at most.
const PART = 512;
// Noise passes this about fifty times in each stretch that is sought.
const MIN_SCORE = 4.2;

// Fixed point. Products of noise are 128 steps rms, and their correlations 34. A burst without noise gives 8,700.
const SAMPLE_SCALE = 1720;
const CHIP_SIZE = 5016;
const STEERING_SCALE = 4096;
const HALF_SCALE = 16_384;
// Where nearly everything is missing, what is left is mostly rounding.
const MIN_ENERGY = 2 * LAGS * 6 ** 2;

const PLANE_BYTES = 2 * (CHIPS + LAGS);

/** Each value stands twice, since 32 bits are quicker to spread over a vector than 16. */
function fillTwiddles(table: Int16Array): void {
  const anglesRad = new Float64Array(POINTS / 4);
  for (let block = 0, at = 0; block < anglesRad.length; block++) {
    anglesRad[block] = anglesRad[block >> 2] / 4 - (Math.PI / 8) * (block & 3);
    for (let power = 1; power <= 3; power++, at += 4) {
      table[at] = table[at + 1] = Math.round(HALF_SCALE * Math.cos(power * anglesRad[block]));
      table[at + 2] = table[at + 3] = Math.round(HALF_SCALE * Math.sin(power * anglesRad[block]));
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

/** It keeps nothing between searches and holds 8 MB, so all decoders share one. Places in that memory are in bytes. */
export class CodeSearch {
  private readonly kernel: Kernel;
  private readonly spectrum: number;
  private readonly work: number;
  private readonly twiddles: number;
  private readonly planes: number;
  private readonly steering: number;
  private readonly energies: number;
  private readonly steered: Float32Array;
  private readonly templates = new Map<Stretch, number>();

  constructor(private readonly space: Workspace) {
    this.kernel = space.load<Kernel>(kernelPath);
    this.spectrum = this.reserve(32 * POINTS);
    this.work = this.reserve(32 * POINTS);
    this.twiddles = this.reserve(6 * POINTS);
    this.planes = this.reserve(4 * PLANE_BYTES);
    this.steering = this.reserve(4 * LAGS * HYPOTHESES);
    this.energies = this.reserve(4 * CELL);
    this.steered = space.allocate(LAGS);
    fillTwiddles(space.words.subarray(this.twiddles / 2));
    fillSteering(space.words.subarray(this.steering / 2));
  }

  /** For each stretch in turn: the likeliest bursts in which it begins within `SEARCH_STEP` of sample `from`, best first. */
  *search(samples: Float32Array, from: number, stretches: readonly Stretch[]): Generator<CodePeak[]> {
    const { kernel, spectrum, work, twiddles, planes } = this;
    const templates = stretches.map((each) => this.templates.getOrInsertComputed(each, () => this.makeTemplate(each)));
    kernel.matchChips(
      samples.byteOffset,
      CHIPS + LAGS,
      SAMPLE_SCALE,
      SAMPLE_SCALE * CHIP_FILTER_SIDE,
      planes,
      PLANE_BYTES,
    );
    kernel.multiplyDelayed(planes, PLANE_BYTES, CHIPS, spectrum);
    kernel.forward(spectrum, POINTS, twiddles, 0);
    for (const [index, stretch] of stretches.entries()) {
      kernel.correlate(spectrum, templates[index], work, POINTS, twiddles, 0);
      // The chip filter is centred one sample in, and a chip begins two before its centre.
      yield this.peaks(from - 1 - stretch.firstBit * BIT_SAMPLES, stretch);
    }
  }

  private reserve(bytes: number): number {
    return 4 * this.space.reserve(bytes / 4);
  }

  private makeTemplate({ firstBit, selfTest }: Stretch): number {
    const { kernel, spectrum, twiddles, planes } = this;
    const template = this.reserve(16 * POINTS);
    for (const [arm, chips] of spreadingCode(selfTest).entries()) {
      const plane = this.space.words
        .subarray(planes / 2 + arm * PLANE_BYTES)
        .subarray(0, PLANE_BYTES)
        .fill(0);
      for (let n = 0; n < SOUGHT_CHIPS + LAGS; n++) plane[n] = CHIP_SIZE * (chips[firstBit * CHIPS_PER_BIT + n] ?? 0);
    }
    this.space.octets.fill(0, spectrum, spectrum + 32 * POINTS);
    kernel.multiplyDelayed(planes, PLANE_BYTES, SOUGHT_CHIPS, spectrum);
    kernel.forward(spectrum, POINTS, twiddles, 0);
    kernel.pack(spectrum, POINTS, template);
    return template;
  }

  private peaks(firstStart: number, { firstBit, selfTest }: Stretch): CodePeak[] {
    const { kernel, work, energies, steering, steered } = this;
    const peaks: CodePeak[] = [];
    for (let part = 0, meanEnergy = 0; part < SEARCH_STEP; part += PART) {
      const points = work + 16 * part;
      if (part % CELL === 0) meanEnergy = Math.max(kernel.measure(points, CELL, energies), MIN_ENERGY);
      const half = kernel.steerAbove(
        points,
        PART,
        energies + 4 * (part % CELL),
        GATE * meanEnergy,
        steering,
        steered.byteOffset,
      );
      const score = steered[0] / STEERING_SCALE / Math.sqrt(meanEnergy);
      const offsetHz = (steered[1] / HYPOTHESES) * CHIP_RATE;
      if (score >= MIN_SCORE) peaks.push({ start: firstStart + part + half, offsetHz, firstBit, selfTest, score });
    }
    return peaks.sort((a, b) => b.score - a.score);
  }
}
