import * as v from "valibot";
import type { Coded } from "../common/coded.ts";
import type { EventType } from "../signals/event-type.ts";
import { oneLine, worded } from "../signals/relayed.ts";
import type { Band } from "../signals/signal.ts";
import type { AntennaResult } from "./hearing/antenna-check.ts";
import type { Watch } from "./hearing/judgement.ts";
import type { FloorReading } from "./hearing/noise-floor.ts";
import type { WantedRadio } from "./spec.ts";

/** A `lost` radio gives no samples. A `deaf` one gives them in vain, and a `degraded` one hears less than it should. */
const STATES = ["ready", "overloaded", "degraded", "deaf", "lost"] as const;

export interface RadioChange {
  type: "radio";
  t: number;
  state: (typeof STATES)[number];
  /** Which radio, such as "rtlsdr:0". */
  radio: string;
  /** One line: what happened and, for a fault, what to do. */
  detail: Coded;
}

export const RADIO: EventType<RadioChange> = {
  type: "radio",
  read: (change) => change,
  relayedKeys: {
    state: v.picklist(STATES),
    radio: v.optional(oneLine(500), ""),
    detail: worded(1000),
  },
};

export interface RadioStatus {
  name: string;
  kind: WantedRadio["kind"];
  state: "starting" | RadioChange["state"];
  detail: Coded;
  /** The names of the bands that it serves. */
  bands: string[];
  droppedSamples: number;
  /** As measured; null until it has retuned. */
  retuneMs: number | null;
  /** Nothing has yet shown how long a network holds a retune back. */
  retuneAssumed: boolean;
  retunes: number;
  /** Orders that failed, and were given again. */
  retries: number;
  /** The share of beacons' first bursts that its looks at other bands lose; null while it makes none. */
  lostBurstShare: number | null;
  /** Null where it cannot be checked. */
  antenna: { checking: boolean; last: AntennaResult | null } | null;
  /** Of a tuner that has never heard a broadcast, and whose antenna nobody has vouched for. */
  antennaUnproven?: true;
}

export interface BandStatus extends Pick<Band, "name" | "kind" | "lowHz" | "highHz"> {
  /** False while silence there proves nothing. */
  listening: boolean;
  /** What that means for its signals. Under `unknown`, or a fallen floor, they are still decoded. */
  watch: Watch;
  /** The frequency of the handheld through which `one channel` is heard. */
  tunedHz?: number;
  /** Those that are being decoded in it. */
  signals: string[];
  /** The share of the recent past in which it was heard, 0 to 1. */
  heardShare: number;
  gainDb: number | null;
  /** The noise floor on the meter's scale, and above the quietest that this radio has shown. Null until it is known. */
  noiseDb: number | null;
  noiseRiseDb: number | null;
  noiseFault: FloorReading["fault"];
}

export interface RadiosStatus {
  radios: RadioStatus[];
  bands: BandStatus[];
  /** The band that a hunt has asked the tuner to stay on. */
  heldBand: string | null;
  /** Lines for the screen. */
  warnings: Coded[];
}
