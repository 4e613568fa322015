import type { Child } from "hono/jsx";
import { decimalDegrees, geoUri, mgrsOf, utmOf } from "../common/format-position.ts";
import type { Fix } from "../common/position.ts";
import { bitRange } from "../signals/sarsat/decode.ts";
import type { Explanation } from "../signals/sarsat/shared/message.ts";
import type { Details } from "../words/events/description.ts";
import { plusMinus } from "../words/format.ts";
import { anglesWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { Caution, type FactList, Facts, Folded, LinkButton, Notice, Table } from "./parts.tsx";
import { QrCode } from "./qr-code.tsx";

function factOf(detail: Details[keyof Details]): Child {
  if (typeof detail !== "object" || detail === null) return detail;
  return "code" in detail ? (
    <code class={detail.code.includes("\n") ? "typed" : undefined}>{detail.code}</code>
  ) : (
    [<b>{detail.strong}</b>, ` ${detail.text}`]
  );
}

export function factsOf(details: Details): FactList {
  return Object.fromEntries(Object.entries(details).map(([code, detail]) => [code, factOf(detail)]));
}

export function MessageNotes({ notes }: Explanation) {
  return notes.length > 0 ? <Notice>{notes.map((note) => say(note)).join(" ")}</Notice> : null;
}

export function FieldTable({ rows: fields, title = say("fold.fields") }: Explanation & { title?: string }) {
  const rows = fields.map((row) => [
    bitRange(row),
    <b>{say(`bitField.${row.code}`)}</b>,
    say(row.meaning),
    <code>{row.bits}</code>,
  ]);
  return (
    <Folded title={title}>
      <div class="field-table">
        <Table head={["place.bits", "place.field", "place.meaning", "place.binary"]} rows={rows} />
      </div>
    </Folded>
  );
}

export function positionFacts(fix: Fix): FactList {
  const [lat, lon] = anglesWords(fix, fix.resolutionDeg);
  return {
    "place.degrees": <b>{decimalDegrees(fix)}</b>,
    "place.age": fix.staleness && <Caution words={say(fix.staleness)} />,
    "place.minutes": `${lat} ${lon}`,
    "place.utm": utmOf(fix, fix.resolutionDeg),
    "place.mgrs": mgrsOf(fix, fix.resolutionDeg) ?? say("place.nearPole"),
    "place.resolution": say("place.within", { within: plusMinus(fix.withinDeg) }),
  };
}

/** A position in every form, and the ways to hand it to a phone. `more` adds facts. */
export function PositionDetails({ fix, more }: { fix: Fix; more: FactList }) {
  return (
    <div class="position">
      <Facts facts={{ ...positionFacts(fix), ...more }} />
      <div class="hand-over screen-only">
        <QrCode text={geoUri(fix)} label={say("place.qrCodePosition")} />
        <LinkButton class="not-on-case" href={geoUri(fix)} icon="phone" label="place.openInMaps" />
      </div>
    </div>
  );
}
