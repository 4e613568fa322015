import type { Log } from "../../log/log.ts";
import type { Memos } from "../../log/memos.ts";
import { type Beacon, urgency } from "../../tracking/beacon.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import type { Tracker } from "../../tracking/tracker.ts";

/** The queue for the broker. It is the log itself and a cursor, so whatever is logged is queued. */
export class Outbox {
  waiting: number;
  private cursor: Memos["mqtt cursor"] | undefined;
  private savedId: number;
  /** What jumps the queue. */
  private urgent: LoggedEvent[] = [];
  /** Acknowledged ahead of the cursor. */
  private readonly done = new Set<number>();

  constructor(private readonly log: Log) {
    const cursor = log.recall("mqtt cursor");
    // A salvaged log may have lost the event and given its id to another. Repeats are harmless; gaps are not.
    const intact = cursor && log.events({ afterId: cursor.id - 1 }, 1)[0]?.uid === cursor.uid;
    this.cursor = intact ? cursor : undefined;
    this.savedId = this.cursor?.id ?? 0;
    this.waiting = log.count(this.unsent());
  }

  /** A new event of ours. While the link is up it goes ahead of any backlog. */
  add(event: LoggedEvent, linkUp: boolean): void {
    this.waiting++;
    if (linkUp) this.urgent.push(event);
  }

  /** After an outage, what matters now goes first: each beacon's foremost state and position, and the homers. */
  putLatestFirst(tracker: Tracker): void {
    const lastId = ({ recent }: Beacon): number => recent.at(-1)?.event.id ?? 0;
    const beacons = tracker.beacons().toSorted((a, b) => urgency(a) - urgency(b) || lastId(a) - lastId(b));
    const states = beacons.flatMap(({ recent }) => [recent.at(-1), recent.findLast(({ fix }) => fix)]);
    this.urgent = [...new Set([...states, ...tracker.homers.values()])].flatMap((state) => state?.event ?? []);
  }

  /** What to publish next. They stay in the log's queue until `acknowledge`. */
  take(limit: number): LoggedEvent[] {
    while (this.urgent.length > 0) {
      const batch = this.urgent.splice(0, limit).filter(({ id }) => id > (this.cursor?.id ?? 0) && !this.done.has(id));
      if (batch.length > 0) return batch;
    }
    for (;;) {
      const oldest = this.log.events(this.unsent(), limit);
      const batch = oldest.filter(({ id }) => !this.done.has(id));
      if (batch.length > 0 && batch[0] === oldest[0]) return batch;
      if (oldest.length === 0) return [];
      for (const { id, uid } of oldest) {
        if (!this.done.delete(id)) break;
        this.cursor = { id, uid };
      }
    }
  }

  acknowledge({ id }: LoggedEvent): void {
    this.done.add(id);
    this.waiting--;
  }

  /** Writes the cursor down. What was acknowledged since the last save is sent again after a power cut. */
  save(): void {
    if (!this.cursor || this.cursor.id === this.savedId) return;
    this.log.remember("mqtt cursor", this.cursor);
    this.savedId = this.cursor.id;
  }

  private unsent(): { afterId: number; own: true } {
    return { afterId: this.cursor?.id ?? 0, own: true };
  }
}
