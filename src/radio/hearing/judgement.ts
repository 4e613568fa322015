// The one judgement of hearing. Screens, the roll call, the log and the outputs all read what is decided here.
import { type Coded, chain, coded, verbatim } from "../../common/coded.ts";
import { type Band, bandTitle } from "../../signals/signal.ts";
import type { Feed, Tuner } from "../radio.ts";
import type { BandStatus, RadioChange } from "../status.ts";
import type { AntennaResult } from "./antenna-check.ts";
import type { NoiseReading } from "./hearing.ts";

/** What is known of a radio whose samples flow. */
export interface Evidence {
  device: Tuner | Feed;
  /** The program is throwing samples away. */
  overrun: boolean;
  /** A sound card has long given one value. */
  mute: boolean;
  clipping: readonly Band[];
  floors: readonly ({ band: Band } & NoiseReading)[];
  antenna: AntennaResult | null;
}

export interface Judgement extends Pick<RadioChange, "state" | "detail"> {
  /** A line for the screen for each thing that is wrong. */
  warnings: Coded[];
}

const titles = (bands: readonly Band[]): Coded => chain("chain.and", bands.map(bandTitle).map(verbatim));

/** What is left of the range under so much more noise, where power falls with the square of distance. */
export function rangeLeft(riseDb: number): Coded {
  const share = riseDb < 12 ? "third" : riseDb < 17.5 ? "fifth" : riseDb < 23 ? "tenth" : "less";
  return coded("hearing.range", { share });
}

function floorFaults(floors: Evidence["floors"], fault: "noisy" | "fallen"): Coded[] {
  const alike = floors.filter((floor) => floor.fault === fault);
  if (alike.length === 0) return [];
  const bands = alike.flatMap(({ band, channelsHz }) => channelsHz?.map((hz) => `${hz / 1e6} MHz`) ?? bandTitle(band));
  const db = Math.round(Math.max(...alike.map(({ riseDb = 0 }) => Math.abs(riseDb))));
  return [
    fault === "noisy"
      ? coded("hearing.noisy", { range: rangeLeft(db), bands, db })
      : coded("hearing.fallen", { bands, db }),
  ];
}

/** The state is that of the worst thing wrong. */
export function judgeRadio({ device, overrun, mute, clipping, floors, antenna }: Evidence): Judgement {
  const deaf = [
    ...(overrun ? [coded("radio.overrun")] : []),
    ...(mute ? [coded("hearing.mute")] : []),
    ...floorFaults(floors, "fallen"),
  ];
  const degraded = [
    ...(antenna?.verdict === "weaker" ? [coded("hearing.antennaDoubted")] : []),
    ...floorFaults(floors, "noisy"),
  ];
  // Only its user can say what a handheld is tuned to.
  const unsaid = device.kind === "feed" && device.warning ? [device.warning] : [];
  const warnings = [...deaf, ...degraded, ...unsaid];
  const sentences = (facts: Coded[]): Coded => chain("chain.sentences", facts);
  if (deaf.length > 0) return { state: "deaf", detail: sentences(warnings), warnings };
  if (degraded.length > 0) return { state: "degraded", detail: sentences(warnings), warnings };
  if (clipping.length > 0)
    return { state: "overloaded", detail: coded("radio.overloaded", { bands: titles(clipping) }), warnings };
  return { state: "ready", detail: sentences([device.description, device.warning ?? []].flat()), warnings };
}

/** Best first. Only under the first three does silence mean anything. */
const WATCHES = ["watched", "one channel", "mostly missed", "unknown", "deaf"] as const;

export type Watch = (typeof WATCHES)[number];

/** How a radio that gives samples of a band watches it. `bands` are all of that radio's, its home first. */
export function watchOf(band: Band, device: Tuner | Feed, bands: readonly string[], noise?: NoiseReading): Watch {
  if (noise?.fault === "fallen") return "deaf";
  if (device.kind === "feed")
    return device.tunedHz === undefined ? "watched" : device.tunedHz ? "one channel" : "unknown";
  // Short looks find what is always on, and little else.
  return band.name === bands[0] || band.traffic === "steady" ? "watched" : "mostly missed";
}

/** By the best of the radios that serve a band. */
export function judgeBand(watches: readonly Watch[]): Pick<BandStatus, "watch" | "listening"> {
  const watch = WATCHES.find((each) => watches.includes(each)) ?? "deaf";
  return { watch, listening: watch !== "unknown" && watch !== "deaf" };
}
