import type { BurstPlots } from "../check/figures.ts";
import type { Clock } from "../clock/clock.ts";
import { Listeners } from "../common/listeners.ts";
import { round } from "../common/numbers.ts";
import type { Position } from "../geo/position.ts";
import type { Log } from "../log/log.ts";
import type { ReceiverStatus, Report } from "../receiver/reports.ts";
import { beaconAlarmKey, pendingAlarms } from "../watch/alarms.ts";
import type { BeaconPicture } from "../watch/beacon-picture.ts";
import { beaconIdOf, type Happening, type LoggedEvent, type NewEvent, type Stamp } from "../watch/events.ts";
import { happeningOf } from "../watch/happening.ts";
import type { Now } from "../watch/moment.ts";
import { type Picture, pictureOf, pictureOfBeacon } from "../watch/picture.ts";
import type { Watch } from "../watch/watch.ts";
import { restoreWatch } from "./restore-watch.ts";

export interface StationOptions {
  log: Log;
  clock: Clock;
  drill?: boolean;
  /** Where the case stands now, if it knows. */
  position?: () => Position | null;
}

/** An event as another station sent it. */
export type RelayedEvent = Happening & Pick<Stamp, "uid" | "time" | "stationPosition" | "drill"> & { station: string };

/** Takes reports, commits them to the log, and only then announces them. */
export class Station {
  readonly log: Log;
  readonly clock: Clock;
  readonly drill: boolean;
  /** Each event, once it is in the log. */
  readonly onEvent = new Listeners<LoggedEvent>();
  /** Anything that changes the picture. */
  readonly onChange = new Listeners();
  private readonly boot: number;
  private readonly position: () => Position | null;
  private watch: Watch;
  private acknowledged: Set<string>;

  constructor({ log, clock, drill = false, position = () => null }: StationOptions) {
    this.log = log;
    this.clock = clock;
    this.drill = drill;
    this.position = position;
    this.boot = log.bootNumber(clock.bootKey);
    this.watch = restoreWatch(log, log.currentSearch);
    this.acknowledged = new Set(log.recall<string[]>(this.acknowledgedKey()));
  }

  now(): Now {
    const monotonicS = this.clock.monotonicS();
    return { boot: this.boot, monotonicS, utcMs: this.clock.utcMs(monotonicS) };
  }

  /** `originS` is the monotonic time at which the report's `t` was 0. */
  accept(report: Report, originS = 0, replayed = false): LoggedEvent {
    const monotonicS = round(originS + report.t, 4);
    const utcMs = this.clock.utcMs(monotonicS);
    const time = utcMs === null ? null : new Date(utcMs).toISOString();
    // A burst that is scanned twice is no second opinion on itself.
    const happening = happeningOf(
      report,
      (id) => this.watch.beacons.get(id)?.recent.filter((old) => time === null || old.time !== time) ?? [],
    );
    const position = this.position();
    const [event] = this.commit([
      {
        ...happening,
        time,
        uid: crypto.randomUUID(),
        boot: this.boot,
        monotonicS,
        ...(position && { stationPosition: { lat: position.lat, lon: position.lon } }),
        ...(this.drill && { drill: true }),
        ...(replayed && { replayed }),
      },
    ]);
    if (event.type === "burst" && "plots" in report && report.plots) {
      this.log.remember(`plots:${event.hexId}`, report.plots);
    }
    return event;
  }

  /** Logs other stations' events. Those seen before are left out of the result. */
  acceptRelayed(events: readonly RelayedEvent[]): LoggedEvent[] {
    const arrival = { boot: this.boot, monotonicS: round(this.clock.monotonicS(), 4) };
    return this.commit(events.map((event) => ({ ...event, ...arrival })));
  }

  /** Dates this boot's events, now that the clock has UTC. */
  dateEvents(): void {
    const powerOnUtcMs = this.clock.utcMs(0);
    if (powerOnUtcMs === null) return;
    this.log.dateBoot(this.boot, powerOnUtcMs);
    this.watch = restoreWatch(this.log, this.log.currentSearch);
    this.onChange.tell();
  }

  picture(receiver: ReceiverStatus | null): Picture {
    return pictureOf(this.watch, this.acknowledged, receiver, this.now());
  }

  /** One beacon, as the latest search that heard it has it. */
  beacon(id: string, receiver: ReceiverStatus | null): BeaconPicture | null {
    const [latest] = this.log.events({ beacon: id }, 1, "newest first");
    if (!latest) return null;
    const watch = latest.search === this.log.currentSearch ? this.watch : restoreWatch(this.log, latest.search);
    const track = watch.beacons.get(id);
    return track ? pictureOfBeacon(watch, track, receiver, this.now()) : null;
  }

  /** The plots of a beacon's latest measured burst. */
  plots(hexId: string): BurstPlots | null {
    return this.log.recall<BurstPlots>(`plots:${hexId}`) ?? null;
  }

  /** Silences the alarms that a screen was showing, and none that have come since. */
  acknowledge(keys: readonly string[]): void {
    for (const { key } of pendingAlarms(this.watch, this.acknowledged)) {
      if (keys.includes(key)) this.acknowledged.add(key);
    }
    this.saveAcknowledged();
    this.onChange.tell();
  }

  /** Clears the screen and deletes nothing. A homer that is still on stays in view. */
  startSearch(): void {
    const stillOn = [...this.watch.homers.values()].filter(({ latest }) => latest.state === "on");
    this.watch = restoreWatch(this.log, this.log.startSearch());
    for (const { latest } of stillOn) if (latest.boot === this.boot) this.watch.add(latest);
    this.acknowledged = new Set(pendingAlarms(this.watch, new Set()).map(({ key }) => key));
    this.onChange.tell();
  }

  private commit(events: readonly NewEvent[]): LoggedEvent[] {
    const logged = this.log.append(events);
    for (const event of logged) {
      const track = this.watch.beacons.get(beaconIdOf(event) ?? "");
      const keyBefore = track && beaconAlarmKey(track);
      this.watch.add(event);
      // A distress that resumes after its cancellation must alarm again.
      if (track && keyBefore && keyBefore !== beaconAlarmKey(track) && this.acknowledged.delete(keyBefore)) {
        this.saveAcknowledged();
      }
      this.onEvent.tell(event);
    }
    if (logged.length > 0) this.onChange.tell();
    return logged;
  }

  private acknowledgedKey(): string {
    return `acknowledged:${this.log.currentSearch}`;
  }

  private saveAcknowledged(): void {
    this.log.remember(this.acknowledgedKey(), [...this.acknowledged]);
  }
}
