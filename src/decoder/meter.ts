import { fromDb, round, toDb } from "../common/numbers.ts";
import { Demodulator } from "../dsp/demodulator.ts";
import { Downconverter } from "../dsp/downconverter.ts";
import { Framer } from "../dsp/framer.ts";
import { type AudioMode, durationS, type IqBlock } from "../dsp/samples.ts";
import { SimdFft } from "../dsp/simd-fft.ts";

/** What a hunt has chosen. */
export interface Lock {
  frequencyHz: number;
  /** It comes in bursts, and may have no carrier. */
  pulsed: boolean;
  /** Its sound is wanted too. */
  listening: boolean;
}

export interface Reading {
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
  onReading(reading: Reading): void;
  onSound(samples: Int16Array): void;
}

// A carrier is followed this far, which is short of the next 406 MHz channel. The rest holds a homer's tones.
const REACH_HZ = 2500;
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
  private readonly power = new Float64Array(FFT_POINTS);
  private readonly framer = new Framer(2 * FFT_POINTS);
  private tuned: { key: string; downconverter: Downconverter; demodulator: Demodulator } | null = null;
  private frames = 0;
  private strongestFrame = 0;
  private saturated = false;
  private readingAtS = -Infinity;
  private nextBlockS = 0;

  constructor(private readonly options: MeterOptions) {}

  push(block: IqBlock): void {
    const { centerHz, rateHz } = block;
    const { lock, mode, onSound } = this.options;
    if (centerHz === null || rateHz <= WIDTH_HZ || Math.abs(lock.frequencyHz - centerHz) >= rateHz / 2) return;
    const key = `${centerHz} ${rateHz}`;
    if (this.tuned?.key !== key) {
      const offsetHz = lock.frequencyHz - centerHz;
      const downconverter = new Downconverter({ inputRateHz: rateHz, offsetHz, widthHz: WIDTH_HZ });
      this.tuned = { key, downconverter, demodulator: new Demodulator(mode, downconverter.rateHz, WIDTH_HZ) };
    }
    const { downconverter, demodulator } = this.tuned;
    if (Math.abs(block.startS - this.nextBlockS) * rateHz > 2) {
      downconverter.reset();
      this.framer.reset();
    }
    this.nextBlockS = block.startS + durationS(block);
    const iq = downconverter.push(block.bytes, block.format, 10 ** (-(block.gainDb ?? 0) / 20));
    this.saturated ||= downconverter.clippedShare > SATURATED_SHARE;
    this.framer.push(iq, this.gather);
    if (lock.listening) demodulator.push(iq, onSound);
    if (this.frames >= LEAST_FRAMES && this.nextBlockS - this.readingAtS >= READING_EVERY_S) {
      this.read(downconverter.rateHz / FFT_POINTS);
    }
  }

  private readonly gather = (frame: Float32Array): void => {
    const fft = SimdFft.of(FFT_POINTS);
    fft.input.set(frame);
    const powers = fft.hannPowers();
    let whole = 0;
    for (let bin = 0; bin < FFT_POINTS; bin++) {
      this.power[bin] += powers[bin];
      whole += powers[bin];
    }
    this.strongestFrame = Math.max(this.strongestFrame, whole);
    this.frames++;
  };

  private read(binHz: number): void {
    const { lock, onReading } = this.options;
    const noise = this.options.noise();
    // So that a full-scale carrier's bins add up to 1.
    const scale = 1 / (0.375 * FFT_POINTS ** 2);
    const reachBins = Math.ceil(REACH_HZ / binHz);
    let carrier = 0;
    for (let bin = FFT_POINTS / 2 - reachBins; bin <= FFT_POINTS / 2 + reachBins; bin++) {
      carrier = Math.max(carrier, (this.power[bin - 1] + this.power[bin] + this.power[bin + 1]) / this.frames);
    }
    if (noise) {
      // Twice the noise is taken off, which leaves nothing of a frame that holds only that.
      const burst = lock.pulsed ? scale * this.strongestFrame - 2 * WIDTH_HZ * fromDb(noise.nowDb) : 0;
      onReading({
        t: round(this.nextBlockS, 3),
        levelDb: round(toDb(Math.max(scale * carrier, burst)) - noise.zeroDb, 1),
        // The highest of many bins is about twice their mean.
        noiseDb: round(noise.nowDb + toDb(2 * CARRIER_BINS * binHz) - noise.zeroDb, 1),
        saturated: this.saturated,
      });
    }
    this.readingAtS = this.nextBlockS;
    this.power.fill(0);
    this.frames = this.strongestFrame = 0;
    this.saturated = false;
  }
}
