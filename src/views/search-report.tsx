/** @jsxImportSource hono/jsx */
import type { SearchReport } from "../export/search-report.ts";
import type { Beacon } from "../tracking/beacon.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { EventTable, EventTime } from "./event-table.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { aisFacts, messageFacts, positionFacts } from "./message.tsx";
import { Badge, Facts, LinkButton, Panel, PrintButton } from "./parts.tsx";
import { dateAndTime, searchTitle, whose } from "./words.ts";

function BeaconPanel({ beacon: { id, shown, count, others } }: { beacon: Beacon }) {
  const [first, latest, fix] = [shown.first.event, shown.latest.event, shown.located?.fix];
  const heard = {
    "First heard": <EventTime event={first} />,
    "Last heard": <EventTime event={latest} />,
    Bursts: count,
    "Other stations": others.map(({ station }) => station).join(", "),
  };
  return (
    <Panel title={`${whose(latest)} ${id}`}>
      <p>
        <Badge category={shown.category} origin={shown.origin} />
      </p>
      <div class="columns">
        <Facts
          facts={
            latest.type === "burst" ? { ...messageFacts(latest), Message: <code>{latest.hex}</code> } : aisFacts(latest)
          }
        />
        <Facts facts={{ ...(fix ? positionFacts(fix) : { Position: "none sent" }), ...heard }} />
      </div>
    </Panel>
  );
}

interface ReportProps {
  frame: Frame;
  report: SearchReport;
  homerEvents: LoggedEvent[];
}

export function SearchReportPage({ frame, report: { search, firstDetection, beacons }, homerEvents }: ReportProps) {
  const record = {
    Station: frame.status.station,
    Category: search.category,
    Outcome: search.outcome ?? "not recorded",
    "First detection": firstDetection ? <EventTime event={firstDetection} /> : "none",
    "Handed over": search.handedOverTime ? dateAndTime(search.handedOverTime) : "not recorded",
    Found: search.foundTime ? dateAndTime(search.foundTime) : "not recorded",
    "People involved": search.people && <p class="typed">{search.people}</p>,
    Notes: search.notes && <p class="typed">{search.notes}</p>,
  };
  return (
    <Page frame={frame} title={`Report on ${searchTitle(search)}`}>
      <p class="buttons">
        <PrintButton />
        <LinkButton href={`/search/${search.id}/report.csv`} icon="download">
          CSV
        </LinkButton>
        <LinkButton href={`/search/${search.id}`} icon="record">
          Edit the record
        </LinkButton>
      </p>
      <Panel title="Record">
        <Facts facts={record} />
        {beacons.length === 0 && <p>No beacon was heard.</p>}
      </Panel>
      {beacons.map((beacon) => (
        <BeaconPanel beacon={beacon} />
      ))}
      {homerEvents.length > 0 && (
        <Panel title="Homers">
          <EventTable events={homerEvents} />
        </Panel>
      )}
    </Page>
  );
}
