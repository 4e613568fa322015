import type { Coded } from "../common/coded.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Figures } from "../signals/measure/measurement.ts";
import { type HomerEvent, shiftOfS } from "./events.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import { type Origin, originOf } from "./observation.ts";
import type { Trend } from "./trend.ts";

export type HomerState = "present" | "ceased" | "not heard" | "unknown";

export interface HomerPicture {
  channelHz: number | null;
  /** From the search's roll call. */
  name: string | null;
  state: HomerState;
  origin: Origin;
  /** Of its level, while it is present. */
  trend: Trend | null;
  frequencyHz: number | null;
  cn0DbHz: number | null;
  firstHeard: Moment | null;
  /** When the tone was last heard, if its end was logged. It stays known while the state is not. */
  ceased: Moment | null;
  measured: Figures | null;
  outOfLimits?: Coded;
}

// A decoder that is being fed decides within 8 s. One that still holds a homer after this is getting no samples.
const STALE_AFTER_S = 12;

function stateOf(latest: HomerEvent, receiver: ReceiverStatus, live: ReceiverStatus["homers"]): HomerState {
  if (latest.state === "off") return "ceased";
  if (live.length === 0) return "not heard";
  return live.some(({ heardT }) => receiver.t - heardT < STALE_AFTER_S) ? "present" : "unknown";
}

export function homerPicture(
  latest: HomerEvent,
  start: HomerEvent | undefined,
  receiver: ReceiverStatus | null,
  listening: boolean,
  now: Now,
): Omit<HomerPicture, "trend" | "name"> {
  const { channelHz } = latest;
  const live = receiver?.homers.filter((homer) => homer.channelHz === channelHz) ?? [];
  const reading = live.at(-1) ?? latest;
  return {
    channelHz,
    state: receiver && listening ? stateOf(latest, receiver, live) : "unknown",
    origin: originOf(latest),
    frequencyHz: reading.frequencyHz,
    cn0DbHz: reading.cn0DbHz,
    firstHeard: start ? momentOf(start, now, shiftOfS(start)) : null,
    ceased: latest.state === "off" ? momentOf(latest, now, shiftOfS(latest)) : null,
    measured: reading.measured ?? latest.measured ?? null,
    outOfLimits: reading.outOfLimits,
  };
}

/** One answer for all channels. It is calm only while 121.5 MHz itself is heard. */
export function overallHomerState(homers: HomerPicture[], listeningOnMain: boolean): HomerState {
  const some = (state: HomerState): boolean => homers.some((homer) => homer.state === state);
  if (some("present")) return "present";
  if (some("unknown") || !listeningOnMain) return "unknown";
  return some("ceased") ? "ceased" : "not heard";
}
