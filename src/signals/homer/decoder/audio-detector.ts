import type { Chunk, Emit, HomerReading, SignalDecoder } from "../../decoding.ts";
import type { HomerDetection } from "../event.ts";
import { Announcer } from "./announcer.ts";
import { Pacer } from "./pacer.ts";
import { ToneTrack } from "./tone-track.ts";

/** Listens for a swept tone in an AM receiver's audio, which shows neither frequency nor level. */
export class AudioDetector implements SignalDecoder {
  private readonly announcer: Announcer;
  private readonly track: ToneTrack;
  private readonly pacer: Pacer;
  private nowS = 0;

  constructor(rateHz: number, emit: Emit<HomerDetection>) {
    this.announcer = new Announcer(emit, () => ({ offsetHz: null, cn0DbHz: null }));
    this.track = new ToneTrack(rateHz, 0, "audio");
    this.pacer = new Pacer(rateHz, 1);
  }

  push(chunk: Chunk): void {
    if (chunk.afterGap) this.track.restart();
    this.pacer.run(
      chunk,
      (iq, startS, endS) => {
        this.track.push(iq, startS);
        this.announcer.attention.note(startS, endS);
        this.nowS = endS;
      },
      () => this.judge(),
    );
  }

  finish(): void {
    this.judge();
  }

  homers(): HomerReading[] {
    return this.announcer.readings();
  }

  private judge(): void {
    const { announcer, track, nowS } = this;
    const heard = track.judge(nowS, announcer.holds(track));
    if (heard) announcer.hear(track, heard, nowS);
    announcer.review(nowS);
  }
}
