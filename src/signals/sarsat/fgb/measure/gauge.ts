import type { Coded } from "../../../../common/coded.ts";
import { narrow } from "../../../../dsp/baseband.ts";
import { SampleRing } from "../../../../dsp/sample-ring.ts";
import type { Chunk, Gauge, InSlice, Slice } from "../../../decoding.ts";
import { type BurstPlots, doubtOf, type Figures } from "../../../measure/measurement.ts";
import type { BurstDetection, FoundInSlice } from "../../shared/facts.ts";
import { measureBurst } from "./measure-burst.ts";
import type { BurstSamples } from "./samples.ts";

// A burst, the longest that its decoder waits, and a block.
const RING_S = 1.4;
const BEFORE_FIRST_BIT_S = 0.25;
const AFTER_FIRST_BIT_S = 0.41;
const WIDTH_HZ = 36_000;
const CLIPPED_SHARE = 0.02;
// Below this a half bit's phase is too noisy to unwrap.
const MEASURABLE_DB_HZ = 39;
// A measurement takes about 10 ms. Six in a row are allowed, and then two a second.
const MEASUREMENTS_PER_S = 2;
const RESERVE = 6;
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
  doubt?: Coded;
}

function unmeasured(found: FoundInSlice, doubt: Coded): { measured?: Figures } {
  return found.type === "burst" ? { measured: { bitRate: { value: found.bitRate, uncertainty: 0.5, doubt } } } : {};
}

export const AUDIO_GAUGE: Gauge = {
  see() {},
  measure: (found: FoundInSlice) => unmeasured(found, doubtOf("audio")),
};

/** Keeps the last moments of a slice, so that a burst found in it can be measured. */
export class BurstGauge implements Gauge {
  private readonly ring: SampleRing;
  private notes: Note[] = [];
  private allowance = RESERVE;
  private measuredS = 0;

  constructor(private readonly slice: Slice) {
    this.ring = new SampleRing(slice.rateHz, RING_S);
  }

  see({ samples, startS, afterGap, gainChanged, clippedShare }: Chunk): void {
    const gapFromS = this.ring.endS;
    this.ring.write(samples, startS);
    if (this.notes.length > 0) this.notes = this.notes.filter(({ toS }) => toS > this.ring.startS);
    if (afterGap) this.notes.push({ fromS: gapFromS, toS: startS });
    if (gainChanged) this.notes.push({ fromS: startS, toS: startS, doubt: doubtOf("gainChanged") });
    if (clippedShare > CLIPPED_SHARE)
      this.notes.push({ fromS: startS, toS: this.ring.endS, doubt: doubtOf("clipped") });
  }

  measure(burst: FoundInSlice): { measured?: Figures; plots?: BurstPlots } {
    if (burst.type !== "burst" || burst.combined > 1 || (burst.cn0DbHz ?? 0) < MEASURABLE_DB_HZ) {
      return unmeasured(burst, doubtOf("weak"));
    }
    this.allowance = Math.min(RESERVE, this.allowance + MEASUREMENTS_PER_S * Math.max(0, burst.t - this.measuredS));
    this.measuredS = burst.t;
    if (this.allowance < 1) return unmeasured(burst, doubtOf("busy"));
    this.allowance--;
    return this.waveform(burst, burst.offsetHz ?? 0) ?? unmeasured(burst, doubtOf("noPlainCarrier"));
  }

  private waveform(burst: InSlice<BurstDetection>, offsetHz: number): { measured: Figures; plots: BurstPlots } | null {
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
    if (burst.inverted) measured.offsetHz.doubt = doubtOf("mirrored");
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
