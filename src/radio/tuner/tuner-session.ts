import { type IqBlock, SAMPLE_BYTES } from "../../dsp/samples.ts";
import type { Band } from "../../signals/signal.ts";
import { Errand, type ErrandOptions } from "../hearing/errand.ts";
import { Hearing, type HearingMemory, noMemory } from "../hearing/hearing.ts";
import type { RadioContext } from "../radio.ts";
import type { TunerTiming } from "../sharing/look-timing.ts";
import { Schedule, type Visit } from "../sharing/schedule.ts";
import { DeliveryLag } from "./delivery-lag.ts";
import { FrameSpectrum } from "./frame-spectrum.ts";
import { levelOf } from "./gain-control.ts";
import { RetuneMeter } from "./retune-meter.ts";
import { Stamper } from "./stamper.ts";
import { TunedBand } from "./tuned-band.ts";

export interface SessionOptions extends ErrandOptions {
  context: RadioContext;
  /** What this radio has shown before. It is added to in place. */
  memory?: HearingMemory;
  onBlock(block: IqBlock, band: Band): void;
  /** The bands that are overloaded have changed. */
  onOverload(): void;
  onFailure(error: unknown): void;
}

const LEAST_FRAME_S = 0.006;
// Samples may wait this long while no decision hangs on them. A shared tuner takes them at once during a burst.
const REST_S = { sharing: 0.05, staying: 0.02 };
// A rest ends so many deliveries early, in case one is late.
const REST_LAGS = 2;
// Stamps jump to meet the clock beyond these errors. A jump is a gap, which is free at a retune.
const STAMP_ERROR_S = { atRetune: 0.02, staying: 0.2 };
// The probe listens this long before a change that would cut a burst: two frames where the last look may have left
// the wrong gain, and otherwise enough for a weak burst. An interferer cannot put the change off for ever.
const CALM_S = { sharing: 0.012, staying: 0.08, most: 2.5 };
// A change of gain is 11 of the control transfers of which a retune is 23.
const GAIN_OVER_RETUNE = 0.5;
// So far below its band's gain, the converter's own noise begins to hide bursts.
const HARMFUL_CUT_DB = 15;

/** Works one open tuner: steers it by the schedule, and labels its samples with their band, gain and time. */
export class TunerSession {
  /** The bands that it serves, its home first. */
  bands: readonly Band[] = [];
  readonly meter: RetuneMeter;
  readonly hearing: Hearing;
  private readonly errand: Errand;
  private readonly stamper: Stamper;
  private readonly spectrum: FrameSpectrum;
  private readonly tunedBands: Map<string, TunedBand>;
  private readonly frame: Uint8Array;
  private readonly frameS: number;
  private readonly sampleBytes: number;
  private readonly lag: DeliveryLag;
  private schedule: Schedule | null = null;
  private current: TunedBand | null = null;
  private gainDb = 0;
  /** An order is on its way to the radio. */
  private waitingFor: "retune" | "confirmation" | null = null;
  private confirmedS: number;
  private returnedS = -Infinity;
  private trustedFromS = Infinity;
  private heard = { lengthS: 0, untilS: -Infinity };
  /** How much the probe has heard since the last order, while a change was waiting. */
  private probedS = 0;
  private streamBytes = 0;
  private filledBytes = 0;

  constructor(private readonly options: SessionOptions) {
    const { tuner, context } = options;
    const { rateHz } = tuner.plan;
    const frameSamples = 2 ** Math.ceil(Math.log2(LEAST_FRAME_S * rateHz));
    this.sampleBytes = SAMPLE_BYTES[tuner.format];
    this.frame = new Uint8Array(frameSamples * this.sampleBytes);
    this.frameS = frameSamples / rateHz;
    this.lag = new DeliveryLag(this.frameS);
    this.spectrum = new FrameSpectrum(frameSamples, rateHz);
    this.confirmedS = context.nowS();
    this.meter = new RetuneMeter(tuner.remote);
    this.hearing = new Hearing(options.memory ?? noMemory(), tuner, context.nowS());
    this.errand = new Errand(this.hearing, this.spectrum, options);
    this.stamper = new Stamper(tuner, options.onBlock);
    this.tunedBands = new Map(context.bands.map((band) => [band.name, new TunedBand(band, tuner, this.spectrum)]));
  }

  get droppedSamples(): number {
    return this.stamper.droppedSamples;
  }

  /** When `steer` must next be called, even if no samples come. Null unless it is away on a look. */
  get wakeS(): number | null {
    return this.schedule?.wakeS ?? null;
  }

