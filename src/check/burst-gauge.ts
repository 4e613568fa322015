import type { BurstDetection } from "../decoder/detections.ts";
import type { Chunk, Slice } from "../decoder/signal-module.ts";
import { narrow } from "../dsp/baseband.ts";
import { SampleRing } from "../dsp/sample-ring.ts";
import type { BurstSamples } from "./burst-samples.ts";
import type { BurstPlots, Figures } from "./figures.ts";
import { measureBurst } from "./measure-burst.ts";

// A burst, the longest that its decoder waits, and a block.
const RING_S = 1.4;
const BEFORE_FIRST_BIT_S = 0.25;
const AFTER_FIRST_BIT_S = 0.41;
const WIDTH_HZ = 36_000;
const CLIPPED_SHARE = 0.02;
const CLIPPED = "The receiver was overloaded: move the beacon away, or lower the gain.";
const GAIN_CHANGED = "The receiver's gain changed during the burst.";
const SPOILT_BY_LEVEL = [
  "carrierMs",
  "burstMs",
  "phasePositiveRad",
  "phaseNegativeRad",
  "riseUs",
  "fallUs",
  "symmetry",
];

interface Note {
  fromS: number;
  toS: number;
  /** What it does to a measurement; none for a gap. */
  doubt?: string;
}

/** Keeps the last moments of a slice, so that a burst found in it can be measured. */
export class BurstGauge {
  private readonly ring: SampleRing;
  private notes: Note[] = [];

  constructor(private readonly slice: Slice) {
    this.ring = new SampleRing(slice.rateHz, RING_S);
  }

  see({ samples, startS, afterGap, gainChanged, clippedShare }: Chunk): void {
    const gapFromS = this.ring.endS;
    this.ring.write(samples, startS);
    if (this.notes.length > 0) this.notes = this.notes.filter(({ toS }) => toS > this.ring.startS);
    if (afterGap) this.notes.push({ fromS: gapFromS, toS: startS });
    if (gainChanged) this.notes.push({ fromS: startS, toS: startS, doubt: GAIN_CHANGED });
    if (clippedShare > CLIPPED_SHARE) this.notes.push({ fromS: startS, toS: this.ring.endS, doubt: CLIPPED });
  }

  /** `offsetHz` is the burst's place in the slice, and so is the `offsetHz` that comes back. */
  measure(burst: BurstDetection, offsetHz: number): { measured: Figures; plots: BurstPlots } | null {
    const { firstBitS } = burst;
    let fromS = Math.max(firstBitS - BEFORE_FIRST_BIT_S, this.ring.startS);
    let toS = Math.min(firstBitS + AFTER_FIRST_BIT_S, this.ring.endS);
    for (const gap of this.notes.filter(({ doubt }) => !doubt)) {
      if (gap.toS < firstBitS) fromS = Math.max(fromS, gap.toS);
      else toS = Math.min(toS, gap.fromS);
    }
    if (fromS > firstBitS || toS < firstBitS) return null;
    const result = measureBurst(this.cut(offsetHz, fromS, toS, burst.inverted), burst);
    if (!result) return null;
    const { measured } = result;
    measured.offsetHz.value = offsetHz + (burst.inverted ? -1 : 1) * measured.offsetHz.value;
    const spoiler = this.notes.find((note) => note.doubt && note.toS > burst.t - 0.02 && note.fromS < toS);
    for (const name of spoiler ? SPOILT_BY_LEVEL : []) if (measured[name]) measured[name].doubt = spoiler?.doubt;
    return result;
  }

  private cut(offsetHz: number, fromS: number, toS: number, inverted: boolean): BurstSamples {
    const { iq, rateHz, startS } = narrow(this.ring, { offsetHz, widthHz: WIDTH_HZ }, fromS, toS);
    if (inverted) for (let i = 1; i < iq.length; i += 2) iq[i] = -iq[i];
    const halfWidthHz = Math.min(rateHz / 2, Math.max(1000, this.slice.widthHz / 2 - Math.abs(offsetHz)));
    return { iq, rateHz, startS, halfWidthHz };
  }
}
