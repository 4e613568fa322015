import { type Coded, coded } from "../common/coded.ts";
import { round } from "../common/numbers.ts";
import type { IqBlock } from "../dsp/samples.ts";
import { BLOCK_QUEUE_BYTES, BlockQueue } from "../radio/block-queue.ts";
import type { HearingWish, Yardsticks } from "../radio/hearing/hearing.ts";
import { driverWorkerUrl, type RadioSettings } from "../radio/radio.ts";
import type { RadiosNews, RadiosOrder } from "../radio/radios.worker.ts";
import { wantedRadios } from "../radio/spec.ts";
import type { RadioChange, RadiosStatus } from "../radio/status.ts";
import { planBands } from "../signals/bands.ts";
import type { Detection } from "../signals/list.ts";
import { workerUrl } from "../worker-url.ts";
import type { Saved, SaveRequest } from "./band-saver.ts";
import type { LiveCarrier } from "./carrier-watch.ts";
import type { DecoderSettings, LiveHomer } from "./decoder.ts";
import type { DecodersNews, DecodersOrder, DecodersStatus } from "./decoders.worker.ts";
import type { MeterNews } from "./instruments.ts";
import type { Lock } from "./meter.ts";
import type { Spectrum } from "./scope.ts";
import { sheddingWarning } from "./shedding.ts";
import { SupervisedWorker } from "./supervised-worker.ts";

export interface ReceiverStatus extends RadiosStatus {
  t: number;
  homers: LiveHomer[];
  carriers?: LiveCarrier[];
  rejections: Record<string, number>;
}

export interface ReceiverOptions {
  settings: RadioSettings & DecoderSettings & { captureMegabytes: number };
  /** Where I/Q around bursts is kept, when the settings ask for it. */
  captureFolder: string;
  /** False where the computer's clock may be wrong, so that kept I/Q carries no date. */
  trustClock?: boolean;
  /** What the radios have shown in earlier runs, and where to keep what they show in this one. */
  yardsticks?: Yardsticks;
  onYardsticks?(yardsticks: Yardsticks): void;
  onReport(report: Detection | RadioChange): void;
  /** Comes at least twice a second, and only while the loop that processes samples is alive. */
  onStatus(status: ReceiverStatus): void;
  /** Comes about ten times a second for each band being heard, while spectra are wanted. */
  onSpectrum(spectrum: Spectrum): void;
  /** The readings and the sound of each lock. */
  onMeter?(news: MeterNews): void;
  /** A driver has hung and keeps its radio, so that only a new process can use it. It has been reported as lost. */
  onStuck?(): void;
}

// The radios' thread reports four times a second. After this many of the decoders' reports without one, it is stuck.
const RADIOS_SILENT_REPORTS = 8;

const RESTARTED: Saved = { fault: coded("receiver.restarted") };

function deafened({ radios, bands, ...rest }: RadiosStatus): RadiosStatus {
  const detail = coded("receiver.driverSilent");
  return {
    radios: radios.map((radio) => ({ ...radio, state: "lost", detail })),
    bands: bands.map((band) => ({ ...band, listening: false, watch: "deaf" })),
    ...rest,
  };
}

/**
 * Radios and decoders at work in two threads, joined by a queue in shared memory: no sample passes through the caller's.
 * Every `t` counts from its making.
 */
export class Receiver {
  private readonly originMs = performance.now();
  private readonly radios: SupervisedWorker<RadiosOrder, RadiosNews>;
  private readonly decoders: SupervisedWorker<DecodersOrder, DecodersNews>;
  private tuned: RadiosStatus | null = null;
  private decoded: (DecodersStatus & { atMs: number }) | null = null;
  private yardsticks: Yardsticks;
  private reportsSinceTuned = 0;
  private onRecording: (block: IqBlock) => void = () => {};
  private onSaved: (saved: Saved) => void = () => {};
  private stopping: Promise<void> | null = null;

  /** Throws a UserError for a radio spec that makes no sense. A radio that is merely absent is reported and retried. */
  constructor(private readonly options: ReceiverOptions) {
    const { settings, captureFolder, trustClock } = options;
    wantedRadios(settings.radios);
    this.yardsticks = options.yardsticks ?? {};
    const context = { settings, bands: planBands(settings), driverWorkerUrl: driverWorkerUrl() };
    const memory = BlockQueue.allocate(BLOCK_QUEUE_BYTES);
    this.radios = new SupervisedWorker({
      url: workerUrl("./radio/radios.worker.ts"),
      greeting: (): RadiosOrder => ({
        type: "start",
        context,
        yardsticks: this.yardsticks,
        memory,
        t: this.nowS(),
        utcMs: Date.now(),
      }),
      onHang: () => this.giveUp(),
      onNews: (news: RadiosNews) => this.hearRadios(news),
      ...this.reporting(coded("receiver.radios")),
    });
    this.decoders = new SupervisedWorker({
      url: workerUrl("./decoder/decoders.worker.ts"),
      greeting: (restarted): DecodersOrder => {
        this.onSaved(RESTARTED);
        return { type: "start", setup: { settings, captureFolder, trustClock }, memory, restarted };
      },
      onNews: (news: DecodersNews) => this.hearDecoders(news),
      ...this.reporting(coded("receiver.decoders")),
    });
  }

