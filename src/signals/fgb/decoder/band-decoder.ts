import { narrow } from "../../../dsp/baseband.ts";
import { SampleRing } from "../../../dsp/sample-ring.ts";
import type { Chunk, SignalDecoder, Slice } from "../../decoding.ts";
import type { EmitBurst } from "../../sarsat/facts.ts";
import { LONG_BITS } from "../message/frame.ts";
import { Clutter } from "./clutter.ts";
import { LineFinder } from "./line-finder.ts";
import { type CarrierLine, LineTracker, TRACK_CONTRAST } from "./line-tracker.ts";
import { readCandidate, spanOf } from "./read-candidate.ts";
import { Reporter } from "./reporter.ts";
import { blankImpulses, MOST_BLANKED_SAMPLES } from "./wideband.ts";

interface Waiting {
  candidate: CarrierLine;
  /** Set when the burst proved to end later than its carrier suggested. */
  endS?: number;
}

const NARROW_RATE_HZ = 8000;
// Seven times the bit rate either way holds all but 0.1 dB of a burst.
export const NARROW_WIDTH_HZ = 5600;
const RING_S = 1.8;
const STEP_S = 0.02;
// The bound on work: a try takes about a millisecond. A crowded band spends the reserve, and then the weakest wait.
const TRIES_PER_S = 20;
const RESERVE_TRIES = 60;
// The last of the reserve is kept for lines that stepped down as a burst's carrier does.
const KEPT_TRIES = 20;
const RESIDUAL_FRAMES = 2;
const MOST_WAITING = 400;
const PATIENCE_S = 0.4;
// A line waits this long for a stronger one, whose ghost it may be.
const PRECEDENCE_S = 0.17;
// See `Alignment`. A burst too weak to read still scores this, as a rule.
const LIKELY_SYNC = 8;

const dueS = ({ candidate, endS }: Waiting): number => endS ?? spanOf(candidate)[1];

/**
 * Finds and reads the bursts in one slice. Each run of samples between gaps stands alone: a frame is never taken across
 * a gap, and a run too short to hold a message costs nothing.
 */
export class BandDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly ring: SampleRing;
  private readonly finder: LineFinder;
  private readonly tracker = new LineTracker((candidate) => this.waiting.push({ candidate }));
  private readonly clutter = new Clutter();
  private readonly reporter: Reporter;
  private waiting: Waiting[] = [];
  private runStartS: number | null = null;
  private nextFrameS = 0;
  private tries = RESERVE_TRIES;

  constructor(
    private readonly slice: Slice,
    emit: EmitBurst,
  ) {
    this.ring = new SampleRing(slice.rateHz, RING_S);
    this.finder = new LineFinder(slice, TRACK_CONTRAST);
    this.reporter = new Reporter(emit);
  }

  push({ samples, startS, afterGap }: Chunk): void {
    const { rateHz } = this.slice;
    if (afterGap) this.finish();
    if (this.runStartS === null) this.runStartS = this.nextFrameS = startS;
    const step = 2 * Math.min(MOST_BLANKED_SAMPLES, 4 * Math.ceil((STEP_S * rateHz) / 4));
    for (let at = 0; at < samples.length; at += step) {
      const iq = blankImpulses(samples.subarray(at, at + step), rateHz);
      this.ring.write(iq, at === 0 && this.nextFrameS === startS ? startS : this.ring.endS);
      this.tries = Math.min(RESERVE_TRIES, this.tries + (TRIES_PER_S * iq.length) / 2 / rateHz);
      this.search();
      if (this.waiting.length > 0) this.serve(false);
    }
  }

  finish(): void {
    this.serve(true);
    this.tracker.reset();
    this.runStartS = null;
  }

  private search(): void {
    const { fft } = this.finder;
    const frameS = fft.size / this.slice.rateHz;
    for (; this.nextFrameS + frameS <= this.ring.endS; this.nextFrameS += frameS / 2) {
      this.ring.read(this.nextFrameS, fft.input);
      this.tracker.update(this.finder.find(), this.nextFrameS + frameS / 2);
    }
  }

  /** Tries the candidates whose bursts have ended, strongest first. */
  private serve(atEnd: boolean): void {
    const nowS = this.ring.endS;
    const queue = this.waiting.sort((a, b) => b.candidate.power - a.candidate.power);
    let held = false;
    this.waiting = [];
    for (const each of queue) {
      const lateS = nowS - dueS(each);
      const due: boolean = atEnd || lateS >= (held ? PRECEDENCE_S : 0);
      const affordable = this.tries >= (each.candidate.residualFrames < RESIDUAL_FRAMES ? KEPT_TRIES : 1);
      if (due && this.reporter.explains(each.candidate)) this.reject("part of another burst");
      else if (due && this.clutter.explains(each.candidate)) this.reject("known interference");
      else if (due && affordable && this.read(each, atEnd)) continue;
      else if (atEnd || lateS > PATIENCE_S || this.waiting.length === MOST_WAITING) this.reject("band too crowded");
      else {
        this.waiting.push(each);
        held ||= !due && nowS - dueS(each) > -PRECEDENCE_S;
      }
    }
  }

  /** Returns false if the burst is not over yet. */
  private read(waiting: Waiting, atEnd: boolean): boolean {
    this.tries--;
    const { candidate } = waiting;
    const fromS = Math.max(
      spanOf(candidate)[0],
      this.reporter.clearSinceS(candidate),
      this.runStartS ?? 0,
      this.ring.startS,
    );
    const toS = Math.min(dueS(waiting), this.ring.endS);
    const decimation = Math.max(1, Math.floor(this.slice.rateHz / NARROW_RATE_HZ));
    const filter = { offsetHz: candidate.hz, widthHz: NARROW_WIDTH_HZ, decimation };
    const attempt = readCandidate(narrow(this.ring, filter, fromS, toS), candidate);
    if (!attempt) {
      this.clutter.note(candidate);
      this.reject("no frame");
      return true;
    }
    const { firstBitS, bitRate, sync } = attempt.readings[0];
    const endS = firstBitS + ((attempt.verdict.mostBits ?? LONG_BITS) + 1) / bitRate;
    if (endS > Math.max(toS, waiting.endS ?? 0) + 1 / bitRate && sync > 0) {
      waiting.endS = endS;
      return atEnd || endS <= this.ring.endS ? this.read(waiting, atEnd) : false;
    }
    const reason = this.reporter.report(attempt.readings, attempt.verdict);
    if (reason) this.reject(reason);
    if (reason && sync < LIKELY_SYNC) this.clutter.note(candidate);
    return true;
  }

  private reject(reason: string): void {
    this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
  }
}
