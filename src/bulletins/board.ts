import type { Logbook } from "../log/logbook.ts";
import { type Bulletin, utcMsOf } from "../signals/cubesat/bulletin/bulletin.ts";
import { fromFile } from "../signals/cubesat/events.ts";
import type { EventOf } from "../tracking/events.ts";
import { type BulletinState, endsNothing, keyOf, stateOf } from "./standing.ts";

export interface Posted {
  key: string;
  /** Its latest hearing. */
  event: EventOf<"bulletin">;
  state: BulletinState | "cleared";
  endsNothing: boolean;
}

const MOST_BULLETINS = 200;

/** A station's latest bulletins, each once. Nothing is read from the log until a page asks. */
export class BulletinBoard {
  private static readonly byLogbook = new WeakMap<Logbook, BulletinBoard>();
  private readonly events = new Map<string, EventOf<"bulletin">>();
  private readThroughId = 0;

  static of(logbook: Logbook): BulletinBoard {
    return BulletinBoard.byLogbook.getOrInsertComputed(logbook, () => new BulletinBoard(logbook));
  }

  private constructor(private readonly logbook: Logbook) {
    const forget = (): void => {
      this.events.clear();
      this.readThroughId = 0;
    };
    logbook.log.onFirstRead.add(forget);
    logbook.onSearchResume.add(forget);
  }

  /** The latest heard comes first. */
  list(): Posted[] {
    this.catchUp();
    const { utcMs } = this.logbook.now();
    const all = [...this.events.values()];
    return [...this.events].reverse().map(([key, event]) => {
      const state = stateOf(event, all, utcMs);
      // A new search does not end a storm, but something must end what never expires.
      const isEndless = event.info.every(({ expires, ends }) => utcMsOf(ends ?? expires, "Z") === null);
      const isCleared = state === "in force" && isEndless && event.search !== this.logbook.log.currentSearch;
      return { key, event, state: isCleared ? "cleared" : state, endsNothing: endsNothing(event, all) };
    });
  }

  /** Logs one that came as a file, and says how it stands. */
  add(bulletin: Bulletin): Posted {
    const { logbook } = this;
    const key = keyOf(logbook.accept(fromFile(bulletin), logbook.clock.monotonicS()) as Posted["event"]);
    return this.list().find((posted) => posted.key === key) as Posted;
  }

  private catchUp(): void {
    const { log } = this.logbook;
    const searches = log.searches().map(({ id }) => id);
    for (const event of log.each({ searches, types: ["bulletin"], afterId: this.readThroughId })) {
      if (event.type !== "bulletin") continue;
      const key = keyOf(event);
      this.events.delete(key);
      this.events.set(key, event);
      if (this.events.size > MOST_BULLETINS) this.events.delete(this.events.keys().next().value as string);
      this.readThroughId = event.id;
    }
  }
}
