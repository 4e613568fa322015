import { sweepUp } from "../common/sweep-up.ts";
import { wantedRadios } from "../radio/spec.ts";
import type { Receiver, ReceiverOptions, ReceiverStatus, Report, Spectrum } from "../receiver/reports.ts";
import type { Settings } from "../settings/settings.ts";
import type { Station } from "./station.ts";

export type StartReceiver = (options: ReceiverOptions) => Receiver;

export interface LiveReceiverOptions {
  station: Station;
  settings: Settings;
  captureFolder: string;
  startReceiver: StartReceiver;
  onSpectrum(spectrum: Spectrum): void;
}

// It reports twice a second, so this much silence is a stall.
const STALLED_AFTER_S = 2.5;

/** A running receiver that feeds a station, and whether it still answers. */
export class LiveReceiver {
  readonly receiver: Receiver;
  /** Monotonic time of the first homer or beacon that it heard. */
  firstDetectionS: number | null = null;
  /** What it cannot hear, or is not really hearing, because of its settings. */
  private readonly caveats: string[] = [];
  private readonly replaying: boolean;
  private readonly station: Station;
  private readonly originS: number;
  private latest: ReceiverStatus | null = null;
  private answeredS: number;

  constructor({ station, settings, captureFolder, startReceiver, onSpectrum }: LiveReceiverOptions) {
    this.station = station;
    const radios = wantedRadios(settings.radios);
    const recordings = radios.filter(({ kind }) => kind === "file").length;
    this.replaying = recordings > 0 && recordings === radios.length;
    if (recordings > 0) this.caveats.push("Playing a recording: its signals are not on the air now.");
    if (settings.signals.includes("sgb") && !settings.signals.includes("fgb")) {
      this.caveats.push("First-generation 406 MHz beacons, the commonest, are switched off.");
    }
    this.originS = this.answeredS = station.clock.monotonicS();
    this.receiver = startReceiver({
      settings,
      captureFolder,
      onSpectrum,
      onReport: (report) => this.take(report),
      onStatus: (status) => {
        this.latest = status;
        this.answeredS = station.clock.monotonicS();
        sweepUp();
      },
    });
  }

  get stalled(): boolean {
    return this.station.clock.monotonicS() - this.answeredS > STALLED_AFTER_S;
  }

  /** Null before its first word, and whenever its last is too old to believe. */
  get status(): ReceiverStatus | null {
    return this.stalled ? null : this.latest;
  }

  /** Lines for the screen. */
  get warnings(): string[] {
    return [...(this.status?.warnings ?? []), ...this.caveats];
  }

  private take(report: Report): void {
    // The screen is redrawn for this event, before the status that lists the homer arrives.
    if (report.type === "homer" && report.state === "on") this.latest?.homers.push(report);
    if (report.type === "homer" || report.type === "burst" || (report.type === "ais" && report.category !== null)) {
      this.firstDetectionS ??= this.station.clock.monotonicS();
    }
    this.station.accept(report, this.originS, this.replaying);
  }
}
