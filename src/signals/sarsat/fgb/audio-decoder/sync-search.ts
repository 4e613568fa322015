// Finds a burst's opening bits without knowing what a bit sounds like. Whatever the radio did to it, a zero is the
// negative of a one, so samples a bit apart must follow the sync pattern. The score is the share of their variance that
// the pattern explains. A steady tone, and the run of ones alone, explain none.
import { clamp } from "../../../../common/numbers.ts";
import { SYNC_BITS, SYNC_SIGNS } from "../decoder/frame.ts";
import { NOMINAL_BIT_SAMPLES, onePoleShare, VOICE_RATE_HZ } from "./voice-band.ts";

/** The first bits are left out: filters ring on them, and a squelch may swallow them. */
export const FIRST_USED_BIT = 4;
/** Where rate errors are reckoned from, being the middle of the bits used. */
export const ANCHOR_BIT = 15;

export interface SyncCandidate {
  /** The sample at which `ANCHOR_BIT` begins, give or take half a bit. */
  anchor: number;
  bitSamples: number;
  sync: Int8Array;
  score: number;
}

// Beacons keep within 1 %. Test generators that round a bit to whole samples are up to 2.5 % off.
const BIT_SAMPLES = [0.976, 0.988, 1, 1.012, 1.024].map((ratio) => ratio * NOMINAL_BIT_SAMPLES);
// Clean bursts score 0.7 to 1. Lower finds no more weak ones in bench/audio.bench.ts, and only costs time.
const MIN_SCORE = 0.27;
// Part of the pattern matches for this long on either side of the true place.
const PEAK_SAMPLES = SYNC_BITS * NOMINAL_BIT_SAMPLES;
// Like de-emphasis, this evens out a discriminator's noise. It also leaves little that a stride of 2 would miss.
const LOW_PASS_SHARE = onePoleShare(500);
const HUM_SHARE = onePoleShare(170);
// One click is as loud as ten bits. Samples are limited to this many times the mean level of the last 20 ms.
const LIMIT = 2.2;
const LEVEL_SHARE = 1 / (0.02 * VOICE_RATE_HZ);
const STRIDE = 2;
const PHASES = NOMINAL_BIT_SAMPLES / STRIDE;
const USED_BITS = SYNC_BITS - FIRST_USED_BIT;
const RING_MASK = 1023;

const PATTERNS = SYNC_SIGNS.map((sync) => {
  const used = Float64Array.from(sync.subarray(FIRST_USED_BIT));
  const mean = used.reduce((sum, sign) => sum + sign) / USED_BITS;
  const norm = Math.hypot(...used.map((sign) => sign - mean));
  return used.map((sign) => (sign - mean) / norm);
});

/** The search at one bit rate. */
class Comb {
  private readonly delays: Int32Array;
  // For the last bit's worth of samples: what each sync explains, and the variance.
  private readonly terms = new Float64Array(3 * PHASES);
  score = 0;
  syncIndex = 0;

  constructor(readonly bitSamples: number) {
    this.delays = Int32Array.from({ length: USED_BITS }, (_, bit) => Math.round((USED_BITS - 1 - bit) * bitSamples));
  }

  advance(ring: Float32Array, index: number, phase: number): void {
    const { delays, terms } = this;
    const [normalPattern, selfTestPattern] = PATTERNS;
    let normal = 0;
    let selfTest = 0;
    let sum = 0;
    let power = 0;
    for (let bit = 0; bit < USED_BITS; bit++) {
      const value = ring[(index - delays[bit]) & RING_MASK];
      normal += normalPattern[bit] * value;
      selfTest += selfTestPattern[bit] * value;
      sum += value;
      power += value * value;
    }
    terms[3 * phase] = normal * normal;
    terms[3 * phase + 1] = selfTest * selfTest;
    terms[3 * phase + 2] = power - (0.99 * sum * sum) / USED_BITS;
    normal = selfTest = power = 0;
    for (let at = 0; at < terms.length; at += 3) {
      normal += terms[at];
      selfTest += terms[at + 1];
      power += terms[at + 2];
    }
    this.syncIndex = normal >= selfTest ? 0 : 1;
    this.score = Math.max(normal, selfTest) / (power + 1e-30);
  }
}

export class SyncSearch {
  /** In order of time. The caller takes them away. */
  readonly candidates: SyncCandidate[] = [];
  private readonly combs = BIT_SAMPLES.map((bitSamples) => new Comb(bitSamples));
  private readonly ring = new Float32Array(RING_MASK + 1);
  private readonly hum = new Float64Array(3);
  private smoothed = 0;
  private level = 0;
  private count = 0;

  push(samples: Float32Array): void {
    const { hum } = this;
    for (let n = 0; n < samples.length; n++, this.count++) {
      const index = this.count % (RING_MASK + 1);
      let value = samples[n];
      for (let pole = 0; pole < hum.length; pole++) {
        hum[pole] += HUM_SHARE * (value - hum[pole]);
        value -= hum[pole];
      }
      this.smoothed += LOW_PASS_SHARE * (value - this.smoothed);
      this.level += LEVEL_SHARE * (Math.abs(this.smoothed) - this.level);
      this.ring[index] = clamp(this.smoothed, -LIMIT * this.level, LIMIT * this.level);
      if (index % STRIDE !== 0) continue;
      const phase = (this.count / STRIDE) % PHASES;
      for (const comb of this.combs) {
        comb.advance(this.ring, index, phase);
        if (comb.score > MIN_SCORE) this.offer(comb);
      }
    }
  }

  private offer({ bitSamples, score, syncIndex }: Comb): void {
    const anchor = this.count - (SYNC_BITS - ANCHOR_BIT) * bitSamples;
    const last = this.candidates.at(-1);
    if (last && anchor - last.anchor < PEAK_SAMPLES) {
      if (score <= last.score) return;
      this.candidates.pop();
    }
    this.candidates.push({ anchor, bitSamples, sync: SYNC_SIGNS[syncIndex], score });
  }
}
