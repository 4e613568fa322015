import type { MixedEntry } from "../input/hex/mixed-input.ts";
import type { Pasted } from "../input/pasted.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { say, sayAround } from "../words/say.ts";
import { describeTyped, type TypedMessage } from "../words/typed-message.ts";
import { AlertOffer, KeptAlertPanel } from "./center-alert.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { PasteForm, PlaceOffers } from "./go.tsx";
import { FieldTable, factsOf, MessageNotes, PositionDetails } from "./message.tsx";
import { Badge, Facts, Notice, Panel } from "./parts.tsx";

function Decoded({ line, typed }: { line: number; typed: TypedMessage }) {
  const { title, category, details, position, explanation } = typed;
  return (
    <Panel title={say("paste.lineTitle", { line, title })}>
      <p>
        {category && <Badge category={category} />} <small>{say("paste.typedIn")}</small>
      </p>
      {explanation && <MessageNotes {...explanation} />}
      <Facts facts={factsOf(details)} />
      {position && <PositionDetails fix={position.fix} more={{ "beacon.source": position.source }} />}
      {explanation && <FieldTable {...explanation} />}
    </Panel>
  );
}

function Entry({ entry }: { entry: MixedEntry }) {
  if (!("error" in entry)) return <Decoded line={entry.line} typed={describeTyped(entry)} />;
  const input = <code>{entry.input.slice(0, 100)}</code>;
  return <Notice>{sayAround("paste.lineError", { line: entry.line, input, error: entry.error })}</Notice>;
}

interface DecodeProps {
  text: string;
  pasted: Pasted;
  /** The form asked for a place, and not for hex. */
  wantsPlace: boolean;
  /** The rescue centre's alerts that this search holds. */
  kept: KeptAlert[];
  problem?: string;
}

export function DecodePage({ text, pasted, wantsPlace, kept, problem }: DecodeProps) {
  const { entries } = pasted;
  const badLines = entries.filter((entry) => "error" in entry).map(({ line }) => line);
  const alertCount = entries.filter((entry) => "alert" in entry).length;

  return (
    <Page title={say(wantsPlace ? "go.title" : "page.decodeAMessage")} styles={["beacon.css"]}>
      <PasteForm text={text} wantsPlace={wantsPlace} />
      <div id="decoded" class="stack">
        {problem && <Notice>{problem}</Notice>}
        <PlaceOffers status={useFrame().status} text={text} pasted={pasted} />
        {entries.length > 1 && badLines.length > 0 && (
          <Notice>{say("paste.notRead", { count: badLines.length, lines: badLines })}</Notice>
        )}
        {entries.map((entry) => (
          <>
            {"alert" in entry && <AlertOffer entry={entry} text={text} isOneOfSeveral={alertCount > 1} />}
            <Entry entry={entry} />
          </>
        ))}
        {kept.map((alert) => (
          <KeptAlertPanel alert={alert} />
        ))}
      </div>
    </Page>
  );
}
