import { type AudioBlock, durationS, followsGap, type IqBlock, type SampleBlock } from "../dsp/samples.ts";
import { planBands } from "../signals/bands.ts";
import type { Chunk, Unsettled } from "../signals/decoding.ts";
import type { HomerDetection } from "../signals/homer/event.ts";
import { type Detection, SIGNAL_EVENTS, signalNamed } from "../signals/list.ts";
import type { Band, BandPlan } from "../signals/signal.ts";
import type { Captures } from "./captures.ts";
import { CarrierWatch, type LiveCarrier } from "./carrier-watch.ts";
import { planSlices, type SlicePlan, type Stream, watchedRanges } from "./slice-plan.ts";
import { type Listener, type ListenerEmit, listen, locate, locateFigures, SliceRunner } from "./slice-runner.ts";
import { Strays } from "./strays.ts";

export interface DecoderSettings extends BandPlan {
  /** Report ordinary ships too. */
  allAis?: boolean;
}

export interface DecoderOptions {
  settings: DecoderSettings;
  /** Whether to measure waveforms for the beacon check. It costs more than decoding them. */
  measure?: boolean;
  captures?: Captures;
  onDetection(detection: Detection): void;
}

export type LiveHomer = Omit<HomerDetection, "type" | "t" | "state">;

interface Tuning {
  runners: SliceRunner[];
  strays: Strays[];
  watch: CarrierWatch | null;
}

const runnersOf = ({ runners, strays }: Tuning): SliceRunner[] => [
  ...runners,
  ...strays.flatMap((each) => each.runners),
];

// One transmission found by two tiles, or again in its own image, starts at the same time within this.
const SAME_TRANSMISSION_S = 0.02;
const REMEMBERED_TRANSMISSIONS = 32;
const HARD_CLIPPED_SHARE = 0.5;

/**
 * Samples in, detections out, whether they come from a radio, a recording or the drill.
 * Blocks from any number of tunings may be interleaved, each in order of time.
 */
export class Decoder {
  /** Signals that are passed over for now. Their decoders see a gap. */
  shed: readonly string[] = [];
  /** A homer has clipped the converter so hard that a weaker one may have been hidden. */
  homerClipped = false;
  private readonly skipped = new WeakSet<Listener>();
  private readonly tunings = new Map<string, Tuning>();
  private readonly audioByStream = new Map<string, { listeners: Listener[]; nextBlockS: number }>();
  private readonly reported: { content: string; t: number }[] = [];

  readonly bands: readonly Band[];

  constructor(private readonly options: DecoderOptions) {
    this.bands = planBands(options.settings);
  }

  push(block: SampleBlock): void {
    if (block.kind === "iq") this.pushIq(block);
    else this.pushAudio(block);
  }

  /** The stream has ended. */
  finish(): void {
    for (const { decoder } of this.listeners()) decoder.finish();
    this.options.captures?.finish();
  }

  /** The homers that are on now. */
  homers(): LiveHomer[] {
    return this.listeners().flatMap((listener) =>
      (listener.decoder.homers?.() ?? []).map(({ offsetHz, ...reading }) => {
        const figures = listener.gauge?.current?.(offsetHz);
        const channelHz = listener.slice?.channelHz ?? null;
        const measured = figures && locateFigures(listener, figures);
        return { channelHz, ...locate(listener, offsetHz), ...reading, measured };
      }),
    );
  }

  /** The carriers that are on now. */
  carriers(): LiveCarrier[] {
    return [...this.tunings.values()].flatMap(({ watch }) => watch?.carriers ?? []);
  }

  /** The channels whose decoders hear what may be their signal. */
  promisingChannelsHz(): number[] {
    return this.listeners().flatMap(({ decoder, slice }) => (decoder.isPromising?.() && slice?.channelHz) || []);
  }

  /** The channels in which a few more looks would settle something. */
  unsettled(): (Unsettled & { channelHz: number })[] {
    return this.listeners().flatMap(({ decoder, slice }) => {
      const unsettled = decoder.unsettled?.();
      return unsettled && slice?.channelHz ? { ...unsettled, channelHz: slice.channelHz } : [];
    });
  }

  /** Candidates turned down so far, by signal and reason. */
  rejections(): Record<string, number> {
    const counts: Record<string, number> = {};
    for (const { signal, decoder } of this.listeners()) {
      for (const [reason, count] of Object.entries(decoder.rejections ?? {})) {
        counts[`${signal}: ${reason}`] = (counts[`${signal}: ${reason}`] ?? 0) + count;
      }
    }
    return counts;
  }

  private listeners(): Listener[] {
    const runners = [...this.tunings.values()].flatMap(runnersOf);
    return [...runners, ...this.audioByStream.values()].flatMap(({ listeners }) => listeners);
  }

