/** @jsxImportSource hono/jsx */
import type { Status } from "../../station/status.ts";
import { beaconTypeOf } from "../../tracking/events.ts";
import { rangeWords } from "../../views/beacon-words.ts";
import { type Frame, Page } from "../../views/frame/page.tsx";
import { factsOf, PositionDetails } from "../../views/message.tsx";
import { Caution, Facts, LinkButton, Panel, Refreshing } from "../../views/parts.tsx";
import { joined, whose } from "../../views/words.ts";
import type { SightingPicture } from "../sightings/sighting-picture.ts";
import { ellipseWords, passWords, sideWords } from "./doppler-words.ts";
import { SightingCard, SightingRow } from "./sighting-card.tsx";
import { candidateLines, sightingPath } from "./sighting-words.ts";

export function SightingList({ status, all }: { status: Status; all: SightingPicture[] }) {
  const { inside = [], outside = [] } = Object.groupBy(all, ({ inArea }) => (inArea ? "inside" : "outside"));
  const group = (title: string, sightings: SightingPicture[]) =>
    sightings.length > 0 && [
      <h2>{title}</h2>,
      sightings.map((each) => <SightingRow sighting={each} status={status} />),
    ];
  return (
    <div class="rows">
      {all.length === 0 && <p class="panel">No beacon has been heard by satellite in this search.</p>}
      {group("In the alarm area", inside)}
      {group("Elsewhere, or with no position", outside)}
    </div>
  );
}

export function SightingListPage({ frame, all }: { frame: Frame; all: SightingPicture[] }) {
  return (
    <Page frame={frame} title="Heard by satellite" styles={["beacon-card.css"]}>
      <Refreshing id="sighting-list" path="/sightings">
        <SightingList status={frame.status} all={all} />
      </Refreshing>
    </Page>
  );
}

function Doppler({ sighting, status }: { sighting: SightingPicture; status: Status }) {
  const { doppler, passes, reason } = sighting;
  if (!doppler) return <Panel title="No Doppler position">{<p>{reason}</p>}</Panel>;
  const lines = candidateLines(sighting, status);
  return (
    <Panel title={`Doppler: ${sideWords(doppler)}`}>
      {doppler.candidates.map((each, rank) => (
        <p>
          <b>{lines[rank]}</b>{" "}
          {joined(ellipseWords(each), status.position && `${rangeWords(status.position, each)} from here`)}
        </p>
      ))}
      {passes.map((pass) => (
        <p>
          Pass of {passWords(pass)}. <Caution words={pass.warnings.join(" ")} />
        </p>
      ))}
    </Panel>
  );
}

export function SightingPage({ frame, sighting }: { frame: Frame; sighting: SightingPicture }) {
  const { id, latest, fix } = sighting;
  const [who, message] = beaconTypeOf(latest).page(latest).map(factsOf);
  return (
    <Page frame={frame} title={`${whose(latest)} ${id}`} tab="Status" styles={["beacon-card.css", "beacon.css"]}>
      <Refreshing id="sighting" path={sightingPath(id)}>
        <div id="live-card">
          <SightingCard sighting={sighting} status={frame.status} />
        </div>
        <p class="buttons">
          <LinkButton href={`${sightingPath(id)}/alert`} icon="bell">
            Alert
          </LinkButton>
          <LinkButton href={`/map?sighting=${id}`} icon="map">
            Map
          </LinkButton>
          <LinkButton href={`/history.kml?beacon=${id}`} icon="download">
            KML
          </LinkButton>
          <LinkButton href={`/history?beacon=${id}`} icon="history">
            Messages
          </LinkButton>
        </p>
        <Doppler sighting={sighting} status={frame.status} />
        {fix && (
          <Panel title="The position that it sent">
            <PositionDetails fix={fix} more={{ Source: beaconTypeOf(latest).positionSource(latest) }} />
          </Panel>
        )}
        <Panel title="Who">
          <Facts facts={{ ...who, ...message }} />
        </Panel>
      </Refreshing>
    </Page>
  );
}
