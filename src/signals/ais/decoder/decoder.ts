import { hexToBits } from "../../../common/bits.ts";
import { Resampler } from "../../../dsp/resampler.ts";
import { SampleRing } from "../../../dsp/sample-ring.ts";
import type { Chunk, Emit, SignalDecoder } from "../../decoding.ts";
import type { AisDetection } from "../event.ts";
import { AIS_BIT_RATE, frameCheck, PREAMBLE } from "../message/frame.ts";
import { writeSentences } from "../message/nmea.ts";
import { type Arrival, HOP, type PreambleFinder, RATE_HZ } from "./arrival.ts";
import { readBurst, type Transmission } from "./burst-reader.ts";
import { KNOWN_BITS } from "./preamble.ts";

const HOP_S = HOP / RATE_HZ;
const LONGEST_BACKLOG_S = 0.12;
/** The longest transmission, the backlog, and the longest piece that the resampler gives at once. */
const HISTORY_S = 0.45;
/** A transmission that was not all there is tried again after this many more bits. */
const RETRY_BITS = 16;
const RIVAL_S = 4 / AIS_BIT_RATE;
const SAME_FAILURE_S = 0.02;
/** Pushes the last samples out of the resampler. */
const SILENCE = new Float32Array(2 * 24);
const CHANNEL_B_FROM_HZ = 162_000_000;

export interface AisDecoderOptions {
  inputRateHz: number;
  /** The width to keep. */
  widthHz: number;
  /** The radio frequency that a candidate's offsets count from, where known. */
  centerHz: number | null;
  /** Turns a chunk into I/Q that is centred on the channel. */
  prepare(chunk: Chunk): Float32Array;
  searchIn(ring: SampleRing): PreambleFinder;
  emit: Emit<AisDetection>;
}

/** Listens to one channel, and reports each message as soon as its last bit has come. */
export class AisDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly ring = new SampleRing(RATE_HZ, HISTORY_S);
  private readonly resampler: Resampler;
  private readonly candidatesAt: PreambleFinder;
  private waiting: { candidate: Arrival; triedBits: number }[] = [];
  private runStartS: number | null = null;
  private nextHopS = 0;
  private lastFailure = { reason: "", startS: -Infinity };
  private lastRead = { fromS: -Infinity, toS: -Infinity };

  constructor(private readonly options: AisDecoderOptions) {
    const { inputRateHz, widthHz } = options;
    this.resampler = new Resampler({ inputRateHz, outputRateHz: RATE_HZ, widthHz });
    this.candidatesAt = options.searchIn(this.ring);
  }

  push(chunk: Chunk): void {
    if (chunk.afterGap) this.finish();
    if (this.runStartS === null) this.runStartS = this.nextHopS = chunk.startS;
    this.resampler.push(this.options.prepare(chunk), this.take);
    this.catchUp();
  }

  finish(): void {
    if (this.runStartS === null) return;
    this.resampler.push(SILENCE, this.take);
    this.read(true);
    this.resampler.reset();
    this.runStartS = null;
  }

  private readonly take = (iq: Float32Array): void => {
    // The ring puts samples that are dated before its end at its end.
    this.ring.write(iq, this.runStartS ?? 0);
    if (this.ring.endS - this.nextHopS > LONGEST_BACKLOG_S) this.catchUp();
  };

  private catchUp(): void {
    this.read(false);
    this.search();
  }

  private search(): void {
    for (; this.nextHopS + 2 * HOP_S <= this.ring.endS; this.nextHopS += HOP_S) {
      if (this.nextHopS + HOP_S < this.lastRead.toS) continue;
      for (const candidate of this.candidatesAt(this.nextHopS)) {
        // Other readings of a transmission that is not all there would be no more so.
        const isRival = Math.abs(candidate.startS - (this.waiting.at(-1)?.candidate.startS ?? -Infinity)) < RIVAL_S;
        if (isRival || !this.settle(candidate, false))
          this.waiting.push({ candidate, triedBits: isRival ? 0 : this.bitsSince(candidate) });
      }
    }
  }

  private read(isLast: boolean): void {
    this.waiting = this.waiting.filter((entry) => {
      const availableBits = this.bitsSince(entry.candidate);
      if (!isLast && availableBits < entry.triedBits + RETRY_BITS) return true;
      entry.triedBits = availableBits;
      return !this.settle(entry.candidate, isLast);
    });
  }

  private bitsSince({ startS }: Arrival): number {
    return Math.floor((this.ring.endS - startS) * AIS_BIT_RATE);
  }

  /** Reports a candidate or turns it down. False where it must wait for more samples. */
  private settle(candidate: Arrival, isLast: boolean): boolean {
    // It lies within a transmission that has been read.
    if (candidate.startS > this.lastRead.fromS && candidate.startS < this.lastRead.toS) return true;
    const outcome = readBurst(candidate, this.bitsSince(candidate));
    if (outcome === "incomplete" && !isLast) return false;
    if (typeof outcome !== "string") this.report(candidate, outcome);
    else if (outcome !== "no signal" && !this.failedNear(candidate)) this.count(outcome, candidate);
    return true;
  }

  /** One transmission may give several candidates. It counts as one failure, and as none once it is read. */
  private failedNear({ startS }: Arrival): boolean {
    return Math.abs(startS - this.lastFailure.startS) < SAME_FAILURE_S;
  }

  private count(reason: string, { startS }: Arrival): void {
    this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
    this.lastFailure = { reason, startS };
  }

  private report(candidate: Arrival, { bytes, report, lengthS }: Transmission): void {
    const { centerHz, emit } = this.options;
    if (this.failedNear(candidate)) {
      const { reason } = this.lastFailure;
      if (--this.rejections[reason] === 0) delete this.rejections[reason];
      this.lastFailure.startS = -Infinity;
    }
    const measured = candidate.measure(lengthS);
    const channel = centerHz !== null && centerHz + (measured.offsetHz ?? 0) >= CHANNEL_B_FROM_HZ ? "B" : "A";
    // Taken from the message, so that one transmission found twice gives the same sentences.
    const sequence = frameCheck(bytes) % 10;
    const t = candidate.startS - (PREAMBLE.length - KNOWN_BITS) / AIS_BIT_RATE;
    this.lastRead = {
      fromS: t - KNOWN_BITS / AIS_BIT_RATE,
      toS: candidate.startS + lengthS - KNOWN_BITS / AIS_BIT_RATE,
    };
    emit({ type: "ais", t, ...measured, ...report, nmea: writeSentences(hexToBits(bytes.toHex()), channel, sequence) });
  }
}
