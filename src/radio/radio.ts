import type { Coded } from "../common/coded.ts";
import type { SampleBlock } from "../dsp/samples.ts";
import type { Band } from "../signals/signal.ts";
import { workerUrl } from "../worker-url.ts";
import type { TuningPlan } from "./tuning-plan.ts";

/** Call it on the main thread: in the compiled program, one worker cannot work out another's address. */
export function driverWorkerUrl(): string {
  return workerUrl("./radio/native/driver.worker.ts");
}

export interface RadioSettings {
  /** As `--radio` takes them. */
  radios: readonly string[];
  /** Null lets the receiver choose. */
  gainDb: number | null;
  /** Null while nobody knows. */
  ppm: number | null;
  biasTee: boolean;
  /** What each sound card's receiver is tuned to, in their order. */
  handheldsHz?: readonly number[] | null;
}

/** What every radio is told. */
export interface RadioContext {
  settings: RadioSettings;
  bands: readonly Band[];
  driverWorkerUrl: string;
  /** Seconds on the receiver's timeline. */
  nowS(): number;
}

/** Where an open radio sends what it has. Bytes are valid only during the call. */
export interface RadioSink {
  /**
   * From a tuner: the next bytes of its stream, whose frequency only the caller of `tune` can work out. They arrived
   * `ageS` ago, and `missedBytes` are known to be lost just before them.
   */
  stream(bytes: Uint8Array, ageS?: number, missedBytes?: number): void;
  /** A tuner's order failed, and is being given again. */
  retried(): void;
  /** From a feed, which knows its own frequency and time. */
  block(block: SampleBlock): void;
  /** The decoders are behind. A feed that can wait should. */
  backlogged(): boolean;
  /** It has failed, and may be opened again. One line: what happened and what to do. */
  lost(detail: Coded): void;
  /** It has given all that it ever will. */
  ended(detail: Coded): void;
}

interface Described {
  description: Coded;
  /** What it will not hear although it works, and what to do. */
  warning?: Coded | null;
}

/** A radio that can be steered. */
export interface Tuner extends Described {
  kind: "tuner";
  plan: TuningPlan;
  format: "cu8" | "cs16";
  /** In rising order. */
  gainsDb: readonly number[];
  /** The most that a band ever gets, and the gain at which it was opened. */
  fullGainDb: number;
  /** Its samples cross a network, where they may queue for seconds without being lost. */
  remote: boolean;
  /** The names of the bands that it cannot tune. */
  outOfReach: readonly string[];
  /** It can tune the FM broadcast band, by which its antenna is checked. */
  reachesBroadcasts?: boolean;
  /** Returns, or resolves, once the radio has taken the order as far as can be known. Throws if it is gone. */
  tune(centerHz: number, gainDb: number): void | Promise<void>;
  /** Makes sure that it still stands where it was put. It may disturb a burst. Throws if it cannot be trusted. */
  confirm(): void | Promise<void>;
  confirmEveryS: number;
  /** No sample is wanted for so long, so those that come may wait. A thread is woken less often that way. */
  rest?(forS: number): void;
}

/** A radio that cannot be steered: a recording, the drill or a sound card. */
export interface Feed extends Described {
  kind: "feed";
  /** The names of the bands that it hears, or may. */
  bands: readonly string[];
  /** Of a sound card alone: its receiver's frequency, or null while nobody has said. */
  tunedHz?: number | null;
}

/** One radio. After a failure it is closed, and then opened again. */
export interface Radio {
  /** Rejects with a UserError that says what to do. */
  open(sink: RadioSink): Promise<Tuner | Feed>;
  /** Safe to call at any time, and never rejects. It never resolves if a driver will not let go. */
  close(): Promise<void>;
}

// Enough for an R820T to hear its own noise, with 10 dB in hand for broadcast stations.
export const DEFAULT_GAIN_DB = 40;

/** The step nearest to the gain asked for. */
export function fullGainDb(gainsDb: readonly number[], askedDb: number | null): number {
  const distance = (gainDb: number): number => Math.abs(gainDb - (askedDb ?? DEFAULT_GAIN_DB));
  return gainsDb.reduce((best, gainDb) => (distance(gainDb) < distance(best) ? gainDb : best));
}
