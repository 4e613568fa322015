import { BeaconTrack } from "./beacon-track.ts";
import { beaconIdOf, type EventOf, isBeaconEvent, type LoggedEvent } from "./events.ts";
import { supersedes } from "./moment.ts";

/** The latest start and the latest change of the homer on one channel. */
export interface HomerTrack {
  channelHz: number | null;
  start: EventOf<"homer"> | null;
  latest: EventOf<"homer">;
}

/** What has been heard in this search. It is a pure function of the events that it is given. */
export class Watch {
  readonly beacons = new Map<string, BeaconTrack>();
  readonly homers = new Map<number | null, HomerTrack>();
  /** The latest signal event of each other station. */
  readonly stations = new Map<string, LoggedEvent>();
  /** The latest homer event of each other station. */
  readonly stationHomers = new Map<string, EventOf<"homer">>();
  latestUnreadable: EventOf<"unreadable"> | null = null;

  add(event: LoggedEvent): void {
    const { station } = event;
    if (station !== undefined && supersedes(event, this.stations.get(station) ?? event)) {
      this.stations.set(station, event);
    }
    if (isBeaconEvent(event)) {
      const id = beaconIdOf(event) as string;
      const track = this.beacons.get(id) ?? new BeaconTrack(id, event);
      this.beacons.set(id, track);
      track.add(event);
    } else if (event.type === "homer") this.addHomer(event);
    else if (event.type === "unreadable" && station === undefined) this.latestUnreadable = event;
  }

  /** The same unit's other identities: an EPIRB's AIS number, or an AIS device's 406 MHz ID. */
  linksOf(track: BeaconTrack): string[] {
    return [...this.beacons.values()]
      .filter((other) => isSameUnit(track, other) || isSameUnit(other, track))
      .map((other) => other.id);
  }

  private addHomer(event: EventOf<"homer">): void {
    if (event.station !== undefined) {
      if (supersedes(event, this.stationHomers.get(event.station) ?? event))
        this.stationHomers.set(event.station, event);
      return;
    }
    const start = event.state === "on" ? event : (this.homers.get(event.channelHz)?.start ?? null);
    this.homers.set(event.channelHz, { channelHz: event.channelHz, start, latest: event });
  }
}

function isSameUnit(device: BeaconTrack, beacon: BeaconTrack): boolean {
  if (device.latest.type !== "ais" || beacon.latest.type !== "burst") return false;
  if (device.linkedHexId !== null) return beacon.id.startsWith(device.linkedHexId);
  // T.018 bits 124-137 carry the last four digits of the beacon's own 974xxyyyy.
  return device.id.startsWith("974") && beacon.latest.fields.aisLast4 === Number(device.id.slice(-4));
}
