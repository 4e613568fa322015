import { type Coded, coded } from "../../../common/coded.ts";
import { median } from "../../../common/numbers.ts";
import { Downconverter } from "../../../dsp/downconverter.ts";
import { Framer } from "../../../dsp/framer.ts";
import { bytesOf } from "../../../dsp/samples.ts";
import { NO_CARRIER } from "../event.ts";
import { EnvelopeDetector } from "./envelope.ts";
import { CLEAN_PURITY } from "./glides.ts";
import { SweepFinder } from "./sweep-finder.ts";
import type { Sounding } from "./sweep-fit.ts";
import { AUDIO_WIDTH_HZ, FRAME_NOISE_HZ, FRAME_S, type Modulation, type Tone, ToneMeter } from "./tone-meter.ts";

const PLAIN_CARRIER_SNR = 4;
// Noise passes this in one frame of twenty.
const CARRIER_FRAME_SNR = 3;
/** From one frame to the next, noise changes by half the sum of their powers, and a carrier at 27 dB-Hz by under a third. */
export const UNSTEADY = 0.38;
const LEVEL_FRAMES = 40;
const HUMP_SEARCHES = 8;
// Beyond these the tone's upper end, or much of a hump, would leave the filter.
const MOST_DRIFT_HZ = { carrier: 150, hump: 1500 };

/** Follows one carrier, a hump or a receiver's audio, and measures its tones. */
export class ToneTrack {
  /** Running means over the frames that had the carrier. A hump's frequency and levels are given by the search. */
  carrierPower = 0;
  totalPower = 0;
  noisePerHz = 0;
  /** When the carrier last stood out of the noise. */
  carrierS = -Infinity;
  /** When the search last saw its line or hump. */
  seenS = -Infinity;
  /** When a sweep was last heard on it. */
  heardS = -Infinity;
  readonly finder = new SweepFinder();
  private readonly meter: ToneMeter;
  private readonly framer: Framer;
  private downconverter: Downconverter | EnvelopeDetector;
  private tunedHz: number;
  private frameStartS: number | null = null;
  private look = 0;
  private frames = 0;
  private carrierFrames = 0;
  private recentCarrierPower = 0;
  /** Capped, so that it falls quickly when a strong carrier goes. */
  private recentSnr = 0;

  constructor(
    private readonly inputRateHz: number,
    public carrierHz: number,
    readonly modulation: Modulation,
  ) {
    this.tunedHz = carrierHz;
    this.downconverter = this.tune();
    this.meter = new ToneMeter(this.downconverter.rateHz, modulation);
    this.framer = new Framer(2 * this.meter.length, 2 * Math.ceil(this.meter.length / 2));
  }

  get tones(): Tone[] {
    return this.finder.tones;
  }

  get outOfLimits(): Coded | undefined {
    const faults = [...this.finder.faults(), ...(this.modulation === "envelope" ? [NO_CARRIER] : [])];
    return faults.length > 0 ? coded("homer.faults", { faults }) : undefined;
  }

  get tonePower(): number {
    return median(this.tones.slice(-LEVEL_FRAMES).map(({ power }) => power));
  }

  get isHump(): boolean {
    return this.modulation === "envelope" || this.isBeneath;
  }

  get isBeneath(): boolean {
    return this.meter.isBeneath;
  }

  /** The samples that follow do not join those before. */
  restart(): void {
    this.downconverter.reset();
    this.frameStartS = null;
    this.framer.reset();
    this.look++;
  }

  /** With `hasTwin`, a station has been taken out of the samples. */
  push(iq: Float32Array, startS: number, hasTwin = false): void {
    this.meter.hasTwin = hasTwin && !this.isHump;
    if (Math.abs(this.carrierHz - this.tunedHz) > MOST_DRIFT_HZ[this.modulation === "envelope" ? "hump" : "carrier"]) {
      this.tunedHz = this.carrierHz;
      this.downconverter = this.tune();
      this.restart();
    }
    this.frameStartS ??= startS;
    this.framer.push(this.downconverter.push(bytesOf(iq), "cf32"), (frame) => {
      const frameStartS = this.frameStartS as number;
      this.measure(frame, frameStartS + FRAME_S / 2);
      this.frameStartS = frameStartS + (this.meter.length >> 1) / this.downconverter.rateHz;
    });
  }

