/** @jsxImportSource hono/jsx */

import type { Child } from "hono/jsx";
import { megahertz } from "../common/text.ts";
import type { SearchReport } from "../outputs/exports/search-report.ts";
import { called } from "../outputs/names.ts";
import type { Expected } from "../signals/expected.ts";
import type { Status } from "../station/status.ts";
import { type Activation, countsOf } from "../tracking/activation.ts";
import type { Beacon } from "../tracking/beacon.ts";
import { beaconTypeOf, shiftOfS } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { type Names, nameOfTarget } from "../tracking/roll-call/names.ts";
import type { Sounding } from "../tracking/score/soundings.ts";
import { placeWords, stalenessWords } from "./beacon-words.ts";
import { EventTime } from "./event-table.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { BearingTable, EstimateFacts, huntTitle } from "./hunt/bearings.tsx";
import { drawingOf } from "./hunt/drawing.ts";
import { Sketch } from "./hunt/sketch.tsx";
import { factsOf, positionFacts } from "./message.tsx";
import { Badge, Caution, Facts, LinkButton, Panel, PrintButton, Table } from "./parts.tsx";
import { ScoreSheet } from "./score-sheet.tsx";
import { dateAndTime, joined, searchTitle, stopwatch, strength, whose, withOrigin } from "./words.ts";

// A homer at the edge of hearing may come and go all day.
const LISTED_SOUNDINGS = 100;

function activationRow(activation: Activation): Child[] {
  const { category, origin, first, latest, located } = activation;
  const { own, others } = countsOf(activation);
  return [
    <>
      {first.category !== category && <Badge category={first.category} origin={origin} />}{" "}
      <Badge category={category} origin={origin} />
    </>,
    <EventTime event={first.event} />,
    <EventTime event={latest.event} />,
    joined(own > 0 && String(own), ...[...others].map(([station, count]) => `${count} by ${station}`)),
    located ? joined(placeWords(located.fix), stalenessWords(located.fix)) : "none sent",
  ];
}

function BeaconPanel({ beacon: { id, shown, activations }, names }: { beacon: Beacon; names: Names }) {
  const [latest, fix] = [shown.latest.event, shown.located?.fix];
  return (
    <Panel title={called(`${whose(latest)} ${id}`, names.ofBeacon(id))}>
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
        <Facts facts={fix ? positionFacts(fix) : { Position: "none sent" }} />
      </div>
      <Table
        head={["Activation", "First heard", "Last heard", "Bursts", "Position"]}
        rows={activations.map(activationRow)}
      />
    </Panel>
  );
}

function soundingRow({ on, off, first, heardHz, carried, lengthS }: Sounding, names: Names): Child[] {
  const { station, cn0DbHz, frequencyHz } = first;
  const { outOfLimits } = off ?? first;
  return [
    withOrigin(originOf(first), called(megahertz(heardHz) ?? "Swept tone", names.ofHomer(heardHz))),
    <>
      {on ? <EventTime event={on} shiftS={shiftOfS(on)} /> : "not logged"}{" "}
      {carried && <small>already on when the search began</small>}
    </>,
    off ? <EventTime event={off} shiftS={shiftOfS(off)} /> : "no end heard",
    lengthS !== null && stopwatch(lengthS),
    joined(
      strength(cn0DbHz),
      megahertz(frequencyHz, 4),
      outOfLimits && `out of limits: ${outOfLimits}`,
      station && `via ${station}`,
    ),
  ];
}

function HomerPanel({ soundings, names }: { soundings: Sounding[]; names: Names }) {
  const leftOut = Math.max(0, soundings.length - LISTED_SOUNDINGS);
  return (
    <Panel title="Homers">
      <Table
        head={["Homer", "First heard", "Last heard", "Length", "Signal"]}
        rows={soundings.toSpliced(LISTED_SOUNDINGS / 2, leftOut).map((each) => soundingRow(each, names))}
      />
      {leftOut > 0 && <p>These are the first and the last. The CSV also has the {leftOut} between them.</p>}
    </Panel>
  );
}

/** One for each target that has bearings, or a trail that goes somewhere. */
function HuntPanels({ status, report: { hunts, trail, names } }: { status: Status; report: SearchReport }) {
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
          <Panel title={joined(huntTitle({ target, origin }), nameOfTarget(names, target))}>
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

function RollCallPanel({ report: { expected, neverHeard } }: { report: SearchReport }) {
  const identity = ({ kind, id }: Expected): string => (kind === "homer" ? `${id} MHz` : id || "any 406 MHz beacon");
  return (
    <Panel title="Roll call">
      <p>
        Heard: {expected.length - neverHeard.length} of {expected.length} on the list.
      </p>
      {neverHeard.map((each) => (
        <p>
          <Caution words="Never heard" /> {called(identity(each), each.name)}
        </p>
      ))}
    </Panel>
  );
}

export function SearchReportPage({ frame, report }: { frame: Frame; report: SearchReport }) {
  const { search, firstDetection, score, beacons, soundings, names } = report;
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
    <Page frame={frame} title={`Report on ${searchTitle(search)}`} styles={["hunt-drawing.css", "score-sheet.css"]}>
      <p class="buttons">
        <PrintButton />
        <LinkButton href={`/search/${search.id}/report.csv`} icon="download">
          CSV
        </LinkButton>
        <LinkButton href={`/search/${search.id}`} icon="record">
          Edit the record
        </LinkButton>
      </p>
      <ScoreSheet score={score} />
      {report.expected.length > 0 && <RollCallPanel report={report} />}
      <Panel title="Record">
        <Facts facts={record} />
        {beacons.length === 0 && <p>No beacon was heard.</p>}
      </Panel>
      {beacons.map((beacon) => (
        <BeaconPanel beacon={beacon} names={names} />
      ))}
      <HuntPanels status={frame.status} report={report} />
      {soundings.length > 0 && <HomerPanel soundings={soundings} names={names} />}
    </Page>
  );
}
