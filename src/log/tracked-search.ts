import type { LoggedEvent } from "../tracking/events.ts";
import { Tracker } from "../tracking/tracker.ts";
import type { EventFilter } from "./event-rows.ts";
import type { Log } from "./log.ts";

// So a start reads at most this many events again.
const DIGEST_EVERY_EVENTS = 500;

/** For events that come from the log in its order, all of them within `filter`. */
export function trackerOver(log: Log, filter: EventFilter): Tracker {
  return new Tracker((beacon, through) => log.each({ ...filter, beacon, beforeId: through.id + 1 }));
}

/** Lets a new search show events of the one before, such as the start of a homer that is still on. */
export function carryInto(log: Log, search: number, events: readonly LoggedEvent[]): void {
  const uids = events.map(({ uid }) => uid);
  if (uids.length > 0) log.remember(`carried:${search}`, uids);
}

export const carriedInto = (log: Log, search: number): string[] => log.recall(`carried:${search}`) ?? [];

/** The tracker of one search, brought up to the log without reading every event, and kept so. */
export class TrackedSearch {
  readonly tracker: Tracker;
  private events: number;
  private throughId: number;
  private digested = 0;

  constructor(
    private readonly log: Log,
    readonly search: number,
  ) {
    this.tracker = trackerOver(log, { search });
    const { count, firstId, lastId } = log.extent(search);
    [this.events, this.throughId] = [count, lastId];
    const afterId = this.restore() ?? firstId - 1;
    for (const event of log.each({ search, afterId, beforeId: lastId + 1, noShips: true })) this.tracker.add(event);
    for (const event of log.named(carriedInto(log, search))) this.tracker.add(event);
    this.save();
  }

  /** Events that have just been committed together. */
  add(events: readonly LoggedEvent[]): void {
    for (const event of events) this.tracker.add(event);
    this.events += events.length;
    this.throughId = events.at(-1)?.id ?? this.throughId;
    this.save();
  }

  /** Gives the id up to which the digest has done the work. A salvage, or a scan into the same log, may have spoilt it. */
  private restore(): number | null {
    const saved = this.log.recall(`digest 1:${this.search}`);
    if (!saved || this.log.extent(this.search, saved.throughId).count !== saved.events) return null;
    const uids = [...new Set([...saved.others, ...saved.spells.flatMap((spell) => spell.uids)])];
    const events = new Map(this.log.named(uids).map((event) => [event.uid, event]));
    if (events.size < uids.length) return null;
    this.tracker.restore(saved, events);
    this.digested = saved.events;
    return saved.throughId;
  }

  private save(): void {
    const { log, events, throughId } = this;
    // A held event's id and search may yet change.
    if (events - this.digested < DIGEST_EVERY_EVENTS || log.mode === "read" || log.holding) return;
    log.remember(`digest 1:${this.search}`, { ...this.tracker.digest(), events, throughId });
    this.digested = events;
  }
}
