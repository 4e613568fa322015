import { type Coded, coded } from "../common/coded.ts";
import { collectGarbage } from "../common/garbage.ts";
import type { Receiver, ReceiverOptions, ReceiverStatus } from "../decoder/receiver.ts";
import type { Logbook } from "../log/logbook.ts";
import { wantedRadios } from "../radio/spec.ts";
import type { Settings } from "../settings/settings.ts";
import { crystalOf } from "../signals/sarsat/check/channels.ts";
import { covered, STALLED_AFTER_S } from "../tracking/coverage.ts";
import type { LoggedEvent, Report } from "../tracking/events.ts";
import type { HuntBody } from "../tracking/hunt/events.ts";
import { withLevels } from "../tracking/trend.ts";
import type { Watchers } from "./hunt/watchers.ts";

export type StartReceiver = (options: ReceiverOptions) => Receiver;

export interface LiveReceiverOptions {
  logbook: Logbook;
  settings: Settings;
  captureFolder: string;
  startReceiver: StartReceiver;
  watchers: Watchers;
  /** It has answered again. */
  onStatus(): void;
}

type Untimed<Body> = Body extends unknown ? Omit<Body, "t"> : never;

/** Something of a hunt that happens now. */
export type HuntNote = Untimed<HuntBody>;

// More than a status can take to arrive.
const LEAST_SLEEP_S = 1.5;

/** A running receiver that feeds a station, and whether it still answers. */
export class LiveReceiver {
  readonly receiver: Receiver;
  /** What it cannot hear, or is not really hearing, because of its settings. */
  private readonly caveats: Coded[] = [];
  readonly replaying: boolean;
  private readonly logbook: Logbook;
  /** The station's monotonic time at the receiver's 0. It moves on by each sleep, which the receiver does not count. */
  private originS: number;
  private beforeSleep = { t: -Infinity, originS: 0 };
  private latest: ReceiverStatus | null = null;
  private answeredS: number;

  constructor({ logbook, settings, captureFolder, startReceiver, watchers, onStatus }: LiveReceiverOptions) {
    this.logbook = logbook;
    const radios = wantedRadios(settings.radios);
    const recordings = radios.filter(({ kind }) => kind === "file").length;
    this.replaying = recordings > 0 && recordings === radios.length;
    logbook.crystal = crystalOf(settings.ppm, recordings > 0);
    if (recordings > 0) this.caveats.push(coded("station.replaying"));
    if (settings.signals.includes("sgb") && !settings.signals.includes("fgb"))
      this.caveats.push(coded("signal.firstGenerationOff"));
    this.originS = this.answeredS = logbook.clock.monotonicS();
    this.receiver = startReceiver({
      settings,
      captureFolder,
      onSpectrum: (spectrum) => watchers.spectra.tell(spectrum),
      onMeter: (news) => watchers.tellMeter(news),
      onReport: (report) => this.take(report),
      onStatus: (status) => {
        this.answeredS = logbook.clock.monotonicS();
        if (this.latest && this.answeredS - status.t - this.originS > LEAST_SLEEP_S) {
          this.beforeSleep = { t: this.latest.t, originS: this.originS };
          this.originS = this.answeredS - status.t;
        }
        this.latest = status;
        logbook.coverage = covered(logbook.coverage, status.bands, this.answeredS);
        logbook.levels = withLevels(logbook.levels, status.homers, this.answeredS);
        onStatus();
        collectGarbage();
      },
    });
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

  note(note: HuntNote): LoggedEvent {
    return this.take({ ...note, t: this.logbook.clock.monotonicS() - this.originS });
  }

  private take(report: Report): LoggedEvent {
    // The screen is redrawn for this event, before the status that lists the homer arrives.
    if (report.type === "homer" && report.state === "on") this.latest?.homers.push(report);
    const originS = report.t < this.beforeSleep.t ? this.beforeSleep.originS : this.originS;
    return this.logbook.accept(this.replaying ? Object.assign({}, report, { replayed: true }) : report, originS);
  }
}
