import { decimalDegrees, plusMinus } from "../../common/format-position.ts";
import type { Fix } from "../../common/position.ts";
import { aisDetails } from "../ais/event.ts";
import type { AisMessage } from "../ais/message/report.ts";
import type { Category, Details, Lines } from "../event-type.ts";
import { messageDetails } from "../sarsat/burst.ts";
import type { BeaconMessage, Explanation } from "../sarsat/coding/message.ts";
import { explain, messageFix, summarize } from "../sarsat/summary.ts";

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

export function describeTyped(entry: { message: BeaconMessage } | { ais: AisMessage }): TypedMessage {
  return "ais" in entry ? describeAis(entry.ais) : describeBurst(entry.message);
}
