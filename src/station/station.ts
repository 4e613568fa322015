import { type Coded, coded } from "../common/coded.ts";
import { isLive } from "../common/place.ts";
import type { Position } from "../common/position.ts";
import { Subscribers } from "../common/subscribers.ts";
import { Warnings } from "../common/warnings.ts";
import { destinationOf } from "../log/destination.ts";
import type { Log } from "../log/log.ts";
import { Logbook } from "../log/logbook.ts";
import { stationName } from "../log/own-name.ts";
import { Sharing } from "../outputs/sharing.ts";
import { callSignsIn } from "../outputs/systems/caltopo.ts";
import { parseRadioSpec } from "../radio/spec.ts";
import { LiveSettings } from "../settings/live-settings.ts";
import { DEFAULT_SETTINGS, type Settings } from "../settings/settings.ts";
import { loudestFirst } from "../tracking/alarms.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { observe } from "../tracking/observation.ts";
import type { Start } from "../tracking/score/score.ts";
import { hotspotAddress } from "./appliance/hotspot-link.ts";
import type { Clock } from "./clock/clock.ts";
import { Deafness } from "./deafness.ts";
import { Drill } from "./drill/drill.ts";
import type { Viewer } from "./drill/practice.ts";
import { Herald } from "./herald.ts";
import { Watchers } from "./hunt/watchers.ts";
import type { StartReceiver } from "./reception.ts";
import { Reception } from "./reception.ts";
import { regionFile } from "./region-files.ts";
import type { Status } from "./status.ts";
import { withVerdicts } from "./verdicts.ts";
import { type OwnPosition, Whereabouts } from "./whereabouts.ts";

export interface StationOptions {
  log: Log;
  clock: Clock;
  settings: Settings;
  startReceiver: StartReceiver;
  /** The whole run is a drill, and `log` is the drill's. */
  drill?: boolean;
  /** The monotonic time that "time to first detection" counts from. */
  switchedOnS?: number;
  /** The wait before an output's server that has failed is tried again. */
  retryMs?: number;
}

/** Whatever the settings say, simulated signals reach only a drill's log, and real ones never do. */
function withRadiosFor(isDrill: boolean, settings: Settings): Settings {
  const radios = settings.radios.filter((spec) => (parseRadioSpec(spec).kind === "drill") === isDrill);
  return { ...settings, radios: radios.length === 0 && !isDrill ? DEFAULT_SETTINGS.radios : radios };
}

const LOOK_EVERY_MS = 250;

/** One running SAFE-T. It joins its parts, each of which owns its own state, into one `Status`. */
export class Station {
  readonly clock: Clock;
  readonly settings: LiveSettings;
  readonly whereabouts: Whereabouts;
  readonly warnings = new Warnings();
  /** What the radios feed, whatever the screen shows. */
  readonly real: Reception;
  readonly drill: Drill;
  readonly sharing: Sharing;
  private readonly deafness: Deafness;
  private readonly herald: Herald;
  private readonly looking = setInterval(() => this.look(), LOOK_EVERY_MS).unref();
  readonly watchers = new Watchers(() => [...new Set([this.shown, this.real])].map(({ receiver }) => receiver));
  /** Anything on the screen has changed, other than by the passing of time. */
  readonly onChange = new Subscribers();
  /** Monotonic time of the first homer or beacon that the radios heard. */
  private firstDetectionS: number | null = null;

  constructor(private readonly options: StationOptions) {
    const { log, clock, settings, drill = false, switchedOnS: atS = 0, retryMs } = options;
    this.clock = clock;
    this.settings = new LiveSettings(settings);
    this.whereabouts = new Whereabouts(this.settings, clock, log);
    this.drill = new Drill(
      {
        real: () => this.real,
        position: () => this.whereabouts.position,
        nowS: () => clock.monotonicS(),
        open: (drillLog) =>
          this.open(drillLog, true, { of: "drill", atS: clock.monotonicS() }, { captureMegabytes: 0 }),
        onSwitch: () => {
          this.watchers.ask();
          this.onChange.tell();
        },
      },
      drill ? settings.radios.map(parseRadioSpec).find((spec) => spec.kind === "drill") : undefined,
    );
    this.real = this.open(log, drill, { of: atS === 0 ? "power-on" : "launch", atS });
    if (drill) this.drill.attach(this.real);
    const { logbook } = this.real;
    this.deafness = new Deafness(clock.monotonicS());
    this.herald = new Herald(log);
    const regions = () => regionFile(this.settings.current.regionsPath).regions;
    const { warnings } = this;
    this.sharing = new Sharing({ logbook, regions, settings: this.settings, warnings, hotspotAddress, retryMs });
    logbook.onEvent.add((event) => this.noteSignal(event));
    for (const { onChange } of [this.warnings, this.whereabouts, this.deafness])
      onChange.add(() => this.onChange.tell());
    clock.onSet(() => {
      for (const each of new Set([this.real, this.shown])) each.logbook.dateEvents();
    });
  }

  /** What is on the screen. */
  get shown(): Reception {
    return this.drill.reception ?? this.real;
  }

  get name(): string {
    return stationName(this.settings.current.station, this.real.logbook.log);
  }

  /** As the screen has it. */
  get position(): OwnPosition | null {
    return this.positionFor("");
  }

