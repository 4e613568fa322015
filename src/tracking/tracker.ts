import { collectGarbage, WALK_GAP_MS } from "../common/garbage.ts";
import { type Beacon, beaconOf, mostUrgentFirst } from "./beacon.ts";
import type { BeaconEvent, HomerEvent, LoggedEvent } from "./events.ts";
import { Hunts } from "./hunt/hunts.ts";
import { type Observation, observe } from "./observation.ts";
import { byOrder, type Ordered, ordered, orderOf } from "./order.ts";
import { FOLLOWERS, type Follower } from "./plugin.ts";
import { insert, laneOf, type Spell, spellOf } from "./spell.ts";
import { SpoiltBursts, type Unread } from "./unread.ts";

/** A tracker by the `uid` of the few events that it holds. */
export interface Digest {
  spells: { uids: string[]; count: number }[];
  others: string[];
}

function keepNewest<Key, Event extends LoggedEvent>(map: Map<Key, Ordered<Event>>, key: Key, event: Event): void {
  const [known, next] = [map.get(key), ordered(event)];
  if (!known || byOrder(known, next) < 0) map.set(key, next);
}

/** What a set of events amounts to, in whatever order they are given. Each is given once. */
export class Tracker {
  /** The latest change and the start of the latest activation of this station's homer on each channel. */
  readonly homers = new Map<number | null, Ordered<HomerEvent>>();
  readonly homerStarts = new Map<number | null, Ordered<HomerEvent>>();
  /** On each timeline: the latest event of another station, and the latest of its homers. */
  readonly stations = new Map<string, Ordered>();
  readonly stationHomers = new Map<string, Ordered<HomerEvent>>();
  readonly spoilt = new SpoiltBursts();
  readonly hunts = new Hunts();
  readonly followers: Follower[] = FOLLOWERS.map((Each) => new Each());
  private readonly lanes = new Map<string, Map<string, Spell[]>>();
  /** Worked out when asked for, and dropped at a beacon's next event. */
  private readonly known = new Map<string, Beacon>();
  private sorted: Beacon[] | null = null;
  private knownUnread: Unread[] | null = null;

  /** `history` gives a beacon's events up to and including one. It is needed only when that one cuts a spell in two. */
  constructor(private readonly history: (beaconId: string, through: LoggedEvent) => Iterable<LoggedEvent>) {}

  add(event: LoggedEvent): Observation | null {
    this.note(event);
    const observation = observe(event);
    if (!observation) return null;
    const lane = this.laneFor(observation);
    if (insert(lane, observation)) return observation;
    const all = [...this.history(observation.id, event)].flatMap((each) => observe(each) ?? []);
    lane.length = 0;
    for (const each of all.filter((other) => laneOf(other) === laneOf(observation)).sort(byOrder)) insert(lane, each);
    return observation;
  }

  beacon(id: string): Beacon | null {
    if (!this.known.has(id) && this.lanes.has(id)) {
      // A start works out a whole crowd at once, and what it keeps would be left scattered among its garbage.
      collectGarbage(WALK_GAP_MS);
      this.known.set(id, beaconOf(id, this.spellsOf(id)));
    }
    return this.known.get(id) ?? null;
  }

  /** Most urgent first. */
  beacons(): Beacon[] {
    this.sorted ??= mostUrgentFirst([...this.lanes.keys()].flatMap((id) => this.beacon(id) ?? []));
    return this.sorted;
  }

  latestHomers(): HomerEvent[] {
    return [...this.homers.values()].map(({ event }) => event);
  }

  /** The event that began a homer's activation. */
  startOf(latest: HomerEvent): HomerEvent {
    return this.homerStarts.get(latest.channelHz)?.event ?? latest;
  }

  unread(): Unread[] {
    this.knownUnread ??= this.spoilt.unread(this.beacons());
    return this.knownUnread;
  }

  /** The latest events of a beacon that this station heard, of any category, oldest first. */
  recentOf(id: string): BeaconEvent[] {
    const own = [...(this.lanes.get(id)?.values() ?? [])].flatMap((lane) => lane[lane.length - 1].kept);
    return own
      .filter(({ station }) => station === null)
      .sort(byOrder)
      .map(({ event }) => event);
  }

  digest(): Digest {
    const uidOf = ({ event }: Ordered): string => event.uid;
    const maps = [this.homers, this.homerStarts, this.stations, this.stationHomers];
    return {
      spells: [...this.lanes.keys()]
        .flatMap((id) => this.spellsOf(id))
        .map(({ first, kept, count }) => ({ uids: [...new Set([first, ...kept].map(uidOf))], count })),
      others: [
        ...maps.flatMap((map) => [...map.values()].map(uidOf)),
        ...this.spoilt.all().map(uidOf),
        ...[this.hunts, ...this.followers].flatMap((each) => each.events()).map(({ uid }) => uid),
      ],
    };
  }

  /** Makes an empty tracker what another was. `events` has all that the digest names. */
  restore({ spells, others }: Digest, events: ReadonlyMap<string, LoggedEvent>): void {
    const named = (uids: string[]): LoggedEvent[] => uids.flatMap((uid) => events.get(uid) ?? []);
    for (const event of named([...new Set(others)])) this.note(event);
    for (const { uids, count } of spells) {
      const observations = named(uids).flatMap((event) => observe(event) ?? []);
      this.laneFor(observations[0]).push(spellOf(observations, count));
    }
  }

  spellsOf(id: string): Spell[] {
    return [...(this.lanes.get(id)?.values() ?? [])].flat();
  }

  private laneFor(observation: Observation): Spell[] {
    const [id, key] = [observation.id, laneOf(observation)];
    this.known.delete(id);
    this.sorted = this.knownUnread = null;
    return this.lanes.getOrInsert(id, new Map()).getOrInsert(key, []);
  }

  private note(event: LoggedEvent): void {
    const { timeline } = orderOf(event);
    this.hunts.add(event);
    for (const follower of this.followers) follower.add(event);
    if (event.station !== undefined) {
      keepNewest(this.stations, timeline, event);
      if (event.type === "homer") keepNewest(this.stationHomers, timeline, event);
    } else if (event.type === "homer") {
      keepNewest(this.homers, event.channelHz, event);
      if (event.state === "on" && !event.resumed) keepNewest(this.homerStarts, event.channelHz, event);
    } else if (event.type === "unreadable" && !event.relayed) {
      this.spoilt.add(event);
      this.knownUnread = null;
    }
  }
}
