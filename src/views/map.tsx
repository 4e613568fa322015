import type { Child } from "hono/jsx";
import type { Coded } from "../common/coded.ts";
import type { Status } from "../station/status.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import { WARMTHS } from "../tracking/hunt/trail.ts";
import { targetWords } from "../words/events/hunt.ts";
import { ago, joined, when } from "../words/format.ts";
import { say } from "../words/say.ts";
import { placeWords, rangeWarning, rangeWords, stalenessWords } from "./beacon-words.ts";
import { Said } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { BearingForm } from "./hunt/bearing-form.tsx";
import { estimateWords, groundsWords, huntOn } from "./hunt/words.ts";
import { Badge, Button, Caution, LinkButton, Notice } from "./parts.tsx";
import { beaconPath, earlierSearch, inSearch } from "./words.ts";

/** The zoom levels of the supplied map file and whom it credits, or why it cannot be used. Null with none. */
export type MapDetail = { minZoom: number; maxZoom: number; credit: string } | { problem: Coded } | null;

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
  const place = fix && placeWords(fix, status.positionFormat);
  const range = fix && status.position && rangeWords(status.position, fix);
  return (
    <a class="row" href={inSearch(beaconPath(id), earlierSearch(status, beacon.latest))} data-category={category}>
      <Badge category={category} origin={origin} /> <b class="range">{range ?? place ?? say("page.noPosition")}</b>{" "}
      <Caution words={joined(rangeWarning(beacon, status.position), fix && stalenessWords(fix))} />{" "}
      <span class="rest">{joined(id, range && place, fix && (ago(fix.heard) ?? when(fix.heard)))}</span>
    </a>
  );
}

function HuntLine({ status, target }: { status: Status; target: string }) {
  const hunt = huntOn(status, target);
  return (
    <a class="row" id="hunt-line" href="/bearings" data-category="homer">
      {hunt?.estimate ? (
        <b class="estimate">{estimateWords(status, hunt.estimate)}</b>
      ) : (
        <b>{say("map.noEstimateYet")}</b>
      )}{" "}
      <span class="rest">{joined(targetWords(target), hunt ? groundsWords(hunt) : say("map.takeBearings"))}</span>
    </a>
  );
}

/** An estimate has a line of its own, and never takes that of a position which a beacon sent. */
export function MapReadout({ status, beacon, target, rows }: MapSubject & { status: Status }) {
  const hunt = target === undefined ? undefined : huntOn(status, target);
  const showsHunt = target !== undefined && (hunt || !beacon?.fix);
  const { position } = status;
  // The map fetches itself at once when this changes.
  const news = JSON.stringify([
    target,
    hunt?.bearings,
    hunt?.estimate,
    position?.source !== "gps" && [position?.lat, position?.lon],
  ]);
  return (
    <div id="map-readout" hx-swap-oob="morph" data-news={Bun.hash.crc32(news)}>
      <div class="rows">
        {beacon && (beacon.fix || !showsHunt) && <BeaconLine status={status} beacon={beacon} />}
        {showsHunt && <HuntLine status={status} target={target} />}
        {rows}
        {!beacon && !showsHunt && rows.length === 0 && <p class="row">{say("map.nothingHeard")}</p>}
      </div>
      {position && target !== undefined && (
        <Button type="button" id="take-bearing" data-target={target} label="map.bearing" />
      )}
      {!position && <LinkButton href="/position" label="map.placeThisCase" />}
    </div>
  );
}

export function Chart({ detail, children }: { detail: MapDetail; children?: Child }) {
  const file = detail && "maxZoom" in detail ? detail : undefined;
  return (
    <div class="chart">
      <section
        id="map"
        aria-label={say("map.mapBeacons")}
        data-min-zoom={file?.minZoom}
        data-max-zoom={file?.maxZoom}
      />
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
        <a href="/maps">{file ? file.credit || say("page.maps") : say("map.addMapRoads")}</a>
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
        <input type="hidden" name="position" />
        <input type="hidden" name="drill" value={String(useFrame().status.drill)} />
        <div class="buttons">
          {position?.source !== "gps" && (
            <button type="submit">{practice ? say("map.walkHere") : say("map.caseHere")}</button>
          )}
          <Button type="button" id="bearing-from-here" hidden={target === undefined} label="map.bearingFromHere" />
          <Button type="button" data-dismiss label="page.cancel" />
        </div>
        <Said />
      </form>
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
      styles={[...MAP_STYLES, "bearing.css"]}
      scripts={["map-touch.js"]}
    >
      {detail && "problem" in detail && <Notice>{say(detail.problem)}</Notice>}
      <Chart detail={detail}>
        <Touched target={target} />
      </Chart>
      <MapReadout status={useFrame().status} beacon={beacon} target={target} rows={rows} />
    </Page>
  );
}
