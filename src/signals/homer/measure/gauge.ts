import { SampleRing } from "../../../dsp/sample-ring.ts";
import type { Chunk, Gauge, InSlice, Slice } from "../../decoding.ts";
import { doubtOf, type Figures } from "../../measure/measurement.ts";
import { COVERAGE, deviation, mean } from "../../measure/statistics.ts";
import { Pacer } from "../decoder/pacer.ts";
import { FRAME_NOISE_HZ, type Tone } from "../decoder/tone-meter.ts";
import { ToneTrack } from "../decoder/tone-track.ts";
import { type HomerDetection, lacksCarrier } from "../event.ts";
import { HomerGaps } from "./gaps.ts";
import { HomerSweep } from "./sweep.ts";
import { HomerWave } from "./wave.ts";

const CLEAR_PURITY = 20;
// About 40 dB-Hz: single frames of a weaker homer do not tell silence from a fade.
const CLEAR_CARRIER_SNR = 50;
const KEPT_S = 3;
// Measuring is eager at first, for a short recording, and then cheap, for a long watch.
const EAGER_S = 8;
const FIT_EVERY_S = [1, 6];
const FOLD_EVERY_S = [0.04, 0.5];
const FIGURES_EVERY_S = [0.5, 3];
const WAVE_WIDTH_HZ = 8000;

/** Measures one homer from its announcement on. */
class HomerGauge {
  private readonly track: ToneTrack;
  private readonly pacer: Pacer;
  private readonly sweep = new HomerSweep();
  private readonly gaps = new HomerGaps();
  private readonly ring: SampleRing;
  private readonly wave: HomerWave;
  private readonly carriersHz: number[] = [];
  private look: Tone[] = [];
  private startS: number | null = null;
  private fittedS = -Infinity;
  private foldedS = -Infinity;
  private clipped = false;
  private nowS = 0;
  private latest: { figures: Figures; untilS: number } | null = null;

  /** `slice` is null in audio. */
  constructor(
    private readonly slice: Slice | null,
    rateHz: number,
    readonly offsetHz: number,
    private readonly hasCarrier: boolean,
  ) {
    this.track = new ToneTrack(rateHz, offsetHz, hasCarrier ? "in phase" : slice ? "envelope" : "audio");
    this.pacer = new Pacer(rateHz, slice ? 2 : 1);
    this.ring = new SampleRing(rateHz, 0.1);
    this.wave = new HomerWave(this.ring);
  }

  see(chunk: Chunk): void {
    if (chunk.afterGap) {
      this.fit();
      this.look = [];
      this.track.restart();
    }
    this.nowS = chunk.startS;
    this.clipped = chunk.clippedShare > 0.02;
    this.pacer.run(chunk, (iq, startS) => {
      this.ring.write(iq, startS);
      this.track.push(iq, startS);
      for (const tone of this.track.tones.splice(0)) this.note(tone);
    });
  }

  /** For a screen, which asks several times a second. */
  recentFigures(): Figures {
    const { nowS, latest } = this;
    if (latest && nowS < latest.untilS) return latest.figures;
    const pace = Number(nowS - (this.startS ?? nowS) > EAGER_S);
    this.latest = { figures: this.figures(), untilS: nowS + FIGURES_EVERY_S[pace] };
    return this.latest.figures;
  }

  /** `offsetHz` among them is from the centre of the slice. */
  figures(): Figures {
    const { slice, track, carriersHz } = this;
    if (this.fittedS === this.startS) this.fit();
    const weak = this.hasCarrier && !(track.carrierSnr > CLEAR_CARRIER_SNR) ? doubtOf("weak") : undefined;
    const unsure = slice && !this.hasCarrier ? doubtOf("noCarrier") : weak;
    const figures = { ...this.sweep.figures(), ...this.gaps.figures(unsure) };
    if (!slice || carriersHz.length === 0) return figures;
    const narrow = slice.widthHz / 2 - Math.abs(track.carrierHz) < WAVE_WIDTH_HZ;
    const uncertainty = Math.max(0.5, COVERAGE * deviation(carriersHz));
    return {
      offsetHz: { value: mean(carriersHz), uncertainty },
      ...figures,
      ...this.wave.figures(weak ?? (narrow ? doubtOf("narrowForWave") : undefined)),
    };
  }

  private note(tone: Tone): void {
    const { track } = this;
    if (this.startS === null) this.startS = this.fittedS = tone.t;
    const pace = Number(tone.t - this.startS > EAGER_S);
    const sounding = this.isSounding(tone);
    this.gaps.add(tone, sounding);
    if (this.look.push(tone) > 1 && this.look[0].t < tone.t - KEPT_S) this.look.shift();
    if (tone.t - this.fittedS > FIT_EVERY_S[pace] && this.look.length > 60) this.fit();
    if (tone.purity > CLEAR_PURITY) this.sweep.glimpse(tone);
    if (!this.hasCarrier || !sounding || tone.t - this.foldedS < FOLD_EVERY_S[pace]) return;
    this.foldedS = tone.t;
    if (this.carriersHz.push(track.carrierHz) > 20) this.carriersHz.shift();
    // Clipping flattens the wave, and a frame with a flyback in it has no one phase.
    if (!this.clipped && tone.purity > CLEAR_PURITY && Math.abs(tone.slopeHzPerS) < 12_000)
      this.wave.add(tone, track.carrierHz);
  }

  private isSounding({ purity, carrierPower }: Tone): boolean {
    if (!this.hasCarrier) return purity > CLEAR_PURITY / 2;
    const noise = this.track.noisePerHz * FRAME_NOISE_HZ;
    return carrierPower > Math.max(4 * noise, Math.min(this.track.carrierPower / 20, 1000 * noise));
  }

  private fit(): void {
    const last = this.look.at(-1);
    if (!last || last.t - this.look[0].t < 0.4) return;
    this.fittedS = last.t;
    this.sweep.fit(this.look);
  }
}

/** A gauge for each homer that one detector holds to be on. */
export class HomerGauges implements Gauge {
  private homers: HomerGauge[] = [];

  constructor(
    private readonly slice: Slice | null,
    private readonly rateHz: number,
  ) {}

  see(chunk: Chunk): void {
    for (const gauge of this.homers) gauge.see(chunk);
  }

  measure({ state, offsetHz, outOfLimits }: InSlice<HomerDetection>): { measured?: Figures } {
    if (state === "on") {
      const hasCarrier = this.slice !== null && !lacksCarrier(outOfLimits);
      this.homers.push(new HomerGauge(this.slice, this.rateHz, offsetHz ?? 0, hasCarrier));
      return {};
    }
    const ended = this.nearest(offsetHz);
    this.homers = this.homers.filter((gauge) => gauge !== ended);
    return { measured: ended?.figures() };
  }

  current(offsetHz: number | null): Figures | undefined {
    return this.nearest(offsetHz)?.recentFigures();
  }

  private nearest(toHz: number | null): HomerGauge | undefined {
    const distance = ({ offsetHz }: HomerGauge): number => Math.abs(offsetHz - (toHz ?? 0));
    return this.homers.toSorted((a, b) => distance(a) - distance(b))[0];
  }
}
