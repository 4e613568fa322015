import { round } from "../common/numbers.ts";
import { dongleWorkerUrl } from "../radio/radio.ts";
import { wantedRadios } from "../radio/spec.ts";
import { workerUrl } from "../worker-url.ts";
import { BLOCK_QUEUE_BYTES, BlockQueue } from "./block-queue.ts";
import type { DecodersNews, DecodersOrder } from "./decoders.worker.ts";
import type { RackStatus } from "./rack.ts";
import type { RadiosNews, RadiosOrder } from "./radios.worker.ts";
import type { RadioChange, Receiver, ReceiverOptions, ReceiverStatus } from "./reports.ts";
import { SupervisedWorker } from "./supervised-worker.ts";

// The radios' thread reports four times a second. After this many of the decoders' reports without one, it is stuck.
const RADIOS_SILENT_REPORTS = 8;

function deafened({ radios, bands, heldBand }: RackStatus): RackStatus {
  const detail = "The radio's driver does not answer. If this lasts, plug the radio in again.";
  return {
    radios: radios.map((radio) => ({ ...radio, state: "lost", detail })),
    bands: bands.map((band) => ({ ...band, listening: false })),
    heldBand,
  };
}

/** Two threads joined by a queue in shared memory: no sample passes through the caller's. */
class ThreadedReceiver implements Receiver {
  private readonly originMs = performance.now();
  private readonly radios: SupervisedWorker<RadiosOrder, RadiosNews>;
  private readonly decoders: SupervisedWorker<DecodersOrder, DecodersNews>;
  private rack: RackStatus | null = null;
  private decoded: (Pick<ReceiverStatus, "homers" | "rejections" | "noiseless"> & { atMs: number }) | null = null;
  private reportsSinceRack = 0;
  private heldBand: string | null = null;
  private spectraWanted = false;
  private stopping: Promise<void> | null = null;

  constructor(private readonly options: ReceiverOptions) {
    const { settings, captureFolder, trustClock } = options;
    const memory = BlockQueue.allocate(BLOCK_QUEUE_BYTES);
    this.radios = new SupervisedWorker({
      url: workerUrl("./receiver/radios.worker.ts"),
      greeting: (): RadiosOrder[] => [
        { type: "start", settings, dongleWorkerUrl: dongleWorkerUrl(), memory, t: this.nowS(), utcMs: Date.now() },
        { type: "hold", band: this.heldBand },
      ],
      onNews: (news: RadiosNews) => this.hearRadios(news),
      ...this.reporting("Radio control"),
    });
    this.decoders = new SupervisedWorker({
      url: workerUrl("./receiver/decoders.worker.ts"),
      greeting: (restarted): DecodersOrder[] => [
        { type: "start", setup: { settings, captureFolder, trustClock }, memory, restarted },
        { type: "spectra", wanted: this.spectraWanted },
      ],
      onNews: (news: DecodersNews) => this.hearDecoders(news),
      ...this.reporting("Signal processing"),
    });
  }

  hold(band: string | null): void {
    this.heldBand = band;
    this.radios.tell({ type: "hold", band });
  }

  wantSpectra(wanted: boolean): void {
    this.spectraWanted = wanted;
    this.decoders.tell({ type: "spectra", wanted });
  }

  stop(): Promise<void> {
    this.stopping ??= this.radios.stop().then(() => this.decoders.stop());
    return this.stopping;
  }

  private hearRadios(news: RadiosNews): void {
    if (news.type === "radio") this.options.onReport(news);
    else if (news.type === "ended") this.decoders.tell({ type: "finish" });
    else if (news.type === "status") {
      const states = (rack: RackStatus | null): string =>
        JSON.stringify([
          rack?.radios.map(({ state }) => state),
          rack?.bands.map(({ listening }) => listening),
          rack?.heldBand,
        ]);
      const changed = states(news.status) !== states(this.rack);
      this.rack = news.status;
      this.reportsSinceRack = 0;
      // The screen is redrawn for the event that follows, and must not show the state before it.
      if (changed && this.decoded && performance.now() - this.decoded.atMs < 500) this.publish();
    }
  }

  private hearDecoders(news: DecodersNews): void {
    if (news.type === "reception") this.options.onReport(news.reception);
    else if (news.type === "spectrum") this.options.onSpectrum(news.spectrum);
    else if (news.type === "cue") this.radios.tell(news);
    else if (news.type === "status") {
      this.decoded = { ...news.status, atMs: performance.now() };
      this.reportsSinceRack++;
      this.publish();
    }
  }

  private publish(): void {
    if (!this.rack || !this.decoded) return;
    const { homers, rejections, noiseless } = this.decoded;
    const rack = this.reportsSinceRack > RADIOS_SILENT_REPORTS ? deafened(this.rack) : this.rack;
    this.options.onStatus({ t: round(this.nowS(), 3), ...rack, homers, rejections, noiseless });
  }

  private reporting(what: string): { onFailure(cause: string): void; onRecovery(): void } {
    const report = (state: RadioChange["state"], detail: string): void =>
      this.options.onReport({ type: "radio", t: round(this.nowS(), 3), state, radio: "receiver", detail });
    return {
      onFailure: (cause) => report("lost", `${what} failed (${cause}) and is being restarted. Please report this.`),
      onRecovery: () => report("ready", `${what} is running again.`),
    };
  }

  private nowS(): number {
    return (performance.now() - this.originMs) / 1000;
  }
}

/** Throws a UserError for a radio spec that makes no sense. A radio that is merely absent is reported and retried. */
export function startReceiver(options: ReceiverOptions): Receiver {
  wantedRadios(options.settings.radios);
  return new ThreadedReceiver(options);
}
