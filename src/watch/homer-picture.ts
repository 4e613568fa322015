import type { Figures } from "../check/figures.ts";
import type { ReceiverStatus } from "../receiver/reports.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import type { HomerTrack } from "./watch.ts";

export type HomerState = "present" | "ceased" | "not heard" | "unknown";

export interface HomerPicture {
  channelHz: number | null;
  state: HomerState;
  frequencyHz: number | null;
  cn0DbHz: number | null;
  firstHeard: Moment | null;
  /** When the tone was last heard, if its end was logged. It stays known while the state is not. */
  ceased: Moment | null;
  measured: Figures | null;
}

// A decoder that is being fed decides within 8 s. One that still holds a homer after this is getting no samples.
const STALE_AFTER_S = 12;

/** Whether a working radio visits a frequency; with none given, any band of that kind. */
export function isListening(
  receiver: ReceiverStatus | null,
  kind: ReceiverStatus["bands"][number]["kind"],
  frequencyHz: number | null = null,
): boolean {
  const bands = receiver?.bands.filter((band) => band.kind === kind) ?? [];
  const around = bands.filter(
    (band) => frequencyHz !== null && band.lowHz <= frequencyHz && frequencyHz <= band.highHz,
  );
  return (around.length > 0 ? around : bands).some((band) => band.listening);
}

function stateOf(track: HomerTrack, receiver: ReceiverStatus | null, live: ReceiverStatus["homers"]): HomerState {
  if (!receiver || !isListening(receiver, "homer", track.channelHz)) return "unknown";
  if (track.latest.state === "off") return "ceased";
  if (live.length === 0) return "not heard";
  return live.some(({ heardT }) => receiver.t - heardT < STALE_AFTER_S) ? "present" : "unknown";
}

export function homerPicture(track: HomerTrack, receiver: ReceiverStatus | null, now: Now): HomerPicture {
  const { channelHz, start, latest } = track;
  const live = receiver?.homers.filter((homer) => homer.channelHz === channelHz) ?? [];
  const reading = live.at(-1) ?? latest;
  return {
    channelHz,
    state: stateOf(track, receiver, live),
    frequencyHz: reading.frequencyHz,
    cn0DbHz: reading.cn0DbHz,
    firstHeard: start && momentOf(start, now, start.heardT - start.t),
    ceased: latest.state === "off" ? momentOf(latest, now, latest.heardT - latest.t) : null,
    measured: reading.measured ?? latest.measured ?? null,
  };
}

/** One answer for all channels. */
export function overallHomerState(homers: HomerPicture[], receiver: ReceiverStatus | null): HomerState {
  const inOrder: HomerState[] = ["present", "unknown", "ceased"];
  const otherwise = isListening(receiver, "homer") ? "not heard" : "unknown";
  return inOrder.find((state) => homers.some((homer) => homer.state === state)) ?? otherwise;
}
