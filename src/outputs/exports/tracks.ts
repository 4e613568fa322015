import type { Fix, Position } from "../../common/position.ts";
import { PAGE_EVENTS } from "../../log/tables.ts";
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

interface Sender {
  latest: BeaconEvent;
  /** By lane; a ship has one with no name. */
  points: Map<string, TrackPoint[]>;
}

/** The finest positions only, since a coarse one among them would look like a leap. */
function lineOf(latest: BeaconEvent, all: TrackPoint[]): Track[] {
  const finestDeg = all.reduce((least, { withinDeg }) => Math.min(least, withinDeg), Infinity);
  const points = all.filter(({ withinDeg }) => withinDeg === finestDeg);
  if (points.every(({ utcMs }) => utcMs !== null)) points.sort((a, b) => (a.utcMs ?? 0) - (b.utcMs ?? 0));
  return points.length > 1 ? [{ latest, points }] : [];
}

/** Walks once through the events that may carry a position, and gathers the tracks on the way. */
export class Tracks {
  private readonly tracker: Tracker;
  private readonly heard = new Map<string, Sender>();
  private readonly unlocatedUids: string[] = [];

  constructor(private readonly source: ExportSource) {
    this.tracker = trackerOver(source.log, source.filter);
  }

  *events(): Generator<{ event: BeaconEvent; fix: Fix | null }> {
    const { log, filter } = this.source;
    const types = NAMED_TYPES.filter((type) => filter.types?.includes(type) ?? true);
    for (const event of log.each({ ...filter, types }) as Iterable<BeaconEvent>) yield { event, fix: this.add(event) };
  }

  /** Those with enough points for a line. */
  *lines(): Generator<Track> {
    for (const [id, { latest, points }] of this.heard) {
      yield* lineOf(latest, points.get("") ?? []);
      for (const activation of this.tracker.beacon(id)?.activations ?? []) {
        const lanes = new Set(activation.spells.map(({ first }) => laneOf(first)));
        const own = [...lanes].flatMap((lane) =>
          (points.get(lane) ?? []).filter(({ atS }) => includes(activation, [lane, atS])).sort((a, b) => a.atS - b.atS),
        );
        yield* lineOf(activation.latest.event, own);
      }
    }
  }

  /** The events of the walk that had no position. They are read again, since there may be too many to hold. */
  *unlocated(): Generator<BeaconEvent> {
    for (let from = 0; from < this.unlocatedUids.length; from += PAGE_EVENTS) {
      const uids = this.unlocatedUids.slice(from, from + PAGE_EVENTS);
      yield* this.source.log.events({ uids }, uids.length) as BeaconEvent[];
    }
  }

  private add(event: BeaconEvent): Fix | null {
    const observation = this.tracker.add(event);
    const id = observation?.id ?? (beaconIdOf(event) as string);
    const { points = new Map<string, TrackPoint[]>() } = this.heard.get(id) ?? {};
    this.heard.set(id, { latest: event, points });
    const fix = observation ? observation.fix : fixOf(event);
    if (!fix) {
      this.unlocatedUids.push(event.uid);
      return null;
    }
    const lane = observation ? laneOf(observation) : "";
    const utcMs = event.time === null ? null : Date.parse(event.time);
    const atS = observation?.order.atS ?? 0;
    points.getOrInsert(lane, []).push({ lat: fix.lat, lon: fix.lon, utcMs, withinDeg: fix.withinDeg, atS });
    return fix;
  }
}