  get timing(): TunerTiming {
    const retuneS = (this.meter.callS ?? 0) + this.meter.settleS;
    const [homeDb, ...othersDb] = this.bands.map((band) => this.gainOf(band).wantedDb);
    const regains = homeDb - Math.min(...othersDb) > HARMFUL_CUT_DB && this.changesGainAtHome;
    return {
      retuneS,
      regainS: regains ? CALM_S.sharing + this.frameS + GAIN_OVER_RETUNE * retuneS : 0,
      guessed: this.meter.guessed,
      lagS: this.lag.lagS,
    };
  }

  gainOf(band: Band): { wantedDb: number; overloaded: boolean } {
    return this.tunedBand(band.name).gain;
  }

  assign(bands: readonly Band[]): void {
    if (bands.length === this.bands.length && bands.every((band, index) => band === this.bands[index])) return;
    this.bands = bands;
    this.schedule = bands.length > 0 ? new Schedule(bands, this.options.expectations) : null;
    if (!this.schedule) this.current = null;
  }

  /** The next bytes of the tuner's stream, in any lengths, as `RadioSink.stream` has them. */
  take(bytes: Uint8Array, ageS = 0, missedBytes = 0): void {
    const { frame, stamper } = this;
    const { clock } = stamper;
    const nowS = this.options.context.nowS();
    if (missedBytes > 0) this.filledBytes = 0;
    this.streamBytes += missedBytes;
    clock.miss(missedBytes / this.sampleBytes);
    const samples = Math.floor((this.streamBytes + bytes.length) / this.sampleBytes) - clock.count;
    stamper.arrive(samples, nowS - ageS);
    const lateS = nowS - ageS - clock.takenS(clock.count);
    this.lag.note(samples / this.options.tuner.plan.rateHz, lateS);
    for (let at = 0; at < bytes.length; ) {
      const length = Math.min(frame.length - this.filledBytes, bytes.length - at);
      frame.set(bytes.subarray(at, at + length), this.filledBytes);
      at += length;
      this.streamBytes += length;
      this.filledBytes = (this.filledBytes + length) % frame.length;
      // What came before a retune had returned is of no band, and cannot show how that settled.
      if (this.filledBytes === 0 && nowS - ageS >= this.returnedS)
        this.takeFrame((this.streamBytes - frame.length) / this.sampleBytes);
    }
  }

  /** Retunes if it is time to. Call it once all the samples that have arrived are taken. */
  steer(): void {
    const { current, schedule, stamper } = this;
    if (!schedule || this.waitingFor || stamper.clock.count === 0) return;
    const nowS = this.options.context.nowS();
    schedule.errand = current && this.isErrand(current) ? null : this.errand.due(this.bands, nowS);
    const visit = this.visit();
    const wanted = this.tunedBand(schedule.steer(nowS, visit, this.timing));
    const leavingFor = schedule.leavingFor && this.tunedBand(schedule.leavingFor);
    const leastS = CALM_S[this.bands.length > 1 && wanted.gain.wantedDb !== this.gainDb ? "sharing" : "staying"];
    const quiet = this.probedS >= leastS && visit.heardUntilS >= visit.busyUntilS;
    if (wanted !== current) {
      const comesHome = current && schedule.wakeS === null;
      this.retune(wanted, comesHome && this.changesGainAtHome ? this.gainDb : wanted.gain.wantedDb);
    } else if (leavingFor) {
      if (leavingFor.gain.wantedDb !== this.gainDb) this.retune(wanted, leavingFor.gain.wantedDb);
    } else if (!wanted.probe || quiet || this.probedS > CALM_S.most) {
      if (wanted.gain.wantedDb !== this.gainDb) this.retune(wanted, wanted.gain.wantedDb);
      else if (this.stampsAreOff()) stamper.clock.restamp();
      else if (this.needsConfirming(wanted)) this.order("confirmation", this.options.tuner.confirm);
    }
    const isSettled = wanted === current && wanted.gain.wantedDb === this.gainDb && this.probedS === 0;
    const mostS = REST_S[this.bands.length > 1 ? "sharing" : "staying"];
    this.options.tuner.rest?.(isSettled ? Math.min(mostS, schedule.settledForS - REST_LAGS * this.lag.lagS) : 0);
  }

  /**
   * A dongle takes half as long to change gain as to retune, and a look has no time for both. So the gain is changed
   * at home, before leaving and after returning, with the band seen to be quiet in between.
   */
  private get changesGainAtHome(): boolean {
    return !this.options.tuner.remote && this.bands[0].traffic === "bursts";
  }

