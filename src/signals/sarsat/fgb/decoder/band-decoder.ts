import { derotate } from "../../../../dsp/baseband.ts";
import type { Chunk, SignalDecoder, Slice } from "../../../decoding.ts";
import type { EmitBurst } from "../../shared/facts.ts";
import { LONG_BITS } from "../message/frame.ts";
import { Clutter } from "./clutter.ts";
import type { BurstReading } from "./demodulate.ts";
import { CARRIER_S } from "./frame.ts";
import { carrierUnder, HumpTracker } from "./humps.ts";
import { LineSearch } from "./line-finder.ts";
import { type CarrierLine, LineTracker } from "./line-tracker.ts";
import { type Attempt, readCandidate, spanOf } from "./read-candidate.ts";
import { Reporter, STRONG_DB_HZ } from "./reporter.ts";
import { BENEATH_HZ, OVERLAP_S, readBeneath } from "./second-look.ts";
import { hidesAnother } from "./subtract.ts";
import { blankImpulses, MOST_BLANKED_SAMPLES } from "./wideband.ts";

interface Waiting {
  candidate: CarrierLine;
  /** Set when the burst proved to end later than its carrier suggested. */
  endS?: number;
}

// A burst, and on either side one that overlaps it, with some noise before that.
const RING_S = 2;
const STEP_S = 0.02;
// The bound on work: a try takes about a millisecond. A crowded band spends the reserve, and then the weakest wait.
const TRIES_PER_S = 20;
const RESERVE_TRIES = 60;
// The last of the reserve is kept for lines that stepped down as a burst's carrier does.
const KEPT_TRIES = 20;
// What a look beneath a burst costs, and how much noise it hears first.
const LOOK_TRIES = 12;
const NOISE_S = 0.25;
// A burst found by its hump may have had nothing before it, so its noise is heard after it.
const QUIET_S = 0.05;
const RESIDUAL_FRAMES = 2;
const MOST_WAITING = 400;
const PATIENCE_S = 0.4;
// A line waits this long for a stronger one, whose ghost it may be.
const PRECEDENCE_S = 0.26;
// See `Alignment`. A burst too weak to read still scores this, as a rule.
const LIKELY_SYNC = 8;

const dueS = ({ candidate, endS }: Waiting): number => endS ?? spanOf(candidate)[1];

/**
 * Finds and reads the bursts in one slice. Each run of samples between gaps stands alone: a frame is never taken across
 * a gap, and a run too short to hold a message costs nothing.
 */
