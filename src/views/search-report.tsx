import type { Child } from "hono/jsx";
import { BEACON_DETAILS } from "../log/search-record.ts";
import type { SearchReport } from "../outputs/exports/search-report.ts";
import { called } from "../outputs/names.ts";
import type { Expected } from "../signals/expected.ts";
import { shownHex } from "../signals/sarsat/summary.ts";
import type { Status } from "../station/status.ts";
import { type Activation, countsOf } from "../tracking/activation.ts";
import type { Beacon } from "../tracking/beacon.ts";
import { shiftOfS } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { type Names, nameOfTarget } from "../tracking/roll-call/names.ts";
import type { Sounding } from "../tracking/score/soundings.ts";
import { describe } from "../words/events/describe.ts";
import { senderDetails } from "../words/events/description.ts";
import { targetWords } from "../words/events/hunt.ts";
import { dateAndTime, joined, megahertz, stopwatch, strength, withOrigin } from "../words/format.ts";
import { say } from "../words/say.ts";
import { placeWords, stalenessWords } from "./beacon-words.ts";
import { EventTime, HomerEnd } from "./event-table.tsx";
import { LONG_PART, Page, useFrame } from "./frame/page.tsx";
import { BearingTable, EstimateFacts, huntTitle } from "./hunt/bearings.tsx";
import { drawingOf } from "./hunt/drawing.ts";
import { Sketch } from "./hunt/sketch.tsx";
import { factsOf, positionFacts } from "./message.tsx";
import { Badge, Caution, Download, Facts, LinkButton, Panel, PrintButton, Table } from "./parts.tsx";
import { placeAndSource } from "./place.tsx";
import { ScoreSheet } from "./score-sheet.tsx";
import { ToldPanel } from "./told.tsx";
import { searchTitle, whose } from "./words.ts";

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
    joined(own > 0 && String(own), ...[...others].map(([station, count]) => say("report.countBy", { count, station }))),
    located ? joined(placeWords(located.fix), stalenessWords(located.fix)) : say("report.noneSent"),
  ];
}

function BeaconPanel({ beacon: { id, shown, activations }, names }: { beacon: Beacon; names: Names }) {
  const [latest, fix] = [shown.clearest.event, shown.located?.fix];
  return (
    <Panel title={called(`${whose(latest)} ${id}`, names.ofBeacon(id))}>
      <p>
        <Badge category={shown.category} origin={shown.origin} />
      </p>
      <div class="columns">
        <Facts
          facts={factsOf({
            ...senderDetails(describe(latest).facts),
            ...("hex" in latest && { "page.message": { code: shownHex(latest) } }),
          })}
        />
        <Facts facts={fix ? positionFacts(fix) : { "page.position": say("report.noneSent") }} />
      </div>
      <Table
        head={["report.activation", "page.firstHeard", "page.lastHeard", "page.bursts", "page.position"]}
        rows={activations.map(activationRow)}
      />
    </Panel>
  );
}

function soundingRow({ on, off, first, heardHz, carried, lengthS }: Sounding, names: Names): Child[] {
  const { station, cn0DbHz, frequencyHz } = first;
  const { outOfLimits } = off ?? first;
  return [
    withOrigin(originOf(first), called(megahertz(heardHz) ?? say("page.sweptTone"), names.ofHomer(heardHz))),
    <>
      {on ? <EventTime event={on} shiftS={shiftOfS(on)} /> : say("report.notLogged")}{" "}
      {on?.resumed && <small>{say("homerEnd.resumedLead")} </small>}
      {carried && <small>{say("report.carried")}</small>}
    </>,
    off ? <HomerEnd off={off} /> : say("report.noEndHeard"),
    lengthS !== null && stopwatch(lengthS),
    joined(
      strength(cn0DbHz),
      megahertz(frequencyHz, 4),
      outOfLimits && say("homer.outOfLimits", { faults: outOfLimits }),
      station && say("page.via", { station }),
    ),
  ];
}

