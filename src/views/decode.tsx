/** @jsxImportSource hono/jsx */

import { describeTyped, type TypedMessage } from "../input/hex/describe.ts";
import type { MixedEntry } from "../input/hex/mixed-input.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { AlertOffer, KeptAlertPanel } from "./center-alert.tsx";
import { TextBox } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { FieldTable, factsOf, MessageNotes, PositionDetails } from "./message.tsx";
import { Badge, Facts, Notice, Panel } from "./parts.tsx";

function Decoded({ line, typed }: { line: number; typed: TypedMessage }) {
  const { title, category, details, position, explanation } = typed;
  return (
    <Panel title={`Line ${line}: ${title}`}>
      <p>
        {category && <Badge category={category} />} <small>Typed in, not received.</small>
      </p>
      {explanation && <MessageNotes {...explanation} />}
      <Facts facts={factsOf(details)} />
      {position && <PositionDetails fix={position.fix} more={{ Source: position.source }} />}
      {explanation && <FieldTable {...explanation} />}
    </Panel>
  );
}

function Entry({ entry }: { entry: MixedEntry }) {
  if (!("error" in entry)) return <Decoded line={entry.line} typed={describeTyped(entry)} />;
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
  /** The rescue centre's alerts that this search holds. */
  kept: KeptAlert[];
  problem?: string;
}

export function DecodePage({ frame, text, entries, kept, problem }: DecodeProps) {
  const badLines = entries.filter((entry) => "error" in entry).map(({ line }) => line);
  const alertCount = entries.filter((entry) => "alert" in entry).length;
  const help =
    "Messages, IDs or AIS sentences, one to a line; a table of them; or a rescue centre's alert, pasted whole. Nothing is logged.";
  return (
    <Page frame={frame} title="Decode a message" styles={["beacon.css"]}>
      <form class="panel" method="post" action="/decode#decoded">
        <TextBox name="hex" label="Hex digits, or an alert" value={text} help={help} rows={3} />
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
          <>
            {"alert" in entry && (
              <AlertOffer
                frame={frame}
                hexId={entry.message.hexId}
                alert={entry.alert}
                text={text}
                line={entry.line}
                isOneOfSeveral={alertCount > 1}
              />
            )}
            <Entry entry={entry} />
          </>
        ))}
        {kept.map((alert) => (
          <KeptAlertPanel frame={frame} alert={alert} />
        ))}
      </div>
    </Page>
  );
}
