import type { Signal } from "../common/signals.ts";
import { Downconverter } from "../dsp/downconverter.ts";
import { durationS, type IqBlock } from "../dsp/samples.ts";
import type { Detection, SliceDetection } from "./detections.ts";
import { MODULES } from "./modules.ts";
import type { Chunk, SignalDecoder, Slice } from "./signal-module.ts";
import type { SlicePlan, Stream } from "./slice-plan.ts";

/** A signal's decoder, and where it listens. */
export interface Listener {
  signal: Signal;
  channelHz: number | null;
  /** Of the chunks that it is handed. */
  rateHz: number;
  /** Null in audio. */
  slice: Slice | null;
  /** Of the slice's 0 Hz, from the centre of the stream. */
  offsetHz: number;
  decoder: SignalDecoder;
}

export type ListenerEmit = (detection: Detection, listener: Listener) => void;

/** Turns an offset within a listener's slice into one within the stream, and into a radio frequency. */
export function locate(listener: Listener, sliceOffsetHz: number | null): Pick<Detection, "frequencyHz" | "offsetHz"> {
  if (sliceOffsetHz === null) return { frequencyHz: null, offsetHz: null };
  const centerHz = listener.slice?.centerHz ?? null;
  return {
    frequencyHz: centerHz === null ? null : centerHz + sliceOffsetHz,
    offsetHz: listener.offsetHz + sliceOffsetHz,
  };
}

export function listen(
  place: Omit<Listener, "decoder">,
  create: (emit: (found: SliceDetection) => void) => SignalDecoder,
  emit: ListenerEmit,
): Listener {
  const listener: Listener = {
    ...place,
    decoder: create((found) => {
      const located = { ...found, ...locate(listener, found.offsetHz) };
      emit(located.type === "homer" ? { ...located, channelHz: place.channelHz } : located, listener);
    }),
  };
  return listener;
}

/** Downconverts one slice of a stream, and keeps its timeline across gaps and changes of gain. */
export class SliceRunner {
  readonly listeners: Listener[];
  private readonly downconverter: Downconverter;
  private readonly chunk: Chunk = {
    samples: new Float32Array(),
    startS: 0,
    afterGap: false,
    gainChanged: false,
    clippedShare: 0,
  };
  private runStartS = 0;
  private runSamples = 0;
  private nextBlockS: number | null = null;
  private gainDb = 0;

  constructor({ offsetHz, widthHz, searches }: SlicePlan, stream: Stream, emit: ListenerEmit) {
    this.downconverter = new Downconverter({ inputRateHz: stream.rateHz, offsetHz, widthHz });
    this.listeners = searches.map(({ signal, channelHz, lowHz, highHz }) => {
      const slice: Slice = {
        rateHz: this.downconverter.rateHz,
        centerHz: stream.centerHz === null ? null : stream.centerHz + offsetHz,
        lowHz: lowHz - offsetHz,
        highHz: highHz - offsetHz,
        widthHz,
        dcHz: -offsetHz,
        stream,
      };
      return listen(
        { signal, channelHz, rateHz: slice.rateHz, slice, offsetHz },
        (found) => MODULES[signal].fromIq(slice, found),
        emit,
      );
    });
  }

  /** Returns the slice's samples, or null while the filter fills. */
  cut(block: IqBlock): Chunk | null {
    const { chunk, downconverter } = this;
    if (chunk.samples.length > 0) chunk.afterGap = chunk.gainChanged = false;
    const first = this.nextBlockS === null;
    if (this.nextBlockS === null || Math.abs(block.startS - this.nextBlockS) * block.rateHz > 2) {
      downconverter.reset(Math.round(block.startS * block.rateHz));
      this.runStartS = block.startS;
      this.runSamples = 0;
      chunk.afterGap = !first;
    }
    this.nextBlockS = block.startS + durationS(block);
    const gainDb = block.gainDb ?? 0;
    chunk.gainChanged ||= !first && gainDb !== this.gainDb;
    this.gainDb = gainDb;
    chunk.samples = downconverter.push(block.bytes, block.format, 10 ** (-gainDb / 20));
    chunk.startS = this.runStartS + this.runSamples / downconverter.rateHz;
    chunk.clippedShare = downconverter.clippedShare;
    this.runSamples += chunk.samples.length / 2;
    return chunk.samples.length > 0 ? chunk : null;
  }
}
