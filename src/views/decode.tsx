/** @jsxImportSource hono/jsx */

import { decimalDegrees } from "../geo/format-position.ts";
import { withinDegOf } from "../message/fgb/position.ts";
import type { AisMessage, BeaconMessage } from "../message/message.ts";
import type { MixedEntry } from "../message/mixed-input.ts";
import { summarize } from "../message/summary.ts";
import { encodedFix } from "../tracking/fix.ts";
import { TextBox } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { aisFacts, FieldTable, MessageNotes, messageFacts, PositionDetails } from "./message.tsx";
import { Badge, Facts, Notice, Panel } from "./parts.tsx";

function Decoded({ line, message }: { line: number; message: BeaconMessage }) {
  const { category, resolutionDeg, positionSource } = summarize(message);
  const { lat, lon } = message;
  return (
    <Panel title={`Line ${line}: ${message.country} ${message.hexId}`}>
      <p>
        <Badge category={category} /> <small>Typed in, not received.</small>
      </p>
      <MessageNotes message={message} />
      <Facts
        facts={{ ...messageFacts(message), Message: <code>{message.hex}</code>, Position: lat === null && "none" }}
      />
      {lat !== null && lon !== null && (
        <PositionDetails
          fix={encodedFix({ lat, lon }, resolutionDeg ?? 0, withinDegOf(resolutionDeg ?? 0), null)}
          more={{ Source: positionSource }}
        />
      )}
      <FieldTable message={message} />
    </Panel>
  );
}

function DecodedAis({ line, message }: { line: number; message: AisMessage }) {
  const { category, device, mmsi, lat, lon } = message;
  return (
    <Panel title={`Line ${line}: ${device ?? "Ship"} ${mmsi}`}>
      <p>
        {category && <Badge category={category} />} <small>Typed in, not received.</small>
      </p>
      <Facts
        facts={{ ...aisFacts(message), Position: lat === null || lon === null ? "none" : decimalDegrees({ lat, lon }) }}
      />
    </Panel>
  );
}

function Entry({ entry }: { entry: MixedEntry }) {
  if ("message" in entry) return <Decoded line={entry.line} message={entry.message} />;
  if ("ais" in entry) return <DecodedAis line={entry.line} message={entry.ais} />;
  return (
    <Notice>
      Line {entry.line}, <code>{entry.input.slice(0, 100)}</code>: {entry.error}
    </Notice>
  );
}

interface DecodeProps {
  frame: Frame;
  text: string;
  entries: MixedEntry[];
  problem?: string;
}

export function DecodePage({ frame, text, entries, problem }: DecodeProps) {
  const badLines = entries.filter((entry) => "error" in entry).map(({ line }) => line);
  const help =
    "Messages or IDs of either generation, or AIS sentences, one to a line. Spaces, dashes, colons and 0x do no harm. Nothing is logged.";
  return (
    <Page frame={frame} title="Decode a message" styles={["beacon.css"]}>
      <form class="panel" method="post" action="/decode#decoded">
        <TextBox name="hex" label="Hex digits" value={text} help={help} rows={3} />
        <p class="buttons">
          <button type="submit">Decode</button>
        </p>
      </form>
      <div id="decoded" class="stack">
        {problem && <Notice>{problem}</Notice>}
        {entries.length > 1 && badLines.length > 0 && (
          <Notice>
            Not read: {badLines.length > 1 ? "lines" : "line"} {badLines.join(", ")}. The reasons are below.
          </Notice>
        )}
        {entries.map((entry) => (
          <Entry entry={entry} />
        ))}
      </div>
    </Page>
  );
}
