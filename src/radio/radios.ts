import { coded } from "../common/coded.ts";
import { distinct } from "../common/distinct.ts";
import { collectGarbage } from "../common/garbage.ts";
import { round } from "../common/numbers.ts";
import { durationS, type SampleBlock } from "../dsp/samples.ts";
import { type Band, bandTitle } from "../signals/signal.ts";
import { SoundCard } from "./audio.ts";
import type { BlockQueue } from "./block-queue.ts";
import { Drill } from "./drill.ts";
import type { HearingWish, Yardsticks } from "./hearing/hearing.ts";
import { judgeBand } from "./hearing/judgement.ts";
import { Pluto } from "./pluto/pluto.ts";
import type { Radio, RadioContext } from "./radio.ts";
import { RadioSlot, TICK_S } from "./radio-slot.ts";
import { Replay } from "./replay.ts";
import { RtlTcp } from "./rtl-tcp.ts";
import { DongleClaims } from "./rtlsdr/claims.ts";
import { Dongle } from "./rtlsdr/dongle.ts";
import { countDongles } from "./rtlsdr/probe.ts";
import { Airtime } from "./sharing/airtime.ts";
import { Expectations } from "./sharing/expectations.ts";
import { shareOut } from "./sharing/share-out.ts";
import { soapyRadio } from "./soapy/soapy.ts";
import { type DongleSpec, isEveryDongle, radioName, type WantedRadio } from "./spec.ts";
import type { BandStatus, RadioChange, RadiosStatus } from "./status.ts";

export function createRadio(spec: WantedRadio, context: RadioContext, claims: DongleClaims): Radio {
  switch (spec.kind) {
    case "rtlsdr":
      return new Dongle(spec, context, claims);
    case "rtl_tcp":
      return new RtlTcp(spec.address, context);
    case "pluto":
      return new Pluto(spec.address, context);
    case "soapy":
      return soapyRadio(spec.args, context);
    case "audio":
      return new SoundCard(spec, context);
    case "file":
      return new Replay(spec.path, context);
    case "drill":
      return new Drill(context, spec);
  }
}

export interface Learned {
  yardsticks: Yardsticks;
  /** By band: the noise density from which its meters count. */
  zerosDb: Record<string, number>;
}

export interface RadiosOptions {
  specs: readonly WantedRadio[];
  context: RadioContext;
  queue: BlockQueue;
  createRadio: typeof createRadio;
  /** It is added to in place. */
  yardsticks: Yardsticks;
  onLearned(learned: Learned): void;
  onChange(change: RadioChange): void;
  onStatus(status: RadiosStatus): void;
  onStuck(): void;
  /** Every radio has given all that it ever will. */
  onEnd(): void;
}

const ANY_DONGLE: DongleSpec = { kind: "rtlsdr", index: null, serial: null };
const COUNT_DONGLES_TICKS = 6;
// Once the decoders' queue is full, nothing is added until it has drained this far: one long gap spares the bursts
// that many short ones would cut.
const DRAINED_SHARE = 0.25;
const OVERRUN_SHOWN_S = 10;

/** All the radios: it shares out the bands among those that work, and queues their samples for the decoders. */
export class Radios {
  readonly expectations = new Expectations();
  private readonly slots: RadioSlot[] = [];
  private readonly claims = new DongleClaims();
  private readonly airtimes: Map<string, Airtime>;
  private readonly takesEveryDongle: boolean;
  private readonly timer: Timer;
  private dongleSlots = 0;
  private heldBand: string | null = null;
  private shedSignals: readonly string[] = [];
  private unseated: Band[] = [];
  private draining = false;
  private overrunS = -Infinity;
  private ticks = 0;
  private told = "";

  constructor(private readonly options: RadiosOptions) {
    const { specs, context } = options;
    this.airtimes = new Map(context.bands.map(({ name }) => [name, new Airtime()]));
    const named = specs.filter((spec) => !isEveryDongle(spec));
    this.takesEveryDongle = named.length < specs.length;
    for (const spec of named) this.add(spec, radioName(spec));
    if (this.takesEveryDongle && this.dongleSlots === 0) this.addDongle();
    this.timer = setInterval(() => this.tick(), 1000 * TICK_S);
    this.tick();
  }

  hold(band: string | null): void {
    this.heldBand = band !== null && this.airtimes.has(band) ? band : null;
    this.share();
  }

  shed(signals: readonly string[]): void {
    this.shedSignals = signals;
    this.share();
  }

