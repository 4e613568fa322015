import { type Coded, chain, coded, verbatim } from "../common/coded.ts";
import { faultOf, UserError } from "../common/errors.ts";
import { round } from "../common/numbers.ts";
import { durationS, type IqBlock, SAMPLE_BYTES, type SampleBlock } from "../dsp/samples.ts";
import { bandTitle } from "../signals/signal.ts";
import type { Feed, Radio, RadioContext, RadioSink, Tuner } from "./radio.ts";
import type { Expectations } from "./sharing/expectations.ts";
import { lostShare } from "./sharing/look-timing.ts";
import type { RadioChange, RadioStatus } from "./status.ts";
import { TunerSession } from "./tuner/tuner-session.ts";

export interface SlotOptions {
  name: string;
  kind: RadioStatus["kind"];
  radio: Radio;
  context: RadioContext;
  expectations: Expectations;
  backlogged(): boolean;
  /** False when the decoders had no room for it. */
  onBlock(block: SampleBlock, bands: readonly string[]): boolean;
  onChange(change: RadioChange): void;
  /** Samples were lost because the program was behind. */
  onOverrun(): void;
  /** Its driver will not let go of it. */
  onStuck(): void;
}

/** How often `tick` is called. Time is counted in ticks, so that a pause of our own is not blamed on the radio. */
export const TICK_S = 0.25;
const STALL_TICKS = 6;
const RETRY_TICKS = 2;
// Closing a failing dongle is many transfers of 300 ms, and some radios load firmware for a minute as they open.
const SLOW_TICKS = 40;
const STUCK_OPENING_TICKS = 360;
// The longest that a schedule leaves a band that it means to visit.
const UNHEARD_LIMIT_S = 15;
const NOISELESS_AFTER_S = 0.5;

/** Even at its lowest gain a working converter flickers between two values. */
function isFlat({ bytes, format }: IqBlock): boolean {
  const size = SAMPLE_BYTES[format];
  for (let at = size; at < bytes.length; at++) if (bytes[at] !== bytes[at - size]) return false;
  return true;
}

/** Keeps one radio open for as long as the receiver runs, and says how it is. */
export class RadioSlot {
  state: RadioStatus["state"] = "starting";
  /** It will never give more. */
  ended = false;
  /** Set while samples flow. */
  device: Tuner | Feed | null = null;
  session: TunerSession | null = null;
  private detail = coded("radio.starting");
  private phase: "closed" | "opening" | "open" | "closing" = "closed";
  private ticks = RETRY_TICKS;
  /** Changes with each attempt, so that the last words of an earlier one are ignored. */
  private attempt = 0;
  private droppedSamples = 0;
  private retries = 0;
  private flatS = 0;
  /** When each of its bands last gave the decoders samples. */
  private readonly heardS = new Map<string, number>();
  /** How often each reason has been given for not opening, since it last worked. */
  private readonly refusals = new Map<string, number>();
  private settled: Promise<void> = Promise.resolve();
  private steering = false;
  private wakeTimer: Timer | undefined;

  constructor(private readonly options: SlotOptions) {}

  get bands(): readonly string[] {
    return this.device?.kind === "feed" ? this.device.bands : (this.session?.bands.map(({ name }) => name) ?? []);
  }

  /** Its tuner has been sending one value over and over, as a dead one may. */
  get noiseless(): boolean {
    return this.flatS > NOISELESS_AFTER_S;
  }

  hears(band: string): boolean {
    return !this.noiseless && this.options.context.nowS() - (this.heardS.get(band) ?? -Infinity) < UNHEARD_LIMIT_S;
  }

  status(): RadioStatus {
    const retunes = this.session?.meter.retunes ?? 0;
    const timing = retunes > 0 ? this.session?.timing : undefined;
    return {
      name: this.options.name,
      kind: this.options.kind,
      state: this.state,
      detail: this.detail,
      bands: [...this.bands],
      droppedSamples: this.droppedSamples + (this.session?.droppedSamples ?? 0),
      retuneMs: timing ? round(1000 * timing.retuneS, 1) : null,
      retuneAssumed: timing?.guessed ?? false,
      retunes,
      retries: this.retries,
      lostBurstShare: timing && this.bands.length > 1 ? round(lostShare(timing), 3) : null,
    };
  }

