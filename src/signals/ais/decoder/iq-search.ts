import { median, toDb } from "../../../common/numbers.ts";
import { dot } from "../../../dsp/baseband.ts";
import type { SampleRing } from "../../../dsp/sample-ring.ts";
import { AIS_BIT_RATE } from "../message/frame.ts";
import {
  type Arrival,
  type CarrierLevel,
  cut,
  cutEachBit,
  HOP,
  NOISE_WIDTH_HZ,
  type PreambleFinder,
  RATE_HZ,
  SAMPLES_PER_BIT,
} from "./arrival.ts";
import { AudioCandidate } from "./audio-candidate.ts";
import { fitCarrier } from "./carrier-fit.ts";
import { EnergyGate } from "./energy-gate.ts";
import { demodulateIq, samples } from "./iq-trellis.ts";
import { findPreambles, KNOWN_SAMPLES, SEARCH_SAMPLES } from "./preamble.ts";

// Raising either by 0.05 begins to cost messages at 45 dB-Hz in bench/ais.bench.ts.
const LEAST_CORRELATION = 0.6;
const LEAST_PURITY = 0.6;
/** A preamble this clear is strong enough for a discriminator. */
const CLEAR_CORRELATION = 0.8;

/** The carrier's memory in each attempt. The last is for a transmitter whose deviation is well off. */
const MEMORIES_BITS = [10, 30, 3];

const searched = new Float32Array(2 * (SEARCH_SAMPLES + SAMPLES_PER_BIT));
const turns = new Float32Array(SEARCH_SAMPLES);

export interface IqChannel {
  /** Of the ring's 0 Hz, from the slice's. */
  offsetHz: number;
  /** The range in which a carrier is looked for. */
  spanHz: number;
  flatWidthHz: number;
}

interface Source {
  ring: SampleRing;
  gate: EnergyGate;
  offsetHz: number;
}

/** `power` is that of signal and noise together, as `cut` gives them. */
function measure(
  { gate, offsetHz }: Source,
  startS: number,
  lengthS: number,
  centerHz: number,
  power: number,
): CarrierLevel {
  const hopsS = Array.from(
    { length: Math.floor((lengthS * RATE_HZ) / HOP) },
    (_, hop) => startS + (hop * HOP) / RATE_HZ,
  );
  const cn0 = power / median(hopsS.map((hopS) => gate.noiseDensity(hopS, centerHz))) - NOISE_WIDTH_HZ;
  return { offsetHz: offsetHz + centerHz, cn0DbHz: cn0 > 0 ? toDb(cn0) : null };
}

/** Needs a stronger signal, but bears a carrier that is still settling, and any deviation. */
function discriminated(source: Source, known: Int8Array, startS: number, centerHz: number): Arrival {
  const edgesOf = (bitCount: number): Float32Array => cutEachBit(source.ring, startS, centerHz, bitCount + 1);
  const sample = (out: Float32Array): void => {
    const edges = edgesOf(out.length);
    for (let bit = 0, at = 0; bit < out.length; bit++, at += 2) {
      const cross = edges[at + 3] * edges[at] - edges[at + 2] * edges[at + 1];
      out[bit] = Math.atan2(cross, edges[at + 2] * edges[at] + edges[at + 3] * edges[at + 1]);
    }
  };
  return new AudioCandidate(startS, { known, slope: 1, bias: 0 }, sample, (lengthS) => {
    const bitCount = Math.floor(lengthS * AIS_BIT_RATE);
    const edges = edgesOf(bitCount);
    return measure(source, startS, lengthS, centerHz, dot(edges, 0, edges, 0, 2 * bitCount) / bitCount);
  });
}

class IqCandidate implements Arrival {
  readonly attempts = MEMORIES_BITS.length;
  natsPerMargin = 0;
  private power = 0;

  constructor(
    private readonly source: Source,
    private readonly known: Int8Array,
    public startS: number,
    private centerHz: number,
  ) {}

  /** Tunes to the preamble. False where that is not there after all. */
  lockOn(): boolean {
    this.cut(this.known.length);
    return this.learn(this.known);
  }

  demodulate(bitCount: number, attempt: number): Int8Array {
    this.cut(bitCount);
    return demodulateIq(bitCount, this.known, MEMORIES_BITS[attempt]);
  }

  learn(levels: Int8Array): boolean {
    const { errorHz, errorS, amplitude, purity } = fitCarrier(levels);
    if (!(purity >= LEAST_PURITY)) return false;
    this.centerHz += errorHz;
    this.startS += errorS;
    this.power = amplitude ** 2 / purity;
    const whiteNoisePower = (this.power * Math.max(0.02, 1 - purity) * RATE_HZ) / NOISE_WIDTH_HZ;
    this.natsPerMargin = (2 * amplitude) / whiteNoisePower;
    return true;
  }

  measure(lengthS: number): CarrierLevel {
    return measure(this.source, this.startS, lengthS, this.centerHz, this.power);
  }

  private cut(bitCount: number): void {
    cut(
      this.source.ring,
      this.startS + 0.5 / RATE_HZ,
      this.centerHz,
      samples.subarray(0, 2 * SAMPLES_PER_BIT * bitCount),
    );
  }
}

export function iqSearch(ring: SampleRing, { offsetHz, spanHz, flatWidthHz }: IqChannel): PreambleFinder {
  const source = { ring, gate: new EnergyGate(ring, spanHz, flatWidthHz), offsetHz };
  return (startS) => {
    const centerHz = source.gate.occupiedHz(startS + HOP / RATE_HZ);
    if (centerHz === null) return [];
    const fromS = startS - KNOWN_SAMPLES / RATE_HZ;
    cut(ring, fromS, centerHz, searched);
    for (let n = 0; n < turns.length; n++) {
      const later = 2 * (n + SAMPLES_PER_BIT);
      turns[n] = searched[later + 1] * searched[2 * n] - searched[later] * searched[2 * n + 1];
    }
    const preambles = findPreambles(turns, LEAST_CORRELATION);
    const coherent = preambles.map(({ at, known }) => new IqCandidate(source, known, fromS + at / RATE_HZ, centerHz));
    const clear = preambles.slice(0, 1).filter(({ correlation }) => correlation > CLEAR_CORRELATION);
    return [
      ...coherent.filter((candidate) => candidate.lockOn()),
      ...clear.map(({ at, known }) => discriminated(source, known, fromS + at / RATE_HZ, centerHz)),
    ];
  };
}
