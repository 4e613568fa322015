import type { Pointer } from "bun:ffi";
import { UserError } from "../../common/errors.ts";
import type { Radio, RadioContext, RadioSink, Tuner } from "../radio.ts";
import { SharedQueue } from "../shared-queue.ts";
import type { DongleSpec } from "../spec.ts";
import { centerOf, planTunings, type TuningPlan } from "../tuning-plan.ts";
import { blogV4Advice, NO_DONGLE, openAdvice } from "./advice.ts";
import type { DongleClaims } from "./claims.ts";
import { librtlsdr } from "./library.ts";
import { type DongleInfo, describeDongle, listDongles } from "./probe.ts";
import type { OpenedDongle, StreamNews, StreamOrder } from "./stream.worker.ts";

// A second of samples.
const QUEUE_BYTES = 2 << 20;
const OPEN_WITHIN_MS = 10_000;
const CLOSE_WITHIN_MS = 1500;
const UNPLUGGED = "The dongle was unplugged or has failed. Plug it in again.";

/** An RTL-SDR through librtlsdr. It is retuned from this thread, while a worker of its own waits in the driver. */
export class Dongle implements Radio {
  readonly stallAdvice = "If this goes on, plug the dongle in again, and suspect its cable and the power supply";
  private memory = SharedQueue.allocate(QUEUE_BYTES);
  private queue = new SharedQueue(this.memory);
  private worker: Worker | null = null;
  private answer: (news: StreamNews | null) => void = () => {};
  private sink: RadioSink | null = null;
  /** Set while read_async may be running. */
  private streaming: Pointer | null = null;
  private formerSerial: string | null = null;

  constructor(
    private readonly spec: DongleSpec,
    private readonly context: RadioContext,
    private readonly claims: DongleClaims,
  ) {}

  async open(sink: RadioSink): Promise<Tuner> {
    const { settings, bands } = this.context;
    const plan = planTunings(bands);
    const dongles = listDongles();
    const refusals: string[] = [];
    const tuning = { rateHz: plan.rateHz, centerHz: centerOf(plan, bands[0]) };
    for (const dongle of this.claims.candidates(this.spec, dongles, this.formerSerial)) {
      this.claims.claim(this, dongle);
      this.queue.clear();
      this.sink = sink;
      const order: StreamOrder = { type: "open", index: dongle.index, ...tuning, settings, memory: this.memory };
      const news = await this.ask(order, OPEN_WITHIN_MS);
      if (news?.type === "opened") return this.tunerOf(dongle, news, plan, tuning.centerHz);
      this.claims.release(this);
      refusals.push(news?.type === "refused" ? openAdvice(news.code) : "The dongle does not answer. Plug it in again.");
    }
    throw new UserError(refusals[0] ?? this.absence(dongles));
  }

  async close(): Promise<void> {
    this.sink = null;
    // Cancelling does nothing until read_async has begun, so it is repeated until that has returned.
    const deadlineMs = performance.now() + CLOSE_WITHIN_MS;
    while (this.streaming !== null && performance.now() < deadlineMs) {
      librtlsdr().cancel_async(this.streaming);
      await Bun.sleep(20);
    }
    if (this.streaming !== null) this.abandonWorker();
    this.streaming = null;
    if (this.worker) await this.ask({ type: "close" }, CLOSE_WITHIN_MS);
    this.claims.release(this);
  }

  private absence(dongles: readonly DongleInfo[]): string {
    const { index, serial } = this.spec;
    if (dongles.length === 0) return NO_DONGLE;
    if (index === null && serial === null) return UNPLUGGED;
    const present = dongles.map((each) => `${each.index} (serial ${each.serial || "unknown"})`).join(", ");
    return `No free dongle has ${serial === null ? `index ${index}` : `serial ${serial}`}. Plug it in, or choose from: ${present}.`;
  }

  private tunerOf(dongle: DongleInfo, opened: OpenedDongle, plan: TuningPlan, centerHz: number): Tuner {
    const library = librtlsdr();
    let tuned = { centerHz, gainDb: opened.gainDb };
    this.formerSerial = dongle.serial;
    return {
      kind: "tuner",
      description: `${describeDongle(dongle)}, ${opened.chip} tuner`,
      warning: blogV4Advice(dongle),
      plan,
      format: "cu8",
      gainsDb: opened.gainsDb,
      remote: false,
      outOfReach: [],
      tune: (centerHz, gainDb) => {
        const device = this.streaming;
        if (device === null) throw new UserError(UNPLUGGED);
        if (gainDb !== tuned.gainDb) library.set_tuner_gain?.(device, Math.round(10 * gainDb));
        if (centerHz !== tuned.centerHz && library.set_center_freq(device, centerHz) < 0) {
          throw new UserError(UNPLUGGED);
        }
        tuned = { centerHz, gainDb };
      },
    };
  }

  /** Null when no answer comes. */
  private async ask(order: StreamOrder, withinMs: number): Promise<StreamNews | null> {
    this.worker ??= this.startWorker();
    this.worker.postMessage(order);
    const timer = setTimeout(() => this.answer(null), withinMs);
    const news = await new Promise<StreamNews | null>((resolve) => {
      this.answer = resolve;
    });
    clearTimeout(timer);
    if (news === null) this.abandonWorker();
    return news;
  }

  /** A thread that is stuck in the driver cannot be ended. It closes its dongle if the driver ever lets go. */
  private abandonWorker(): void {
    this.worker = null;
    this.memory = SharedQueue.allocate(QUEUE_BYTES);
    this.queue = new SharedQueue(this.memory);
  }

  private startWorker(): Worker {
    const worker = new Worker(this.context.dongleWorkerUrl, { smol: true });
    let device: Pointer | null = null;
    worker.onmessage = ({ data }: MessageEvent<StreamNews>) => {
      if (data.type === "opened") device = data.device;
      if (worker === this.worker) this.hear(data);
      else if (data.type === "samples" && device !== null) librtlsdr().cancel_async(device);
      else if (data.type === "stopped") worker.postMessage({ type: "close" } satisfies StreamOrder);
      else if (data.type === "closed" || data.type === "refused") worker.terminate();
    };
    worker.onerror = ({ message }) => {
      if (worker !== this.worker) return;
      this.worker = this.streaming = null;
      this.sink?.lost(`The dongle's thread failed (${message.trim().split("\n")[0]}). Please report this.`);
      this.answer(null);
    };
    return worker;
  }

  private hear(news: StreamNews): void {
    if (news.type === "samples") {
      while (this.queue.take((bytes) => this.sink?.stream(bytes)));
    } else if (news.type === "stopped") {
      // It may return 0 when the dongle is pulled out, so any return that was not asked for is a loss.
      this.streaming = null;
      this.sink?.lost(UNPLUGGED);
    } else {
      if (news.type === "opened") this.streaming = news.device;
      this.answer(news);
    }
  }
}