  tick(mayOpen: boolean): void {
    const { phase, ended } = this;
    this.ticks++;
    for (const band of this.heardS.keys()) if (!this.bands.includes(band)) this.heardS.delete(band);
    if (phase === "closed" && this.ticks > RETRY_TICKS && mayOpen && !ended) this.settled = this.open();
    if (phase === "opening" && this.ticks === SLOW_TICKS) this.change("lost", coded("radio.silent"));
    if (this.ticks === (phase === "opening" ? STUCK_OPENING_TICKS : phase === "closing" && SLOW_TICKS))
      this.options.onStuck();
    const waiting = this.device?.kind === "feed" && this.options.backlogged();
    if (this.phase === "open" && this.ticks > STALL_TICKS && !waiting) {
      const advice = coded("radio.stallAdvice", { kind: this.options.kind });
      this.lose(coded(this.device ? "radio.stalled" : "radio.noSamples", { advice }));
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
      stream: (...delivery) => isFlowing() && this.take(...delivery),
      retried: () => this.retries++,
      block: (block) => isFlowing() && this.pass(block, this.bands),
      backlogged: this.options.backlogged,
      lost: (detail) => attempt === this.attempt && this.lose(detail),
      ended: (detail) => {
        this.ended ||= attempt === this.attempt;
        sink.lost(detail);
      },
    };
    this.phase = "opening";
    this.ticks = 0;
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
        onBlock: (block, band) => {
          const flat = isFlat(block);
          this.flatS = flat ? this.flatS + durationS(block) : 0;
          if (!flat) this.pass(block, [band.name]);
        },
        onOverload: () => this.announceWorking(),
        onFailure: (error) => attempt === this.attempt && this.lose(complaintOf(error)),
      });
    }
    this.announceWorking();
  }

  /** Also called when its bands have changed, since an overloaded one may have gone to another radio. */
  announceWorking(): void {
    const { session, device } = this;
    if (!device) return;
    const clipping = session?.bands.filter((band) => session.gainOf(band).overloaded).map(bandTitle) ?? [];
    const { description, warning } = device;
    if (clipping.length === 0) this.change("ready", chain("chain.sentences", [description, warning ?? []].flat()));
    else this.change("overloaded", coded("radio.overloaded", { bands: chain("chain.and", clipping.map(verbatim)) }));
  }

  private take(bytes: Uint8Array, ageS?: number, missedBytes = 0): void {
    if (missedBytes > 0) this.options.onOverrun();
    this.session?.take(bytes, ageS, missedBytes);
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
    if (this.options.onBlock(block, bands)) {
      for (const band of bands) this.heardS.set(band, block.startS);
      return;
    }
    this.droppedSamples += Math.round(durationS(block) * block.rateHz);
    this.options.onOverrun();
  }

  /** One fault is one event. But a dongle that is plugged in and then will not open is a new fault. */
  private refuse(detail: Coded): void {
    const reason = JSON.stringify(detail);
    const times = (this.refusals.get(reason) ?? 0) + 1;
    this.refusals.set(reason, times);
    // Once may be chance: a dongle has no permissions for its first moment on the bus.
    this.lose(detail, times === 2 && this.refusals.keys().next().value !== reason);
  }

  private lose(detail: Coded, isNews = false): void {
    this.forget();
    this.phase = "closing";
    this.ticks = 0;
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
    this.flatS = 0;
    this.heardS.clear();
    clearTimeout(this.wakeTimer);
  }

  private change(state: RadioChange["state"], detail: Coded, isNews = false): void {
    const { name, context, onChange } = this.options;
    const changed = state !== this.state;
    this.state = state;
    this.detail = detail;
    if (changed || isNews) onChange({ type: "radio", t: round(context.nowS(), 3), state, radio: name, detail });
  }
}

function complaintOf(error: unknown): Coded {
  return error instanceof UserError ? error.fault : coded("radio.failed", { cause: faultOf(error) });
}