export class BandDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly search: LineSearch;
  private readonly clutter = new Clutter();
  private readonly reporter: Reporter;
  private waiting: Waiting[] = [];
  /** Work that waits for overlapping bursts to end, soonest first. */
  private later: { atS: number; offsetHz: number; run(): void }[] = [];
  private runStartS: number | null = null;
  private tries = RESERVE_TRIES;
  /** When a strong burst that has not been read is given up. */
  private givenUpS = -Infinity;

  constructor(
    private readonly slice: Slice,
    emit: EmitBurst,
  ) {
    this.reporter = new Reporter(emit);
    const wait = (candidate: CarrierLine): number => this.waiting.push({ candidate });
    const tracker = new LineTracker(wait, (hz, timeS) => this.reporter.combiner.isDue(hz, timeS));
    this.search = new LineSearch(slice, RING_S, tracker, new HumpTracker(wait));
  }

  push({ samples, startS, afterGap }: Chunk): void {
    const { rateHz } = this.slice;
    if (afterGap) this.finish();
    const step = 2 * Math.min(MOST_BLANKED_SAMPLES, 4 * Math.ceil((STEP_S * rateHz) / 4));
    for (let at = 0; at < samples.length; at += step) {
      const iq = blankImpulses(samples.subarray(at, at + step), rateHz);
      this.search.push(iq, this.runStartS === null ? startS : undefined);
      this.runStartS ??= startS;
      this.tries = Math.min(RESERVE_TRIES, this.tries + (TRIES_PER_S * iq.length) / 2 / rateHz);
      if (this.waiting.length > 0) this.serve(false);
      while (this.later[0]?.atS <= this.search.ring.endS) this.later.shift()?.run();
    }
  }

  finish(): void {
    this.serve(true);
    for (const { run } of this.later.splice(0)) run();
    this.runStartS = null;
  }

  /** Tries the candidates whose bursts have ended, strongest first. */
  private serve(atEnd: boolean): void {
    const nowS = this.search.ring.endS;
    const queue = this.waiting.sort((a, b) => b.candidate.power - a.candidate.power);
    let held = false;
    this.waiting = [];
    for (const each of queue) {
      const lateS = nowS - dueS(each);
      const due: boolean = atEnd || lateS >= (held ? PRECEDENCE_S : 0);
      const affordable = this.tries >= (each.candidate.residualFrames < RESIDUAL_FRAMES ? KEPT_TRIES : 1);
      if (due && this.reporter.explains(each.candidate)) this.reject("part of another burst");
      else if (due && !each.candidate.hump && this.clutter.explains(each.candidate)) this.reject("known interference");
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
    this.reporter.noteTry(candidate);
    const fromS = Math.max(spanOf(candidate)[0], this.reporter.clearSinceS(candidate), this.runStartS ?? 0);
    const nowS = this.search.ring.endS;
    const toS = Math.min(dueS(waiting), nowS);
    const baseband = this.search.around(candidate.hz, fromS, toS);
    const aside = candidate.hump ? carrierUnder(baseband, candidate) : 0;
    if (aside) {
      candidate.hz += aside;
      derotate(baseband, { hz: aside, atS: fromS, driftHzPerS: 0 });
    }
    const attempt = aside === null ? null : readCandidate(baseband, candidate, this.reporter.isGhost);
    const { firstBitS = 0, bitRate = 1, sync = -Infinity, cn0DbHz = 0, power = 0 } = attempt?.readings[0] ?? {};
    const endS = firstBitS + ((attempt?.verdict.mostBits ?? LONG_BITS) + 1) / bitRate + (candidate.hump ? QUIET_S : 0);
    if (sync > 0 && endS > Math.max(toS, waiting.endS ?? 0) + 1 / bitRate) {
      waiting.endS = endS;
      return atEnd || endS <= nowS ? this.read(waiting, atEnd) : false;
    }
    const report = (): void => {
      const reason = attempt ? this.reporter.report(attempt) : "no frame";
      if (reason) this.reject(reason);
      if (reason && sync < LIKELY_SYNC && !candidate.hump) this.clutter.note(candidate);
      else if (!reason && attempt?.verdict.message && hidesAnother(baseband, attempt.verdict.reading)) {
        this.lookBeneath(attempt.verdict.reading, attempt.verdict.message.hex);
      }
    };
    // A hump's own power may be mostly that burst's.
    const own = candidate.hump ? { ...candidate, power } : candidate;
    // What a stronger burst has spoilt may be read whole once that is taken out.
    const spoilt = sync >= LIKELY_SYNC && !attempt?.verdict.message?.complete && this.isBeneathAnother(own);
    const isUnread = !attempt?.verdict.message && sync >= LIKELY_SYNC;
    if (spoilt && !atEnd) this.postpone(nowS + 2 * OVERLAP_S + PATIENCE_S, candidate.hz, report);
    // A strong burst that one line has not given may yet be read from another.
    else if (isUnread && cn0DbHz > STRONG_DB_HZ) {
      this.givenUpS = nowS + PATIENCE_S;
      this.postpone(this.givenUpS, candidate.hz, report);
    }
    // Its own sideband must not be told first, and so pass for the burst.
    else if (isUnread && nowS <= this.givenUpS) this.postpone(this.givenUpS, candidate.hz, report);
    else report();
    return true;
  }

  private isBeneathAnother({ hz, power }: CarrierLine): boolean {
    const stronger = this.waiting
      .filter(({ candidate }) => candidate.power > 2 * power)
      .map(({ candidate }) => candidate.hz);
    return [...stronger, ...this.later.map(({ offsetHz }) => offsetHz)].some(
      (other) => Math.abs(other - hz) < BENEATH_HZ,
    );
  }

  private lookBeneath(strong: BurstReading, hex: string): void {
    const fromS = Math.max(strong.firstBitS - CARRIER_S - OVERLAP_S - NOISE_S, this.runStartS ?? 0);
    const toS = strong.firstBitS + strong.bitCount / strong.bitRate + OVERLAP_S;
    if (this.tries < KEPT_TRIES + LOOK_TRIES) return;
    this.tries -= LOOK_TRIES;
    this.postpone(toS, strong.offsetHz, () => {
      let partial: Attempt | undefined;
      const wide = this.search.around(strong.offsetHz, fromS, toS);
      for (const attempt of readBeneath(wide, strong, hex, this.reporter.isGhost)) {
        if (!attempt.verdict.message?.complete) partial ??= attempt;
        else if (this.reporter.report(attempt) === null) return;
      }
      if (partial) this.reporter.report(partial);
    });
  }

  private postpone(atS: number, offsetHz: number, run: () => void): void {
    this.later = [...this.later, { atS, offsetHz, run }].sort((a, b) => a.atS - b.atS);
  }

  private reject(reason: string): void {
    this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
  }
}
