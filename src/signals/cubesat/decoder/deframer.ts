import { Framer } from "../../../dsp/framer.ts";
import { filterInto, Resampler } from "../../../dsp/resampler.ts";
import { Mixer } from "../../../dsp/rotator.ts";
import { asIq } from "../../../dsp/samples.ts";
import { BIT_RATE, CENTER_TONE_HZ, HEAD_BITS, LONGEST_FRAME_BITS, readHeader, readPacket } from "../link/frame.ts";
import { bitsOf, equalise, follow, type Lock, MARGIN, SAMPLES_PER_BIT, SYNC_SYMBOLS, TURN_RAD } from "./symbols.ts";

export interface Frame {
  /** The start of its sync. */
  t: number;
  lengthS: number;
  packet: Uint8Array;
  corrected: number;
}

const RATE_HZ = SAMPLES_PER_BIT * BIT_RATE;
const WIDTH_HZ = 6400;
/** Half a cosine, two bits long. */
const PULSE = Float32Array.from({ length: 2 * SAMPLES_PER_BIT - 1 }, (_, n) =>
  Math.sin((Math.PI * (n + 1)) / (2 * SAMPLES_PER_BIT)),
);
// Each window is searched for a sync in its first part, and holds all of any frame that begins there.
const SEARCHED = RATE_HZ / 4;
const WINDOW = SEARCHED + SAMPLES_PER_BIT * LONGEST_FRAME_BITS + 2 * MARGIN;
// The share of the power that a sync must explain. A clean one explains 0.85, and the weakest readable ones about 0.5.
const LEAST_MATCH = 0.36;
const EQUALISER_ROUNDS = 3;

const SYNC_I = Float32Array.from(SYNC_SYMBOLS, (sign, n) => sign * Math.cos(n * TURN_RAD));
const SYNC_Q = Float32Array.from(SYNC_SYMBOLS, (sign, n) => sign * Math.sin(n * TURN_RAD));

/** Finds the frames in a receiver's audio, and gives those that pass their code. */
export class Deframer {
  private readonly mixer: Mixer;
  private readonly resampler: Resampler;
  private readonly framer = new Framer(2 * (WINDOW + PULSE.length), 2 * (WINDOW + PULSE.length - SEARCHED));
  private readonly matched = new Float32Array(2 * WINDOW);
  /** The time of the next window's first sample; null before any audio. */
  private windowS: number | null = null;
  private readToS = -Infinity;

  constructor(
    rateHz: number,
    private readonly rejections: { "Reed-Solomon": number },
    private readonly onFrame: (frame: Frame) => void,
  ) {
    this.mixer = new Mixer(rateHz);
    this.resampler = new Resampler({ inputRateHz: rateHz, outputRateHz: RATE_HZ, widthHz: WIDTH_HZ });
  }

  /** `startS` counts only at the start, and after `finish`. */
  push(audio: Float32Array, startS: number): void {
    if (this.windowS === null) {
      this.windowS = startS + (SAMPLES_PER_BIT - 1 - 2 * MARGIN) / RATE_HZ;
      this.take(new Float32Array(4 * MARGIN));
    }
    // The search's filter would overwrite the piece, which lies in the memory that they share.
    this.resampler.push(this.mixer.lower(asIq(audio), CENTER_TONE_HZ), (piece) => this.take(piece.slice()));
  }

  finish(): void {
    if (this.windowS !== null) this.take(new Float32Array(2 * WINDOW));
    this.windowS = null;
    this.resampler.reset();
    this.framer.reset();
  }

  private take(iq: Float32Array): void {
    this.framer.push(iq, (window) => this.search(window));
  }

  private search(window: Float32Array): void {
    const windowS = this.windowS as number;
    filterInto(this.matched, window, PULSE);
    let best = null as Lock | null;
    // A peak that is under way at the end is followed to its top. The next window then finds its frame already read.
    for (let at = MARGIN; at < MARGIN + SEARCHED || (best && at <= best.at + SAMPLES_PER_BIT); at++) {
      best = this.betterLock(at, best?.match ?? LEAST_MATCH) ?? best;
      if (!best || at < best.at + SAMPLES_PER_BIT) continue;
      const t = windowS + best.at / RATE_HZ;
      if (t > this.readToS) this.read(best, t);
      best = null;
    }
    this.windowS = windowS + SEARCHED / RATE_HZ;
  }

  private betterLock(at: number, leastMatch: number): Lock | null {
    const { matched } = this;
    let [i, q, energy] = [0, 0, 0];
    for (let n = 0, from = 2 * at; n < SYNC_I.length; n++, from += 2 * SAMPLES_PER_BIT) {
      i += matched[from] * SYNC_I[n] - matched[from + 1] * SYNC_Q[n];
      q += matched[from] * SYNC_Q[n] + matched[from + 1] * SYNC_I[n];
      energy += matched[from] * matched[from] + matched[from + 1] * matched[from + 1];
    }
    const match = (i * i + q * q) / (SYNC_I.length * energy);
    if (!(match > leastMatch)) return null;
    return { at, match, phaseRad: Math.atan2(q, i), amplitude: Math.hypot(i, q) / SYNC_I.length };
  }

  private read(lock: Lock, t: number): void {
    // Enough to fit the equaliser, should the header need it, and no more than the shortest frame.
    const opening = follow(this.matched, lock, 6 * HEAD_BITS);
    const header = readHeader(bitsOf(equalise(opening).signs)) ?? readHeader(bitsOf(opening.signs));
    if (!header) return;
    const bitCount = HEAD_BITS + 8 * header.bodyBytes;
    let symbols = follow(this.matched, lock, bitCount);
    let read = readPacket(bitsOf(symbols.signs), header);
    for (let round = 0; !read && round < EQUALISER_ROUNDS; round++) {
      symbols = equalise(symbols);
      read = readPacket(bitsOf(symbols.signs), header);
    }
    if (read) {
      this.readToS = t + (bitCount - HEAD_BITS) / BIT_RATE;
      this.onFrame({ t, lengthS: bitCount / BIT_RATE, ...read });
    } else this.rejections["Reed-Solomon"]++;
  }
}
