import { Random } from "../../common/random.ts";
import type { Flight } from "../sarp/simulator.ts";
import type { ChipShape } from "../sarsat/sgb/simulator.ts";
import type { BeaconContent } from "../sarsat/shared/message.ts";
import type { Emitter } from "./scene.ts";

// What `safet simulate` may ask of a signal, and what the signal gives back.

export interface SimulationFlags {
  seed: number;
  hex?: string[];
  country?: number;
  serial?: number;
  position?: Position;
  distress?: boolean;
  selfTest?: boolean;
  mmsi: string;
  text?: string;
  bulletin?: Uint8Array[];
  cancel?: boolean;
  cn0: number;
  at?: number;
  count?: number;
  period?: number;
  until?: number;
  drift?: number;
  fading?: number;
  bitRate?: number;
  deviation?: number;
  step?: number;
  leak?: number;
  pluto?: boolean;
  carrierMs?: number;
  riseUs?: number;
  phaseNoise?: number;
  chipShape?: ChipShape;
  sweep?: "up" | "down";
  sweepRate?: number;
  wave?: "rectangular" | "sine";
  curved?: boolean;
  flight?: Flight;
}

/** One kind of signal, ready to be put on a frequency. */
export interface Simulated {
  name: string;
  /** Its usual frequencies, the likeliest first. */
  channelsHz: number[];
  /** How much of the spectrum it takes to either side. */
  halfWidthHz: number;
  /** How long to record after it, where a receiver takes time to notice its end. */
  tailS?: number;
  /** A steady carrier on its frequency, between its transmissions and under them. */
  leakDbHz?: number;
  emitters(frequencyHz: number): Emitter[];
}

export const FIRST_S = 1;
const PERIOD_S = 50;
// The place in NASA's example message.
const EXAMPLE_PLACE = { lat: 38.998889, lon: -76.841111 };
const USA = 368;

export const isSecondGeneration = (hex: string): boolean => hex.length > 36;

export function askedContent(flags: SimulationFlags): BeaconContent {
  const { country = USA, serial = 1, position = EXAMPLE_PLACE, distress, selfTest } = flags;
  return { countryCode: country, serial, ...position, test: !distress, selfTest };
}

export const asksForContent = (flags: SimulationFlags): boolean =>
  [flags.country, flags.serial, flags.position, flags.distress].some((flag) => flag !== undefined);

/** Each message in turn, `count` times over, with what every burst has of its own. */
export function transmissions<Message>(messages: Message[], flags: SimulationFlags) {
  const { at = FIRST_S, count = 1, period = PERIOD_S, cn0, drift, seed } = flags;
  const random = new Random(seed);
  return Array.from({ length: count * messages.length }, (_, index) => ({
    message: messages[index % messages.length],
    startS: at + index * period,
    cn0DbHz: cn0,
    driftHzPerS: drift,
    phaseRad: random.uniform(0, 2 * Math.PI),
    seed: random.bits(),
  }));
}
