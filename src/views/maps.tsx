import type { Code } from "../common/coded.ts";
import type { Status } from "../station/status.ts";
import { joined, megabytes } from "../words/format.ts";
import { say, sayAround } from "../words/say.ts";
import { FileButton, Said } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, LinkButton, Panel, Refreshing, Table } from "./parts.tsx";

export interface KeptMap {
  name: string;
  path: string;
  bytes: number;
  onStick: boolean;
  /** Set aside, and so can be brought back. */
  removed: boolean;
}

const AROUND_DEG = 0.3;

/** With the area around the case filled in, if it knows where it is. */
function extractCommand({ position }: Status): string {
  const edges =
    position && [-1, 1].flatMap((side) => [position.lon + side * AROUND_DEG, position.lat + side * AROUND_DEG]);
  const box = edges?.map((degrees) => degrees.toFixed(2)).join() ?? say("maps.edges");
  return `pmtiles extract https://build.protomaps.com/YYYYMMDD.pmtiles area.pmtiles --bbox=${box} --maxzoom=14`;
}

export function MapsPage({ maps, inUse }: { maps: KeptMap[]; inUse: string | null }) {
  const action = (name: string, path: string, label: Code) => (
    <Button class="plain" {...{ name, label }} value={path} />
  );
  const rows = maps.map(({ name, path, bytes, onStick, removed }) => [
    removed ? <s class="breaks">{name}</s> : <b class="breaks">{name}</b>,
    joined(
      bytes < 1e6 ? say("maps.under1Mb") : megabytes(bytes),
      onStick && say("maps.onStick"),
      removed && say("undo.mapRemoved"),
    ),
    removed ? (
      <span class="buttons">
        {action("restore", path, "undo.bringBack")} {action("erase", path, "undo.erase")}
      </span>
    ) : (
      <span class="buttons">
        {path === inUse ? <b class="in-use">{say("maps.inUse")}</b> : action("use", path, "maps.useIt")}{" "}
        {!onStick && action("remove", path, "maps.remove")}
      </span>
    ),
  ]);
  return (
    <Page title={say("page.maps")} scripts={["map-upload.js"]}>
      <form id="maps" class="panel" method="post" action="/maps" data-in-place>
        <button type="submit" disabled hidden />
        <p>{say("maps.caseCoasts")}</p>
        <div class="buttons">
          <FileButton id="map-file" icon="map" label="maps.addFile" single />
          <LinkButton id="back" href="/map" label="maps.backMap" />
        </div>
        <Said />
        <Refreshing id="kept" path="/maps">
          {rows.length > 0 && <Table head={["page.map", "maps.size", "maps.useIt"]} rows={rows} />}
          {inUse && !maps.some(({ path }) => path === inUse) && <p>{say("maps.fromSettings", { inUse })}</p>}
        </Refreshing>
      </form>
      <Panel title={say("maps.howGetOne")}>
        <ol class="stack">
          <li>{sayAround("maps.getProgram", { program: <code>pmtiles</code> })}</li>
          <li>
            {say("maps.cutOut")} <pre>{extractCommand(useFrame().status)}</pre>
          </li>
          <li>{say("maps.howToAdd")}</li>
        </ol>
        <p class="help">{say("maps.credits")}</p>
      </Panel>
    </Page>
  );
}