  followHump(hz: number, power: number, noisePerHz: number): void {
    this.carrierHz += (hz - this.carrierHz) / Math.min(++this.frames, HUMP_SEARCHES);
    this.totalPower = power;
    this.noisePerHz = noisePerHz;
  }

  /** When a homer was heard in the last few seconds. `believed` lowers the bar, for one already announced. */
  judge(nowS: number, believed: boolean): Sounding | null {
    const best = this.finder.find(nowS, believed, this.meter.isCovered);
    if (!best || !this.hadCarrier(best)) return null;
    // Noise that happens to fit must not prolong a homer whose carrier has plainly gone.
    this.heardS = this.carrierSnr > PLAIN_CARRIER_SNR ? Math.min(best.lastS, this.carrierS) : best.lastS;
    return { ...best, lastS: this.heardS };
  }

  /** No sideband of AM outweighs its carrier. Where one does, the "carrier" is a passing harmonic of something else. */
  private hadCarrier({ firstS, lastS }: Sounding): boolean {
    const during = this.tones.filter(({ t }) => t >= firstS && t <= lastS);
    const surplus = during.reduce((sum, { power, carrierPower }) => sum + 1.1 * carrierPower - power, 0);
    return this.modulation !== "in phase" || surplus > 0;
  }

  /** How much its line has flickered since a time, from 0 to 1. In splatter, or among another signal's sidebands, one only comes and goes. */
  unsteadiness(fromS: number): number {
    const { tones } = this;
    const pairs = tones.flatMap(({ t, look, carrierPower }, index) => {
      const before = tones[index - 2];
      return t >= fromS && before?.look === look ? { now: carrierPower, earlier: before.carrierPower } : [];
    });
    const sum = pairs.reduce((total, { now, earlier }) => total + now + earlier, 0);
    const change = pairs.reduce((total, { now, earlier }) => total + Math.abs(now - earlier), 0);
    return this.isHump || !(this.carrierSnr > 1) ? 1 : change / sum || 0;
  }

  /** The carrier's power over the noise in one frame. */
  get carrierSnr(): number {
    return this.carrierPower / (this.noisePerHz * FRAME_NOISE_HZ);
  }

  private tune(): Downconverter | EnvelopeDetector {
    if (this.modulation === "envelope") return new EnvelopeDetector(this.inputRateHz, this.tunedHz);
    return new Downconverter({ inputRateHz: this.inputRateHz, offsetHz: this.tunedHz, widthHz: AUDIO_WIDTH_HZ });
  }

  private measure(frame: Float32Array, t: number): void {
    const offsetHz = this.modulation === "envelope" ? 0 : this.carrierHz - this.tunedHz;
    const tone = this.meter.measure(frame, offsetHz, t, this.look);
    this.tones.push(tone);
    if (this.modulation === "audio" || this.isHump) return;
    const { carrierPower, totalPower, noisePerHz, carrierErrorHz } = this.meter.levels;
    // A clean tone on a carrier far below the mean: the level has dropped, and the means start afresh.
    if (tone.purity > CLEAN_PURITY && carrierPower < this.recentCarrierPower / 16) this.frames = this.carrierFrames = 0;
    this.noisePerHz += (noisePerHz - this.noisePerHz) / Math.min(++this.frames, LEVEL_FRAMES);
    const noise = this.noisePerHz * FRAME_NOISE_HZ;
    this.recentCarrierPower += (carrierPower - this.recentCarrierPower) / Math.min(this.frames, 8);
    this.recentSnr += (Math.min(carrierPower / noise || 0, 8) - this.recentSnr) / Math.min(this.frames, 8);
    if (this.recentSnr < 2.5 || carrierPower < this.recentCarrierPower / 8) return;
    // The mean outlasts a carrier by a dozen frames, which are seconds to a shared tuner.
    if (carrierPower > CARRIER_FRAME_SNR * noise) this.carrierS = t;
    const share = 1 / Math.min(++this.carrierFrames, LEVEL_FRAMES);
    this.carrierPower += share * (carrierPower - noise - this.carrierPower);
    this.totalPower += share * (Math.max(carrierPower, totalPower) - noise - this.totalPower);
    // A strong carrier is followed quickly, and a weak one is averaged.
    const gain = Math.max(share, 0.04, (0.5 * carrierPower) / (carrierPower + 400 * noise));
    if (carrierPower > noise) this.carrierHz += gain * carrierErrorHz;
  }
}
