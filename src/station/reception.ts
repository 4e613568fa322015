import { dirname, join } from "node:path";
import { type Coded, coded } from "../common/coded.ts";
import { collectGarbage } from "../common/garbage.ts";
import { round } from "../common/numbers.ts";
import type { Position } from "../common/position.ts";
import type { Receiver, ReceiverOptions, ReceiverStatus } from "../decoder/receiver.ts";
import { noteLines } from "../log/lines.ts";
import type { Logbook } from "../log/logbook.ts";
import { wantedRadios } from "../radio/spec.ts";
import type { Settings } from "../settings/settings.ts";
import { withExpectedHomers } from "../signals/expected.ts";
import { crystalOf } from "../signals/sarsat/check/channels.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import { covered, STALLED_AFTER_S } from "../tracking/coverage.ts";
import type { LoggedEvent, Report } from "../tracking/events.ts";
import type { HuntBody } from "../tracking/hunt/events.ts";
import { observe } from "../tracking/observation.ts";
import type { Picture } from "../tracking/picture.ts";
import { afterListening, afterSignal, type BandQuiet, bandsQuiet, type Quiet } from "../tracking/quiet.ts";
import { withLevels } from "../tracking/trend.ts";
import { HearingDiary } from "./hearing-diary.ts";
import { HomerWatch } from "./homer-watch.ts";
import { TrailKeeper } from "./hunt/trail-keeper.ts";
import type { Watchers } from "./hunt/watchers.ts";

export type StartReceiver = (options: ReceiverOptions) => Receiver;

export interface ReceptionOptions {
  logbook: Logbook;
  settings(): Settings;
  startReceiver: StartReceiver;
  watchers: Watchers;
  /** Asked each time that the receiver answers: where it is, if it is moving and so leaves a trail. */
  movingAt(): Position | null;
}

type Untimed<Body> = Body extends unknown ? Omit<Body, "t"> : never;

/** Something of a hunt that happens now. */
export type HuntNote = Untimed<HuntBody>;

// More than a status can take to arrive.
const LEAST_SLEEP_S = 1.5;

const RECEIVER_SETTINGS = [
  "radios",
  "gainDb",
  "ppm",
  "biasTee",
  "handheldsHz",
  "signals",
  "allAis",
  "homersHz",
  "extraBeaconRangesHz",
  "repeaterHz",
  "captureMegabytes",
] as const;

/** A logbook and the receiver that feeds it: the real one, or a drill's. */
export class Reception {
  readonly logbook: Logbook;
  readonly captureFolder: string;
  readonly diary: HearingDiary;
  receiver: Receiver;
  /** One of its radios is neither a recording nor the drill. */
  hasRealRadio = false;
  /** All its radios are recordings. */
  replaying = false;
  private readonly trail = new TrailKeeper();
  private readonly homers: HomerWatch;
  /** What the radios were started with. */
  private tuned: Settings;
  /** What it cannot hear, or is not really hearing, because of those settings. */
  private caveats: Coded[] = [];
  /** The station's monotonic time at the receiver's 0. It moves on by each sleep, which the receiver does not count. */
  private originS = 0;
  private beforeSleep: { t: number; originS: number } | null = null;
  private latest: ReceiverStatus | null = null;
  private answeredS = 0;
  private quiet: Quiet = {};
  private restarting: Promise<void> = Promise.resolve();

  constructor(private readonly options: ReceptionOptions) {
    this.logbook = options.logbook;
    this.captureFolder = join(dirname(this.logbook.log.path), "captures");
    this.homers = new HomerWatch(this.logbook);
    this.diary = new HearingDiary(this.logbook);
    this.tuned = this.wanted();
    this.receiver = this.listen();
    for (const told of [this.logbook.onSearchEnd, this.logbook.onSearchResume]) told.add(() => void this.retune());
  }

  get stalled(): boolean {
    return this.logbook.clock.monotonicS() - this.answeredS > STALLED_AFTER_S;
  }

  /** Null before its first word, and whenever its last is too old to believe. */
  get status(): ReceiverStatus | null {
    return this.stalled ? null : this.latest;
  }

  /** Lines for the screen. */
  get warnings(): Coded[] {
    return [...(this.status?.warnings ?? []), ...this.caveats];
  }

  picture(): Picture {
    return this.logbook.picture(this.status);
  }

  beacon(id: string, search?: number): BeaconPicture | null {
    return this.logbook.beacon(id, this.status, search);
  }

  bandsQuiet(picture: Picture, silencedTime: string | null): BandQuiet[] {
    return bandsQuiet({
      quiet: this.quiet,
      coverage: this.logbook.coverage,
      receiver: this.status,
      picture,
      silencedTime,
    });
  }

  /** How long ago the receiver's `t` was. */
  ageOfS(t: number): number {
    return round(this.logbook.clock.monotonicS() - this.originS - t, 3);
  }

  /** Logs a bearing, a strike or a point of the trail. */
  note(note: HuntNote): LoggedEvent {
    return this.take({ ...note, t: this.logbook.clock.monotonicS() - this.originS });
  }

