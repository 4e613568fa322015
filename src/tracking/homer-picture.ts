import type { Coded } from "../common/coded.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Figures } from "../signals/measure/measurement.ts";
import { isDecoded, listeningOn, mayBeDrowned } from "./coverage.ts";
import { type HomerEvent, shiftOfS } from "./events.ts";
import { homerTarget } from "./hunt/targets.ts";
import { type Moment, momentOf } from "./moment.ts";
import { type Origin, originOf } from "./observation.ts";
import type { Present } from "./picture.ts";
import { namesOf } from "./roll-call/names.ts";
import type { Tracker } from "./tracker.ts";
import { type Trend, trendOf } from "./trend.ts";

export type HomerState = "present" | "ceased" | "not heard" | "unknown";

export interface HomerPicture {
  channelHz: number | null;
  /** What a hunt calls it. It changes when another on the channel becomes the stronger. */
  target: string;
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
  /** Only where nobody heard its end: the last UTC at which it was heard. `ceased` is then when it was found gone. */
  stoppedAfter?: string | null;
  measured: Figures | null;
  outOfLimits?: Coded;
}

/** A homer that is on is found well within this. */
export const FAIR_HOMER_LISTEN_S = 15;
// A decoder that is being fed decides within 8 s. One that still holds a homer after this is getting no samples.
const STALE_AFTER_S = 12;

function stateOf(latest: HomerEvent, receiver: ReceiverStatus, live: ReceiverStatus["homers"]): HomerState {
  if (latest.state === "off") return "ceased";
  if (live.length === 0) return "not heard";
  return live.some(({ heardT }) => receiver.t - heardT < STALE_AFTER_S) ? "present" : "unknown";
}

export function homerPictures({ homers, homerStarts }: Tracker, present: Present): HomerPicture[] {
  const { now, receiver, coverage, levels = [], lines = [], expected = [] } = present;
  const byChannel = [...homers].sort(([a], [b]) => (a ?? 0) - (b ?? 0));
  return byChannel.map(([channelHz, { event: latest }]) => {
    const start = homerStarts.get(channelHz)?.event;
    const live = receiver?.homers.filter((homer) => homer.channelHz === channelHz) ?? [];
    const reading = live.at(-1) ?? latest;
    // A strong homer is heard, and its end too, beyond the band's own channels.
    const nearby = (live.length > 0 || latest.state === "off") && { signal: "homer" };
    const sought = { kind: "homer", frequencyHz: channelHz, ...nearby };
    const seeming = receiver ? stateOf(latest, receiver, live) : "unknown";
    const isSure = listeningOn(coverage, receiver, sought) || (seeming === "present" && isDecoded(receiver, sought));
    const isDrowned = seeming !== "present" && mayBeDrowned(receiver, sought, (start ?? latest).cn0DbHz);
    const state = isSure && !isDrowned ? seeming : "unknown";
    return {
      channelHz,
      target: homerTarget(lines, channelHz, reading.frequencyHz),
      state,
      origin: originOf(latest),
      frequencyHz: reading.frequencyHz,
      cn0DbHz: reading.cn0DbHz,
      firstHeard: start ? momentOf(start, now, shiftOfS(start)) : null,
      ceased: latest.state === "off" ? momentOf(latest, now, shiftOfS(latest)) : null,
      stoppedAfter: latest.stoppedAfter,
      measured: reading.measured ?? latest.measured ?? null,
      outOfLimits: reading.outOfLimits,
      name: namesOf(expected).ofHomer(channelHz),
      trend: state === "present" ? trendOf(levels, channelHz, now.monotonicS) : null,
    };
  });
}

/** One answer for all channels. It is calm only while 121.5 MHz itself is heard. */
export function overallHomerState(homers: HomerPicture[], listeningOnMain: boolean): HomerState {
  const some = (state: HomerState): boolean => homers.some((homer) => homer.state === state);
  if (some("present")) return "present";
  if (some("unknown") || !listeningOnMain) return "unknown";
  return some("ceased") ? "ceased" : "not heard";
}
