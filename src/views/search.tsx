/** @jsxImportSource hono/jsx */

import { OUTCOMES, type Search } from "../log/search-record.ts";
import type { SearchReport } from "../outputs/exports/search-report.ts";
import { EventTime } from "./event-table.tsx";
import { ChoiceField, type FormOutcome, Outcome, PinField, TextBox, TextField } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Panel } from "./parts.tsx";
import { searchTitle } from "./words.ts";

interface RecordProps extends FormOutcome {
  frame: Frame;
  report: SearchReport;
  /** What the fields hold, by name. */
  texts: Record<string, string>;
  searches: Search[];
}

const TIME_HELP = "Such as 2026-01-31 05:10, or only 05:10 within the last day.";
const CATEGORIES = ["Maritime", "Aviation", "Land", "Spacecraft recovery", "Training"];
const OUTCOME_CHOICES = OUTCOMES.map((outcome): [string, string] => [
  outcome,
  outcome[0].toUpperCase() + outcome.slice(1),
]);

function RecordForm({ frame, report: { search, firstDetection }, texts, errors = {} }: RecordProps) {
  const field = (name: string, label: string) => ({ name, label, value: texts[name], error: errors[name] });
  return (
    <form class="panel" method="post" action={`/search/${search.id}`}>
      <input type="hidden" name="drill" value={String(frame.status.drill)} />
      <div class="fields narrow">
        <TextField {...field("name", "Name")} />
        <TextField {...field("category", "Category")} list={CATEGORIES} />
        <ChoiceField {...field("outcome", "Outcome")} choices={[["", "Not known yet"], ...OUTCOME_CHOICES]} />
      </div>
      <div class="fields">
        <TextField {...field("handedOverTime", "Handed over (UTC)")} help={TIME_HELP} />
        <TextField {...field("foundTime", "Found (UTC)")} help={TIME_HELP} />
        <TextBox {...field("people", "People involved")} rows={3} />
        <TextBox {...field("notes", "Notes")} rows={3} />
      </div>
      <p>
        <b>First detection:</b> {firstDetection ? <EventTime event={firstDetection} /> : "none yet"}
      </p>
      <div class="buttons">
        <PinField frame={frame} />
        <button type="submit">Save</button>
        <button type="submit" class="plain" name="now" value="handedOverTime">
          Handed over now
        </button>
        <button type="submit" class="plain" name="now" value="foundTime">
          Found now
        </button>
      </div>
    </form>
  );
}

export function SearchPage(props: RecordProps) {
  const { frame, report, searches } = props;
  const { id } = report.search;
  const others = searches.filter((search) => search.id !== id);
  return (
    <Page frame={frame} title={searchTitle(report.search)}>
      <Outcome {...props} />
      <p class="buttons">
        <LinkButton href={`/search/${id}/report`} icon="record">
          Report
        </LinkButton>
        <LinkButton href={`/search/${id}/report.csv`} icon="download">
          CSV
        </LinkButton>
        <LinkButton href={`/history?search=${id}`} icon="history">
          Events
        </LinkButton>
        <LinkButton href="/search/new" icon="self-test">
          New search
        </LinkButton>
      </p>
      <RecordForm {...props} />
      {others.length > 0 && (
        <Panel title="Other searches">
          <p class="buttons">
            {others.map((search) => (
              <LinkButton href={`/search/${search.id}`}>{searchTitle(search)}</LinkButton>
            ))}
          </p>
        </Panel>
      )}
    </Page>
  );
}
