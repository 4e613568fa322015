import { messageOf, UserError } from "../common/errors.ts";
import { round } from "../common/numbers.ts";
import type { Band } from "../decoder/bands.ts";
import { durationS, type SampleBlock } from "../dsp/samples.ts";
import type { Feed, Radio, RadioContext, RadioSink, Tuner } from "../radio/radio.ts";
import type { RadioChange, RadioStatus } from "./reports.ts";
import type { Expectations } from "./sharing/expectations.ts";
import { TunerSession } from "./tuner/tuner-session.ts";

export interface SlotOptions {
  name: string;
  radio: Radio;
  context: RadioContext;
  expectations: Expectations;
  backlogged(): boolean;
  /** False when the decoders had no room for it. */
  onBlock(block: SampleBlock, bands: readonly string[]): boolean;
  onChange(change: RadioChange): void;
}

/** How often `tick` is called. Time is counted in ticks, so that a pause of our own is not blamed on the radio. */
export const TICK_S = 0.25;
const STALL_TICKS = 6;
const RETRY_TICKS = 2;

/** Keeps one radio open for as long as the receiver runs, and says how it is. */
export class RadioSlot {
  state: RadioStatus["state"] = "starting";
  /** It will never give more. */
  ended = false;
  /** Set while samples flow. */
  device: Tuner | Feed | null = null;
  session: TunerSession | null = null;
  private detail = "Starting";
  private phase: "closed" | "opening" | "open" | "closing" = "closed";
  private ticks = RETRY_TICKS;
  /** Changes with each attempt, so that the last words of an earlier one are ignored. */
  private attempt = 0;
  private droppedSamples = 0;
  /** How often each reason has been given for not opening, since it last worked. */
  private readonly refusals = new Map<string, number>();
  private settled: Promise<void> = Promise.resolve();
  private steering = false;
  private wakeTimer: Timer | undefined;

  constructor(private readonly options: SlotOptions) {}

  get bands(): readonly string[] {
    return this.device?.kind === "feed" ? this.device.bands : (this.session?.bands.map(({ name }) => name) ?? []);
  }

  status(): RadioStatus {
    const retuneS = this.session?.retuneS ?? null;
    return {
      name: this.options.name,
      state: this.state,
      detail: this.detail,
      bands: [...this.bands],
      droppedSamples: this.droppedSamples + (this.session?.droppedSamples ?? 0),
      retuneMs: retuneS === null ? null : round(1000 * retuneS, 1),
    };
  }

  tick(): void {
    this.ticks++;
    if (this.phase === "closed" && this.ticks > RETRY_TICKS && !this.ended) this.settled = this.open();
    const waiting = this.device?.kind === "feed" && this.options.backlogged();
    if (this.phase === "open" && this.ticks > STALL_TICKS && !waiting) {
      this.lose(`The radio has stopped sending samples, and is being restarted. ${this.options.radio.stallAdvice}.`);
    }
  }

  async stop(): Promise<void> {
    this.ended = true;
    this.forget();
    await this.settled;
    await this.options.radio.close();
  }

  private async open(): Promise<void> {
    const attempt = ++this.attempt;
    let opened: Tuner | Feed | null = null;
    const isFlowing = (): boolean => {
      if (attempt !== this.attempt || !opened) return false;
      this.ticks = 0;
      if (!this.device) this.begin(opened);
      return true;
    };
    const sink: RadioSink = {
      stream: (bytes) => isFlowing() && this.take(bytes),
      block: (block) => isFlowing() && this.pass(block, this.bands),
      backlogged: this.options.backlogged,
      lost: (detail) => attempt === this.attempt && this.lose(detail),
      ended: (detail) => {
        this.ended ||= attempt === this.attempt;
        sink.lost(detail);
      },
    };
    this.phase = "opening";
    try {
      opened = await this.options.radio.open(sink);
      if (attempt !== this.attempt) return;
      this.phase = "open";
      this.ticks = 0;
    } catch (error) {
      if (attempt === this.attempt) this.refuse(complaintOf(error));
    }
  }

  /** A radio is ready once samples come, not once it opens. */
  private begin(device: Tuner | Feed): void {
    const { context, expectations } = this.options;
    const { attempt } = this;
    this.device = device;
    this.refusals.clear();
    if (device.kind === "tuner") {
      this.session = new TunerSession({
        tuner: device,
        context,
        expectations,
        onBlock: (block, band) => this.pass(block, [band.name]),
        onOverload: () => this.announceWorking(),
        onFailure: (error) => attempt === this.attempt && this.lose(complaintOf(error)),
      });
    }
    this.announceWorking();
  }

  /** Also called when its bands have changed, since an overloaded one may have gone to another radio. */
  announceWorking(): void {
    const { session, device } = this;
    const clipping: Band[] = session?.bands.filter((band) => session.gainOf(band).overloaded) ?? [];
    if (!device) return;
    const names = clipping.map(({ name, kind }) => (kind === "ais" ? name : `${name} MHz`)).join(" and ");
    const advice = "Its gain is lowered until the signal weakens. If this lasts, move the antenna away.";
    if (clipping.length === 0) this.change("ready", `${device.description}. ${device.warning ?? ""}`.trim());
    else this.change("overloaded", `A very strong signal overloads the radio on ${names}. ${advice}`);
  }

  private take(bytes: Uint8Array): void {
    this.session?.take(bytes);
    if (this.steering) return;
    this.steering = true;
    queueMicrotask(this.steer);
  }

  private readonly steer = (): void => {
    this.steering = false;
    this.session?.steer();
    const inMs = 1000 * ((this.session?.wakeS ?? -Infinity) - this.options.context.nowS());
    clearTimeout(this.wakeTimer);
    if (inMs > 0) this.wakeTimer = setTimeout(this.steer, Math.ceil(inMs));
  };

  private pass(block: SampleBlock, bands: readonly string[]): void {
    if (!this.options.onBlock(block, bands)) this.droppedSamples += Math.round(durationS(block) * block.rateHz);
  }

  /** One fault is one event. But a dongle that is plugged in and then will not open is a new fault. */
  private refuse(detail: string): void {
    const times = (this.refusals.get(detail) ?? 0) + 1;
    this.refusals.set(detail, times);
    // Once may be chance: a dongle has no permissions for its first moment on the bus.
    this.lose(detail, times === 2 && this.refusals.keys().next().value !== detail);
  }

  private lose(detail: string, isNews = false): void {
    this.forget();
    this.phase = "closing";
    this.change("lost", detail, isNews);
    this.settled = this.settled
      .then(() => this.options.radio.close())
      .then(() => {
        this.phase = "closed";
        this.ticks = 0;
      });
  }

  private forget(): void {
    this.attempt++;
    this.droppedSamples += this.session?.droppedSamples ?? 0;
    this.device = this.session = null;
    clearTimeout(this.wakeTimer);
  }

  private change(state: RadioChange["state"], detail: string, isNews = false): void {
    const { name, context, onChange } = this.options;
    const changed = state !== this.state;
    this.state = state;
    this.detail = detail;
    if (changed || isNews) onChange({ type: "radio", t: round(context.nowS(), 3), state, radio: name, detail });
  }
}

function complaintOf(error: unknown): string {
  return error instanceof UserError ? error.message : `The radio failed (${messageOf(error)}). It will be tried again.`;
}