  grant(wish: HearingWish): void {
    for (const { session } of this.slots) session?.hearing.grant(wish);
    this.share();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.slots.map((slot) => slot.stop()));
  }

  private tick(): void {
    // Listing the bus keeps this thread busy, which must not make a tuner late back from a look.
    const idle = this.slots.every(({ session }) => (session?.wakeS ?? null) === null);
    if (this.ticks-- <= 0 && idle && this.takesEveryDongle) {
      this.ticks = COUNT_DONGLES_TICKS;
      for (let spare = countDongles() - this.dongleSlots; spare > 0; spare--) this.addDongle();
    }
    for (const slot of this.slots) slot.tick(idle);
    collectGarbage();
    this.options.onStatus(this.status());
    this.tellLearned();
  }

  private tellLearned(): void {
    const zeros = this.slots.flatMap(
      ({ session }) => session?.bands.map((band) => [band.name, session.hearing.floorOf(band).zeroDb]) ?? [],
    );
    const zerosDb = Object.fromEntries(zeros.filter(([, zeroDb]) => zeroDb !== null));
    const learned = { yardsticks: this.options.yardsticks, zerosDb };
    const text = JSON.stringify(learned);
    if (text !== this.told) this.options.onLearned(learned);
    this.told = text;
  }

  private addDongle(): void {
    const names = this.slots.map((slot) => slot.status().name);
    let index = 0;
    while (names.includes(`rtlsdr:${index}`)) index++;
    this.add(ANY_DONGLE, `rtlsdr:${index}`);
  }

  private add(spec: WantedRadio, name: string): void {
    const { context, queue, onEnd, onStuck } = this.options;
    if (spec.kind === "rtlsdr") this.dongleSlots++;
    const slot = new RadioSlot({
      name,
      kind: spec.kind,
      radio: this.options.createRadio(spec, context, this.claims),
      context,
      expectations: this.expectations,
      yardsticks: this.options.yardsticks,
      held: () => this.heldBand,
      backlogged: () => queue.fullShare > 0.5,
      onStuck,
      onOverrun: () => {
        this.overrunS = context.nowS();
      },
      overrun: () => context.nowS() - this.overrunS < OVERRUN_SHOWN_S,
      onBlock: (block, bands) => this.pass(block, bands),
      onChange: (change) => {
        this.share(change);
        if (this.slots.every(({ ended }) => ended)) onEnd();
      },
    });
    this.slots.push(slot);
  }

  private pass(block: SampleBlock, bands: readonly string[]): boolean {
    const { queue } = this.options;
    this.draining = (this.draining && queue.fullShare > DRAINED_SHARE) || !queue.putBlock(block);
    if (this.draining) return false;
    for (const band of bands) this.airtimes.get(band)?.add(block.startS, block.startS + durationS(block));
    return true;
  }

  /** A change is told after the status that shows it, and before any that follows from it. */
  private share(change?: RadioChange): void {
    const tuners = this.slots.flatMap((slot) =>
      slot.device?.kind === "tuner" ? [{ ...slot.device, bands: slot.bands, slot }] : [],
    );
    const wanted = this.options.context.bands.filter(
      (band) => this.signalsIn(band).length > 0 || band.name === this.heldBand,
    );
    const shares = shareOut(tuners, wanted, this.heldBand);
    this.unseated = wanted.filter((band) => band.ownTuner && tuners.length > 0 && !shares.flat().includes(band));
    for (const [index, { slot }] of tuners.entries()) slot.session?.assign(shares[index]);
    this.options.onStatus(this.status());
    if (change) this.options.onChange(change);
    for (const { slot } of tuners) slot.announceWorking();
  }

  private signalsIn({ channels }: Band): string[] {
    return [...new Set(channels.map(({ signal }) => signal))].filter((signal) => !this.shedSignals.includes(signal));
  }

  private status(): RadiosStatus {
    const nowS = this.options.context.nowS();
    const bands = this.options.context.bands.map((band): BandStatus => {
      const { name, kind, lowHz, highHz } = band;
      const airtime = this.airtimes.get(name) as Airtime;
      const serving = this.slots.filter((slot) => slot.bands.includes(name));
      const decoded = this.signalsIn(band);
      const { watch, listening } = judgeBand(decoded.length > 0 ? serving.map((slot) => slot.watches(band)) : []);
      const best = serving.find((slot) => slot.watches(band) === watch)?.device;
      const tunedHz = best?.kind === "feed" ? best.tunedHz : undefined;
      const session = serving.find((slot) => slot.session)?.session;
      const floor = session?.hearing.noiseOf(band);
      return {
        name,
        kind,
        lowHz,
        highHz,
        listening,
        watch,
        ...(tunedHz && { tunedHz }),
        signals: decoded.filter((signal) => tunedHz === undefined || band.audioSignals.includes(signal)),
        heardShare: round(airtime.share(nowS), 3),
        gainDb: session?.gainOf(band).wantedDb ?? null,
        noiseDb: floor?.noiseDb ?? null,
        noiseRiseDb: floor?.riseDb ?? null,
        noiseFault: floor?.fault ?? null,
      };
    });
    const warnings = [
      ...distinct(this.slots.flatMap((slot) => slot.warnings)),
      ...this.unseated.map((band) => coded("radio.unseated", { band: bandTitle(band) })),
    ];
    return { radios: this.slots.map((slot) => slot.status()), bands, heldBand: this.heldBand, warnings };
  }
}
