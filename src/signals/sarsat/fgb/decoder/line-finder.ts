import { clamp } from "../../../../common/numbers.ts";
import { type Baseband, narrow } from "../../../../dsp/baseband.ts";
import { nextPowerOfTwo } from "../../../../dsp/fft.ts";
import { SampleRing } from "../../../../dsp/sample-ring.ts";
import { HANN_POWER, SimdFft } from "../../../../dsp/simd-fft.ts";
import { MEAN_OVER_GEOMETRIC, peakBin } from "../../../../dsp/spectrum.ts";
import type { Slice } from "../../../decoding.ts";
import { CORE_HZ, findHumps, type Hump, type HumpTracker } from "./humps.ts";
import { type Line, type LineTracker, TRACK_CONTRAST } from "./line-tracker.ts";
import { BLOCK_BINS, summarizeBlocks } from "./wideband.ts";

type Searched = Pick<Slice, "rateHz" | "lowHz" | "highHz" | "widthHz">;

// A frame is 110 to 220 ms, about the length of the plain carrier.
const LEAST_FRAME_S = 0.11;
// The floor is a geometric mean, which lines hardly move, over about 1.8 kHz. It has no memory, so neither a gap nor a
// change of gain can leave it wrong.
const FLOOR_BLOCKS_EACH_WAY = 4;
// Below this share of the strongest line lie the filters' leaks and the arithmetic's own spurs.
const DYNAMIC_RANGE = 1e-9;
const MOST_LINES = 200;
// A hump is tried after its burst's carrier, and before the peaks among its data.
const HUMP_SHARE = 0.65;

/** Finds the lines that stand out of a frame's spectrum. */
class LineFinder {
  readonly fft: SimdFft;
  private readonly binHz: number;
  private readonly firstBin: number;
  private readonly lastBin: number;
  private readonly firstBlock: number;
  private readonly lastBlock: number;
  private readonly summary: Float32Array;
  /** Running sums of the blocks' mean logarithms, from the first block. */
  private readonly sums: Float64Array;

  constructor(
    { rateHz, lowHz, highHz, widthHz }: Searched,
    private readonly leastContrast: number,
  ) {
    this.fft = SimdFft.of(nextPowerOfTwo(LEAST_FRAME_S * rateHz));
    const { size } = this.fft;
    this.binHz = rateHz / size;
    const binOf = (hz: number): number => Math.max(1, Math.min(size - 2, Math.round(size / 2 + hz / this.binHz)));
    this.firstBin = binOf(lowHz);
    this.lastBin = binOf(highHz);
    this.firstBlock = Math.floor(binOf(-widthHz / 2) / BLOCK_BINS);
    this.lastBlock = Math.floor(binOf(widthHz / 2) / BLOCK_BINS);
    this.summary = new Float32Array((2 * size) / BLOCK_BINS);
    this.sums = new Float64Array(this.lastBlock - this.firstBlock + 2);
  }

  /** The lines in the frame that `fft.input` holds, strongest first, and its humps. */
  find(): { lines: Line[]; humps: Hump[] } {
    const { summary, sums, firstBlock, lastBlock } = this;
    const powers = this.fft.hannPowers();
    summarizeBlocks(powers, summary);
    let strongest = 0;
    for (let block = firstBlock; block <= lastBlock; block++) {
      strongest = Math.max(strongest, summary[2 * block + 1]);
      sums[block - firstBlock + 1] = sums[block - firstBlock] + summary[2 * block];
    }
    const lines: Line[] = [];
    for (let block = firstBlock; block <= lastBlock; block++) {
      const floor = Math.max(this.floorAt(block), DYNAMIC_RANGE * strongest);
      if (summary[2 * block + 1] > this.leastContrast * floor) this.collect(powers, block, floor, lines);
    }
    return { lines: lines.sort((a, b) => b.power - a.power).slice(0, MOST_LINES), humps: this.humpsIn(powers) };
  }

