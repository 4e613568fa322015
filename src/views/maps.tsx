/** @jsxImportSource hono/jsx */
import { PinField, Said } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { Icon } from "./icon.tsx";
import { LinkButton, Panel, Refreshing, Table } from "./parts.tsx";
import { joined, megabytes } from "./words.ts";

export interface KeptMap {
  name: string;
  path: string;
  bytes: number;
  onStick: boolean;
}

const AROUND_DEG = 0.3;

/** With the area around the case filled in, if it knows where it is. */
function extractCommand({ status: { position } }: Frame): string {
  const edges =
    position && [-1, 1].flatMap((side) => [position.lon + side * AROUND_DEG, position.lat + side * AROUND_DEG]);
  const box = edges?.map((degrees) => degrees.toFixed(2)).join() ?? "WEST,SOUTH,EAST,NORTH";
  return `pmtiles extract https://build.protomaps.com/YYYYMMDD.pmtiles area.pmtiles --bbox=${box} --maxzoom=14`;
}

export function MapsPage({ frame, maps, inUse }: { frame: Frame; maps: KeptMap[]; inUse: string | null }) {
  const action = (name: string, path: string, label: string) => (
    <button type="submit" class="plain" name={name} value={path}>
      {label}
    </button>
  );
  const rows = maps.map(({ name, path, bytes, onStick }) => [
    <b>{name}</b>,
    joined(bytes < 1e6 ? "under 1 MB" : megabytes(bytes), onStick && "on the USB stick"),
    <span class="buttons">
      {path === inUse ? <b class="in-use">In use</b> : action("use", path, "Use")}{" "}
      {!onStick && action("remove", path, "Remove")}
    </span>,
  ]);
  return (
    <Page frame={frame} title="Maps" scripts={["map-upload.js"]}>
      <form id="maps" class="panel" method="post" action="/maps" data-in-place>
        <button type="submit" disabled hidden />
        <p>
          The case has coasts, borders, large rivers and towns. Roads and paths need a PMTiles or MBTiles file of your
          area.
        </p>
        <div class="buttons">
          <PinField frame={frame} />
          <label class="button not-on-case">
            <Icon name="map" /> Add a map file
            <input id="map-file" class="unseen" type="file" />
          </label>
          <LinkButton href="/map">Back to the map</LinkButton>
        </div>
        <Said />
        <Refreshing id="kept" path="/maps">
          {rows.length > 0 && <Table head={["Map", "Size", "Use"]} rows={rows} />}
          {inUse && !maps.some(({ path }) => path === inUse) && <p>In use, from the settings: {inUse}</p>}
        </Refreshing>
      </form>
      <Panel title="How to get one">
        <ol class="stack">
          <li>
            While you have internet, get the <code>pmtiles</code> program from github.com/protomaps/go-pmtiles, and a
            recent date from maps.protomaps.com/builds.
          </li>
          <li>
            Cut out your area, with that date and its edges in degrees: <pre>{extractCommand(frame)}</pre>
          </li>
          <li>Add the file on this page from a phone or a laptop, or plug in a USB stick that holds it.</li>
        </ol>
        <p class="help">The built-in map is from Natural Earth, and its towns are from GeoNames (CC BY 4.0).</p>
      </Panel>
    </Page>
  );
}
