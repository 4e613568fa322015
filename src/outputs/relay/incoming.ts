import * as v from "valibot";
import { STATION_NAME, topicName } from "../../common/station-name.ts";
import { isoUtcMs } from "../../common/time.ts";
import { between, lenient, POSITION_KEYS, SECONDS } from "../../signals/relayed.ts";
import { EVENT_TYPES, type EventBody, type RelayedEvent, typeOf } from "../../tracking/events.ts";

export const EVERY_STATION = "safet/+/events";
export const MAX_PAYLOAD_BYTES = 16_384;
// A time further ahead than this is surely wrong, and would outrank other stations' positions for long.
const CLOCK_SLACK_MS = 10 * 60_000;

export function eventsTopic(station: string): string {
  return `safet/${topicName(station)}/events`;
}

const stamp = {
  t: SECONDS,
  time: v.nullable(v.pipe(v.string(), v.isoTimestamp())),
  uid: v.optional(v.pipe(v.string(), v.regex(/^[\w.:-]{8,80}$/))),
  station: v.optional(v.string()),
  // In full, where the topic cannot hold it.
  stationName: lenient(v.pipe(v.string(), v.regex(STATION_NAME))),
  stationPosition: v.optional(v.object(POSITION_KEYS)),
  drill: v.optional(v.boolean()),
  replayed: v.optional(v.literal(true)),
  // The sender's own order. An event is worth having without it.
  logId: lenient(v.pipe(v.string(), v.regex(/^[0-9a-f]{8,32}$/))),
  id: lenient(between(0, Number.MAX_SAFE_INTEGER)),
  boot: lenient(between(0, Number.MAX_SAFE_INTEGER)),
  monotonicS: lenient(SECONDS),
};

// Keys that are not named here are dropped, so a later version may add some.
const Incoming = v.variant(
  "type",
  [...EVENT_TYPES.values()].map(({ type, relayedKeys }) =>
    v.object({ ...stamp, ...(relayedKeys as object), type: v.literal(type) }),
  ),
);

function trustedTime(time: string | null, nowUtcMs: number | null): string | null {
  const utcMs = isoUtcMs(time ?? "") ?? 0;
  return utcMs > 0 && utcMs <= (nowUtcMs ?? Infinity) + CLOCK_SLACK_MS ? new Date(utcMs).toISOString() : null;
}

/** Checks a message from the broker. A refusal repeats none of it. */
export function readIncoming(
  topic: string,
  payload: Buffer | string,
  nowUtcMs: number | null,
): { event: RelayedEvent } | { refusal: string } {
  const station = /^safet\/([\p{L}\p{N}_. -]{1,40})\/events$/u.exec(topic)?.[1];
  if (!station) return { refusal: "a bad station name" };
  if (payload.length > MAX_PAYLOAD_BYTES) return { refusal: `over ${MAX_PAYLOAD_BYTES} bytes` };
  try {
    const parsed = v.safeParse(Incoming, JSON.parse(payload.toString()));
    if (!parsed.success) return { refusal: `a bad ${v.getDotPath(parsed.issues[0]) ?? "event"}` };
    const { logId, id: count, boot, monotonicS, drill, stationName = station, ...claimed } = parsed.output;
    const { uid, time, station: named = station, stationPosition } = claimed;
    if (named !== station || topicName(stationName) !== station) return { refusal: "one station speaking for another" };
    // Identity and position are read again from the raw message. What the sender claims must agree with it.
    const { reread = (same) => same } = typeOf(claimed);
    const body = reread(claimed) as EventBody | null;
    if (!body) return { refusal: "an event that differs from its raw message" };
    return {
      event: {
        ...body,
        station: stationName,
        uid: uid ?? Bun.SHA256.hash(`${topic} ${payload}`, "hex").slice(0, 32),
        time: trustedTime(time, nowUtcMs),
        stationPosition,
        ...(drill && { drill }),
        ...(count !== undefined &&
          boot !== undefined &&
          !("sender" in body) &&
          monotonicS !== undefined && { sender: { logId, boot, count, monotonicS } }),
      } as RelayedEvent,
    };
  } catch {
    return { refusal: "an unreadable event" };
  }
}
