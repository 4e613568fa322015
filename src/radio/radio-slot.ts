import { type Coded, coded } from "../common/coded.ts";
import { faultOf, UserError } from "../common/errors.ts";
import { round } from "../common/numbers.ts";
import { durationS, SAMPLE_BYTES, type SampleBlock } from "../dsp/samples.ts";
import type { Band } from "../signals/signal.ts";
import { noMemory, type Yardsticks } from "./hearing/hearing.ts";
import { judgeRadio, type Watch, watchOf } from "./hearing/judgement.ts";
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
  yardsticks: Yardsticks;
  /** The band that a hunt holds. */
  held(): string | null;
  backlogged(): boolean;
  /** False when the decoders had no room for it. */
  onBlock(block: SampleBlock, bands: readonly string[]): boolean;
  onChange(change: RadioChange): void;
  /** Samples were lost because the program was behind. */
  onOverrun(): void;
  /** That has happened of late, to any radio. */
  overrun(): boolean;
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
// A card may give pure zeros for a while behind a closed squelch.
const MUTE_AFTER_S = 10;

/** Even at its lowest gain a working converter flickers between two values. */
function isFlat(values: Uint8Array | Float32Array, perSample: number): boolean {
  for (let at = perSample; at < values.length; at++) if (values[at] !== values[at - perSample]) return false;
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
  /** What is wrong with it although it works. */
  warnings: Coded[] = [];
  private detail = coded("radio.starting");
  private phase: "closed" | "opening" | "open" | "closing" = "closed";
  private ticks = RETRY_TICKS;
  /** Changes with each attempt, so that the last words of an earlier one are ignored. */
  private attempt = 0;
  private droppedSamples = 0;
  private retries = 0;
  /** For how long its samples have not changed. */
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

  watches(band: Band): Watch {
    const { device, options } = this;
    if (!device || this.mute || options.overrun()) return "deaf";
    const watch = watchOf(band, device, this.bands, this.session?.hearing.noiseOf(band));
    // A band that gets only the spare looks may wait long for one, and that is no fault.
    const heardS = this.heardS.get(watch === "mostly missed" ? this.bands[0] : band.name) ?? -Infinity;
    return options.context.nowS() - heardS < UNHEARD_LIMIT_S ? watch : "deaf";
  }

  status(): RadioStatus {
    const retunes = this.session?.meter.retunes ?? 0;
    const timing = retunes > 0 ? this.session?.timing : undefined;
    const antenna = this.session?.hearing.antennaFor(this.session.bands);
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
      antenna: antenna ? { checking: antenna.asked, last: antenna.result } : null,
      ...(this.session?.hearing.isProven === false && { antennaUnproven: true }),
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
      const silence = coded(this.device ? "radio.stalled" : "radio.noSamples", { advice });
      this.lose(this.flatS > 0 ? coded("radio.noiseless") : silence);
    }
    this.announceWorking();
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
    let skippedBytes = 0;
    const sink: RadioSink = {
      // Samples that never change count as none, so the radio is lost, and its bands go to another.
      stream: (bytes, ...timing) => {
        if (attempt !== this.attempt || opened?.kind !== "tuner") return;
        const size = SAMPLE_BYTES[opened.format];
        const flat = isFlat(bytes, size);
        this.flatS = flat ? this.flatS + bytes.length / size / opened.plan.rateHz : 0;
        if (flat && !this.device) skippedBytes += bytes.length;
        else if (flat || isFlowing()) {
          this.take(bytes.subarray((size - (skippedBytes % size)) % size), ...timing);
          skippedBytes = 0;
        }
      },
      retried: () => this.retries++,
      block: (block) => {
        if (!isFlowing()) return;
        this.flatS = block.kind === "audio" && isFlat(block.samples, 1) ? this.flatS + durationS(block) : 0;
        this.pass(block, this.bands);
      },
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
    const { name, context, expectations, yardsticks, held } = this.options;
    const { attempt } = this;
    this.device = device;
    this.refusals.clear();
    if (device.kind === "tuner") {
      // Another dongle, or an amplifier that is now powered, has a floor of its own.
      const setUp = JSON.stringify([name, device.description.values, device.plan.rateHz, context.settings.biasTee]);
      yardsticks[setUp] ??= noMemory();
      this.session = new TunerSession({
        memory: yardsticks[setUp],
        held,
        tuner: device,
        context,
        expectations,
        onBlock: (block, band) => isFlat(block.bytes, SAMPLE_BYTES[block.format]) || this.pass(block, [band.name]),
        onOverload: () => this.announceWorking(),
        onFailure: (error) => attempt === this.attempt && this.lose(complaintOf(error)),
      });
    }
    this.announceWorking();
  }

  /** Also called when its bands have changed, since one that was at fault may have gone to another radio. */
  announceWorking(): void {
    const { session, device, mute } = this;
    if (!device) return;
    const clipping = session?.bands.filter((band) => session.gainOf(band).overloaded) ?? [];
    const floors = session?.bands.map((band) => ({ band, ...session.hearing.noiseOf(band) })) ?? [];
    const antenna = session?.hearing.antennaFor(session.bands)?.result ?? null;
    const overrun = this.options.overrun();
    const { state, detail, warnings } = judgeRadio({ device, mute, clipping, floors, antenna, overrun });
    // A figure that wavers is no news.
    const gist = (all: Coded[]): string => JSON.stringify(all.map((each) => [each.coded, each.values?.bands]));
    const isNews = gist(warnings) !== gist(this.warnings);
    this.warnings = warnings;
    this.change(state, detail, isNews);
  }

  private get mute(): boolean {
    return this.device?.kind === "feed" && Boolean(this.device.tunedHz) && this.flatS > MUTE_AFTER_S;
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
    this.warnings = [];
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
