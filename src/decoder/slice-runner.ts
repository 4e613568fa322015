import { Downconverter } from "../dsp/downconverter.ts";
import { durationS, type IqBlock } from "../dsp/samples.ts";
import type { Chunk, Emit, Gauge, InSlice, SignalDecoder, Slice } from "../signals/decoding.ts";
import { type Detection, signalNamed } from "../signals/list.ts";
import { type Figures, tidy } from "../signals/measure/measurement.ts";
import type { SlicePlan, Stream } from "./slice-plan.ts";

/** A signal's decoder, and where it listens. */
export interface Listener {
  signal: string;
  /** Of the chunks that it is handed. */
  rateHz: number;
  /** Null in audio. */
  slice: Slice | null;
  /** Of the slice's 0 Hz, from the centre of the stream. */
  offsetHz: number;
  decoder: SignalDecoder;
  gauge?: Gauge;
  /** Its last chunk came from a recording that is played as a radio. */
  replayed?: true;
}

export type ListenerEmit = (found: InSlice, listener: Listener) => void;

/** Turns an offset within a listener's slice into one within the stream, and into a radio frequency. */
export function locate(listener: Listener, sliceOffsetHz: number | null): Pick<Detection, "frequencyHz" | "offsetHz"> {
  if (sliceOffsetHz === null) return { frequencyHz: null, offsetHz: null };
  const centerHz = listener.slice?.centerHz ?? null;
  return {
    frequencyHz: centerHz === null ? null : centerHz + sliceOffsetHz,
    offsetHz: listener.offsetHz + sliceOffsetHz,
  };
}

/** Moves `offsetHz` from the slice to the stream, or makes it the frequency where that is known, and rounds. */
export function locateFigures(listener: Listener, { offsetHz: inSlice, ...rest }: Figures): Figures {
  const { frequencyHz, offsetHz } = locate(listener, inSlice?.value ?? null);
  const name = frequencyHz === null ? "offsetHz" : "frequencyHz";
  const place = offsetHz !== null && { [name]: { ...inSlice, value: frequencyHz ?? offsetHz } };
  return Object.fromEntries(
    Object.entries({ ...place, ...rest })
      .filter(([, { value, uncertainty }]) => Number.isFinite(value + uncertainty))
      .map(([name, figure]) => [name, tidy(figure)]),
  );
}

export function listen(
  place: Omit<Listener, "decoder">,
  create: (emit: Emit) => SignalDecoder,
  emit: ListenerEmit,
): Listener {
  const listener: Listener = { ...place, decoder: create((found) => emit(found, listener)) };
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

  constructor({ offsetHz, widthHz, ranges }: SlicePlan, stream: Stream, emit: ListenerEmit) {
    this.downconverter = new Downconverter({ inputRateHz: stream.rateHz, offsetHz, widthHz });
    this.listeners = ranges.map(({ signal, channelHz, stray, lowHz, highHz }) => {
      const slice: Slice = {
        rateHz: this.downconverter.rateHz,
        centerHz: stream.centerHz === null ? null : stream.centerHz + offsetHz,
        channelHz,
        stray,
        lowHz: lowHz - offsetHz,
        highHz: highHz - offsetHz,
        widthHz,
        dcHz: -offsetHz,
        stream,
      };
      return listen(
        { signal, rateHz: slice.rateHz, slice, offsetHz },
        (found) => signalNamed(signal).decoding.fromIq(slice, found),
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
