import { fromDb, round, toDb } from "../common/numbers.ts";
import { Demodulator } from "../dsp/demodulator.ts";
import type { Downconverter } from "../dsp/downconverter.ts";
import type { AudioMode, IqBlock } from "../dsp/samples.ts";
import { HANN_POWER } from "../dsp/simd-fft.ts";
import { ChannelPowers } from "./channel-powers.ts";

/** What a hunt has chosen. */
export interface Lock {
  frequencyHz: number;
  /** It comes in bursts, and may have no carrier. */
  pulsed: boolean;
  /** Its sound is wanted too. */
  listening: boolean;
  /** How far it may follow a carrier, where a neighbour leaves it less than usual. */
  reachHz?: number;
}

export interface MeterReading {
  /** When it ends. */
  t: number;
  /** With the tuner's gain taken out, on a scale that never moves while the receiver runs. It is close to dB-Hz. */
  levelDb: number;
  /** What noise alone would read now. */
  noiseDb: number;
  /** The converter clipped, so the level is too low. */
  saturated: boolean;
}

/** Noise densities with the tuner's gain taken out: the band's now, and the one that levels count from. */
export interface BandNoise {
  nowDb: number;
  zeroDb: number;
}

export interface MeterOptions {
  lock: Lock;
  mode: AudioMode;
  /** Undefined until the band's scope has drawn a line. */
  noise(): BandNoise | undefined;
  onReading(reading: MeterReading): void;
  onSound(samples: Int16Array): void;
}

// A carrier is followed this far, which is short of the next 406 MHz channel. The rest holds a homer's tones.
export const REACH_HZ = 2500;
const WIDTH_HZ = 9000;
// About 11 ms, so that one fits inside an AIS message.
const FFT_POINTS = 128;
const CARRIER_BINS = 3;
const READING_EVERY_S = 0.1;
const LEAST_FRAMES = 3;
// At this share of clipped values a carrier reads 0.1 dB low, and a homer, which is off between its peaks, more.
const SATURATED_SHARE = 0.02;

/** The level and the sound of one narrow channel, whatever else is in its band. */
export class Meter {
  private readonly channel = new ChannelPowers(FFT_POINTS, WIDTH_HZ);
  private sound: { downconverter: Downconverter; demodulator: Demodulator } | null = null;
  private saturated = false;
  private readingAtS = -Infinity;

  constructor(private readonly options: MeterOptions) {}

  push(block: IqBlock): void {
    const { centerHz, rateHz } = block;
    const { lock, mode, onSound } = this.options;
    if (centerHz === null || rateHz <= WIDTH_HZ || Math.abs(lock.frequencyHz - centerHz) >= rateHz / 2) return;
    // What was left over from a shared tuner's last look is of another heading.
    if (!lock.pulsed && block.startS - this.channel.endS > READING_EVERY_S) this.channel.clear();
    const { iq, downconverter } = this.channel.push(block, lock.frequencyHz - centerHz);
    if (this.sound?.downconverter !== downconverter) {
      this.sound = { downconverter, demodulator: new Demodulator(mode, downconverter.rateHz, WIDTH_HZ) };
    }
    this.saturated ||= downconverter.clippedShare > SATURATED_SHARE;
    if (lock.listening) this.sound.demodulator.push(iq, onSound);
    if (this.channel.frames >= LEAST_FRAMES && this.channel.endS - this.readingAtS >= READING_EVERY_S) {
      this.read(downconverter.rateHz / FFT_POINTS);
    }
  }

  private read(binHz: number): void {
    const { lock, onReading } = this.options;
    const { sums, frames } = this.channel;
    const noise = this.options.noise();
    // So that a full-scale carrier's bins add up to 1.
    const scale = 1 / (HANN_POWER * FFT_POINTS ** 2);
    const reachBins = Math.ceil((lock.reachHz ?? REACH_HZ) / binHz);
    let carrier = 0;
    for (let bin = FFT_POINTS / 2 - reachBins; bin <= FFT_POINTS / 2 + reachBins; bin++) {
      carrier = Math.max(carrier, (sums[bin - 1] + sums[bin] + sums[bin + 1]) / frames);
    }
    if (noise) {
      // Twice the noise is taken off, which leaves nothing of a frame that holds only that.
      const burst = lock.pulsed ? scale * this.channel.strongestFrame - 2 * WIDTH_HZ * fromDb(noise.nowDb) : 0;
      onReading({
        t: round(this.channel.endS, 3),
        levelDb: round(toDb(Math.max(scale * carrier, burst)) - noise.zeroDb, 1),
        // The highest of many bins is about twice their mean.
        noiseDb: round(noise.nowDb + toDb(2 * CARRIER_BINS * binHz) - noise.zeroDb, 1),
        saturated: this.saturated,
      });
    }
    this.readingAtS = this.channel.endS;
    this.channel.clear();
    this.saturated = false;
  }
}
