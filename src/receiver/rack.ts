import { round } from "../common/numbers.ts";
import { sweepUp } from "../common/sweep-up.ts";
import { durationS, type SampleBlock } from "../dsp/samples.ts";
import { createRadio } from "../radio/create-radio.ts";
import type { RadioContext } from "../radio/radio.ts";
import { DongleClaims } from "../radio/rtlsdr/claims.ts";
import { countDongles } from "../radio/rtlsdr/probe.ts";
import { type DongleSpec, isEveryDongle, radioName, type WantedRadio } from "../radio/spec.ts";
import type { BlockQueue } from "./block-queue.ts";
import { RadioSlot, TICK_S } from "./radio-slot.ts";
import type { BandStatus, RadioChange, ReceiverStatus } from "./reports.ts";
import { Airtime } from "./sharing/airtime.ts";
import { Expectations } from "./sharing/expectations.ts";
import { shareOut } from "./sharing/share-out.ts";

export type RackStatus = Pick<ReceiverStatus, "radios" | "bands" | "heldBand">;

export interface RackOptions {
  specs: readonly WantedRadio[];
  context: RadioContext;
  queue: BlockQueue;
  onChange(change: RadioChange): void;
  onStatus(status: RackStatus): void;
  /** Every radio has given all that it ever will. */
  onEnd(): void;
}

const ANY_DONGLE: DongleSpec = { kind: "rtlsdr", index: null, serial: null };
const COUNT_DONGLES_TICKS = 6;
// The longest that a schedule leaves a band that it means to visit.
const UNHEARD_LIMIT_S = 15;

/** All the radios: it shares out the bands among those that work, and queues their samples for the decoders. */
export class Rack {
  readonly expectations = new Expectations();
  private readonly slots: RadioSlot[] = [];
  private readonly claims = new DongleClaims();
  private readonly airtimes: Map<string, Airtime>;
  private readonly takesEveryDongle: boolean;
  private readonly timer: Timer;
  private dongleSlots = 0;
  private heldBand: string | null = null;
  private ticks = 0;

  constructor(private readonly options: RackOptions) {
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

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.slots.map((slot) => slot.stop()));
  }

  private tick(): void {
    if (this.takesEveryDongle && this.ticks++ % COUNT_DONGLES_TICKS === 0) {
      for (let spare = countDongles() - this.dongleSlots; spare > 0; spare--) this.addDongle();
    }
    for (const slot of this.slots) slot.tick();
    sweepUp();
    this.options.onStatus(this.status());
  }

  private addDongle(): void {
    const names = this.slots.map((slot) => slot.status().name);
    let index = 0;
    while (names.includes(`rtlsdr:${index}`)) index++;
    this.add(ANY_DONGLE, `rtlsdr:${index}`);
  }

  private add(spec: WantedRadio, name: string): void {
    const { context, queue, onChange, onEnd } = this.options;
    if (spec.kind === "rtlsdr") this.dongleSlots++;
    const slot = new RadioSlot({
      name,
      radio: createRadio(spec, context, this.claims),
      context,
      expectations: this.expectations,
      backlogged: () => queue.halfFull,
      onBlock: (block, bands) => this.pass(block, bands),
      onChange: (change) => {
        this.share();
        onChange(change);
        if (this.slots.every(({ ended }) => ended)) onEnd();
      },
    });
    this.slots.push(slot);
  }

  private pass(block: SampleBlock, bands: readonly string[]): boolean {
    if (!this.options.queue.putBlock(block)) return false;
    for (const band of bands) this.airtimes.get(band)?.add(block.startS, block.startS + durationS(block));
    return true;
  }

  private share(): void {
    const tuners = this.slots.flatMap((slot) =>
      slot.device?.kind === "tuner" ? [{ ...slot.device, bands: slot.bands, slot }] : [],
    );
    const shares = shareOut(tuners, this.options.context.bands, this.heldBand);
    for (const [index, { slot }] of tuners.entries()) slot.session?.assign(shares[index]);
    this.options.onStatus(this.status());
    for (const { slot } of tuners) slot.announceWorking();
  }

  private status(): RackStatus {
    const nowS = this.options.context.nowS();
    const bands = this.options.context.bands.map((band): BandStatus => {
      const { name, kind, lowHz, highHz } = band;
      const airtime = this.airtimes.get(name) as Airtime;
      const serving = this.slots.filter((slot) => slot.bands.includes(name));
      const session = serving.find((slot) => slot.session)?.session;
      return {
        name,
        kind,
        lowHz,
        highHz,
        listening: serving.length > 0 && airtime.silentForS(nowS) < UNHEARD_LIMIT_S,
        heardShare: round(airtime.share(nowS), 3),
        gainDb: session?.gainOf(band).wantedDb ?? null,
      };
    });
    return { radios: this.slots.map((slot) => slot.status()), bands, heldBand: this.heldBand };
  }
}