  private humpsIn(powers: Float32Array): Hump[] {
    const { sums, firstBlock, binHz } = this;
    const { size } = this.fft;
    return findHumps(sums, BLOCK_BINS * binHz).flatMap(({ at, level, rise }) => {
      const bin = (firstBlock + at + 0.5) * BLOCK_BINS;
      if (Math.abs(bin - clamp(bin, this.firstBin, this.lastBin)) > BLOCK_BINS) return [];
      const core = powers.subarray(Math.max(0, bin - CORE_HZ / binHz), bin + CORE_HZ / binHz);
      const power = (HUMP_SHARE * core.reduce((sum, each) => sum + each, 0)) / (HANN_POWER * size * size);
      return { hz: (bin - size / 2) * binHz, power, contrast: 2 ** rise, density: 2 ** level };
    });
  }

  private floorAt(block: number): number {
    const from = Math.max(this.firstBlock, block - FLOOR_BLOCKS_EACH_WAY);
    const to = Math.min(this.lastBlock, block + FLOOR_BLOCKS_EACH_WAY);
    const sum = this.sums[to + 1 - this.firstBlock] - this.sums[from - this.firstBlock];
    return MEAN_OVER_GEOMETRIC * Math.exp((Math.LN2 * sum) / (to - from + 1));
  }

  private collect(powers: Float32Array, block: number, floor: number, lines: Line[]): void {
    const { size } = this.fft;
    const last = Math.min(this.lastBin, (block + 1) * BLOCK_BINS - 1);
    for (let bin = Math.max(this.firstBin, block * BLOCK_BINS); bin <= last; bin++) {
      const peak = powers[bin];
      if (peak <= this.leastContrast * floor || peak <= powers[bin - 1] || peak < powers[bin + 1]) continue;
      lines.push({
        hz: (peakBin(powers, bin) - size / 2) * this.binHz,
        // Three bins hold nearly all of a line, wherever it falls between them.
        power: (powers[bin - 1] + peak + powers[bin + 1]) / (HANN_POWER * size * size),
        contrast: peak / floor,
      });
    }
  }
}

const NARROW_RATE_HZ = 8000;
// Seven times the bit rate either way holds all but 0.1 dB of a burst.
export const NARROW_WIDTH_HZ = 5600;

/** The last moments of a slice, and the lines in it that may be bursts. */
export class LineSearch {
  readonly ring: SampleRing;
  private readonly finder: LineFinder;
  private nextFrameS = 0;

  constructor(
    slice: Searched,
    lengthS: number,
    private readonly tracker: LineTracker,
    private readonly humps?: HumpTracker,
  ) {
    this.ring = new SampleRing(slice.rateHz, lengthS);
    this.finder = new LineFinder(slice, TRACK_CONTRAST);
  }

  /** With `runStartS`, these samples follow a gap and begin at that time. */
  push(iq: Float32Array, runStartS?: number): void {
    const { ring, finder } = this;
    if (runStartS !== undefined) {
      this.nextFrameS = runStartS;
      this.tracker.reset();
      this.humps?.reset();
    }
    ring.write(iq, runStartS ?? ring.endS);
    const frameS = finder.fft.size / ring.rateHz;
    for (; this.nextFrameS + frameS <= ring.endS; this.nextFrameS += frameS / 2) {
      ring.read(this.nextFrameS, finder.fft.input);
      const { lines, humps } = finder.find();
      this.tracker.update(lines, this.nextFrameS + frameS / 2);
      this.humps?.update(humps, this.nextFrameS + frameS / 2);
    }
  }

  /** The few kilohertz about a frequency. */
  around(offsetHz: number, fromS: number, toS: number): Baseband {
    const { ring } = this;
    const filter = {
      offsetHz,
      widthHz: NARROW_WIDTH_HZ,
      decimation: Math.max(1, Math.floor(ring.rateHz / NARROW_RATE_HZ)),
    };
    return narrow(ring, filter, Math.max(fromS, ring.startS), Math.min(toS, ring.endS));
  }
}
