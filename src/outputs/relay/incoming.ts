import * as v from "valibot";
import { type Coded, coded } from "../../common/coded.ts";
import { PLACE_SOURCES } from "../../common/place.ts";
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
  timeGuessed: v.optional(v.literal(true)),
  uid: v.pipe(v.string(), v.regex(/^[\w.:-]{8,80}$/)),
  station: v.optional(v.string()),
  // In full, where the topic cannot hold it.
  stationName: lenient(v.pipe(v.string(), v.regex(STATION_NAME))),
  stationPosition: v.optional(v.object(POSITION_KEYS)),
  stationPositionSource: lenient(v.picklist(PLACE_SOURCES)),
  stationPositionAccuracyM: lenient(between(0, 1e8)),
  stationPositionAgeS: lenient(v.nullable(SECONDS)),
  drill: v.optional(v.boolean()),
  replayed: v.optional(v.literal(true)),
  // Its place in that station's log.
  logId: v.pipe(v.string(), v.regex(/^[0-9a-f]{8,32}$/)),
  id: between(0, Number.MAX_SAFE_INTEGER),
  boot: between(0, Number.MAX_SAFE_INTEGER),
  monotonicS: SECONDS,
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
): { event: RelayedEvent } | { refusal: Coded } {
  const station = /^safet\/([\p{L}\p{N}_. -]{1,40})\/events$/u.exec(topic)?.[1];
  if (!station) return { refusal: coded("relay.badStation") };
  if (payload.length > MAX_PAYLOAD_BYTES) return { refusal: coded("relay.tooLong", { bytes: MAX_PAYLOAD_BYTES }) };
  try {
    const parsed = v.safeParse(Incoming, JSON.parse(payload.toString()));
    if (!parsed.success) return { refusal: coded("relay.badKey", { key: v.getDotPath(parsed.issues[0]) ?? "event" }) };
    const { logId, id: count, boot, monotonicS, drill, stationName = station, ...claimed } = parsed.output;
    const { time, station: named = station } = claimed;
    if (named !== station || topicName(stationName) !== station) return { refusal: coded("relay.impostor") };
    // Identity and position are read again from the raw message. What the station claims must agree with it.
    const { reread = (same) => same } = typeOf(claimed);
    const body = reread(claimed) as EventBody | null;
    if (!body) return { refusal: coded("relay.differs") };
    const stationOrder = { logId, boot, count, monotonicS };
    const stamped = { station: stationName, stationOrder, time: trustedTime(time, nowUtcMs), ...(drill && { drill }) };
    return { event: { ...body, ...stamped } as RelayedEvent };
  } catch {
    return { refusal: coded("relay.unreadable") };
  }
}
