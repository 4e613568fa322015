/** @jsxImportSource hono/jsx */
import type { SearchReport } from "../outputs/exports/search-report.ts";
import type { Beacon } from "../tracking/beacon.ts";
import { beaconTypeOf } from "../tracking/events.ts";
import { EventTable, EventTime } from "./event-table.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { factsOf, positionFacts } from "./message.tsx";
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
          facts={factsOf({
            ...beaconTypeOf(latest).page(latest)[0],
            ...("hex" in latest && { Message: { code: latest.hex } }),
          })}
        />
        <Facts facts={{ ...(fix ? positionFacts(fix) : { Position: "none sent" }), ...heard }} />
      </div>
    </Panel>
  );
}

export function SearchReportPage({ frame, report }: { frame: Frame; report: SearchReport }) {
  const { search, firstDetection, beacons, homers } = report;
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
      {homers.length > 0 && (
        <Panel title="Homers">
          <EventTable events={homers} />
        </Panel>
      )}
    </Page>
  );
}