  /**
   * Starts the radios again if the settings, or the homers of the roll call, ask something else of them.
   * Given something to do `meanwhile`, with the radios stopped, it does so in any case.
   */
  async retune(meanwhile?: () => void): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      const wanted = this.wanted();
      if (!meanwhile && RECEIVER_SETTINGS.every((key) => Bun.deepEquals(wanted[key], this.tuned[key]))) return;
      await this.receiver.stop();
      meanwhile?.();
      this.tuned = this.wanted();
      this.receiver = this.listen();
      this.options.watchers.ask();
    });
    await this.restarting;
    this.logbook.onChange.tell();
  }

  async stop(): Promise<void> {
    await this.restarting;
    if (this.status) this.homers.noteHeard(this.status, true);
    await this.receiver.stop();
    this.diary.save();
  }

  /** No recording or drill is among its radios. */
  private get isLive(): boolean {
    return this.latest?.radios.every(({ kind }) => kind !== "file" && kind !== "drill") ?? false;
  }

  private wanted(): Settings {
    const settings = this.options.settings();
    return { ...settings, homersHz: withExpectedHomers(settings.homersHz, this.logbook.expected()) };
  }

  private listen(): Receiver {
    const { logbook, captureFolder, tuned: settings } = this;
    const { startReceiver, watchers } = this.options;
    const radios = wantedRadios(settings.radios);
    const recordings = radios.filter(({ kind }) => kind === "file").length;
    this.replaying = recordings > 0 && recordings === radios.length;
    this.hasRealRadio = radios.some(({ kind }) => kind !== "file" && kind !== "drill");
    logbook.crystal = crystalOf(settings.ppm, recordings > 0);
    this.caveats = recordings > 0 ? [coded("station.replaying")] : [];
    if (settings.signals.includes("sgb") && !settings.signals.includes("fgb"))
      this.caveats.push(coded("signal.firstGenerationOff"));
    this.originS = this.answeredS = logbook.clock.monotonicS();
    this.latest = this.beforeSleep = null;
    return startReceiver({
      settings,
      captureFolder,
      yardsticks: logbook.log.recall("yardsticks"),
      onYardsticks: (yardsticks) => logbook.log.remember("yardsticks", yardsticks),
      onSpectrum: (spectrum) => watchers.spectra.tell(spectrum),
      onMeter: (news) => watchers.tellMeter(news),
      onReport: (report) => {
        if (this.isLive && ["burst", "unreadable", "ais"].includes(report.type)) this.diary.noteOutside("signal");
        // The screen is redrawn for this event, before the status that lists the homer arrives.
        if (report.type === "homer" && report.state === "on") {
          this.latest?.homers.push(report);
          this.nameLines({ homers: [report] });
          if (this.homers.resumes(report, this.originS + report.t, this.replaying)) report.resumed = true;
        }
        this.noteSignal(this.take(report));
      },
      onStatus: (status) => this.takeStatus(status),
    });
  }

  private takeStatus(status: ReceiverStatus): void {
    const { logbook } = this;
    this.answeredS = logbook.clock.monotonicS();
    if (this.latest && this.answeredS - status.t - this.originS > LEAST_SLEEP_S) {
      this.beforeSleep = { t: this.latest.t, originS: this.originS };
      this.originS = this.answeredS - status.t;
    }
    this.latest = status;
    logbook.coverage = covered(logbook.coverage, status.bands, this.answeredS);
    this.quiet = afterListening(this.quiet, logbook.coverage, status);
    if (status.homers.some(({ heardT }) => status.t - heardT < 1) && this.isLive) this.diary.noteOutside("signal");
    this.diary.note(status);
    logbook.levels = withLevels(logbook.levels, status.homers, this.answeredS);
    this.nameLines(status);
    this.homers.noteHeard(status);
    for (const start of this.homers.startsDue(this.originS)) this.take(start);
    for (const end of this.homers.endsDue(status, this.replaying)) this.take(end);
    // A receiver may answer before it has been made.
    const place = this.receiver && this.options.movingAt();
    for (const point of place ? this.trail.pointsDue(place, this.answeredS, () => this.picture()) : [])
      this.note(point);
    collectGarbage();
  }

  private noteSignal(event: LoggedEvent): void {
    const seen = observe(event);
    const channel = event.type === "unreadable" ? { kind: "beacon", frequencyHz: event.frequencyHz } : seen?.channel;
    if (channel && "cn0DbHz" in event && seen?.category !== "system")
      this.quiet = afterSignal(this.quiet, this.latest?.bands ?? [], { ...channel, cn0DbHz: event.cn0DbHz });
  }

  private nameLines({ homers, carriers = [] }: Pick<ReceiverStatus, "homers" | "carriers">): void {
    const met = [
      ...homers.flatMap(({ frequencyHz, channelHz }) => (frequencyHz && channelHz ? { frequencyHz, channelHz } : [])),
      ...carriers.flatMap(({ frequencyHz }) => (frequencyHz ? { frequencyHz } : [])),
    ];
    noteLines(this.logbook.log, met);
  }

  private take(report: Report): LoggedEvent {
    const originS = this.beforeSleep && report.t < this.beforeSleep.t ? this.beforeSleep.originS : this.originS;
    return this.logbook.accept(this.replaying ? Object.assign({}, report, { replayed: true }) : report, originS);
  }
}
