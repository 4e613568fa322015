import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Logbook } from "../log/logbook.ts";
import type { HomerEvent } from "../tracking/events.ts";

// A decoder that is being fed has told of an end within this.
const END_KNOWN_AFTER_S = 10;

/** Keeps a homer from others until it has outlasted a test. Of one that never does they hear nothing, not even its end. */
export class HeldHomers {
  private held: string[];
  /** By the uid of its first start: the latest start of each that is held, if that was heard in this run. */
  private readonly waiting = new Map<string, HomerEvent>();

  constructor(
    private readonly logbook: Logbook,
    private readonly afterS: () => number,
  ) {
    this.held = logbook.log.recall("homers held") ?? [];
  }

  holds(start: HomerEvent): boolean {
    return this.held.includes(start.uid);
  }

  take(event: HomerEvent): void {
    const { tracker } = this.logbook;
    const start = tracker.startOf(event);
    const current = [...tracker.homerStarts.values()].map((each) => each.event.uid);
    for (const uid of this.waiting.keys()) if (uid === start.uid || !current.includes(uid)) this.waiting.delete(uid);
    if (event.state === "off") return;
    if (!event.resumed && this.afterS() > 0)
      this.keep([...this.held.filter((uid) => current.includes(uid)), start.uid]);
    if (this.holds(start)) this.waiting.set(start.uid, event);
  }

  /** Lets go of those that have been heard for long enough, and of those whose end a deaf receiver could not tell. */
  release(receiver: ReceiverStatus | null): HomerEvent[] {
    const nowS = this.logbook.clock.monotonicS();
    return [...this.waiting].flatMap(([uid, latest]) => {
      const live = receiver?.homers.find(({ channelHz }) => channelHz === latest.channelHz);
      const lastedS = Math.max((live?.heardT ?? 0) - latest.heardT, nowS - latest.monotonicS - END_KNOWN_AFTER_S);
      if (lastedS < this.afterS()) return [];
      this.waiting.delete(uid);
      this.keep(this.held.filter((other) => other !== uid));
      return latest;
    });
  }

  private keep(held: string[]): void {
    this.held = held;
    this.logbook.log.remember("homers held", held);
  }
}
