import { SampleRing } from "../../../../dsp/sample-ring.ts";
import type { Chunk, SignalDecoder } from "../../../decoding.ts";
import type { EmitBurst, FoundInSlice } from "../../shared/facts.ts";
import { ChannelDecoder, type HeardBurst, isSidelobe } from "./channel-decoder.ts";
import { Combiner } from "./combiner.ts";
import { EnergyCue } from "./energy-cue.ts";

// A weak burst is noticed by the end of the second look that it touches, so two looks are kept: 12 MB at most.
const LOOK_S = 0.25;
const MAX_LOOK_SAMPLES = 700_000;
const PIECE = 16_384;
const MAX_FOLLOWERS = 3;
// A decoder loses little sensitivity this far from its centre.
const COVERED_HZ = 10_000;
const FOLLOW_S = 1.1;
// By this long after a burst's start, every decoder has reported it.
const SETTLED_S = 2.3;
const SAME_START_S = 0.001;

/** Whether two reports are of one burst, and the first is the better. */
function supersedes(one: FoundInSlice, other: FoundInSlice): boolean {
  if (other.type === "unreadable" && isSidelobe(other, one)) return true;
  if (Math.abs(one.t - other.t) > SAME_START_S) return false;
  if (one.type !== other.type) return one.type === "burst";
  if (one.type === "burst" && other.type === "burst" && one.hex !== other.hex) return false;
  return (one.cn0DbHz ?? 0) >= (other.cn0DbHz ?? 0);
}

/**
 * Searches the whole of a recording that does not say where 406.05 MHz is. Searching for the codes everywhere would
 * cost too much, so it does that at the middle, and elsewhere only where the energy rises.
 */
export class WideDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly ring: SampleRing;
  private readonly cue: EnergyCue;
  private readonly replayed = new Float32Array(2 * PIECE);
  /** Each decoder, and the time until which it is wanted. */
  private readonly decoders = new Map<ChannelDecoder, number>();
  private readonly combiner = new Combiner<HeardBurst>();
  private held: FoundInSlice[] = [];

  constructor(
    private readonly rateHz: number,
    private readonly emit: EmitBurst,
  ) {
    const lookS = Math.min(LOOK_S, MAX_LOOK_SAMPLES / rateHz);
    this.ring = new SampleRing(rateHz, 2 * lookS + PIECE / rateHz);
    this.cue = new EnergyCue(rateHz, lookS, (offsetHz) => this.follow(offsetHz));
    this.decoders.set(this.decoderAt(0), Infinity);
  }

  push(chunk: Chunk): void {
    for (let from = 0; from < chunk.samples.length; from += 2 * PIECE) {
      const samples = chunk.samples.subarray(from, from + 2 * PIECE);
      const startS = chunk.startS + from / 2 / this.rateHz;
      this.ring.write(samples, startS);
      for (const [decoder, untilS] of this.decoders) {
        decoder.push({ samples, startS, afterGap: chunk.afterGap && from === 0 });
        if (startS < untilS) continue;
        decoder.finish();
        this.decoders.delete(decoder);
      }
      this.cue.push(samples);
      this.release(startS - SETTLED_S);
    }
  }

  finish(): void {
    for (const decoder of this.decoders.keys()) decoder.finish();
    this.release(Infinity);
  }

  private decoderAt(offsetHz: number): ChannelDecoder {
    return new ChannelDecoder(this.rateHz, offsetHz, (found) => this.hold(found), this.rejections, this.combiner);
  }

  private follow(offsetHz: number): void {
    const { ring, rateHz, decoders } = this;
    const untilS = ring.endS + FOLLOW_S;
    for (const [decoder, wantedUntilS] of decoders) {
      if (Math.abs(decoder.offsetHz - offsetHz) > COVERED_HZ) continue;
      decoders.set(decoder, Math.max(wantedUntilS, untilS));
      return;
    }
    if (decoders.size > MAX_FOLLOWERS) return;
    const decoder = this.decoderAt(offsetHz);
    decoders.set(decoder, untilS);
    for (let left = Math.round((ring.endS - ring.startS) * rateHz); left > 0; left -= PIECE) {
      const samples = this.replayed.subarray(0, 2 * left);
      decoder.push({ samples, startS: ring.read(ring.endS - left / rateHz, samples), afterGap: false });
    }
  }

  /** Several decoders may hear a strong burst, some through a sidelobe and at a wrong frequency. */
  private hold(found: FoundInSlice): void {
    if (this.held.some((other) => supersedes(other, found))) return;
    this.held = [...this.held.filter((other) => !supersedes(found, other)), found].sort((a, b) => a.t - b.t);
  }

  private release(beforeS: number): void {
    while (this.held.length > 0 && this.held[0].t < beforeS) this.emit(this.held.splice(0, 1)[0]);
  }
}