  /** In a drill's hunt, that of the hunter with this key. */
  positionFor(hunterKey: string): OwnPosition | null {
    const place = this.drill.practice?.placeOf(hunterKey) ?? this.drill.place;
    return place ? { ...place, source: "drill" } : this.whereabouts.position;
  }

  /** In a drill's hunt, each screen has its own. */
  seenBy(viewer: Viewer, status = this.status()): Status {
    const { practice } = this.drill;
    if (!practice || !status.practice) return status;
    return { ...status, practice: practice.statusFor(viewer), position: this.positionFor(viewer.key) };
  }

  status(): Status {
    const { logbook, status: receiver, replaying, stalled } = this.shown;
    const { monotonicS, utcMs } = logbook.now();
    const { firstDetectionS } = this;
    const picture = withVerdicts(this.shown.picture(), logbook);
    return {
      station: this.name,
      drill: logbook.drill,
      origin: logbook.drill ? "drill" : replaying ? "replay" : "real",
      practice: this.drill.practice?.statusFor({ key: "", seesAll: false }) ?? null,
      search: logbook.log.currentSearch,
      receiver: stalled ? "stalled" : receiver ? "running" : "starting",
      radios: receiver?.radios ?? [],
      bands: receiver?.bands ?? [],
      heldBand: receiver?.heldBand ?? null,
      rejections: receiver?.rejections ?? {},
      // Not even a drill hides the real radios' deafness.
      signals: { ...picture, alarms: [...picture.alarms, ...this.deafness.alarms].sort(loudestFirst) },
      firstDetectionS: firstDetectionS === null ? null : firstDetectionS - (this.options.switchedOnS ?? 0),
      clock: { time: isoTime(utcMs), source: this.clock.source, uptimeS: monotonicS },
      storage: this.real.logbook.log.health(),
      position: this.position,
      destination: destinationOf(logbook.searching),
      positionFormat: this.settings.current.positionFormat,
      relay: this.sharing.relayStatus(),
      callSigns: this.settings.current.calTopoKey ? callSignsIn(this.real.logbook.log) : null,
      warnings: [...this.warnings.lines, ...this.real.warnings, ...this.hiddenFaults()],
    };
  }

  /** Silences the alarms that a screen was showing. */
  acknowledge(keys: readonly string[]): void {
    this.deafness.acknowledge(keys);
    this.shown.logbook.acknowledge(keys, this.shown.status);
  }

  /** Sees to what comes of the mere passing of time. A stalled receiver gives no other cue. */
  look(): void {
    const { status, hasRealRadio, logbook } = this.real;
    const { monotonicS, utcMs } = logbook.now();
    this.deafness.look(status, hasRealRadio, monotonicS);
    this.sharing.alerter.releaseHomers(status);
    this.drill.step();
    if (logbook.drill) return;
    const { state, cause } = this.deafness;
    for (const news of this.herald.newsDue(state, this.settings.current.heartbeat, monotonicS)) {
      const place = this.whereabouts.position;
      const stationPosition = place && { lat: place.lat, lon: place.lon };
      this.sharing.tell({ news, state, cause, time: isoTime(utcMs), stationPosition });
    }
  }

  /** Puts new settings to work, and settles once the radios have them. It saves nothing. */
  async applySettings(settings: Settings): Promise<void> {
    this.settings.apply(settings);
    await this.real.retune();
  }

  async stop(): Promise<void> {
    clearInterval(this.looking);
    await Promise.all([this.drill.stop(), this.real.stop(), this.sharing.stop()]);
  }

  private open(log: Log, drill: boolean, start: Start, instead: Partial<Settings> = {}): Reception {
    const { clock, startReceiver } = this.options;
    const position = (): OwnPosition | null => this.whereabouts.position;
    const logbook = new Logbook({ log, clock, drill, start, position, standing: () => this.settings.current });
    logbook.onChange.add(() => this.onChange.tell());
    const settings = (): Settings => {
      const wanted = { ...this.settings.current, ...instead };
      return withRadiosFor(drill, drill ? this.drill.tune(wanted) : wanted);
    };
    const movingAt = (): Position | null => {
      const own = position();
      return own && isLive(own) && !(drill && this.drill.practice) ? own : null;
    };
    return new Reception({ logbook, settings, startReceiver, watchers: this.watchers, movingAt });
  }

  /** A drill must never hide a real signal. */
  private noteSignal(event: LoggedEvent): void {
    const category = observe(event)?.category;
    const isUnread = event.type === "unreadable" && this.real.logbook.tracker.unread().length > 0;
    // The end of a homer that stopped while the case was off was not heard.
    const isHomer = event.type === "homer" && event.stoppedAfter === undefined;
    if (!category && !isUnread && !isHomer) return;
    if (event.station === undefined) this.firstDetectionS ??= this.clock.monotonicS();
    if (category !== "system") void this.drill.stop();
  }

  /** Nor a real fault. */
  private hiddenFaults(): Coded[] {
    if (!this.drill.isOnScreen) return [];
    if (this.real.stalled) return [coded("station.realStalled")];
    const lost = this.real.status?.radios.filter(({ state }) => state === "lost") ?? [];
    return lost.map(({ detail }) => coded("station.realRadio", { detail }));
  }
}
