import { median } from "../../common/numbers.ts";
import type { Band } from "../../decoder/bands.ts";
import { type IqBlock, SAMPLE_BYTES } from "../../dsp/samples.ts";
import type { RadioContext, Tuner } from "../../radio/radio.ts";
import { SampleClock } from "../../radio/sample-clock.ts";
import type { Expectations } from "../sharing/expectations.ts";
import type { TunerTiming } from "../sharing/look-timing.ts";
import { Schedule, type Visit } from "../sharing/schedule.ts";
import { FrameSpectrum } from "./frame-spectrum.ts";
import { levelOf } from "./gain-control.ts";
import { RetuneMeter } from "./retune-meter.ts";
import { TunedBand } from "./tuned-band.ts";

export interface SessionOptions {
  tuner: Tuner;
  context: RadioContext;
  expectations: Expectations;
  onBlock(block: IqBlock, band: Band): void;
  /** The bands that are overloaded have changed. */
  onOverload(): void;
  onFailure(error: unknown): void;
}

const LEAST_FRAME_S = 0.006;
// Stamps jump to meet the clock beyond these errors. A jump is a gap, which is free at a retune.
const STAMP_ERROR_S = { atRetune: 0.02, staying: 0.2 };
// The probe needs this long to be sure that no burst would be cut by a change; an interferer cannot put it off longer.
const CALM_S = { least: 0.08, most: 2.5 };
const LATENESS = {
  usb: { patienceS: 1, leastDropS: 0.008, queuesRush: true },
  network: { patienceS: 5, leastDropS: 0.05 },
};
const REMEMBERED_BLOCKS = 15;

/** Works one open tuner: steers it by the schedule, and labels its samples with their band, gain and time. */
export class TunerSession {
  /** The bands that it serves, its home first. */
  bands: readonly Band[] = [];
  private readonly clock: SampleClock;
  private readonly meter: RetuneMeter;
  private readonly spectrum: FrameSpectrum;
  private readonly tunedBands: Map<string, TunedBand>;
  private readonly frame: Uint8Array;
  private readonly frameS: number;
  private readonly sampleBytes: number;
  private readonly deliveries: { lengthS: number; lateS: number }[] = [];
  private schedule: Schedule | null = null;
  private current: TunedBand | null = null;
  private gainDb = 0;
  private tuning = false;
  private trustedFromS = Infinity;
  private heard = { lengthS: 0, untilS: -Infinity };
  /** How much has been heard while a change of gain or of stamps was waiting. */
  private waitedS = 0;
  private streamBytes = 0;
  /** The first sample of the delivery in which the frame being filled began. */
  private frameDeliverySample = 0;
  private stampedUntilS = -Infinity;

  constructor(private readonly options: SessionOptions) {
    const { tuner, context } = options;
    const { rateHz } = tuner.plan;
    const frameSamples = 2 ** Math.ceil(Math.log2(LEAST_FRAME_S * rateHz));
    this.sampleBytes = SAMPLE_BYTES[tuner.format];
    this.frame = new Uint8Array(frameSamples * this.sampleBytes);
    this.frameS = frameSamples / rateHz;
    this.spectrum = new FrameSpectrum(frameSamples, rateHz);
    this.meter = new RetuneMeter(tuner.remote);
    this.clock = new SampleClock({ rateHz, ...LATENESS[tuner.remote ? "network" : "usb"] });
    const tunedBand = (band: Band): TunedBand => new TunedBand(band, tuner, context.settings.gainDb, this.spectrum);
    this.tunedBands = new Map(context.bands.map((band) => [band.name, tunedBand(band)]));
  }

  get droppedSamples(): number {
    return this.clock.droppedSamples;
  }

  /** Null until it has retuned. */
  get retuneS(): number | null {
    return this.meter.callS === null ? null : this.meter.callS + this.meter.settleS;
  }

