import { TICK_MS } from "../../signals/sarp/frame.ts";
import { URGENCY } from "../../tracking/beacon.ts";
import type { EventOf, LoggedEvent } from "../../tracking/events.ts";
import { isRepeated, type Origin, originOf, type RepeatedMessage } from "../../tracking/observation.ts";
import { areOnePass, utcOfTick } from "./counter.ts";
import { arrivalMs, type DopplerEvent, isNewer, isStored, type Sighting, sightingOf } from "./sighting.ts";

interface Kept {
  /** The newest of each kind in each few hours. */
  messages: Map<string, RepeatedMessage>;
  solved: DopplerEvent[];
  /** Worked out when asked for. */
  sighting: Omit<Sighting, "storedS"> | null;
}

const SPAN_MS = 6 * 3_600_000;
const MOST = { beacons: 1000, messages: 16, passes: 8 };

function keepLatest<Event extends LoggedEvent>(map: Map<Origin, Event>, event: Event): void {
  if (event.id > (map.get(originOf(event))?.id ?? -1)) map.set(originOf(event), event);
}

/** What a set of events says of the beacons that satellites have heard. It holds a few for each. */
export class Sightings {
  private readonly beacons = new Map<string, Kept>();
  private readonly datings = new Map<Origin, EventOf<"counter">>();
  private readonly lives = new Map<Origin, EventOf<"downlink">>();
  private sorted: Sighting[] | null = null;

  add(event: LoggedEvent): void {
    if (event.type === "counter") {
      keepLatest(this.datings, event);
      for (const kept of this.beacons.values()) kept.sighting = null;
      this.sorted = null;
    } else if (event.type === "doppler") {
      const kept = this.keptFor(event);
      const rival = kept.solved.find(({ tick }) => areOnePass(tick, event.tick));
      // Of two stations' solutions the fuller stands. One station's later word replaces its earlier.
      const isFuller = rival && rival.station !== event.station ? event.bursts - rival.bursts : 0;
      if (rival && (isFuller || event.id - rival.id) < 0) return;
      const tcaMs = ({ pass }: DopplerEvent): number => Date.parse(pass?.tca ?? "") || 0;
      const others = kept.solved.filter((each) => each !== rival);
      kept.solved = [...others, event].sort((a, b) => tcaMs(a) - tcaMs(b)).slice(-MOST.passes);
    } else if (isRepeated(event)) {
      if (event.type === "downlink" && event.live) keepLatest(this.lives, event);
      const { messages } = this.keptFor(event);
      const { type, category, resolutionDeg, boot } = event;
      const kind = [type, category, resolutionDeg, Math.floor(arrivalMs(event) / SPAN_MS) || boot].join();
      const rival = messages.get(kind);
      if (!rival || isNewer(event, rival)) messages.set(kind, event);
      if (messages.size > MOST.messages) messages.delete(messages.keys().next().value as string);
    }
  }

  /** All that it holds, in the order of the log. */
  events(): LoggedEvent[] {
    const ofBeacons = [...this.beacons.values()].flatMap(({ messages, solved }) => [...messages.values(), ...solved]);
    return [...new Set([...this.datings.values(), ...this.lives.values(), ...ofBeacons])].sort((a, b) => a.id - b.id);
  }

  /** The most urgent first, and then the latest to change. */
  all(): Sighting[] {
    const urgency = ({ category, origin }: Sighting): number =>
      2 * URGENCY.indexOf(category) + Number(origin !== "real");
    this.sorted ??= [...this.beacons.values()]
      .flatMap((kept) => {
        const messages = [...kept.messages.values()];
        if (messages.length === 0) return [];
        kept.sighting ??= sightingOf(messages, kept.solved, this.datings.has(originOf(messages[0])));
        const { latest, located } = kept.sighting;
        return {
          ...kept.sighting,
          storedS: { latest: this.storedS(latest), located: located && this.storedS(located) },
        };
      })
      .sort((a, b) => urgency(a) - urgency(b) || b.changed.id - a.changed.id);
    return this.sorted;
  }

  /** By the counter's date or, roughly, by a live message. */
  private storedS(message: RepeatedMessage): number | null {
    if (message.type !== "downlink" || !isStored(message)) return 0;
    const [dating, live] = [this.datings.get(originOf(message)), this.lives.get(originOf(message))];
    const since = (zeroMs: number, nowMs: number): number | null =>
      Number.isNaN(zeroMs + nowMs) ? null : Math.max(0, nowMs - utcOfTick(zeroMs, message.tick, nowMs)) / 1000;
    if (dating && message.time !== null && !message.replayed) return since(Date.parse(dating.zero), arrivalMs(message));
    if (!live) return null;
    const isOneRun = live.boot === message.boot && live.station === message.station;
    const [liveMs, nowMs] = [live, message].map((each) => (isOneRun ? 1000 * each.monotonicS : arrivalMs(each)));
    return since(liveMs - live.tick * TICK_MS, nowMs);
  }

  private keptFor(event: RepeatedMessage | DopplerEvent): Kept {
    const key = `${originOf(event)} ${event.hexId}`;
    const kept = this.beacons.get(key) ?? { messages: new Map(), solved: [], sighting: null };
    kept.sighting = this.sorted = null;
    this.beacons.delete(key);
    if (this.beacons.size >= MOST.beacons) this.forgetOne();
    this.beacons.set(key, kept);
    return kept;
  }

  /** The longest unheard, and a distress last of all. */
  private forgetOne(): void {
    const oldestFirst = [...this.beacons];
    const isQuiet = ({ messages }: Kept): boolean =>
      [...messages.values()].every(({ category }) => category !== "distress");
    this.beacons.delete((oldestFirst.find(([, kept]) => isQuiet(kept)) ?? oldestFirst[0])[0]);
  }
}
