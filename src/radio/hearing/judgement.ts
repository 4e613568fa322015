// The one judgement of hearing. Screens, the roll call, the log and the outputs all read what is decided here.
import { type Coded, chain, coded, verbatim } from "../../common/coded.ts";
import { type Band, bandTitle } from "../../signals/signal.ts";
import type { Feed, Tuner } from "../radio.ts";
import type { BandStatus, RadioChange } from "../status.ts";

/** What is known of a radio whose samples flow. */
export interface Evidence {
  device: Tuner | Feed;
  /** The program is throwing samples away. */
  overrun: boolean;
  /** A sound card has long given one value. */
  mute: boolean;
  clipping: readonly Band[];
}

export interface Judgement extends Pick<RadioChange, "state" | "detail"> {
  /** A line for the screen for each thing that is wrong. */
  warnings: Coded[];
}

const titles = (bands: readonly Band[]): Coded => chain("chain.and", bands.map(bandTitle).map(verbatim));

/** The state is that of the worst thing wrong. */
export function judgeRadio({ device, overrun, mute, clipping }: Evidence): Judgement {
  const deaf = [...(overrun ? [coded("radio.overrun")] : []), ...(mute ? [coded("hearing.mute")] : [])];
  // Only its user can say what a handheld is tuned to.
  const unsaid = device.kind === "feed" && device.warning ? [device.warning] : [];
  const warnings = [...deaf, ...unsaid];
  const sentences = (facts: Coded[]): Coded => chain("chain.sentences", facts);
  if (deaf.length > 0) return { state: "deaf", detail: sentences(warnings), warnings };
  if (clipping.length > 0)
    return { state: "overloaded", detail: coded("radio.overloaded", { bands: titles(clipping) }), warnings };
  return { state: "ready", detail: sentences([device.description, device.warning ?? []].flat()), warnings };
}

/** Best first. Only under the first three does silence mean anything. */
const WATCHES = ["watched", "one channel", "mostly missed", "unknown", "deaf"] as const;

export type Watch = (typeof WATCHES)[number];

/** How a radio that gives samples of a band watches it. `bands` are all of that radio's, its home first. */
export function watchOf(band: Band, device: Tuner | Feed, bands: readonly string[]): Watch {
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
