import type { Log } from "../log/log.ts";
import type { LoggedEvent } from "../watch/events.ts";

/** The broker has acknowledged every event of ours up to this one. */
interface Cursor {
  id: number;
  uid: string;
}

const CURSOR_KEY = "mqtt cursor";

/** The queue for the broker. It is the log itself and a cursor, so whatever is logged is queued. */
export class Outbox {
  waiting: number;
  private cursor: Cursor | undefined;
  private savedId: number;
  /** What jumps the queue. */
  private urgent: LoggedEvent[] = [];
  /** Acknowledged ahead of the cursor. */
  private readonly done = new Set<number>();

  constructor(private readonly log: Log) {
    const cursor = log.recall<Cursor>(CURSOR_KEY);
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

  /** After an outage, what matters now goes first: each beacon's latest event and position, and the homer. */
  putLatestFirst(): void {
    const { log } = this;
    const newest = (filter: object): LoggedEvent[] => log.events({ ...this.unsent(), ...filter }, 1, "newest first");
    const states = log.beacons(this.unsent()).flatMap((beacon) => {
      const [latest] = newest({ beacon });
      return "lat" in latest && latest.lat !== null ? [latest] : [latest, ...newest({ beacon, located: true })];
    });
    const isDistress = (event: LoggedEvent): number => Number("category" in event && event.category === "distress");
    this.urgent = [...states.sort((a, b) => isDistress(b) - isDistress(a)), ...newest({ types: ["homer"] })];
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
    this.log.remember(CURSOR_KEY, this.cursor);
    this.savedId = this.cursor.id;
  }

  private unsent(): { afterId: number; own: true } {
    return { afterId: this.cursor?.id ?? 0, own: true };
  }
}
