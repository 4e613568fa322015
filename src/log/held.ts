import type { LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { ORDINARY_SHIP } from "./event-rows.ts";
import { openInMemory } from "./open.ts";
import { PAGE_EVENTS, Tables } from "./tables.ts";

// About 100 MB. Only ordinary ships come fast enough to pass it.
const MOST_EVENTS = 100_000;

/** What waits in memory for the disk, in tables like the disk's, so that the same queries find it. */
export class Held extends Tables {
  /** Dates for events that are already on the disk. */
  private readonly powerOnUtcMs = new Map<number, number>();

  constructor() {
    super(openInMemory());
  }

  override dateBoot(boot: number, powerOnUtcMs: number): void {
    super.dateBoot(boot, powerOnUtcMs);
    this.powerOnUtcMs.set(boot, powerOnUtcMs);
  }

  /** An event from the disk, with the date that waits here for it. */
  dated(event: LoggedEvent): LoggedEvent {
    const powerOnUtcMs = event.station === undefined ? this.powerOnUtcMs.get(event.boot) : undefined;
    if (powerOnUtcMs === undefined) return event;
    return { ...event, time: isoTime(Math.round(powerOnUtcMs + 1000 * event.monotonicS)) };
  }

  limitSize(): void {
    const excess = this.count({}) - MOST_EVENTS;
    const oldest = `SELECT id FROM events WHERE ${ORDINARY_SHIP} ORDER BY id LIMIT ?`;
    if (excess > 0) this.db.run(`DELETE FROM events WHERE id IN (${oldest})`, [excess]);
  }

  /** Takes in all of a log whose file has been deleted or replaced. */
  copyFrom(disk: Tables): void {
    copyNotes(disk, this, false);
    for (const event of disk.each({})) this.insert(event);
  }

  /**
   * For what was held before the log could be read at all, and so was numbered from 1: moves its events and searches on to
   * follow the disk's, and drops its memos, which were made in ignorance. Gives how far the searches moved.
   */
  follow(disk: Tables): number {
    const known = disk.searches().map(({ id }) => id);
    const shift = Math.max(1, ...known) - 1;
    const [events, searches, lastId] = [this.events({}, -1), this.searches(), disk.lastId()];
    this.db.run("DELETE FROM events; DELETE FROM searches; DELETE FROM memos");
    for (const { id, ...record } of searches) if (!known.includes(id + shift)) this.putSearch(id + shift, record);
    for (const event of events) this.insert({ ...event, id: event.id + lastId, search: event.search + shift });
    return shift;
  }

  /** Moves everything to the disk in batches, so that a little free space is not wasted. If it throws, the rest stays. */
  moveTo(disk: Tables, overwrite: boolean): void {
    disk.atomically(() => copyNotes(this, disk, overwrite));
    for (let batch = this.events({}, PAGE_EVENTS); batch.length > 0; batch = this.events({}, PAGE_EVENTS)) {
      disk.atomically(() => {
        // An id changes only if another program took it meanwhile.
        for (const event of batch) if (!disk.insert(event)) disk.append([event], event.search, this.lastId());
      });
      this.db.run("DELETE FROM events WHERE id <= ?", [batch[batch.length - 1].id]);
    }
    for (const [boot, powerOnUtcMs] of this.powerOnUtcMs) disk.dateBoot(boot, powerOnUtcMs);
  }
}

function copyNotes(from: Tables, to: Tables, overwrite: boolean): void {
  for (const [number, key] of from.boots()) to.putBoot(number, key);
  const known = new Set(to.searches().map(({ id }) => id));
  for (const { id, ...record } of from.searches()) if (overwrite || !known.has(id)) to.putSearch(id, record);
  for (const key of from.memoKeys()) if (overwrite || to.recall(key) === undefined) to.remember(key, from.recall(key));
}
