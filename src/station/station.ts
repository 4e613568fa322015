import { dirname, join } from "node:path";
import { UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { SaveRequest } from "../decoder/band-saver.ts";
import type { Receiver } from "../decoder/receiver.ts";
import type { Log } from "../log/log.ts";
import { Station, stationName } from "../log/logbook.ts";
import type { RelayStatus } from "../outputs/relay/mqtt-link.ts";
import { parseRadioSpec } from "../radio/spec.ts";
import { DEFAULT_SETTINGS, type Settings } from "../settings/settings.ts";
import { withExpectedHomers } from "../signals/expected.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { observe } from "../tracking/observation.ts";
import type { Start } from "../tracking/score/score.ts";
import type { Clock } from "./clock/clock.ts";
import { Practice } from "./hunt/practice.ts";
import { TrailKeeper } from "./hunt/trail-keeper.ts";
import { Watchers } from "./hunt/watchers.ts";
import { type HuntNote, LiveReceiver, type StartReceiver } from "./live-receiver.ts";
import { drillLogPath, openDrillLog } from "./open-log.ts";
import type { OwnPosition, Status } from "./status.ts";
import { withVerdicts } from "./verdicts.ts";

export interface RunningCaseOptions {
  log: Log;
  clock: Clock;
  settings: Settings;
  startReceiver: StartReceiver;
  /** The whole run is a drill, and `log` is the drill's. */
  drill?: boolean;
  /** The monotonic time that "time to first detection" counts from. */
  switchedOnS?: number;
}

const RECEIVER_SETTINGS = [
  "radios",
  "gainDb",
  "ppm",
  "biasTee",
  "signals",
  "allAis",
  "homersHz",
  "extraBeaconRangesHz",
  "repeaterHz",
  "captureMegabytes",
] as const;

/** The whole case as its pages see it: a receiver, its station, and the drill when someone asks for one. */
export class RunningCase {
  readonly clock: Clock;
  /** The station that the radios feed, whatever the screen shows. */
  readonly main: Station;
  readonly captureFolder: string;
  /** Anything on the screen has changed, other than by the passing of time. */
  readonly onChange = new Subscribers();
  readonly onSettings = new Subscribers<Settings>();
  /** Null while there is no GPS fix. */
  gpsPosition: Position | null = null;
  relayStatus: () => RelayStatus | null = () => null;
  readonly watchers = new Watchers(() => [...new Set([this.shown, this.live])].map(({ receiver }) => receiver));
  /** Null unless the drill on the screen is a hunt. */
  practice: Practice | null = null;
  private current: Settings;
  /** What the radios were started with. */
  private tuned: Settings;
  private live: LiveReceiver;
  private exercise: { station: Station; live: LiveReceiver } | null = null;
  /** Monotonic time of the first homer or beacon that the radios heard. */
  private firstDetectionS: number | null = null;
  private restarting: Promise<void> = Promise.resolve();
  private readonly warnings = new Map<string, string[]>();

  constructor(private readonly options: RunningCaseOptions) {
    this.clock = options.clock;
    this.current = options.settings;
    this.captureFolder = join(dirname(options.log.path), "captures");
    const { switchedOnS: atS = 0 } = options;
    this.main = this.openStation(options.log, options.drill ?? false, { of: atS === 0 ? "power-on" : "launch", atS });
    if (options.settings.radios.map(parseRadioSpec).some((spec) => spec.kind === "drill" && spec.hunt)) {
      this.practice = new Practice(this.realPosition);
    }
    this.tuned = this.wanted();
    this.live = this.listen(this.main, this.tuned);
    this.main.onSearchEnd.add(() => void this.retune());
    this.main.onEvent.add((event) => this.noteSignal(event));
    this.clock.onSet(() => {
      this.main.dateEvents();
      this.exercise?.station.dateEvents();
    });
  }

  /** The station on the screen. */
  get station(): Station {
    return this.exercise?.station ?? this.main;
  }

  get settings(): Settings {
    return this.current;
  }

  get name(): string {
    return stationName(this.current, this.main.log);
  }

  /** As the screen has it. */
  get position(): OwnPosition | null {
    return this.practice ? { ...this.practice.place, source: "drill" } : this.realPosition;
  }

  get realPosition(): OwnPosition | null {
    if (this.gpsPosition) return { ...this.gpsPosition, source: "gps" };
    return this.current.position && { ...this.current.position, source: "typed" };
  }

  /** Whether the real receiver's working loop answers. */
  get alive(): boolean {
    return !this.live.stalled;
  }

  /** Whether a drill that someone asked for on screen is playing, and so can be stopped there. */
  get drillCanStop(): boolean {
    return this.exercise !== null;
  }

  get warningLines(): string[] {
    return [...this.warnings.values()].flat();
  }

  status(): Status {
    const { station, shown } = this;
    const receiver = shown.status;
    const { monotonicS, utcMs } = station.now();
    const { firstDetectionS } = this;
    return {
      station: this.name,
      drill: station.drill,
      origin: station.drill ? "drill" : shown.replaying ? "replay" : "real",
      practice: this.practice?.status ?? null,
      search: station.log.currentSearch,
      receiver: shown.stalled ? "stalled" : receiver ? "running" : "starting",
      radios: receiver?.radios ?? [],
      bands: receiver?.bands ?? [],
      heldBand: receiver?.heldBand ?? null,
      rejections: receiver?.rejections ?? {},
      signals: withVerdicts(station.picture(receiver), station),
      firstDetectionS: firstDetectionS === null ? null : firstDetectionS - (this.options.switchedOnS ?? 0),
      clock: {
        time: isoTime(utcMs),
        source: this.clock.source,
        uptimeS: monotonicS,
      },
      storage: this.main.log.health(),
      position: this.position,
      positionFormat: this.current.positionFormat,
      relay: this.relayStatus(),
      warnings: [...this.warningLines, ...this.live.warnings, ...this.hiddenFaults()],
    };
  }

  beacon(id: string): BeaconPicture | null {
    return this.station.beacon(id, this.shown.status);
  }

  /** Shows a line or several on every screen, in place of the last on that topic. Null takes them down. */
  warn(topic: string, text: string | string[] | null): void {
    const lines = [text ?? []].flat();
    if (Bun.deepEquals(lines, this.warnings.get(topic) ?? [])) return;
    this.warnings.set(topic, lines);
    this.onChange.tell();
  }

  hold(band: string | null): void {
    this.shown.receiver.hold(band);
  }

  saveBand(request: SaveRequest): ReturnType<Receiver["save"]> {
    return this.shown.receiver.save(request);
  }

  /** Logs a bearing or a strike with the station on the screen. */
  note(note: HuntNote): LoggedEvent {
    return this.shown.note(note);
  }

  noteReal(note: HuntNote): void {
    if (!this.main.drill) this.live.note(note);
  }

  /** Turns the antenna of the drill's hunt. */
  aim(aimDeg: number): void {
    if (!this.practice) return;
    this.practice.aimDeg = aimDeg;
    this.shown.receiver.practise(this.practice.cn0DbHz);
  }

  /** Puts new settings to work, starting the radios again if they are affected. It saves nothing. */
  async applySettings(settings: Settings): Promise<void> {
    this.current = settings;
    this.onSettings.tell(settings);
    await this.retune();
  }

  /** Starts the radios again if the settings, or the homers of the roll call, ask something else of them. */
  async retune(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      const wanted = this.wanted();
      if (RECEIVER_SETTINGS.every((key) => Bun.deepEquals(wanted[key], this.tuned[key]))) return;
      await this.live.receiver.stop();
      this.tuned = wanted;
      this.live = this.listen(this.main, wanted);
      this.watchers.ask();
    });
    await this.restarting;
    this.onChange.tell();
  }

  /** Plays the drill on the screen, into its own log. The real receiver goes on listening behind it. */
  startDrill(kind: "exercise" | "hunt" = "exercise"): void {
    if (this.station.drill) return;
    const { alarms, homerState, beacons } = this.main.picture(this.live.status);
    const radiating = beacons.some(({ state, category }) => state === "radiating" && category !== "system");
    if (alarms.length > 0 || homerState === "present" || radiating) {
      throw new UserError("The drill cannot start while a real signal is being heard or an alarm is unacknowledged.");
    }
    const start = { of: "drill", atS: this.clock.monotonicS() } as const;
    const station = this.openStation(openDrillLog(drillLogPath(this.main.log.path)), true, start);
    this.practice = kind === "hunt" ? new Practice(this.realPosition) : null;
    const live = this.listen(station, {
      ...this.current,
      radios: [this.practice ? "drill:hunt" : "drill"],
      captureMegabytes: 0,
    });
    this.exercise = { station, live };
    this.watchers.ask();
    this.onChange.tell();
  }

  async stopDrill(): Promise<void> {
    const { exercise } = this;
    if (!exercise) return;
    this.exercise = this.practice = null;
    this.watchers.ask();
    this.onChange.tell();
    await exercise.live.receiver.stop();
    exercise.station.log.close();
  }

  async stop(): Promise<void> {
    await this.restarting;
    await Promise.all([this.stopDrill(), this.live.receiver.stop()]);
  }

  private get shown(): LiveReceiver {
    return this.exercise?.live ?? this.live;
  }

  private wanted(): Settings {
    return { ...this.current, homersHz: withExpectedHomers(this.current.homersHz, this.main.expected()) };
  }

  private openStation(log: Log, drill: boolean, start: Start): Station {
    const station = new Station({
      log,
      clock: this.clock,
      drill,
      start,
      position: () => this.realPosition,
      standing: () => this.current.expected,
    });
    station.onChange.add(() => this.onChange.tell());
    return station;
  }

  private listen(station: Station, wanted: Settings): LiveReceiver {
    // Whatever the settings say, simulated signals reach only a drill's log, and real ones never do.
    const radios = wanted.radios.filter((spec) => (parseRadioSpec(spec).kind === "drill") === station.drill);
    const onlyDrillAsked = radios.length === 0 && !station.drill;
    const settings = { ...wanted, radios: onlyDrillAsked ? DEFAULT_SETTINGS.radios : radios };
    const { startReceiver } = this.options;
    const { captureFolder, watchers } = this;
    const trail = new TrailKeeper();
    let live: LiveReceiver | undefined;
    const onStatus = (): void => live && this.keepUp(station, live, trail);
    live = new LiveReceiver({ station, settings, captureFolder, startReceiver, watchers, onStatus });
    return live;
  }

  /** What follows the case as it moves: the drill's hunter, and the trail. */
  private keepUp(station: Station, live: LiveReceiver, trail: TrailKeeper): void {
    const nowS = this.clock.monotonicS();
    const practice = station.drill ? this.practice : null;
    if (practice?.step(nowS)) this.onChange.tell();
    if (practice) live.receiver.practise(practice.cn0DbHz);
    const place = practice?.place ?? this.gpsPosition;
    if (place) for (const point of trail.pointsDue(place, nowS, () => station.picture(live.status))) live.note(point);
  }

  /** A drill must never hide a real signal. */
  private noteSignal(event: LoggedEvent): void {
    const category = observe(event)?.category;
    if (!category && event.type !== "homer") return;
    if (event.station === undefined) this.firstDetectionS ??= this.clock.monotonicS();
    if (category !== "system") void this.stopDrill();
  }

  /** Nor a real fault. */
  private hiddenFaults(): string[] {
    if (!this.exercise) return [];
    if (this.live.stalled) return ["The real receiver does not answer."];
    const lost = this.live.status?.radios.filter(({ state }) => state === "lost") ?? [];
    return lost.map(({ detail }) => `Real radio: ${detail}`);
  }
}
