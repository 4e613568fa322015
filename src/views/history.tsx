import type { EventFilter } from "../log/event-rows.ts";
import type { Search } from "../log/search-record.ts";
import { EVENT_TYPES, type LoggedEvent } from "../tracking/events.ts";
import { pluralOf } from "../words/events/describe.ts";
import { joined } from "../words/format.ts";
import { say } from "../words/say.ts";
import { EventTable } from "./event-table.tsx";
import { type Choice, ChoiceField, Said, TextField } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, Download, LinkButton, Notice, Panel, Refreshing } from "./parts.tsx";
import { searchTitle } from "./words.ts";

const CATEGORIES = ["distress", "cancellation", "test", "self-test", "system"] as const;

/** The choices of the history's "kind" filter, by their name in a query. */
export const HISTORY_KINDS: Record<string, { label(): string; filter: EventFilter }> = Object.fromEntries([
  ...CATEGORIES.map((category) => [category, { label: () => say(`history.${category}`), filter: { category } }]),
  ...[...EVENT_TYPES.keys()].map((type) => [type, { label: () => pluralOf(type), filter: { types: [type] } }]),
]);

export interface HistoryProps {
  /** The filter, as it came in the query. */
  query: Record<string, string>;
  /** The same, as its form shows it. */
  controls: Record<string, string>;
  /** Last logged first. */
  events: LoggedEvent[];
  /** Where the neighbouring pages begin, if there are any. */
  newerThanId: number | null;
  olderThanId: number | null;
  searches: Search[];
  problem?: string;
}

const FORMATS = { kml: "KML", gpx: "GPX", geojson: "GeoJSON", csv: "CSV" };

function withQuery(path: string, query: Record<string, string>): string {
  return Object.keys(query).length > 0 ? `${path}?${new URLSearchParams(query)}` : path;
}

function Filter({ query, controls, searches, problem }: HistoryProps) {
  const filtered = Object.keys(query).length > 0;
  const listed = useFrame().status.signals.beacons.map(({ id }) => id);
  const kinds = Object.entries(HISTORY_KINDS).map(([name, { label }]): Choice => [name, label()]);
  const records = searches.map((search): Choice => [String(search.id), searchTitle(search)]);
  return (
    <details class="panel" open={problem !== undefined}>
      <summary>
        {say("history.filter")} <small>{joined(...Object.entries(query).map((pair) => pair.join(" ")))}</small>
      </summary>
      <form class="fields narrow" action="/history">
        <TextField name="beacon" label="history.beaconIdMmsi" value={controls.beacon} list={listed} />
        <ChoiceField
          name="kind"
          label="page.kind"
          value={controls.kind}
          choices={[["", say("history.everything")], ...kinds]}
        />
        <ChoiceField
          name="search"
          label="history.search"
          value={controls.search}
          choices={[["", say("history.allSearches")], ...records]}
        />
        <TextField name="from" label="history.from" type="datetime-local" value={controls.from} />
        <TextField name="to" label="history.to" type="datetime-local" value={controls.to} />
        <p class="buttons">
          <Button label="history.show" /> {filtered && <LinkButton href="/history" label="history.clear" />}
        </p>
      </form>
    </details>
  );
}

function Downloads({ query }: HistoryProps) {
  return (
    <nav class="buttons downloads not-on-case" aria-label={say("history.downloads")}>
      {Object.entries(FORMATS).map(([extension, name]) => (
        <Download href={withQuery(`/history.${extension}`, query)} format={name} />
      ))}
      <LinkButton href={withQuery("/live.kml", query)} icon="download" label="history.liveKml" />
    </nav>
  );
}

function StickForm({ query }: HistoryProps) {
  return (
    <form class="buttons" method="post" action={withQuery("/history/stick", query)} data-in-place>
      <Button class="plain" icon="download" label="history.saveUsbStick" />
      <Said />
    </form>
  );
}

function Events({ query, events, newerThanId, olderThanId }: HistoryProps) {
  const pageAt = (key: string, id: number): string => withQuery("/history", { ...query, [key]: String(id) });
  return (
    <Panel title={say("history.events")}>
      {events.length > 0 ? <EventTable events={events} /> : <p>{say("history.noMatch")}</p>}
      <p class="buttons">
        {newerThanId !== null && <LinkButton href={pageAt("after", newerThanId)} label="history.loggedLater" />}
        {olderThanId !== null && <LinkButton href={pageAt("before", olderThanId)} label="history.loggedEarlier" />}
      </p>
    </Panel>
  );
}

export function HistoryPage(props: HistoryProps) {
  const { query, newerThanId, problem } = props;
  const events = <Events {...props} />;
  return (
    <Page title={say("page.history")} tab="history">
      {useFrame().kiosk && <StickForm {...props} />}
      <Downloads {...props} />
      <Filter {...props} />
      {problem && <Notice>{problem}</Notice>}
      {newerThanId === null && !problem ? (
        <Refreshing id="events" path={withQuery("/history", query)}>
          {events}
        </Refreshing>
      ) : (
        events
      )}
    </Page>
  );
}
