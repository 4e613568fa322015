import type { Pointer } from "bun:ffi";
import { coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import type { RadioSink, Tuner } from "../radio.ts";
import type { DriverNews, OpenOrder } from "./driver.worker.ts";
import { InboxReader } from "./inbox.ts";
import { insist } from "./insist.ts";

/** The calls that are made from the radios' thread while a device streams. Each is negative on failure. */
export interface Controls<Device> {
  setFrequency(device: Device, centerHz: number, failures: number): number;
  setGain(device: Device, gainDb: number, failures: number): number;
  /** Makes the stream return, where that does not watch the inbox. */
  cancel?(device: Device): void;
}

// A synthesizer can lose its lock later, with nothing printed.
const CONFIRM_EVERY_S = 10;
const CANCEL_EVERY_MS = 20;

/** A radio behind a native driver. It is retuned from this thread, while a worker of its own waits in the driver. */
export class DriverThread<Device = Pointer> {
  private worker: Worker | null = null;
  private answer: (news: DriverNews) => void = () => {};
  private sink: RadioSink | null = null;
  /** Set while the stream may be running. */
  private streaming: { device: Device; inbox: InboxReader } | null = null;

  constructor(
    private readonly workerUrl: string,
    private readonly controls: Controls<Device>,
  ) {}

  async open(order: OpenOrder, sink: RadioSink): Promise<Tuner> {
    this.sink = sink;
    const news = await this.ask(order);
    if (news.type !== "opened") throw new UserError(news.type === "refused" ? news.detail : coded("radio.unplugged"));
    const inbox = this.streaming?.inbox;
    void inbox?.read(sink.stream);
    const { setFrequency, setGain } = this.controls;
    const command = (call: typeof setGain, value: number): void => {
      const { streaming } = this;
      if (!streaming || !insist((failures) => call(streaming.device, value, failures), sink.retried))
        throw new UserError("radio.unplugged");
    };
    // What was set on opening was not checked for a lock, so the first order sets the frequency again.
    let tuned = { centerHz: 0, gainDb: news.facts.fullGainDb };
    return {
      kind: "tuner",
      ...news.facts,
      tune: (centerHz, gainDb) => {
        if (gainDb !== tuned.gainDb) command(setGain, gainDb);
        if (centerHz !== tuned.centerHz) command(setFrequency, centerHz);
        tuned = { centerHz, gainDb };
      },
      confirm: () => command(setFrequency, tuned.centerHz),
      confirmEveryS: CONFIRM_EVERY_S,
      rest: (forS) => inbox?.rest(forS),
    };
  }

  /** Never resolves if the driver does not let go. */
  async close(): Promise<void> {
    this.sink = null;
    // Cancelling does nothing until the stream has begun, so it is repeated until that has returned.
    for (; this.streaming; await Bun.sleep(CANCEL_EVERY_MS)) {
      this.streaming.inbox.refuseMore();
      this.controls.cancel?.(this.streaming.device);
    }
    if (this.worker) await this.ask({ type: "close" });
  }

  private ask(order: OpenOrder | { type: "close" }): Promise<DriverNews> {
    this.worker ??= this.startWorker();
    this.worker.postMessage(order);
    return new Promise((resolve) => {
      this.answer = resolve;
    });
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerUrl, { smol: true });
    worker.onmessage = ({ data }: MessageEvent<DriverNews>) => {
      this.streaming =
        data.type === "opened" ? { device: data.device as Device, inbox: new InboxReader(data.inbox) } : null;
      // A stream may return 0 when the radio is pulled out, so any return that was not asked for is a loss.
      if (data.type === "stopped") this.sink?.lost(coded("radio.unplugged"));
      else this.answer(data);
    };
    worker.onerror = ({ message }) => {
      const detail = coded("radio.threadFailed", { cause: message.trim().split("\n")[0] });
      this.worker = this.streaming = null;
      this.sink?.lost(detail);
      this.answer({ type: "refused", detail });
    };
    return worker;
  }
}
