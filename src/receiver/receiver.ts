import { round } from "../common/numbers.ts";
import type { IqBlock } from "../dsp/samples.ts";
import { driverWorkerUrl } from "../radio/radio.ts";
import { wantedRadios } from "../radio/spec.ts";
import { workerUrl } from "../worker-url.ts";
import { BLOCK_QUEUE_BYTES, BlockQueue } from "./block-queue.ts";
import type { DecodersNews, DecodersOrder, DecodersStatus } from "./decoders.worker.ts";
import type { RackStatus } from "./rack.ts";
import type { RadiosNews, RadiosOrder } from "./radios.worker.ts";
import type { RadioChange, Receiver, ReceiverOptions } from "./reports.ts";
import { sheddingWarning } from "./shedding.ts";
import { SupervisedWorker } from "./supervised-worker.ts";

// The radios' thread reports four times a second. After this many of the decoders' reports without one, it is stuck.
const RADIOS_SILENT_REPORTS = 8;

function deafened({ radios, bands, ...rest }: RackStatus): RackStatus {
  const detail =
    "The radio's driver does not answer. The receiver will end if this lasts, so that it can start afresh.";
  return {
    radios: radios.map((radio) => ({ ...radio, state: "lost", detail })),
    bands: bands.map((band) => ({ ...band, listening: false })),
    ...rest,
  };
}

/** Two threads joined by a queue in shared memory: no sample passes through the caller's. */
class ThreadedReceiver implements Receiver {
  private readonly originMs = performance.now();
  private readonly radios: SupervisedWorker<RadiosOrder, RadiosNews>;
  private readonly decoders: SupervisedWorker<DecodersOrder, DecodersNews>;
  private rack: RackStatus | null = null;
  private decoded: (DecodersStatus & { atMs: number }) | null = null;
  private reportsSinceRack = 0;
  private heldBand: string | null = null;
  private spectraWanted = false;
  private onRecording: (block: IqBlock) => void = () => {};
  private stopping: Promise<void> | null = null;

  constructor(private readonly options: ReceiverOptions) {
    const { settings, captureFolder, trustClock } = options;
    const memory = BlockQueue.allocate(BLOCK_QUEUE_BYTES);
    this.radios = new SupervisedWorker({
      url: workerUrl("./receiver/radios.worker.ts"),
      greeting: (): RadiosOrder[] => [
        { type: "start", settings, driverWorkerUrl: driverWorkerUrl(), memory, t: this.nowS(), utcMs: Date.now() },
        { type: "hold", band: this.heldBand },
        { type: "shed", signals: this.decoded?.shed ?? [] },
      ],
      onHang: () => this.giveUp(),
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

  record(band: string, lengthS: number): Promise<IqBlock> {
    this.decoders.tell({ type: "record", band, lengthS });
    return new Promise((resolve) => {
      this.onRecording = resolve;
    });
  }

  stop(): Promise<void> {
    this.stopping ??= this.radios.stop().then(() => this.decoders.stop());
    return this.stopping;
  }

  private hearRadios(news: RadiosNews): void {
    if (news.type === "radio") this.options.onReport(news);
    else if (news.type === "stuck") this.giveUp();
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
    else if (news.type === "recording") this.onRecording(news.block);
    else if (news.type === "status") {
      const { shed } = news.status;
      if (shed.length !== (this.decoded?.shed.length ?? 0)) this.radios.tell({ type: "shed", signals: shed });
      this.decoded = { ...news.status, atMs: performance.now() };
      this.reportsSinceRack++;
      this.publish();
    }
  }

  private publish(): void {
    if (!this.rack || !this.decoded) return;
    const { homers, rejections, shed } = this.decoded;
    const rack = this.reportsSinceRack > RADIOS_SILENT_REPORTS ? deafened(this.rack) : this.rack;
    const warnings = [...rack.warnings, ...sheddingWarning(shed)];
    this.options.onStatus({ t: round(this.nowS(), 3), ...rack, homers, rejections, warnings });
  }

  private giveUp(): void {
    this.report("lost", "The radio's driver has hung and cannot be freed. The receiver is ending, to start afresh.");
    this.options.onStuck?.();
  }

  private reporting(what: string): { onFailure(cause: string): void; onRecovery(): void } {
    return {
      onFailure: (cause) =>
        this.report("lost", `${what} failed (${cause}) and is being restarted. Please report this.`),
      onRecovery: () => this.report("ready", `${what} is running again.`),
    };
  }

  private report(state: RadioChange["state"], detail: string): void {
    this.options.onReport({ type: "radio", t: round(this.nowS(), 3), state, radio: "receiver", detail });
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