  private takeFrame(firstSample: number): void {
    const { current, frame, spectrum, stamper, gainDb } = this;
    const { clock } = stamper;
    const { format, plan } = this.options.tuner;
    if (!current || this.waitingFor === "retune") return;
    const startS = clock.takenS(firstSample);
    const waiting = current.gain.wantedDb !== gainDb || this.stampsAreOff() || this.needsConfirming(current);
    // A tuner that stays on one band has no use for spectra, except to find a harmless moment for a change.
    const probing = this.bands.length > 1 || waiting || this.errand.isPending;
    if (probing) spectrum.measure(frame, format);
    if (probing && this.meter.isStale(spectrum, startS)) return;
    const untrusted = Math.max(0, Math.ceil((this.trustedFromS - startS) * plan.rateHz));
    if (untrusted >= spectrum.size) return;
    if (this.heard.lengthS === 0 && Math.abs(clock.stampErrorS) > STAMP_ERROR_S.atRetune) clock.restamp();
    const bytes = frame.subarray(untrusted * this.sampleBytes);
    const { band, centerHz } = current;
    if (!this.isErrand(current)) stamper.give({ bytes, firstSample: firstSample + untrusted, band, centerHz, gainDb });
    this.heard.lengthS += (spectrum.size - untrusted) / plan.rateHz;
    if (untrusted > 0) return;
    this.trustedFromS = -Infinity;
    this.heard.untilS = startS + this.frameS;
    this.probedS = waiting ? this.probedS + this.frameS : 0;
    const level = levelOf(frame, format);
    if (this.isErrand(current)) {
      if (probing) this.errand.see(level, gainDb);
      return;
    }
    if (probing) current.see(startS + this.frameS, gainDb);
    if (gainDb === current.gain.wantedDb && this.hearing.wantsFrame(band, startS)) {
      if (!probing) spectrum.measure(frame, format);
      this.hearing.see(current, spectrum, gainDb, startS);
    }
    const wasOverloaded = current.gain.overloaded;
    current.gain.see(level, gainDb, startS);
    if (current.gain.overloaded !== wasOverloaded) this.options.onOverload();
  }

  private retune(to: TunedBand, gainDb: number): void {
    const { tuner, context } = this.options;
    const from = this.current;
    const orderedS = context.nowS();
    this.current = to;
    this.gainDb = gainDb;
    this.order(
      "retune",
      () => tuner.tune(to.centerHz, gainDb),
      (returnedS) => {
        if (from !== to) {
          // Nothing is known of what lies in the broadcast band, so no carrier tells it from another.
          const other = !from || this.isErrand(from) || this.isErrand(to) ? null : from;
          this.meter.begin(orderedS, returnedS, other?.markAgainst(to) ?? null, other && to.markAgainst(other));
          this.heard.lengthS = 0;
          to.arrive();
        }
        this.heard.untilS = -Infinity;
        this.returnedS = returnedS;
        this.trustedFromS = returnedS + this.meter.settleS;
      },
    );
  }

  private async order(
    kind: "retune" | "confirmation",
    give: () => void | Promise<void>,
    onDone?: (returnedS: number) => void,
  ): Promise<void> {
    this.waitingFor = kind;
    try {
      const pending = give();
      if (pending) await pending;
    } catch (error) {
      return this.options.onFailure(error);
    }
    this.waitingFor = null;
    this.probedS = 0;
    const returnedS = this.options.context.nowS();
    // A driver says whether a retune worked, and a server may not.
    if (kind === "confirmation" || !this.options.tuner.remote) this.confirmedS = returnedS;
    onDone?.(returnedS);
  }

  private needsConfirming({ band }: TunedBand): boolean {
    const { tuner, context, expectations } = this.options;
    const nowS = context.nowS();
    const waitedS = band === this.bands[0] ? nowS - this.confirmedS : 0;
    return waitedS > tuner.confirmEveryS && !expectations.due(band.name, nowS - 1, nowS + 1);
  }

  private stampsAreOff(): boolean {
    return Math.abs(this.stamper.clock.stampErrorS) > STAMP_ERROR_S.staying;
  }

  private visit(): Visit {
    const probe = this.current?.probe;
    return {
      heardS: this.heard.lengthS,
      heardUntilS: this.heard.untilS,
      busyFromS: probe?.busyFromS ?? -Infinity,
      busyUntilS: probe?.busyUntilS ?? -Infinity,
      carrier: this.current?.carrier ?? false,
      isReadyFor: (band) => !this.changesGainAtHome || this.tunedBand(band).gain.wantedDb === this.gainDb,
    };
  }

  private isErrand(place: TunedBand): boolean {
    return place === this.errand.place;
  }

  private tunedBand(name: string): TunedBand {
    return this.tunedBands.get(name) ?? (this.errand.place as TunedBand);
  }
}
