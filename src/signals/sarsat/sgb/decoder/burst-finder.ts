import { once } from "../../../../common/once.ts";
import { CodeSearch, SEARCH_SAMPLES } from "./code-search.ts";
import { confirm, isPromising } from "./confirm.ts";
import { type Despread, demodulate } from "./demodulate.ts";
import { EnergyGate } from "./energy-gate.ts";
import { Excerpt } from "./excerpt.ts";
import { History } from "./history.ts";
import { sharedLoops } from "./sample-loops.ts";
import { type Search, SearchPlan } from "./search-plan.ts";
import { BIT_SAMPLES, BURST_SAMPLES, type CodePeak, type Timed, WORK_RATE_HZ } from "./timing.ts";

// This bounds the work of one search, whatever is on the air.
const MAX_TRIED = 6;
const MAX_REMOVED = 3;
const SAME_CARRIER_HZ = 100;
const MAX_ECHO_DELAY = 0.001 * WORK_RATE_HZ;
const MAX_GAP_ERROR = 0.1 * WORK_RATE_HZ;
// A burst of about 36 dB-Hz scores this when it is confirmed, and begins to hide others.
const STRONG_SCORE = 60;
// With no noise heard before a burst, this much after it is waited for, to measure C/N0 against.
const NOISE_SAMPLES = 0.22 * WORK_RATE_HZ;
// A burst that fails is held this long, in case a stronger one that began within it is found, and can be removed.
const HELD_SAMPLES = 0.9 * BURST_SAMPLES;
// By this long after its last sample, a stream has nothing more to tell.
const SETTLED_S = 2.5;
const REMEMBERED_SAMPLES = 3.5 * WORK_RATE_HZ;
const PIECE_S = 0.05;
// The chips may slip this far beyond a burst's nominal ends.
const SLACK = BIT_SAMPLES / 16;
const codeSearch = once(() => new CodeSearch(sharedLoops().space));

export type FoundBurst = CodePeak & Despread;

interface Candidate {
  peak: CodePeak;
  /** The last try at reading it, and how many stronger bursts had been removed for that. */
  found?: FoundBurst;
  removed: number;
  /** It has been told, or proved to be part of another. It stays, so that it is not found again. */
  isSettled?: true;
}

const overlaps = (start: number, from: number, count: number): boolean =>
  start < from + count && start + BURST_SAMPLES > from;
const isStrong = ({ peak }: Candidate): boolean => peak.score >= STRONG_SCORE;

/** Finds and demodulates the bursts within about 22 kHz of 0 Hz, on one unbroken timeline. */
export class BurstFinder {
  private readonly history: History;
  private readonly gate: EnergyGate;
  private readonly plan: SearchPlan;
  /** Best first. */
  private candidates: Candidate[] = [];
  private judgedTo = 0;

  constructor(
    private readonly rateHz: number,
    private readonly onFound: (found: FoundBurst) => void,
  ) {
    this.history = new History(rateHz);
    this.gate = new EnergyGate(rateHz);
    this.plan = new SearchPlan(this.gate);
  }

  /** How many of the slice's samples have been pushed or skipped. */
  get count(): number {
    return this.history.count;
  }

  push(iq: Float32Array): void {
    const step = 2 * Math.round(PIECE_S * this.rateHz);
    for (let at = 0; at < iq.length; at += step) {
      const piece = iq.subarray(at, at + step);
      this.gate.push(piece, this.history.end);
      this.history.push(piece);
      this.advance();
    }
  }

  /** So many samples were missed, and the carrier's phase may have jumped. What was waiting is dealt with meanwhile. */
  skip(count: number): void {
    const step = Math.round(2 * PIECE_S * this.rateHz);
    let done = 0;
    do {
      const length = done < SETTLED_S * this.rateHz ? Math.min(step, count - done) : count - done;
      this.history.skip(length);
      this.gate.skipTo(this.history.end);
      this.advance();
      done += length;
    } while (done < count);
  }

  finish(): void {
    this.skip(Math.round(SETTLED_S * this.rateHz));
  }

  private advance(): void {
    const { history, gate } = this;
    if (!this.readCandidates() && gate.end === this.judgedTo) return;
    this.judgedTo = gate.end;
    do this.plan.advance(history.end - SLACK, (search) => this.search(search));
    while (this.readCandidates());
    this.tell();
  }