function HomerPanel({ soundings, names }: { soundings: Sounding[]; names: Names }) {
  const leftOut = Math.max(0, soundings.length - LISTED_SOUNDINGS);
  return (
    <Panel title={say("page.homers")}>
      <Table
        head={["page.homer", "page.firstHeard", "page.lastHeard", "report.length", "page.signal"]}
        rows={soundings.toSpliced(LISTED_SOUNDINGS / 2, leftOut).map((each) => soundingRow(each, names))}
      />
      {leftOut > 0 && <p>{say("report.leftOut", { leftOut })}</p>}
    </Panel>
  );
}

/** One for each target that has bearings, or a trail that goes somewhere. */
function HuntPanels({ status, report: { hunts, trail, names } }: { status: Status; report: SearchReport }) {
  const trails = Map.groupBy(trail, ({ target }) => target);
  const walked = [...trails].filter(
    ([target, points]) => points.length > 1 && !hunts.some((hunt) => hunt.targets.includes(target)),
  );
  const subjects = [
    ...hunts.map((hunt) => ({ ...hunt, hunt })),
    ...walked.map(([target, [first]]) => ({ targets: [target], origin: originOf(first), hunt: undefined })),
  ];
  return (
    <>
      {subjects.map(({ targets, origin, hunt }) => {
        const points = targets.map((each) => trails.get(each) ?? []).reduce((a, b) => (b.length > a.length ? b : a));
        return (
          <Panel title={joined(huntTitle({ targets, origin }), nameOfTarget(names, targets[0]))}>
            <div class="columns">
              <div class="stack">
                {hunt && <EstimateFacts status={status} hunt={hunt} />}
                {points.length > 1 && <p>{say("report.trail", { count: points.length })}</p>}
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
  const identity = ({ kind, id }: Expected): string => (kind === "homer" ? `${id} MHz` : id || say("report.any406Mhz"));
  return (
    <Panel title={say("page.rollCall")}>
      <p>{say("report.heardOf", { heard: expected.length - neverHeard.length, count: expected.length })}</p>
      {neverHeard.map((each) => (
        <p>
          <Caution words={say("report.neverHeard")} /> {called(identity(each), each.name)}
        </p>
      ))}
    </Panel>
  );
}

export const beaconPanels = ({ beacons, names }: SearchReport): Iterable<Child> =>
  beacons.values().map((beacon) => <BeaconPanel beacon={beacon} names={names} />);

/** Its long part is `beaconPanels`. */
export function SearchReportPage({ report }: { report: SearchReport }) {
  const { search, firstDetection, score, beacons, soundings, names } = report;
  const record = {
    "report.station": useFrame().status.station,
    "search.category": search.category,
    "search.outcome": search.outcome ? say(`report.outcome.${search.outcome}`) : say("report.notRecorded"),
    "page.firstDetection": firstDetection ? <EventTime event={firstDetection} /> : say("report.none"),
    "report.handedOver": search.handedOverTime ? dateAndTime(search.handedOverTime) : say("report.notRecorded"),
    "report.found": search.foundTime ? dateAndTime(search.foundTime) : say("report.notRecorded"),
    "closing.foundAt": search.foundPlace && placeAndSource(useFrame().status, search.foundPlace),
    "closing.what": search.foundId && targetWords(search.foundId),
    "closing.silenced": search.silencedTime && dateAndTime(search.silencedTime),
    ...Object.fromEntries(BEACON_DETAILS.map((key) => [`closing.${key}`, search[key]])),
    "search.peopleInvolved": search.people && <p class="typed">{search.people}</p>,
    "search.notes": search.notes && <p class="typed">{search.notes}</p>,
  };
  return (
    <Page title={say("report.title", { search: searchTitle(search) })} styles={["hunt-drawing.css", "score-sheet.css"]}>
      <p class="buttons">
        <PrintButton />
        <Download href={`/search/${search.id}/report.csv`} format="CSV" />
        <LinkButton href={`/search/${search.id}`} icon="record" label="report.editTheRecord" />
      </p>
      <ScoreSheet score={score} />
      {report.expected.length > 0 && <RollCallPanel report={report} />}
      <Panel title={say("report.record")}>
        <Facts facts={record} />
        {beacons.length === 0 && <p>{say("report.noBeacon")}</p>}
      </Panel>
      <ToldPanel report={report} />
      {LONG_PART}
      <HuntPanels status={useFrame().status} report={report} />
      {soundings.length > 0 && <HomerPanel soundings={soundings} names={names} />}
    </Page>
  );
}
