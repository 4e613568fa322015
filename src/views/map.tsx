import type { Child } from "hono/jsx";
import type { Coded } from "../common/coded.ts";
import { isLive } from "../common/place.ts";
import type { Status } from "../station/status.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import { targetNamed } from "../tracking/hunt/targets.ts";
import { WARMTHS } from "../tracking/hunt/trail.ts";
import { targetsWords } from "../words/events/hunt.ts";
import { joined } from "../words/format.ts";
import { say } from "../words/say.ts";
import { placeWords, rangeWarning, rangeWords, stalenessWords } from "./beacon-words.ts";
import { DestinationLine } from "./destination.tsx";
import { Hidden, OfSearch, Said } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { BearingForm } from "./hunt/bearing-form.tsx";
import { Choices } from "./hunt/choices.tsx";
import { estimateOn, groundsWords, huntOn, mapPath } from "./hunt/words.ts";
import { Badge, Button, Caution, LinkButton, Notice } from "./parts.tsx";
import { CasePlace } from "./place.tsx";
import { agoOrWhen, beaconPath, inSearch } from "./words.ts";

export interface MapFile {
  /** Changes when the file does. */
  version: string;
  minZoom: number;
  maxZoom: number;
  /** Its south-west and north-east corners, each as latitude and longitude. */
  corners: number[][];
  credit: string;
}

/** The supplied map file, or why it cannot be used. Null with none. */
export type MapDetail = MapFile | { problem: Coded } | null;

/** What the map is about: a beacon, and the target whose hunt it draws. */
export interface MapSubject {
  beacon: BeaconPicture | undefined;
  target: string | undefined;
  /** The plug-ins' rows of the readout. */
  rows: Child[];
}

export const MAP_STYLES = ["leaflet.css", "beacon-card.css", "map.css", "hunt-drawing.css"];

function BeaconLine({ status, beacon }: { status: Status; beacon: BeaconPicture }) {
  const { id, category, origin, fix } = beacon;
  const earlierSearch = beacon.latest.search === status.search ? undefined : beacon.latest.search;
  const place = fix && placeWords(fix, status.positionFormat);
  const range = fix && status.position && rangeWords(status.position, fix);
  return (
    <a class="row" href={inSearch(beaconPath(id), earlierSearch)} data-category={category}>
      <Badge category={category} origin={origin} /> <b class="range">{range ?? place ?? say("page.noPosition")}</b>{" "}
      <Caution words={joined(rangeWarning(beacon, status.position), fix && stalenessWords(fix))} />{" "}
      <span class="rest">{joined(id, range && place, fix && agoOrWhen(fix.heard))}</span>
    </a>
  );
}

function HuntLine({ status, target }: { status: Status; target: string }) {
  const [hunt, estimate] = [huntOn(status, target), estimateOn(status, target)];
  return (
    <a class="row" id="hunt-line" href="/bearings" data-category="homer">
      {estimate ? <b class="estimate">{estimate}</b> : <b>{say("map.noEstimateYet")}</b>}{" "}
      <span class="rest">
        {joined(targetsWords(hunt?.targets ?? [target]), hunt ? groundsWords(hunt) : say("map.takeBearings"))}
      </span>
    </a>
  );
}

/** An estimate has a line of its own, and never takes that of a position which a beacon sent. */
function MapReadout({ status, beacon, target, rows }: MapSubject & { status: Status }) {
  const hunt = target === undefined ? undefined : huntOn(status, target);
  const showsHunt = target !== undefined && (hunt || !beacon?.fix);
  const { position, destination } = status;
  const isShown =
    destination?.source === "beacon"
      ? destination.id === beacon?.id
      : destination?.source === "estimate" && destination.id === hunt?.target;
  // The map fetches itself at once when this changes.
  const news = JSON.stringify([
    target,
    hunt?.bearings,
    hunt?.estimate,
    destination?.key,
    status.practice,
    !(position && isLive(position)) && [position?.lat, position?.lon],
  ]);
  return (
    <div id="map-readout" data-own={target} data-news={Bun.hash.crc32(news)}>
      <div class="rows">
        {beacon && (beacon.fix || !showsHunt) && <BeaconLine status={status} beacon={beacon} />}
        {showsHunt && <HuntLine status={status} target={target} />}
        {destination && !isShown && (
          <a class="row" id="destination-line" href={destination.source === "find" ? "/closing" : "/go"}>
            <DestinationLine status={status} destination={destination} />
          </a>
        )}
        {rows}
        {!beacon && !showsHunt && !destination && rows.length === 0 && <p class="row">{say("map.nothingHeard")}</p>}
      </div>
      {target !== undefined && <Button type="button" id="take-bearing" label="map.bearing" />}
      {!position && <LinkButton href="/position" label="map.placeThisCase" />}
    </div>
  );
}

