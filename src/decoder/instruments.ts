import type { IqBlock } from "../dsp/samples.ts";
import { DEFAULT_GAIN_DB } from "../radio/radio.ts";
import type { Band } from "../signals/signal.ts";
import { type BandNoise, type Lock, Meter, type MeterReading } from "./meter.ts";
import { Scope, type Spectrum } from "./scope.ts";

export type MeterNews = { lock: Lock } & ({ reading: MeterReading } | { sound: Int16Array });

interface InstrumentOptions {
  bands: readonly Band[];
  /** The tuner's gain while nothing overloads it; null for the usual. */
  fullGainDb: number | null;
  onSpectrum(spectrum: Spectrum): void;
  onMeter(news: MeterNews): void;
}

// More would take the processor from the decoders. A page that is left out says that it has no reading.
const MOST_LOCKS = 8;

export const lockKey = ({ frequencyHz, pulsed, listening, reachHz }: Lock): string =>
  `${frequencyHz} ${pulsed} ${listening} ${reachHz}`;

/** A hunt's waterfalls and meters. They work only while someone watches or listens. */
export class Instruments {
  spectraWanted = false;
  /** By band: the quietest noise that its radio has shown, where that is known. */
  zerosDb: Record<string, number> = {};
  private readonly scopes: Scope[];
  private readonly noises = new Map<string, BandNoise>();
  private meters = new Map<string, Meter>();
  private gainCutDb = 0;

  constructor(private readonly options: InstrumentOptions) {
    this.scopes = options.bands.map((band) => new Scope(band, (spectrum) => this.see(spectrum)));
  }

  lockOn(locks: readonly Lock[]): void {
    const wanted = [...new Map(locks.map((lock) => [lockKey(lock), lock]))].slice(0, MOST_LOCKS);
    this.meters = new Map(wanted.map(([key, lock]) => [key, this.meters.get(key) ?? this.meterFor(lock)]));
  }

  push(block: IqBlock): void {
    this.gainCutDb = Math.max(0, (this.options.fullGainDb ?? DEFAULT_GAIN_DB) - (block.gainDb ?? Infinity));
    if (this.spectraWanted) for (const scope of this.scopes) scope.push(block);
    for (const meter of this.meters.values()) meter.push(block);
  }

  /** The zero is set once: one that followed the noise would hide a change of signal whenever the gain stepped. */
  private see(spectrum: Spectrum): void {
    const { band, noiseDb } = spectrum;
    const zeroDb = this.noises.get(band)?.zeroDb ?? this.zerosDb[band] ?? noiseDb - this.gainCutDb;
    this.noises.set(band, { nowDb: noiseDb, zeroDb });
    this.options.onSpectrum(spectrum);
  }

  private meterFor(lock: Lock): Meter {
    const { bands, onMeter } = this.options;
    const band = bands.find(({ lowHz, highHz }) => lowHz <= lock.frequencyHz && lock.frequencyHz <= highHz);
    return new Meter({
      lock,
      mode: band?.audioModes[0] ?? "am",
      noise: () => band && this.noises.get(band.name),
      onReading: (reading) => onMeter({ lock, reading }),
      onSound: (sound) => onMeter({ lock, sound }),
    });
  }
}
