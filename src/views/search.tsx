import type { Code } from "../common/coded.ts";
import { BEACON_DETAILS, OUTCOMES, type Search } from "../log/search-record.ts";
import type { SearchReport } from "../outputs/exports/search-report.ts";
import { say } from "../words/say.ts";
import { EventTime } from "./event-table.tsx";
import { ChoiceField, type FormOutcome, Hidden, Outcome, TextBox, TextField } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, Download, LinkButton, Panel } from "./parts.tsx";
import { searchTitle } from "./words.ts";

interface RecordProps extends FormOutcome {
  report: SearchReport;
  /** What the fields hold, by name. */
  texts: Record<string, string>;
  searches: Search[];
}

const CATEGORIES = ["maritime", "aviation", "land", "spacecraft", "training"] as const;

function RecordForm({ report: { search, firstDetection }, texts, errors = {} }: RecordProps) {
  const outcomes = OUTCOMES.map((outcome): [string, string] => [outcome, say(`search.choice.${outcome}`)]);
  const field = (name: string, label: Code) => ({ name, label, value: texts[name], error: errors[name] });
  return (
    <form class="panel" method="post" action={`/search/${search.id}`}>
      <Hidden baseline={texts.baseline} />
      <Hidden drill={useFrame().status.drill} />
      <div class="fields narrow">
        <TextField {...field("name", "page.name")} />
        <TextField {...field("category", "search.category")} list={CATEGORIES.map((each) => say(`search.${each}`))} />
        <ChoiceField {...field("outcome", "search.outcome")} choices={[["", say("search.notKnownYet")], ...outcomes]} />
      </div>
      <div class="fields">
        <TextField {...field("handedOverTime", "search.handedOver")} help="search.timeHelp" />
        <TextField {...field("foundTime", "search.found")} help="search.timeHelp" />
        <TextField {...field("foundPlace", "closing.foundAt")} help="closing.placeHelp" />
        <TextField {...field("silencedTime", "closing.silencedUtc")} help="search.timeHelp" />
        <TextField {...field("foundId", "closing.what")} help="roll.idHelp" />
        {BEACON_DETAILS.map((key) => (
          <TextField {...field(key, `closing.${key}`)} />
        ))}
        <TextBox {...field("people", "search.peopleInvolved")} rows={3} />
        <TextBox {...field("notes", "search.notes")} rows={3} />
      </div>
      <p>
        <b>{say("search.firstDetectionIs")}</b>{" "}
        {firstDetection ? <EventTime event={firstDetection} /> : say("page.noneYet")}
      </p>
      <div class="buttons">
        <Button label="page.save" />
        <Button class="plain" name="now" value="handedOverTime" label="search.handedOverNow" />
        <Button class="plain" name="now" value="foundTime" label="search.foundNow" />
        <Button class="plain" name="now" value="silencedTime" label="closing.silencedNow" />
      </div>
    </form>
  );
}

export function SearchPage(props: RecordProps) {
  const { report, searches } = props;
  const { id } = report.search;
  const others = searches.filter((search) => search.id !== id);
  return (
    <Page title={searchTitle(report.search)}>
      <Outcome {...props} />
      <p class="buttons">
        <LinkButton href={`/search/${id}/report`} icon="record" label="search.report" />
        <Download href={`/search/${id}/report.csv`} format="CSV" />
        <LinkButton href={`/history?search=${id}`} icon="history" label="search.events" />
        {id === useFrame().status.search && <LinkButton href="/closing" icon="good" label="closing.title" />}
        <LinkButton href="/search/new" icon="self-test" label="page.newSearch" />
      </p>
      <RecordForm {...props} />
      {others.length > 0 && (
        <Panel title={say("search.otherSearches")}>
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
