import type { Coded } from "../common/coded.ts";
import type { Clipping } from "../dsp/clipping.ts";
import type { AudioMode } from "../dsp/samples.ts";
import type { Heard } from "./event-type.ts";
import type { BurstPlots, Figures } from "./measure/measurement.ts";

/** The piece of spectrum that one decoder is handed. Offsets are from its 0 Hz. Its scale is arbitrary. */
export interface Slice {
  rateHz: number;
  /** The radio frequency at 0 Hz, where known. */
  centerHz: number | null;
  /** The nominal frequency of the watched channel, where there is one. */
  channelHz: number | null;
  /** Nobody asked for this channel: it was opened for a strong signal. */
  stray?: true;
  /** Where to look for the signal's centre. */
  lowHz: number;
  highHz: number;
  /** The whole width that the filter left flat. */
  widthHz: number;
  /** Where the radio's own 0 Hz lies: its spike is there, and its images mirror about it. */
  dcHz: number;
  /** The same object for every slice of one tuning, so that their decoders can compare notes. */
  stream: { rateHz: number };
}

/** A run of samples, valid only during the call: interleaved I/Q, or one channel of audio. Any length may come. */
export interface Chunk {
  samples: Float32Array;
  startS: number;
  /** Samples are missing before this one, and the carrier's phase may have jumped: the tuner was away, or lost. */
  afterGap: boolean;
  /** The tuner's gain changed here. Signals keep about their level, and the noise floor may move. */
  gainChanged: boolean;
  /** The share of the converter's values that were at its rails. */
  clippedShare: number;
  /** What has been undone of that, for a signal that `restoresClipping`. */
  clipping?: Clipping | null;
}

/** A homer that a decoder holds to be on. */
export interface HomerReading {
  offsetHz: number | null;
  cn0DbHz: number | null;
  heardT: number;
  /** How it breaks the rules, if it does. */
  outOfLimits?: Coded;
}

/** A moment that comes round again and again. */
export interface Aim {
  atS: number;
  everyS: number;
}

/** A tone that glides. A look centred on `aim` would tell a homer's from a siren's. */
export interface Unsettled {
  aim?: Aim;
}

export interface SignalDecoder {
  push(chunk: Chunk): void;
  /** The stream has ended: report what the samples so far hold. */
  finish(): void;
  /** It will be handed nothing more, though the stream goes on. */
  retire?(): void;
  /**
   * The next samples that it needs, while it does not need them all. Those before may be passed over with no gap, and
   * a block that has none of them then comes as an empty chunk.
   */
  wantsOnly?(): { fromS: number; lengthS: number } | null;
  homers?(): HomerReading[];
  /** Whether it now hears what may be its signal, announced or not. A shared tuner then listens more. */
  isPromising?(): boolean;
  /** What a few more looks would settle, if anything. */
  unsettled?(): Unsettled | null;
  /** How many candidates were turned down, by reason. */
  readonly rejections?: Readonly<Record<string, number>>;
}

/** A detection as a signal's own decoder gives it: `offsetHz` is from the centre of its slice. */
export type InSlice<Found = Heard> = Found extends Heard ? Omit<Found, "frequencyHz" | "channelHz"> : never;

export type Emit<Found = Heard> = (detection: InSlice<Found>) => void;

/** Measures what one decoder finds, from the same chunks. An `offsetHz` among the figures is within the slice. */
export interface Gauge {
  see(chunk: Chunk): void;
  measure(found: InSlice): { measured?: Figures; plots?: BurstPlots };
  /** What is known so far of a homer that is on. */
  current?(offsetHz: number | null): Figures | undefined;
}

/** How one signal is found in samples. */
export interface Decoding {
  /** How far the signal needs a flat passband beyond the range searched for its centre. */
  guardHz: number;
  /** The widest range that one decoder searches; a wider one is cut into tiles. */
  tileHz: number;
  /** Samples slower than this cannot hold the signal. */
  minRateHz: number;
  /** A slice of a wide stream is kept at this rate or more, since wider skirts make its filter much shorter. */
  relaxedRateHz?: number;
  /** A strong AM signal outside the watched channels is listened to as well, on the nearest channel of this spacing. */
  straySpacingHz?: number;
  /** A strong carrier that stays in its channels is an event. */
  tellsOfCarriers?: true;
  /** It is AM, which a clipping converter spoils. */
  restoresClipping?: true;
  fromIq(slice: Slice, emit: Emit): SignalDecoder;
  audio?: { mode: AudioMode; create(rateHz: number, emit: Emit): SignalDecoder };
  /** `slice` is null in audio. */
  gauge?(slice: Slice | null, rateHz: number): Gauge;
}
