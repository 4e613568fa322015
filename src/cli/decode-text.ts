// What `safet decode` prints for people.
import { decimalDegrees } from "../common/format-position.ts";
import type { CenterAlert } from "../input/hex/center-alert.ts";
import type { AisMessage } from "../signals/ais/message/report.ts";
import type { Category } from "../signals/event-type.ts";
import { bitRange } from "../signals/sarsat/decode.ts";
import type { BeaconMessage, FieldRow } from "../signals/sarsat/shared/message.ts";
import { explain, messageFix, summarize } from "../signals/sarsat/summary.ts";
import { alertLines } from "../words/center-alert.ts";
import { messageFacts } from "../words/events/burst.ts";
import { plusMinus } from "../words/format.ts";
import { say } from "../words/say.ts";

const BITS_COLUMN = 24;
const ALERT_LABEL_COLUMN = 19;

const KINDS: Record<Category, string> = {
  distress: "distress",
  cancellation: "cancellation of an alert",
  test: "test protocol, not an alert",
  "self-test": "self-test, not an alert",
  system: "system beacon, not an alert",
};

const labelled = (lines: (string | null | undefined)[][], width = 10): string[] =>
  lines.flatMap(([label, text]) => (text ? `${label?.padEnd(width)} ${text}` : []));

function table(rows: FieldRow[]): string[] {
  const nameOf = ({ code }: FieldRow): string => say(`bitField.${code}`);
  const nameWidth = Math.max(...rows.map((row) => nameOf(row).length));
  const line = (range: string, name: string, bits: string, meaning: string): string =>
    `${range.padStart(7)}  ${name.padEnd(nameWidth)}  ${bits.padEnd(BITS_COLUMN)}  ${meaning}`.trimEnd();
  return [
    line("Bits", "Field", "Value", "Meaning"),
    ...rows.flatMap((row) =>
      (row.bits.match(new RegExp(`.{1,${BITS_COLUMN}}`, "g")) ?? []).map((bits, index) =>
        index === 0 ? line(bitRange(row), nameOf(row), bits, say(row.meaning)) : line("", "", bits, ""),
      ),
    ),
  ];
}

export function messageText(message: BeaconMessage, alert?: CenterAlert): string[] {
  const { hex, hexId, fields } = message;
  const { category, resolutionDeg } = summarize(message);
  const facts = messageFacts(message);
  const { notes, rows } = explain(message);
  const fix = messageFix(message, resolutionDeg, null);
  const isId = hex.length === hexId.length;
  const none = fields.position === "out of range" ? "none (out of range)" : "none";
  const overview = labelled([
    ["ID", fields.checksum ? `${hexId} (checksum ${fields.checksum})` : hexId],
    ["Country", facts.country],
    ["Protocol", facts.protocol],
    ["Kind", isId && category === "distress" ? "ID of an operational beacon" : KINDS[category]],
    ["Beacon", [facts.beacon, facts.identity].filter(Boolean).join(", ")],
    ["Position", isId ? null : fix ? `${decimalDegrees(fix)} (encoded to ${plusMinus(fix.withinDeg)})` : none],
    ["Emergency", facts.emergency],
    ["Homing", facts.homing],
    ...notes.map((note) => ["Note", say(note)]),
  ]);
  const center = alert && [...alertLines(alert), ...alert.cautions.map((caution) => ["Note", say(caution)])];
  return [hex, ...overview, ...(center ? ["", ...labelled(center, ALERT_LABEL_COLUMN)] : []), "", ...table(rows)];
}

export function aisText({ nmea, mmsi, messageType, device, category, lat, lon, text, hexId }: AisMessage): string[] {
  const overview = labelled([
    ["MMSI", mmsi],
    ["Message", `AIS type ${messageType}`],
    [
      "Kind",
      device ? `${device}, ${category === "test" ? "test, not an alert" : "distress"}` : "not a distress device",
    ],
    ["Position", lat === null || lon === null ? "none" : decimalDegrees({ lat, lon })],
    ["Text", text],
    ["Beacon ID", hexId],
  ]);
  return [nmea, ...overview];
}