  /** Keeps a shared tuner on one band; null goes back to sharing. */
  hold(band: string | null): void {
    this.radios.keepTold({ type: "hold", band });
  }

  /** Checks each antenna now, or takes the floors and broadcasts that there are now as the normal ones. */
  hearing(wish: HearingWish): void {
    this.radios.tell({ type: "hearing", wish });
  }

  wantSpectra(wanted: boolean): void {
    this.decoders.keepTold({ type: "spectra", wanted });
  }

  lockOn(locks: readonly Lock[]): void {
    this.decoders.keepTold({ type: "locks", locks });
  }

  /** The next unbroken run of a band's I/Q. A shared tuner gives one only while it is held there. */
  record(band: string, lengthS: number): Promise<IqBlock> {
    this.decoders.tell({ type: "record", band, lengthS });
    return new Promise((resolve) => {
      this.onRecording = resolve;
    });
  }

  /** Saves a band to a file, one at a time, and leaves the tuner to its rounds. `stop` ends that early. */
  save(request: SaveRequest): { saved: Promise<Saved>; stop(): void } {
    const { promise: saved, resolve } = Promise.withResolvers<Saved>();
    this.onSaved = resolve;
    if (this.stopping) resolve(RESTARTED);
    this.decoders.tell({ type: "save", request, t: this.nowS() });
    return { saved, stop: () => this.decoders.tell({ type: "save", request: null, t: this.nowS() }) };
  }

  stop(): Promise<void> {
    this.stopping ??= this.radios
      .stop()
      .then(() => this.decoders.stop())
      .then(() => this.onSaved(RESTARTED));
    return this.stopping;
  }

  private hearRadios(news: RadiosNews): void {
    if (news.type === "radio") this.options.onReport(news);
    else if (news.type === "stuck") this.giveUp();
    else if (news.type === "ended") this.decoders.tell({ type: "finish" });
    else if (news.type === "learned") {
      this.decoders.keepTold({ type: "zeros", zerosDb: news.zerosDb });
      if (!Bun.deepEquals(news.yardsticks, this.yardsticks)) this.options.onYardsticks?.(news.yardsticks);
      this.yardsticks = news.yardsticks;
    } else if (news.type === "status") {
      const states = (tuned: RadiosStatus | null): string =>
        JSON.stringify([
          tuned?.radios.map(({ state }) => state),
          tuned?.bands.map(({ watch }) => watch),
          tuned?.heldBand,
        ]);
      const changed = states(news.status) !== states(this.tuned);
      this.tuned = news.status;
      this.reportsSinceTuned = 0;
      // The screen is redrawn for the event that follows, and must not show the state before it.
      if (changed && this.decoded && performance.now() - this.decoded.atMs < 500) this.publish();
    }
  }

  private hearDecoders(news: DecodersNews): void {
    if (news.type === "detection") this.options.onReport(news.detection);
    else if (news.type === "spectrum") this.options.onSpectrum(news.spectrum);
    else if (news.type === "meter") this.options.onMeter?.(news.news);
    else if (news.type === "expect") this.radios["homerBands" in news.news ? "keepTold" : "tell"](news);
    else if (news.type === "recording") this.onRecording(news.block);
    else if (news.type === "saved") this.onSaved(news.saved);
    else if (news.type === "status") {
      const { shed } = news.status;
      if (shed.length !== (this.decoded?.shed.length ?? 0)) this.radios.keepTold({ type: "shed", signals: shed });
      this.decoded = { ...news.status, atMs: performance.now() };
      this.reportsSinceTuned++;
      this.publish();
    }
  }

  private publish(): void {
    if (!this.tuned || !this.decoded) return;
    const { homers, carriers, rejections, shed } = this.decoded;
    const tuned = this.reportsSinceTuned > RADIOS_SILENT_REPORTS ? deafened(this.tuned) : this.tuned;
    const warnings = [...tuned.warnings, ...sheddingWarning(shed)];
    this.options.onStatus({ t: round(this.nowS(), 3), ...tuned, homers, carriers, rejections, warnings });
  }

  private giveUp(): void {
    this.report("lost", coded("receiver.driverHung"));
    this.options.onStuck?.();
  }

  private reporting(what: Coded): { onFailure(cause: Coded): void; onRecovery(): void } {
    return {
      onFailure: (cause) => this.report("lost", coded("receiver.failed", { what, cause })),
      onRecovery: () => this.report("ready", coded("receiver.recovered", { what })),
    };
  }

  private report(state: RadioChange["state"], detail: Coded): void {
    this.options.onReport({ type: "radio", t: round(this.nowS(), 3), state, radio: "receiver", detail });
  }

  private nowS(): number {
    return (performance.now() - this.originMs) / 1000;
  }
}
