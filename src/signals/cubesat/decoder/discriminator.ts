import { Framer } from "../../../dsp/framer.ts";
import { Resampler } from "../../../dsp/resampler.ts";
import { Mixer } from "../../../dsp/rotator.ts";
import { SpikeCanceller } from "../../../dsp/spike-canceller.ts";
import type { Slice } from "../../decoding.ts";
import { type Carrier, CarrierFinder } from "./carrier-finder.ts";

export const AUDIO_RATE_HZ = 14_400;
const CHANNEL_WIDTH_HZ = 11_600;
// A block of about 50 ms is tuned by the spectrum of itself and its neighbours, so a burst needs no preamble.
const SPECTRA_PER_BLOCK = 8;
const REMEMBERED_S = 2;
// Nearer than this, taking out the radio's spike would take out the carrier.
const SPIKE_CLEARANCE_HZ = 150;

/** An FM receiver that tunes itself to the signal, wherever the Doppler shift has put it. */
export class Discriminator {
  private readonly finder: CarrierFinder;
  private readonly spike: SpikeCanceller;
  private readonly mixer: Mixer;
  private readonly channel: Resampler;
  private readonly framer: Framer;
  private readonly block: Float32Array;
  private readonly audio = new Float32Array(4096);
  private readonly carriers: (Carrier & { t: number })[] = [];
  /** The time of the next block; null before any samples. */
  private blockS: number | null = null;
  private isFresh = true;
  private lastI = 0;
  private lastQ = 0;

  constructor(
    private readonly slice: Slice,
    private readonly onAudio: (audio: Float32Array, startS: number) => void,
  ) {
    const { rateHz, dcHz } = slice;
    this.finder = new CarrierFinder(slice);
    this.spike = new SpikeCanceller(rateHz, dcHz);
    this.mixer = new Mixer(rateHz);
    this.channel = new Resampler({ inputRateHz: rateHz, outputRateHz: AUDIO_RATE_HZ, widthHz: CHANNEL_WIDTH_HZ });
    this.block = new Float32Array(2 * SPECTRA_PER_BLOCK * this.finder.size);
    this.framer = new Framer(3 * this.block.length, 2 * this.block.length);
  }

  /** `startS` counts only at the start, and after `finish`. */
  push(iq: Float32Array, startS: number): void {
    if (this.blockS === null) this.framer.push(this.block.fill(0), this.tune);
    this.blockS ??= startS;
    this.framer.push(iq, this.tune);
  }

  finish(): void {
    if (this.blockS !== null) this.framer.push(new Float32Array(3 * this.block.length), this.tune);
    this.blockS = null;
    this.isFresh = true;
    this.framer.reset();
    this.channel.reset();
  }

  /** At a moment not long past. */
  carrierAt(timeS: number): Carrier {
    const { offsetHz, cn0DbHz } = this.carriers.findLast(({ t }) => t <= timeS) ?? this.carriers[0];
    return { offsetHz, cn0DbHz };
  }

  private readonly tune = (blocks: Float32Array): void => {
    const { block, carriers } = this;
    const { rateHz, dcHz } = this.slice;
    const t = this.blockS as number;
    const carrier = this.finder.find(blocks);
    carriers.push({ ...carrier, t });
    while (carriers[0].t < t - REMEMBERED_S) carriers.shift();
    block.set(blocks.subarray(block.length, 2 * block.length));
    const clean = Math.abs(dcHz) < rateHz / 2 ? this.spike.push(block, this.isFresh) : block;
    const iq = Math.abs(carrier.offsetHz - dcHz) < SPIKE_CLEARANCE_HZ ? block : clean;
    this.channel.push(this.mixer.lower(iq, carrier.offsetHz), (narrow) => this.onAudio(this.demodulate(narrow), t));
    this.blockS = t + block.length / 2 / rateHz;
    this.isFresh = false;
  };

  private demodulate(iq: Float32Array): Float32Array {
    const audio = this.audio.subarray(0, iq.length / 2);
    let { lastI, lastQ } = this;
    for (let n = 0; n < audio.length; n++) {
      const [i, q] = [iq[2 * n], iq[2 * n + 1]];
      audio[n] = Math.atan2(q * lastI - i * lastQ, i * lastI + q * lastQ);
      lastI = i;
      lastQ = q;
    }
    Object.assign(this, { lastI, lastQ });
    return audio;
  }
}