function MapChoices({ status, target }: { status: Status; target: string | undefined }) {
  return <Choices status={status} target={targetNamed(status.signals, target ?? "") ?? undefined} pathOf={mapPath} />;
}

/** The parts that are redrawn. */
export function MapLive(props: MapSubject & { status: Status }) {
  return (
    <>
      <MapChoices {...props} />
      <MapReadout {...props} />
      <CasePlace status={props.status} />
    </>
  );
}

export function Chart({ detail, children }: { detail: MapDetail; children?: Child }) {
  const file = detail && "maxZoom" in detail ? detail : undefined;
  return (
    <div class="chart">
      <section id="map" aria-label={say("map.mapBeacons")} />
      <div class="fit">
        <Button type="button" id="area" label="map.area" />
        <Button type="button" id="close" label="map.closeUp" />
      </div>
      <div class="key">
        <p id="warmths" hidden>
          {say("map.colder")}{" "}
          {WARMTHS.slice(1).map((warmth) => (
            <i class={warmth} />
          ))}{" "}
          {say("map.warmer")}
        </p>
        <a id="credit" href="/maps">
          {file ? file.credit || say("script.maps") : say("script.addMap")}
        </a>
      </div>
      {children}
    </div>
  );
}

/** What can be done with a touched place. */
function Touched({ target }: { target: string | undefined }) {
  const { practice, position } = useFrame().status;
  return (
    <>
      <form id="here" class="panel" method="post" action="/map/place" data-in-place hidden>
        <Hidden position="" />
        <OfSearch status={useFrame().status} />
        <div class="buttons">
          {!(position && isLive(position)) && (
            <button type="submit">{practice ? say("map.walkHere") : say("map.caseHere")}</button>
          )}
          <Button type="button" id="bearing-from-here" hidden={target === undefined} label="map.bearingFromHere" />
          <Button class="plain" formaction="/go" label="go.here" />
          <Button class="plain" formaction="/closing/found" label="closing.foundHere" />
          <Button type="button" data-dismiss label="page.cancel" />
        </div>
        <Said />
      </form>
      <p id="confirmed" class="panel said" role="status" />
      <section id="taking" class="panel" aria-label={say("map.takeABearing")} hidden>
        <p class="help" />
        <BearingForm target={target ?? ""}>
          <Button type="button" data-dismiss label="page.cancel" />
        </BearingForm>
      </section>
    </>
  );
}

interface MapProps extends MapSubject {
  /** The beacon and the target that were asked for, if any were. */
  asked: Record<string, string>;
  detail: MapDetail;
}

export function MapPage({ beacon, target, rows, asked, detail }: MapProps) {
  return (
    <Page
      title={say("page.map")}
      tab="map"
      fills
      live={{ view: "map", ...asked }}
      styles={[...MAP_STYLES, "targets.css", "bearing.css"]}
      scripts={["map-touch.js"]}
    >
      {detail && "problem" in detail && <Notice>{say(detail.problem)}</Notice>}
      <MapChoices status={useFrame().status} target={target} />
      <Chart detail={detail}>
        <Touched target={target} />
      </Chart>
      <MapReadout status={useFrame().status} beacon={beacon} target={target} rows={rows} />
    </Page>
  );
}
