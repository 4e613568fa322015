import { clamp } from "../common/numbers.ts";
import { durationS, type IqBlock } from "../dsp/samples.ts";
import { signalNamed } from "../signals/list.ts";
import { Lookout, type Sighted } from "./lookout.ts";
import { rangeOf, type SlicePlan, type Stream, slicesFor, type WatchedRange } from "./slice-plan.ts";
import type { SliceRunner } from "./slice-runner.ts";

interface Stray {
  range: WatchedRange;
  runner: SliceRunner;
  power: number;
  seenS: number;
}

// Bounds the work in a busy band. Those that hold a homer are not counted.
const MOST_STRAYS = 3;
// One gives way to a newcomer that is this many times stronger, or when it has been unseen for the first of these.
const STRONGER = 4;
const UNSEEN_S = { givesWay: 1, dropped: 4 };
// Leaves room for a crystal's error beyond the halfway point between two channels.
const SPAN_OVER_SPACING = 1.2;

const holdsHomer = ({ runner }: Stray): boolean => runner.listeners.some(({ decoder }) => decoder.homers?.().length);

/**
 * Channels that nobody asked for, opened while a strong signal is on them. A homer there is worth naming, and only
 * beside it can the copies that it leaves on the watched channels be known for what they are.
 */
export class Strays {
  private list: Stray[] = [];
  private readonly lookout: Lookout;
  /** Counts only the time in which this stream was heard, or a tuner was briefly away. */
  private nowS = 0;
  private endS = Infinity;

  static of(watched: readonly WatchedRange[], stream: Stream, open: (plan: SlicePlan) => SliceRunner): Strays[] {
    return [...Map.groupBy(watched, ({ signal }) => signal)].flatMap(([signal, ranges]) => {
      const spacingHz = signalNamed(signal).decoding.straySpacingHz;
      return spacingHz && stream.rateHz > 2 * spacingHz ? new Strays(ranges, spacingHz, stream, open) : [];
    });
  }

  private constructor(
    private readonly watched: readonly WatchedRange[],
    private readonly spacingHz: number,
    private readonly stream: Stream,
    private readonly open: (plan: SlicePlan) => SliceRunner,
  ) {
    this.lookout = new Lookout(stream.rateHz);
  }

  get runners(): SliceRunner[] {
    return this.list.map(({ runner }) => runner);
  }

  see(block: IqBlock): void {
    this.nowS += clamp(block.startS - this.endS, 0, UNSEEN_S.givesWay / 2) + durationS(block);
    this.endS = block.startS + durationS(block);
    for (const sighted of this.lookout.see(block).sort((a, b) => b.power - a.power)) this.note(sighted);
    for (const stray of this.list)
      if (this.nowS - stray.seenS > UNSEEN_S.dropped && !holdsHomer(stray)) this.drop(stray);
  }

  private note({ offsetHz, power }: Sighted): void {
    const { spacingHz, watched, nowS } = this;
    const holds = ({ lowHz, highHz }: WatchedRange): boolean => lowHz <= offsetHz && offsetHz <= highHz;
    if (watched.some(holds)) return;
    const known = this.list.find(({ range }) => holds(range));
    if (known) Object.assign(known, { power, seenS: nowS });
    if (known || !this.makeRoom(power)) return;
    const tunedHz = this.stream.centerHz ?? 0;
    const centerHz = spacingHz * Math.round((tunedHz + offsetHz) / spacingHz);
    const channel = { signal: watched[0].signal, centerHz, spanHz: SPAN_OVER_SPACING * spacingHz };
    const range: WatchedRange = { ...rangeOf(channel, tunedHz, this.stream.rateHz), stray: true };
    // What lies in a watched channel is that channel's.
    for (const { lowHz, highHz } of watched) {
      if (highHz < offsetHz) range.lowHz = Math.max(range.lowHz, highHz);
      else range.highHz = Math.min(range.highHz, lowHz);
    }
    const [plan] = slicesFor([range], this.stream.rateHz);
    this.list.push({ range, runner: this.open(plan), power, seenS: nowS });
  }

  private makeRoom(power: number): boolean {
    const spare = this.list.filter((stray) => !holdsHomer(stray)).sort((a, b) => a.power - b.power);
    if (spare.length < MOST_STRAYS) return true;
    const leaving = spare.find((each) => STRONGER * each.power < power || this.nowS - each.seenS > UNSEEN_S.givesWay);
    if (leaving) this.drop(leaving);
    return leaving !== undefined;
  }

  private drop(leaving: Stray): void {
    this.list = this.list.filter((each) => each !== leaving);
    for (const { decoder } of leaving.runner.listeners) decoder.retire?.();
  }
}