  /** False if it must be made again, once a strong burst in it is over and can be removed. */
  private search({ from, stretches }: Search): boolean {
    const { history } = this;
    if (history.heardShare(from, from + SEARCH_SAMPLES) === 0) return true;
    if (this.isHidden(from, SEARCH_SAMPLES)) return false;
    const excerpt = new Excerpt(history, from, SEARCH_SAMPLES, this.strongIn(from, SEARCH_SAMPLES));
    for (const peaks of codeSearch().search(excerpt.at(from), from, stretches)) {
      const promising = peaks.values().filter((peak) => isPromising(excerpt, peak));
      for (const peak of promising.take(MAX_TRIED)) {
        this.note(confirm(excerpt, peak));
        if (this.isHidden(from, SEARCH_SAMPLES)) return false;
      }
    }
    return true;
  }

  /** Whether a span holds a strong burst that cannot yet be removed. */
  private isHidden(from: number, count: number): boolean {
    return this.candidates.some(
      (each) => isStrong(each) && !each.found && !each.isSettled && overlaps(each.peak.start, from, count),
    );
  }

  private note(peak: CodePeak | null): void {
    if (!peak) return;
    const twin = this.candidates.find((other) => this.areOne(peak, other.peak));
    if (!twin) this.candidates.push({ peak, removed: 0 });
    else if (peak.score > twin.peak.score && !twin.found?.decoded && !twin.isSettled)
      Object.assign(twin, { peak, found: undefined });
    this.candidates.sort((a, b) => b.peak.score - a.peak.score);
  }

  /** The bursts to remove from a span, strongest first. */
  private strongIn(from: number, count: number, but?: Candidate): Timed[] {
    return this.candidates
      .flatMap((each) => (each !== but && isStrong(each) && each.found) || [])
      .filter(({ start }) => overlaps(start, from, count))
      .sort((a, b) => b.cn0DbHz - a.cn0DbHz)
      .slice(0, MAX_REMOVED);
  }

  /** Reads those that are over, and again those from which more can now be removed. Returns whether there were any. */
  private readCandidates(): boolean {
    const { history, gate } = this;
    let isAnyRead = false;
    for (const candidate of this.candidates) {
      const { peak, found, removed } = candidate;
      const end = peak.start + BURST_SAMPLES;
      if (candidate.isSettled || found?.decoded || history.end < end + SLACK) continue;
      const density = gate.densityOutside(peak.start, end);
      const others = this.strongIn(peak.start, BURST_SAMPLES, candidate);
      if ((density === null && history.end < end + NOISE_SAMPLES) || (found && others.length <= removed)) continue;
      const excerpt = new Excerpt(history, peak.start - SLACK, BURST_SAMPLES + 2 * SLACK, others);
      // A strong burst matches its own code at other delays too, and those go with it.
      const rest = others.length > 0 ? confirm(excerpt, peak) : peak;
      candidate.found = rest ? { ...rest, ...demodulate(excerpt, rest, density) } : undefined;
      if (!rest) candidate.isSettled = true;
      candidate.removed = others.length;
      isAnyRead = true;
    }
    return isAnyRead;
  }

  private tell(): void {
    const { end } = this.history;
    for (const candidate of this.candidates) {
      const { found, isSettled } = candidate;
      if (!found || isSettled) continue;
      const isHeld = end < found.start + BURST_SAMPLES + HELD_SAMPLES || this.isHidden(found.start, BURST_SAMPLES);
      if (isHeld && !found.decoded) continue;
      candidate.isSettled = true;
      this.gate.forget(found.start);
      this.onFound(found);
    }
    this.candidates = this.candidates.filter(({ peak }) => peak.start > end - REMEMBERED_SAMPLES);
  }

  /** A burst may be found again as its echo, or on the other side of a gap whose length the radio had to guess. */
  private areOne(one: CodePeak, other: CodePeak): boolean {
    if (one.selfTest !== other.selfTest || Math.abs(one.offsetHz - other.offsetHz) > SAME_CARRIER_HZ) return false;
    const broken = this.history.resumes(one.start, one.start + BURST_SAMPLES);
    return Math.abs(one.start - other.start) < (broken ? MAX_GAP_ERROR : MAX_ECHO_DELAY);
  }
}
