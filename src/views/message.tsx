/** @jsxImportSource hono/jsx */

import type { Child } from "hono/jsx";
import { decimalDegrees, degreesMinutes, geoUri, mgrsOf, plusMinus, utmOf } from "../common/format-position.ts";
import type { Fix } from "../common/position.ts";
import type { Explanation } from "../signals/sarsat/coding/message.ts";
import { bitRange } from "../signals/sarsat/decode.ts";
import type { Details } from "../words/events/description.ts";
import { say } from "../words/say.ts";
import { Icon } from "./icon.tsx";
import { Caution, Facts, Notice, Table } from "./parts.tsx";
import { QrCode } from "./qr-code.tsx";

function factOf(detail: Details[string]): Child {
  if (typeof detail !== "object" || detail === null) return detail;
  return "code" in detail ? (
    <code class={detail.code.includes("\n") ? "typed" : undefined}>{detail.code}</code>
  ) : (
    [<b>{detail.strong}</b>, ` ${detail.text}`]
  );
}

export function factsOf(details: Details): Record<string, Child> {
  return Object.fromEntries(Object.entries(details).map(([label, detail]) => [label, factOf(detail)]));
}

export function MessageNotes({ notes }: Explanation) {
  return notes.length > 0 ? <Notice>{notes.join(" ")}</Notice> : null;
}

export function FieldTable({ rows: fields }: Explanation) {
  const rows = fields.map((row) => [bitRange(row), <b>{row.name}</b>, row.meaning, <code>{row.bits}</code>]);
  return (
    <div class="field-table">
      <Table head={["Bits", "Field", "Meaning", "Binary"]} rows={rows} />
    </div>
  );
}

export function positionFacts(fix: Fix): Record<string, Child> {
  const [lat, lon] = degreesMinutes(fix, fix.resolutionDeg);
  return {
    Degrees: <b>{decimalDegrees(fix)}</b>,
    Age: fix.staleness && <Caution words={say(fix.staleness)} />,
    Minutes: `${lat} ${lon}`,
    UTM: utmOf(fix, fix.resolutionDeg),
    MGRS: mgrsOf(fix, fix.resolutionDeg) ?? "none this near a pole",
    Resolution: `${plusMinus(fix.withinDeg)}, as far as the message can tell`,
  };
}

/** A position in every form, and the ways to hand it to a phone. `more` adds facts. */
export function PositionDetails({ fix, more }: { fix: Fix; more: Record<string, Child> }) {
  return (
    <div class="position">
      <Facts facts={{ ...positionFacts(fix), ...more }} />
      <div class="hand-over screen-only">
        <QrCode text={geoUri(fix)} label="QR code of the position" />
        <a class="button not-on-case" href={geoUri(fix)}>
          <Icon name="phone" /> Open in maps
        </a>
      </div>
    </div>
  );
}