  private pushIq(block: IqBlock): void {
    const tuning = this.tunings.getOrInsertComputed(`${block.centerHz} ${block.rateHz}`, () => {
      const stream = { rateHz: block.rateHz, centerHz: block.centerHz };
      const plans = planSlices(this.bands, this.options.settings.signals, stream);
      const open = (plan: SlicePlan): SliceRunner => new SliceRunner(plan, stream, this.emit);
      const runners = plans.map(open);
      const strays = Strays.of(watchedRanges(this.bands, stream), stream, open);
      return { runners, strays, watch: this.carrierWatch(stream, runners) };
    });
    tuning.watch?.see(block);
    for (const strays of tuning.strays) strays.see(block);
    for (const runner of runnersOf(tuning)) {
      if (runner.listeners.every(({ signal }) => this.shed.includes(signal))) continue;
      runner.cut(block, (chunk) => this.hand(chunk, runner.listeners, block));
    }
  }

  private carrierWatch(stream: Stream, runners: SliceRunner[]): CarrierWatch | null {
    // A satellite's downlink has carriers of its own.
    const direct = this.bands.filter(({ traffic }) => traffic !== "messages");
    const ranges = watchedRanges(direct, stream).filter(({ signal }) => signalNamed(signal).decoding.tellsOfCarriers);
    const homersHz = (): number[] =>
      runners
        .flatMap(({ listeners }) => listeners)
        .flatMap(({ decoder, offsetHz }) =>
          (decoder.homers?.() ?? []).map((homer) => offsetHz + (homer.offsetHz ?? 0)),
        );
    if (ranges.length === 0) return null;
    return new CarrierWatch(ranges, stream, homersHz, (found, { replayed }) =>
      this.options.onDetection({ ...found, ...(replayed && { replayed }) }),
    );
  }

  private pushAudio(block: AudioBlock): void {
    const key = `${block.channel} ${block.mode} ${block.rateHz}`;
    const stream = this.audioByStream.get(key) ?? { listeners: this.audioListeners(block), nextBlockS: block.startS };
    this.audioByStream.set(key, stream);
    const afterGap = followsGap(block, stream.nextBlockS);
    stream.nextBlockS = block.startS + durationS(block);
    const { samples, startS } = block;
    this.hand({ samples, startS, afterGap, gainChanged: false, clippedShare: 0 }, stream.listeners, block);
  }

  private audioListeners({ mode, rateHz }: AudioBlock): Listener[] {
    return this.options.settings.signals.flatMap((signal) => {
      const { audio } = signalNamed(signal).decoding;
      if (!audio || (mode !== null && mode !== audio.mode)) return [];
      const place = { signal, rateHz, slice: null, offsetHz: 0 };
      return [listen(place, (found) => audio.create(rateHz, found), this.emit)];
    });
  }

  private hand(chunk: Chunk, listeners: Listener[], { replayed }: SampleBlock): void {
    for (const listener of listeners) {
      if (this.shed.includes(listener.signal)) {
        this.skipped.add(listener);
        continue;
      }
      const given = this.skipped.delete(listener) ? { ...chunk, afterGap: true } : chunk;
      const { signal, slice, rateHz } = listener;
      if (this.options.measure) listener.gauge ??= signalNamed(signal).decoding.gauge?.(slice, rateHz);
      listener.replayed = replayed;
      listener.gauge?.see(given);
      this.options.captures?.see(given, listener);
      listener.decoder.push(given);
      if (chunk.clippedShare > HARD_CLIPPED_SHARE && listener.decoder.homers?.().length) this.homerClipped = true;
    }
  }

  private readonly emit: ListenerEmit = (found, listener) => {
    const { settings, captures, onDetection } = this.options;
    const detection = { ...found, ...locate(listener, found.offsetHz) } as Detection;
    const type = SIGNAL_EVENTS.get(found.type);
    if (type?.isOrdinary?.(detection) && !settings.allAis) return;
    const content = type?.contentOf?.(detection);
    if (content !== undefined && this.isRepeat(content, found.t)) return;
    if (detection.type === "burst" && detection.frequencyHz !== null)
      for (const { watch } of this.tunings.values()) watch?.noteBurst(detection.frequencyHz);
    const capture = type?.captured && captures?.keep(`${found.type} ${content ?? ""}`.trim(), found.t, listener);
    const { measured, plots } = listener.gauge?.measure(found) ?? {};
    onDetection({
      ...detection,
      ...(listener.replayed && { replayed: true }),
      ...(measured && { measured: locateFigures(listener, measured) }),
      ...(plots && { plots }),
      ...(capture && { capture }),
    });
  };

  private isRepeat(content: string, t: number): boolean {
    if (this.reported.some((old) => old.content === content && Math.abs(old.t - t) < SAME_TRANSMISSION_S)) return true;
    if (this.reported.push({ content, t }) > REMEMBERED_TRANSMISSIONS) this.reported.shift();
    return false;
  }
}
