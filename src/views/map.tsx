/** @jsxImportSource hono/jsx */

import type { Status } from "../station/status.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import { placeWords, rangeWords, stalenessWords } from "./beacon-words.ts";
import { type Frame, Page } from "./frame/page.tsx";
import { Badge, Caution, LinkButton, Notice } from "./parts.tsx";
import { ago, beaconPath, joined, when } from "./words.ts";

/** The zoom levels of the supplied map file, or why it cannot be used. Null with none. */
export type MapDetail = { minZoom: number; maxZoom: number } | { problem: string } | null;

function Target({ status, beacon }: { status: Status; beacon: BeaconPicture }) {
  const { id, category, origin, fix } = beacon;
  const place = fix && placeWords(fix);
  const range = fix && status.position && rangeWords(status.position, fix);
  return (
    <a class="row" href={beaconPath(id)} data-category={category}>
      <Badge category={category} origin={origin} /> <b class="range">{range ?? place ?? "No position"}</b>{" "}
      <Caution words={fix && stalenessWords(fix)} />{" "}
      <span class="rest">{joined(id, range && place, fix && (ago(fix.heard) ?? when(fix.heard)))}</span>
    </a>
  );
}

export function MapReadout({ status, beacon }: { status: Status; beacon: BeaconPicture | undefined }) {
  return (
    <div id="map-readout" hx-swap-oob="morph">
      {beacon ? <Target status={status} beacon={beacon} /> : <p class="row">No beacon in this search</p>}
      {status.position?.source !== "gps" && (
        <LinkButton href="/position">{status.position ? "Move this case" : "Place this case"}</LinkButton>
      )}
    </div>
  );
}

interface MapProps {
  frame: Frame;
  beacon: BeaconPicture | undefined;
  /** The beacon that was asked for, if one was. */
  id: string | undefined;
  detail: MapDetail;
}

export function MapPage({ frame, beacon, id = "", detail }: MapProps) {
  const zooms = detail && "maxZoom" in detail ? detail : undefined;
  return (
    <Page
      frame={frame}
      title="Map"
      tab="Map"
      fills
      live={{ view: "map", id }}
      styles={["leaflet.css", "beacon-card.css", "map.css"]}
      libraries={["leaflet.js", "topojson.js"]}
      scripts={["map.js"]}
    >
      {detail && "problem" in detail && <Notice>{detail.problem}</Notice>}
      <div class="chart">
        <section
          id="map"
          aria-label="Map of the beacons"
          data-min-zoom={zooms?.minZoom}
          data-max-zoom={zooms?.maxZoom}
        />
        <div class="fit">
          <button type="button" id="area">
            Area
          </button>
          <button type="button" id="close">
            Close up
          </button>
        </div>
      </div>
      <MapReadout status={frame.status} beacon={beacon} />
    </Page>
  );
}
