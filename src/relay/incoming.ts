import * as v from "valibot";
import { readSentences } from "../message/ais/nmea.ts";
import { decodeMessage } from "../message/decode.ts";
import type { DecodedMessage } from "../message/sheet.ts";
import { summarize } from "../message/summary.ts";
import type { RelayedEvent } from "../station/station.ts";
import type { EventBody } from "../tracking/events.ts";

export const EVERY_STATION = "safet/+/events";
export const MAX_PAYLOAD_BYTES = 16_384;
// A time further ahead than this is surely wrong, and would outrank other stations' positions for long.
const CLOCK_SLACK_MS = 10 * 60_000;
// Positions are written to six decimals.
const SAME_POSITION_DEG = 2e-6;

export function eventsTopic(station: string): string {
  return `safet/${station}/events`;
}

const between = (low: number, high: number) => v.pipe(v.number(), v.minValue(low), v.maxValue(high));
const line = (length: number) => v.pipe(v.string(), v.maxLength(length), v.regex(/^\P{C}*$/u));
const lenient = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);
const seconds = between(-60, 1e10);
const frequencyHz = v.nullish(between(0, 1e10), null);
const lat = between(-90, 90);
const lon = between(-180, 180);

const stamp = {
  t: seconds,
  time: v.nullable(v.pipe(v.string(), v.isoTimestamp())),
  uid: v.optional(v.pipe(v.string(), v.regex(/^[\w.:-]{8,80}$/))),
  station: v.optional(v.string()),
  stationPosition: v.optional(v.object({ lat, lon })),
  drill: v.optional(v.boolean()),
  replayed: v.optional(v.literal(true)),
  // The sender's own order. An event is worth having without it.
  logId: lenient(v.pipe(v.string(), v.regex(/^[0-9a-f]{8,32}$/))),
  id: lenient(between(0, Number.MAX_SAFE_INTEGER)),
  boot: lenient(between(0, Number.MAX_SAFE_INTEGER)),
  monotonicS: lenient(seconds),
};
const signal = {
  ...stamp,
  frequencyHz,
  offsetHz: v.nullish(between(-1e8, 1e8), null),
  cn0DbHz: v.nullish(between(-50, 300), null),
};
const place = { lat: v.nullish(lat, null), lon: v.nullish(lon, null) };
const burstHex = v.pipe(v.string(), v.regex(/^(?:[0-9A-F]{28}|[0-9A-F]{36}|[0-9A-F]{63})$/));

// Keys that are not named here are dropped, so a later version may add some.
const Incoming = v.variant("type", [
  v.object({
    ...signal,
    ...place,
    type: v.literal("burst"),
    hex: burstHex,
    rawHex: v.optional(burstHex),
    hexId: v.string(),
    grade: v.picklist(["valid", "complete", "confirmed"]),
    combined: v.optional(v.pipe(between(1, 1000), v.integer()), 1),
  }),
  v.object({
    ...signal,
    ...place,
    type: v.literal("ais"),
    mmsi: v.string(),
    nmea: v.pipe(v.string(), v.maxLength(600)),
    category: lenient(v.literal("test")),
  }),
  v.object({
    ...signal,
    type: v.literal("homer"),
    state: v.picklist(["on", "off"]),
    heardT: seconds,
    channelHz: frequencyHz,
  }),
  v.object({ ...signal, type: v.literal("unreadable"), reason: v.optional(line(500), "") }),
  v.object({
    ...stamp,
    type: v.literal("radio"),
    state: v.picklist(["ready", "lost", "overloaded"]),
    radio: v.optional(line(500), ""),
    detail: line(1000),
  }),
]);

type Claimed = v.InferOutput<typeof Incoming>;
type Placed = { lat: number | null; lon: number | null };

function isSamePlace(a: Placed, b: Placed): boolean {
  const near = (x: number | null, y: number | null): boolean =>
    x === null || y === null ? x === y : Math.abs(x - y) < SAME_POSITION_DEG;
  return near(a.lat, b.lat) && near(a.lon, b.lon);
}

/** Identity and position are read again from the raw message. What the sender claims must agree with it. */
function reread(claimed: Claimed): EventBody | null {
  if (claimed.type === "ais") {
    const message = readSentences(claimed.nmea);
    if (message?.mmsi !== claimed.mmsi || !isSamePlace(message, claimed)) return null;
    // A text that is only an ID does not say whether it is a test. Its hearer knew from the rest of its group.
    return { ...claimed, ...message, category: (message.hexId && claimed.category) || message.category };
  }
  if (claimed.type !== "burst") return claimed;
  const message = decodeMessage(claimed.hex);
  const intact = message.hex === claimed.hex && isIntact(message);
  if (!intact || message.hexId !== claimed.hexId || !isSamePlace(message, claimed)) return null;
  const { category, resolutionDeg } = summarize(message);
  return { ...claimed, ...message, category, resolutionDeg, rawHex: claimed.rawHex ?? claimed.hex };
}

/** A receiver sends on only what it has corrected. The second field of an orbitography message has no code. */
function isIntact({ bch1, bch2, bch, protocol }: DecodedMessage): boolean {
  return bch1 !== "bad" && bch !== "bad" && (bch2 !== "bad" || protocol === "orbitography");
}

function trustedTime(time: string | null, nowUtcMs: number | null): string | null {
  const utcMs = Date.parse(time ?? "");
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
    const { logId, id: count, boot, monotonicS, drill, ...claimed } = parsed.output;
    const { uid, time, station: named = station, stationPosition } = claimed;
    if (named !== station) return { refusal: "one station speaking for another" };
    const body = reread(claimed);
    if (!body) return { refusal: "an event that differs from its raw message" };
    return {
      event: {
        ...body,
        station,
        uid: uid ?? Bun.SHA256.hash(`${topic} ${payload}`, "hex").slice(0, 32),
        time: trustedTime(time, nowUtcMs),
        stationPosition,
        ...(drill && { drill }),
        ...(count !== undefined &&
          boot !== undefined &&
          monotonicS !== undefined && { sender: { logId, boot, count, monotonicS } }),
      },
    };
  } catch {
    return { refusal: "an unreadable event" };
  }
}
