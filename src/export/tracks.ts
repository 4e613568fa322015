import type { Position } from "../geo/position.ts";
import { beaconIdOf, type Fix, fixOf } from "../watch/events.ts";
import { SIGHTING_TYPES, type Sighting } from "./describe.ts";
import type { ExportSource } from "./source.ts";

export interface TrackPoint extends Position {
  utcMs: number | null;
}

/** One beacon's part of the history. */
export interface Track {
  latest: Sighting;
  count: number;
  /** Its finest positions only: a coarse one among them would look like a leap. */
  points: TrackPoint[];
  resolutionDeg: number;
}

/** Walks the sightings once, and gathers each beacon's track on the way. */
export class Tracks {
  private readonly byBeacon = new Map<string | null, Track>();

  *sightings({ log, filter }: ExportSource): Generator<{ event: Sighting; fix: Fix | null }> {
    const types = SIGHTING_TYPES.filter((type) => filter.types?.includes(type) ?? true);
    for (const event of log.each({ ...filter, types }) as Iterable<Sighting>) {
      const fix = fixOf(event);
      this.add(event, fix);
      yield { event, fix };
    }
  }

  /** Those with enough points for a line, each in order of time. */
  *lines(): Generator<Track> {
    for (const track of this.byBeacon.values()) {
      if (track.points.every(({ utcMs }) => utcMs !== null))
        track.points.sort((a, b) => (a.utcMs ?? 0) - (b.utcMs ?? 0));
      if (track.points.length > 1) yield track;
    }
  }

  unlocated(): Track[] {
    return [...this.byBeacon.values()].filter(({ points }) => points.length === 0);
  }

  private add(event: Sighting, fix: Fix | null): void {
    const id = beaconIdOf(event);
    const track = this.byBeacon.get(id) ?? { latest: event, count: 0, points: [], resolutionDeg: Infinity };
    this.byBeacon.set(id, track);
    track.latest = event;
    track.count++;
    if (!fix || fix.resolutionDeg > track.resolutionDeg) return;
    if (fix.resolutionDeg < track.resolutionDeg) Object.assign(track, { points: [], resolutionDeg: fix.resolutionDeg });
    track.points.push({ lat: fix.lat, lon: fix.lon, utcMs: event.time === null ? null : Date.parse(event.time) });
  }
}
