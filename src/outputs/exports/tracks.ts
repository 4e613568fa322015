import type { Fix, Position } from "../../common/position.ts";
import type { EventFilter } from "../../log/event-rows.ts";
import type { Log } from "../../log/log.ts";
import { trackerOver } from "../../log/tracked-search.ts";
import { includes } from "../../tracking/activation.ts";
import type { BeaconEvent } from "../../tracking/events.ts";
import { beaconIdOf, fixOf, NAMED_TYPES } from "../../tracking/observation.ts";
import { laneOf } from "../../tracking/spell.ts";
import type { Tracker } from "../../tracking/tracker.ts";
import type { ExportSource } from "../describe.ts";

interface TrackPoint extends Position {
  utcMs: number | null;
  withinDeg: number;
  /** Its place in its lane. */
  atS: number;
}

/** The way that one activation of a beacon went, or one ship. */
export interface Track {
  latest: BeaconEvent;
  points: TrackPoint[];
}

// Any further senders are read again, one at a time, so that a crowd takes no more memory than these. A beacon keeps
// many events in its tracker, and a ship only its latest.
const MOST_FOLLOWED = { beacons: 50, ships: 200 };

/** The finest positions only, since a coarse one among them would look like a leap. */
function lineOf(latest: BeaconEvent, all: TrackPoint[]): Track[] {
  const finestDeg = all.reduce((least, { withinDeg }) => Math.min(least, withinDeg), Infinity);
  const points = all.filter(({ withinDeg }) => withinDeg === finestDeg);
  if (points.every(({ utcMs }) => utcMs !== null)) points.sort((a, b) => (a.utcMs ?? 0) - (b.utcMs ?? 0));
  return points.length > 1 ? [{ latest, points }] : [];
}

/** The messages of one beacon or ship, as tracks. */
class Sender {
  private latest: BeaconEvent | null = null;
  /** By lane; a ship has one with no name. */
  private readonly points = new Map<string, TrackPoint[]>();

  constructor(
    private readonly id: string,
    private readonly tracker: Tracker,
  ) {}

  add(event: BeaconEvent): Fix | null {
    this.latest = event;
    const observation = this.tracker.add(event);
    const fix = observation ? observation.fix : fixOf(event);
    if (!fix) return null;
    const lane = observation ? laneOf(observation) : "";
    const utcMs = event.time === null ? null : Date.parse(event.time);
    const atS = observation?.order.atS ?? 0;
    this.points.getOrInsert(lane, []).push({ lat: fix.lat, lon: fix.lon, utcMs, withinDeg: fix.withinDeg, atS });
    return fix;
  }

  *lines(): Generator<Track> {
    const { latest, points } = this;
    if (latest) yield* lineOf(latest, points.get("") ?? []);
    for (const activation of this.tracker.beacon(this.id)?.activations ?? []) {
      const lanes = new Set(activation.spells.map(({ first }) => laneOf(first)));
      const own = [...lanes].flatMap((lane) =>
        (points.get(lane) ?? []).filter(({ atS }) => includes(activation, [lane, atS])).sort((a, b) => a.atS - b.atS),
      );
      yield* lineOf(activation.latest.event, own);
    }
  }
}

/** Walks through the events that may carry a position, and then gives their tracks. */
export class Tracks {
  private readonly log: Log;
  private readonly filter: EventFilter;
  private readonly followed = new Map<string, Sender>();
  /** By sender, in the order first heard. */
  private readonly fixCounts = new Map<string, number>();
  private readonly unlocatedUids: string[] = [];

  constructor({ log, filter }: ExportSource) {
    this.log = log;
    this.filter = { ...filter, types: NAMED_TYPES.filter((type) => filter.types?.includes(type) ?? true) };
  }

  *events(): Generator<{ event: BeaconEvent; fix: Fix | null }> {
    const { followed, fixCounts } = this;
    const [tracker, room] = [trackerOver(this.log, this.filter), { ...MOST_FOLLOWED }];
    for (const event of this.log.each(this.filter) as Iterable<BeaconEvent>) {
      const id = beaconIdOf(event) as string;
      if (!fixCounts.has(id) && room[event.category ? "beacons" : "ships"]-- > 0)
        followed.set(id, new Sender(id, tracker));
      const fix = followed.get(id)?.add(event) ?? fixOf(event);
      fixCounts.set(id, (fixCounts.get(id) ?? 0) + Number(fix !== null));
      if (!fix) this.unlocatedUids.push(event.uid);
      yield { event, fix };
    }
  }

  /** Those with enough points for a line. A null only lets a caller pause. */
  *lines(): Generator<Track | null> {
    for (const [id, fixCount] of this.fixCounts) {
      if (fixCount < 2) continue;
      const sender = this.followed.get(id) ?? new Sender(id, trackerOver(this.log, this.filter));
      for (const event of this.followed.has(id) ? [] : this.log.each({ ...this.filter, beacon: id })) {
        sender.add(event as BeaconEvent);
        yield null;
      }
      yield* sender.lines();
      this.followed.delete(id);
    }
    this.followed.clear();
  }

  /** The events of the walk that had no position. They are read again, since there may be too many to hold. */
  unlocated(): Generator<BeaconEvent> {
    return this.log.named(this.unlocatedUids) as Generator<BeaconEvent>;
  }
}
