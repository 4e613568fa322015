import { decimalDegrees, degreesMinutes, plusMinus } from "../../common/format-position.ts";
import type { Fix } from "../../common/position.ts";
import { METRES_PER_NAUTICAL_MILE } from "../../common/position.ts";
import { counted, megahertz } from "../../common/text.ts";
import { aisDetails } from "../../signals/ais/event.ts";
import type { AisMessage } from "../../signals/ais/message/report.ts";
import type { Category, Details, Lines } from "../../signals/event-type.ts";
import { messageDetails } from "../../signals/sarsat/burst.ts";
import type { BeaconMessage, Explanation } from "../../signals/sarsat/coding/message.ts";
import { explain, messageFix, summarize } from "../../signals/sarsat/summary.ts";
import type { CenterAlert } from "./center-alert.ts";
import type { CenterPosition } from "./center-positions.ts";

// A message that was typed in, as `safet decode` and the Decode page show it.

export interface TypedMessage {
  /** What `--json` gives. */
  json: object;
  raw: string;
  title: string;
  category: Category | null;
  /** For a terminal, and for a page. */
  lines: Lines;
  details: Details;
  position: { fix: Fix; source: string | null } | null;
  explanation: Explanation | null;
  /** The rescue centre's alert that named it. */
  alert?: CenterAlert;
}

const KIND_WORDS: Record<Category, string> = {
  distress: "distress",
  cancellation: "cancellation of an alert",
  test: "test protocol, not an alert",
  "self-test": "self-test, not an alert",
  system: "system beacon, not an alert",
};

function describeBurst(message: BeaconMessage): TypedMessage {
  const { hex, hexId, country, fields } = message;
  const { category, resolutionDeg, positionSource, beaconClass, identity, emergency, homing } = summarize(message);
  const fix = messageFix(message, resolutionDeg, null);
  const isId = hex.length === hexId.length;
  const none = fields.position === "out of range" ? "none (out of range)" : "none";
  return {
    json: message,
    raw: hex,
    title: `${country} ${hexId}`,
    category,
    lines: {
      ID: fields.checksum ? `${hexId} (checksum ${fields.checksum})` : hexId,
      Country: `${country} (${message.countryCode})`,
      Protocol: message.protocol,
      Kind: isId && category === "distress" ? "ID of an operational beacon" : KIND_WORDS[category],
      Beacon: [beaconClass, identity].filter(Boolean).join(", "),
      Position: isId ? null : fix ? `${decimalDegrees(fix)} (encoded to ${plusMinus(fix.withinDeg)})` : none,
      Emergency: emergency,
      Homing: homing,
    },
    details: { ...messageDetails(message), Message: { code: hex }, Position: fix ? null : "none" },
    position: fix && { fix, source: positionSource },
    explanation: explain(message),
  };
}

function describeAis(message: AisMessage): TypedMessage {
  const { mmsi, device, category, lat, lon } = message;
  const place = lat === null || lon === null ? "none" : decimalDegrees({ lat, lon });
  return {
    json: message,
    raw: message.nmea,
    title: `${device ?? "Ship"} ${mmsi}`,
    category,
    lines: {
      MMSI: mmsi,
      Message: `AIS type ${message.messageType}`,
      Kind: device ? `${device}, ${category === "test" ? "test, not an alert" : "distress"}` : "not a distress device",
      Position: place,
      Text: message.text,
      "Beacon ID": message.hexId,
    },
    details: { ...aisDetails(message), Position: place },
    position: null,
    explanation: null,
  };
}

/** `79 %, ±3 NM`; empty where the centre gave neither. */
export function oddsWords({ probability, errorM }: CenterPosition): string {
  const error = errorM && `±${Number((errorM / METRES_PER_NAUTICAL_MILE).toFixed(1))} NM`;
  return [probability !== null && `${Math.round(100 * probability)} %`, error].filter(Boolean).join(", ");
}

/** An alert as labels and values. A label may come twice. */
export function alertLines({ title, detected, frequencyHz, positions }: CenterAlert): [string, string][] {
  const places = positions.map((position): [string, string] => {
    const minutes = degreesMinutes(position, 0.01 / 60).join(" ");
    return [`Centre's ${position.kind}`, [minutes, oddsWords(position)].filter(Boolean).join(", ")];
  });
  const lines: [string, string | null][] = [
    ["Alert", title],
    ["Detected", [detected, megahertz(frequencyHz, 4)].filter(Boolean).join(", ")],
    ...places,
    ["Positions", places.length === 0 ? "none in this alert" : null],
  ];
  return lines.filter((line): line is [string, string] => Boolean(line[1]));
}

export function unreadWords({ unread }: CenterAlert): string | null {
  if (unread.length === 0) return null;
  return `${counted(unread.length, "position")} of the alert could not be read: ${unread.join("; ")}.`;
}

export function describeTyped(
  entry: { message: BeaconMessage; alert?: CenterAlert } | { ais: AisMessage },
): TypedMessage {
  if ("ais" in entry) return describeAis(entry.ais);
  const { message, alert } = entry;
  const typed = describeBurst(message);
  // An ID holds no position, which beside the centre's positions would only puzzle.
  return alert
    ? { ...typed, details: { ...typed.details, Position: null }, json: { ...message, alert }, alert }
    : typed;
}