  /** When `steer` must next be called, even if no samples come. */
  get wakeS(): number | null {
    return this.schedule?.wakeS ?? null;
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

  /** The next bytes of the tuner's stream, in any lengths. */
  take(bytes: Uint8Array): void {
    const { clock, frame } = this;
    const nowS = this.options.context.nowS();
    const firstSample = clock.count;
    const samples = Math.floor((this.streamBytes + bytes.length) / this.sampleBytes) - firstSample;
    clock.arrive(samples, nowS);
    const delivery = { lengthS: samples / this.options.tuner.plan.rateHz, lateS: nowS - clock.takenS(clock.count) };
    if (this.deliveries.push(delivery) > REMEMBERED_BLOCKS) this.deliveries.shift();
    for (let at = 0; at < bytes.length; ) {
      const filled = this.streamBytes % frame.length;
      const length = Math.min(frame.length - filled, bytes.length - at);
      if (filled === 0) this.frameDeliverySample = firstSample;
      frame.set(bytes.subarray(at, at + length), filled);
      at += length;
      this.streamBytes += length;
      if (filled + length === frame.length) this.takeFrame((this.streamBytes - frame.length) / this.sampleBytes);
    }
  }

  /** Retunes if it is time to. Call it once all the samples that have arrived are taken. */
  steer(): void {
    if (!this.schedule || this.tuning || this.clock.count === 0) return;
    const visit = this.visit();
    const wanted = this.tunedBand(this.schedule.steer(this.options.context.nowS(), visit, this.timing()));
    const burstFree = this.waitedS >= CALM_S.least && visit.heardUntilS >= visit.busyUntilS;
    const calm = !wanted.probe || burstFree || this.waitedS > CALM_S.most;
    if (wanted !== this.current || (calm && wanted.gain.wantedDb !== this.gainDb)) {
      this.retune(wanted).catch(this.options.onFailure);
    } else if (calm && this.stampsAreOff()) {
      this.clock.restamp();
      this.waitedS = 0;
    }
  }

  private takeFrame(firstSample: number): void {
    const { current, clock, frame, spectrum } = this;
    const { format, plan } = this.options.tuner;
    if (!current || this.tuning) return;
    const startS = clock.takenS(firstSample);
    const waiting = current.gain.wantedDb !== this.gainDb || this.stampsAreOff();
    // A tuner that stays on one band has no use for spectra, except to find a harmless moment for a change.
    const probing = this.bands.length > 1 || waiting;
    if (probing) spectrum.measure(frame, format);
    if (probing && this.meter.isStale(spectrum, startS)) return;
    // A radio may label a whole delivery by the frequency at its start.
    if (clock.takenS(this.frameDeliverySample) < this.trustedFromS) return;
    if (this.heard.lengthS === 0 && Math.abs(clock.stampErrorS) > STAMP_ERROR_S.atRetune) clock.restamp();
    if (probing) current.see(startS + this.frameS);
    this.heard = { lengthS: this.heard.lengthS + this.frameS, untilS: startS + this.frameS };
    this.waitedS = waiting ? this.waitedS + this.frameS : 0;
    const wasOverloaded = current.gain.overloaded;
    current.gain.see(levelOf(frame, format), this.gainDb, startS);
    if (current.gain.overloaded !== wasOverloaded) this.options.onOverload();
    const stampS = clock.stampS(firstSample);
    if (stampS < this.stampedUntilS) return;
    this.stampedUntilS = clock.stampS(firstSample + spectrum.size);
    const tuning = { rateHz: plan.rateHz, centerHz: current.centerHz, gainDb: this.gainDb };
    this.options.onBlock({ kind: "iq", bytes: frame, format, startS: stampS, ...tuning }, current.band);
  }

  private async retune(to: TunedBand): Promise<void> {
    const { tuner, context } = this.options;
    const from = this.current;
    const orderedS = context.nowS();
    this.tuning = true;
    this.current = to;
    this.gainDb = to.gain.wantedDb;
    const pending = tuner.tune(to.centerHz, this.gainDb);
    if (pending) await pending;
    const returnedS = context.nowS();
    this.tuning = false;
    if (from !== to) {
      if (from) this.meter.begin(orderedS, returnedS, from.markAgainst(to), to.markAgainst(from));
      this.heard = { lengthS: 0, untilS: -Infinity };
      to.arrive();
    }
    this.trustedFromS = returnedS + this.meter.settleS;
    this.waitedS = 0;
  }

  private stampsAreOff(): boolean {
    return Math.abs(this.clock.stampErrorS) > STAMP_ERROR_S.staying;
  }

  private visit(): Visit {
    const probe = this.current?.probe;
    return {
      heardS: this.heard.lengthS,
      heardUntilS: this.heard.untilS,
      busyFromS: probe?.busyFromS ?? -Infinity,
      busyUntilS: probe?.busyUntilS ?? -Infinity,
      carrier: this.current?.carrier ?? false,
    };
  }

  private timing(): TunerTiming {
    const deliveryS = Math.max(this.frameS, median(this.deliveries.map(({ lengthS }) => lengthS)));
    return {
      retuneS: (this.meter.callS ?? 0) + this.meter.settleS + deliveryS,
      guessed: this.meter.guessed,
      lagS: median(this.deliveries.map(({ lateS }) => lateS)) + (deliveryS - this.frameS) / 2,
    };
  }

  private tunedBand(name: string): TunedBand {
    return this.tunedBands.get(name) as TunedBand;
  }
}
