/** @jsxImportSource hono/jsx */

import type { SearchReport } from "../outputs/exports/search-report.ts";
import type { Status } from "../station/status.ts";
import type { Beacon } from "../tracking/beacon.ts";
import { beaconTypeOf } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { EventTable, EventTime } from "./event-table.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { BearingTable, EstimateFacts, huntTitle } from "./hunt/bearings.tsx";
import { drawingOf } from "./hunt/drawing.ts";
import { Sketch } from "./hunt/sketch.tsx";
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

/** One for each target that has bearings, or a trail that goes somewhere. */
function HuntPanels({ status, report: { hunts, trail } }: { status: Status; report: SearchReport }) {
  const trails = Map.groupBy(trail, ({ target }) => target);
  const walked = [...trails].filter(
    ([target, points]) => points.length > 1 && !hunts.some((hunt) => hunt.target === target),
  );
  const subjects = [
    ...hunts.map((hunt) => ({ ...hunt, hunt })),
    ...walked.map(([target, [first]]) => ({ target, origin: originOf(first), hunt: undefined })),
  ];
  return (
    <>
      {subjects.map(({ target, origin, hunt }) => {
        const points = trails.get(target) ?? [];
        return (
          <Panel title={huntTitle({ target, origin })}>
            <div class="columns">
              <div class="stack">
                {hunt && <EstimateFacts status={status} hunt={hunt} />}
                {points.length > 1 && (
                  <p>
                    The case's trail has {points.length} points: blue where the signal was weakest, and red where it was
                    strongest. Levels fix no place.
                  </p>
                )}
              </div>
              <Sketch drawing={drawingOf(hunt, points)} />
            </div>
            {hunt && <BearingTable status={status} hunt={hunt} />}
          </Panel>
        );
      })}
    </>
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
    <Page frame={frame} title={`Report on ${searchTitle(search)}`} styles={["hunt-drawing.css"]}>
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
      <HuntPanels status={frame.status} report={report} />
      {homers.length > 0 && (
        <Panel title="Homers">
          <EventTable events={homers} />
        </Panel>
      )}
    </Page>
  );
}
