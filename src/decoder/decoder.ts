import type { Signal } from "../common/signals.ts";
import { type AudioBlock, durationS, type IqBlock, type SampleBlock } from "../dsp/samples.ts";
import type { Band } from "./bands.ts";
import type { Detection, HomerDetection } from "./detections.ts";
import { MODULES } from "./modules.ts";
import type { Chunk } from "./signal-module.ts";
import { planSlices } from "./slice-plan.ts";
import { type Listener, type ListenerEmit, listen, locate, SliceRunner } from "./slice-runner.ts";

export interface DecoderOptions {
  bands: readonly Band[];
  signals: readonly Signal[];
  /** Report ordinary ships too. */
  allAis?: boolean;
  onDetection: ListenerEmit;
  /** Sees what each listener is about to be handed, for those who measure or keep samples. */
  onChunk?: (chunk: Chunk, listener: Listener) => void;
}

export type LiveHomer = Pick<HomerDetection, "channelHz" | "frequencyHz" | "offsetHz" | "cn0DbHz" | "heardT">;

// One transmission found by two tiles, or again in its own image, starts at the same time within this.
const SAME_TRANSMISSION_S = 0.02;
const REMEMBERED_TRANSMISSIONS = 32;

/** Samples in, detections out. Blocks from any number of tunings may be interleaved, each in order of time. */
export class Decoder {
  /** Signals that are passed over for now. Their decoders see a gap. */
  shed: readonly Signal[] = [];
  private readonly skipped = new Set<Listener>();
  private readonly runnersByTuning = new Map<string, SliceRunner[]>();
  private readonly audioByStream = new Map<string, { listeners: Listener[]; nextBlockS: number }>();
  private readonly reported: { content: string; t: number }[] = [];

  constructor(private readonly options: DecoderOptions) {}

  push(block: SampleBlock): void {
    if (block.kind === "iq") this.pushIq(block);
    else this.pushAudio(block);
  }

  /** The stream has ended. */
  finish(): void {
    for (const { decoder } of this.listeners()) decoder.finish();
  }

  /** The homers that are on now. */
  homers(): LiveHomer[] {
    return this.listeners().flatMap((listener) =>
      (listener.decoder.homers?.() ?? []).map(({ offsetHz, cn0DbHz, heardT }) => ({
        channelHz: listener.channelHz,
        ...locate(listener, offsetHz),
        cn0DbHz,
        heardT,
      })),
    );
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
    return [...[...this.runnersByTuning.values()].flat(), ...this.audioByStream.values()].flatMap(
      ({ listeners }) => listeners,
    );
  }

  private pushIq(block: IqBlock): void {
    const key = `${block.centerHz} ${block.rateHz}`;
    let runners = this.runnersByTuning.get(key);
    if (!runners) {
      const stream = { rateHz: block.rateHz, centerHz: block.centerHz };
      const plans = planSlices(this.options.bands, this.options.signals, stream);
      runners = plans.map((plan) => new SliceRunner(plan, stream, this.emit));
      this.runnersByTuning.set(key, runners);
    }
    for (const runner of runners) {
      if (runner.listeners.every(({ signal }) => this.shed.includes(signal))) continue;
      const chunk = runner.cut(block);
      if (chunk) this.hand(chunk, runner.listeners);
    }
  }

  private pushAudio(block: AudioBlock): void {
    const key = `${block.channel} ${block.mode} ${block.rateHz}`;
    const stream = this.audioByStream.get(key) ?? { listeners: this.audioListeners(block), nextBlockS: block.startS };
    this.audioByStream.set(key, stream);
    const afterGap = Math.abs(block.startS - stream.nextBlockS) * block.rateHz > 2;
    stream.nextBlockS = block.startS + durationS(block);
    const { samples, startS } = block;
    this.hand({ samples, startS, afterGap, gainChanged: false, clippedShare: 0 }, stream.listeners);
  }

  private audioListeners({ mode, rateHz }: AudioBlock): Listener[] {
    return this.options.signals.flatMap((signal) => {
      const { audio } = MODULES[signal];
      if (!audio || (mode !== null && mode !== audio.mode)) return [];
      const place = { signal, channelHz: null, rateHz, slice: null, offsetHz: 0 };
      return [listen(place, (found) => audio.create(rateHz, found), this.emit)];
    });
  }

  private hand(chunk: Chunk, listeners: Listener[]): void {
    for (const listener of listeners) {
      if (this.shed.includes(listener.signal)) {
        this.skipped.add(listener);
        continue;
      }
      const given = this.skipped.delete(listener) ? { ...chunk, afterGap: true } : chunk;
      this.options.onChunk?.(given, listener);
      listener.decoder.push(given);
    }
  }

  private readonly emit: ListenerEmit = (detection, listener) => {
    if (detection.type === "ais" && detection.device === null && !this.options.allAis) return;
    if (!this.isRepeat(detection)) this.options.onDetection(detection, listener);
  };

  private isRepeat(detection: Detection): boolean {
    if (detection.type !== "burst" && detection.type !== "ais") return false;
    const content = detection.type === "burst" ? detection.hex : `${detection.mmsi} ${detection.messageType}`;
    if (this.reported.some((old) => old.content === content && Math.abs(old.t - detection.t) < SAME_TRANSMISSION_S)) {
      return true;
    }
    if (this.reported.push({ content, t: detection.t }) > REMEMBERED_TRANSMISSIONS) this.reported.shift();
    return false;
  }
}
