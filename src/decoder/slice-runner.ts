import { clamp } from "../common/numbers.ts";
import { Clipping } from "../dsp/clipping.ts";
import { Downconverter, decimationFor } from "../dsp/downconverter.ts";
import { durationS, followsGap, type IqBlock, SAMPLE_BYTES } from "../dsp/samples.ts";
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

// A narrower stream is cheap to filter anyway.
const LEAST_RELAXED_DECIMATION = 8;
// More than a slice's filter holds back.
const FILTER_S = 0.0005;

function sliceDecimation({ widthHz, ranges }: SlicePlan, rateHz: number): number {
  const relaxed = Math.floor(rateHz / (signalNamed(ranges[0].signal).decoding.relaxedRateHz ?? 0));
  return Math.min(decimationFor(rateHz, widthHz), relaxed >= LEAST_RELAXED_DECIMATION ? relaxed : Infinity);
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
  /** The next samples do not follow on from those in the filter. */
  private broken = true;
  private nextBlockS: number | null = null;
  private gainDb = 0;

  constructor(plan: SlicePlan, stream: Stream, emit: ListenerEmit) {
    const { offsetHz, widthHz, ranges } = plan;
    const decimation = sliceDecimation(plan, stream.rateHz);
    this.downconverter = new Downconverter({ inputRateHz: stream.rateHz, offsetHz, widthHz, decimation });
    if (ranges.every(({ signal }) => signalNamed(signal).decoding.restoresClipping))
      this.chunk.clipping = Clipping.of(stream.rateHz, decimation);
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

  /** Hands over the slice's samples, or those of them that a decoder which has the slice to itself wants. */
  cut(block: IqBlock, use: (chunk: Chunk) => void): void {
    const { chunk, listeners } = this;
    const { startS, rateHz, gainDb = 0 } = block;
    if (this.nextBlockS !== null) {
      const afterGap = followsGap(block, this.nextBlockS);
      chunk.afterGap ||= afterGap;
      chunk.gainChanged ||= gainDb !== this.gainDb;
      this.broken ||= afterGap;
    }
    this.nextBlockS = startS + durationS(block);
    this.gainDb = gainDb;
    const count = Math.floor(block.bytes.length / SAMPLE_BYTES[block.format]);
    for (let done = 0; done < count; ) {
      const wanted = listeners.length === 1 ? listeners[0].decoder.wantsOnly?.() : null;
      const from = wanted ? clamp(Math.floor((wanted.fromS - startS) * rateHz), done, count) : done;
      this.broken ||= from > done;
      done = wanted ? Math.min(count, from + Math.ceil((wanted.lengthS + FILTER_S) * rateHz)) : count;
      this.convert(block, from, done);
      // The filter is still filling.
      if (chunk.samples.length === 0 && !wanted) return;
      use(chunk);
      chunk.afterGap = chunk.gainChanged = false;
    }
  }

  private convert({ bytes, format, startS, rateHz }: IqBlock, from: number, to: number): void {
    const { chunk, downconverter } = this;
    if (this.broken) {
      downconverter.reset(Math.round(startS * rateHz) + from);
      this.runStartS = startS + from / rateHz;
      this.runSamples = 0;
      this.broken = false;
    }
    const piece = bytes.subarray(from * SAMPLE_BYTES[format], to * SAMPLE_BYTES[format]);
    const gain = 10 ** (-this.gainDb / 20);
    chunk.samples = downconverter.push(piece, format, gain);
    chunk.startS = this.runStartS + this.runSamples / downconverter.rateHz;
    chunk.clippedShare = downconverter.clippedShare;
    const first = Math.round((chunk.startS - startS) * rateHz) - from;
    chunk.clipping?.restore(chunk.samples, { bytes: piece, format, gain, clippedShare: chunk.clippedShare, first });
    this.runSamples += chunk.samples.length / 2;
  }
}
