import type { AudioMode } from "../dsp/samples.ts";
import type { Decoding } from "./decoding.ts";
import type { EventType } from "./event-type.ts";
import type { Simulated, SimulationFlags } from "./simulator/flags.ts";

// All that a signal declares. Nothing outside this folder needs to know more of it.

/** A range in which the centre of one signal is looked for. */
export interface Channel {
  signal: string;
  centerHz: number;
  spanHz: number;
  /** For a signal with no carrier: the width in which a tuner can see its power come and go. */
  spreadHz?: number;
}

/** Channels that one tuning of a radio covers together. */
export interface Band {
  /** Short and unique: whole megahertz, such as "406", or a word, such as "AIS". */
  name: string;
  /** What is heard in it, as the status gives it. */
  kind: string;
  /**
   * What a shared tuner must do for it. `bursts` are rare and open with a carrier, so it is never long away. A `steady`
   * signal is found by short looks. `messages` are short and repeated, and get the spare looks.
   */
  traffic: "bursts" | "steady" | "messages";
  lowHz: number;
  highHz: number;
  channels: Channel[];
  /** It gets only a tuner that no other band wants, so it never costs them listening time. */
  ownTuner?: true;
  /** The kinds of a receiver's audio in which it can be heard. */
  audioModes: AudioMode[];
  /** Those of its signals that audio can carry. */
  audioSignals: string[];
}

/** Lower ranks get a tuner first. Two signals that ask for the same name and rank share the band. */
export type WantedBand = Omit<Band, "lowHz" | "highHz" | "audioModes" | "audioSignals"> & { rank: number };

/** The settings that say what is listened for, and where. */
export interface BandPlan {
  signals: readonly string[];
  homersHz: readonly number[];
  /** Ranges to watch for first-generation training beacons, besides 406 MHz. */
  extraBeaconRangesHz: readonly (readonly [number, number])[];
  /** Where a satellite repeats 406.025 MHz, if that is to be watched. */
  repeaterHz?: number | null;
}

export interface Signal {
  /** As `--signals` takes it. */
  name: string;
  /** It is off unless named: neither the default nor `all` takes it in. */
  onRequest?: true;
  bands(plan: BandPlan): WantedBand[];
  decoding: Decoding;
  /** The types of event that its decoders give. */
  events: readonly EventType[];
  simulate?(flags: SimulationFlags): Simulated;
  /** It may be given up while the processor cannot keep up, lower numbers first. */
  spare?: number;
}

/** `406 MHz`, or `AIS` */
export function bandTitle({ name }: Pick<Band, "name">): string {
  return Number(name) ? `${name} MHz` : name;
}
