import { Downconverter } from "../../dsp/downconverter.ts";
import { bytesOf } from "../../dsp/samples.ts";
import { findGlides } from "./glides.ts";
import { fitSweep, type Heard, trust } from "./sweep-fit.ts";
import { AUDIO_WIDTH_HZ, FRAME_NOISE_HZ, FRAME_S, type Modulation, type Tone, ToneMeter } from "./tone-meter.ts";

// Weak homers need the long window. Those that restart their sweep or wander in rate need the short ones.
const WINDOWS_S = [3, 1.6, 0.9];
// The most that a day of noise, and an hour of speech, gave was half of this: see bench/homer.bench.ts.
const EVIDENCE_TO_ANNOUNCE = 36;
const EVIDENCE_TO_HOLD = 14;
const LEVEL_FRAMES = 40;
// Beyond this the tone's upper end would leave the filter.
const MOST_DRIFT_HZ = 150;

/** Follows one carrier, or a receiver's audio, and keeps its last few seconds of tones. */
export class ToneTrack {
  readonly tones: Tone[] = [];
  /** Running means over the frames that had the carrier. */
  carrierPower = 0;
  totalPower = 0;
  noisePerHz = 0;
  /** When the carrier last stood out of the noise. */
  carrierS = -Infinity;
  private readonly meter: ToneMeter;
  private readonly frame: Float32Array;
  private downconverter: Downconverter;
  private tunedHz: number;
  private filled = 0;
  private frameStartS: number | null = null;
  private look = 0;
  private frames = 0;
  private carrierFrames = 0;
  private recentCarrierPower = 0;

  constructor(
    private readonly inputRateHz: number,
    public carrierHz: number,
    private readonly modulation: Modulation,
  ) {
    this.tunedHz = carrierHz;
    this.downconverter = this.tune();
    this.meter = new ToneMeter(this.downconverter.rateHz, modulation);
    this.frame = new Float32Array(2 * this.meter.length);
  }

  /** The samples that follow do not join those before. */
  restart(): void {
    this.downconverter.reset();
    this.frameStartS = null;
    this.filled = 0;
    this.look++;
  }

  push(iq: Float32Array, startS: number): void {
    if (Math.abs(this.carrierHz - this.tunedHz) > MOST_DRIFT_HZ) {
      this.tunedHz = this.carrierHz;
      this.downconverter = this.tune();
      this.restart();
    }
    const { frame, meter, downconverter } = this;
    const samples = downconverter.push(bytesOf(iq), "cf32");
    const hop = meter.length >> 1;
    this.frameStartS ??= startS;
    for (let from = 0; from < samples.length; ) {
      const length = Math.min(samples.length - from, frame.length - this.filled);
      frame.set(samples.subarray(from, from + length), this.filled);
      from += length;
      this.filled += length;
      if (this.filled < frame.length) break;
      this.measure(this.frameStartS + FRAME_S / 2);
      frame.copyWithin(0, 2 * hop);
      this.filled -= 2 * hop;
      this.frameStartS += hop / downconverter.rateHz;
    }
  }

  /** When a homer was heard in the last few seconds. `believed` lowers the bar, for one already announced. */
  judge(nowS: number, believed: boolean): Heard | null {
    const { tones } = this;
    const stale = tones.findIndex(({ t }) => t > nowS - WINDOWS_S[0]);
    tones.splice(0, stale < 0 ? tones.length : stale);
    const needed = believed ? EVIDENCE_TO_HOLD : EVIDENCE_TO_ANNOUNCE;
    let best = tones[0]?.look === tones.at(-1)?.look ? null : findGlides(tones, believed);
    for (const windowS of believed ? WINDOWS_S.toReversed() : WINDOWS_S) {
      if (best && best.lastS > nowS - 0.3) break;
      const recent = tones.filter(({ t }) => t > nowS - windowS);
      if (recent.reduce((sum, tone) => sum + trust(tone), 0) < needed / 2) continue;
      const sweep = fitSweep(recent);
      if (sweep && sweep.evidence >= needed && sweep.lastS > (best?.lastS ?? -Infinity)) best = sweep;
    }
    return best;
  }

  /** The carrier's power over the noise in one frame. */
  get carrierSnr(): number {
    return this.carrierPower / (this.noisePerHz * FRAME_NOISE_HZ);
  }

  private tune(): Downconverter {
    return new Downconverter({ inputRateHz: this.inputRateHz, offsetHz: this.tunedHz, widthHz: AUDIO_WIDTH_HZ });
  }

  private measure(t: number): void {
    this.tones.push(this.meter.measure(this.frame, this.carrierHz - this.tunedHz, t, this.look));
    if (this.modulation === "audio") return;
    const { carrierPower, totalPower, noisePerHz, carrierErrorHz } = this.meter.levels;
    this.noisePerHz += (noisePerHz - this.noisePerHz) / Math.min(++this.frames, LEVEL_FRAMES);
    const noise = this.noisePerHz * FRAME_NOISE_HZ;
    this.recentCarrierPower += (carrierPower - this.recentCarrierPower) / Math.min(this.frames, 8);
    if (this.recentCarrierPower < 2.5 * noise || carrierPower < this.recentCarrierPower / 20) return;
    this.carrierS = t;
    const share = 1 / Math.min(++this.carrierFrames, LEVEL_FRAMES);
    this.carrierPower += share * (carrierPower - noise - this.carrierPower);
    this.totalPower += share * (totalPower - noise - this.totalPower);
    // A strong carrier is followed quickly, and a weak one is averaged.
    const gain = Math.max(share, 0.04, (0.5 * carrierPower) / (carrierPower + 400 * noise));
    if (this.modulation === "in phase" && carrierPower > noise) this.carrierHz += gain * carrierErrorHz;
  }
}
