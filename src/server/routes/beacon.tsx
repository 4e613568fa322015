/** @jsxImportSource hono/jsx */

import { UserError } from "../../common/errors.ts";
import type { ExportSource } from "../../outputs/describe.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { sightingIn, sightingNamed } from "../../satellites/routes.tsx";
import { sightingPath } from "../../satellites/views/sighting-words.ts";
import { beaconReport } from "../../station/verdicts.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { AlertPage } from "../../views/beacon/alert.tsx";
import { HomerChecks, HomersPage } from "../../views/beacon/check.tsx";
import { BeaconList, BeaconListPage } from "../../views/beacon/list.tsx";
import { BeaconPage, LiveCard } from "../../views/beacon/page.tsx";
import { beaconPath } from "../../views/words.ts";
import { errorWords } from "../../words/say.ts";
import { beaconId } from "../history-filter.ts";
import type { Pages } from "../pages.ts";
import { gathered } from "../piecewise.ts";
import { type App, notFound, type PageRequest } from "../request.ts";

const LISTED_EVENTS = 20;

export function beaconRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function beaconOf(visit: PageRequest): BeaconPicture {
    const beacon = station.shown.beacon(beaconId(visit.req.param("id") ?? ""));
    if (!beacon) throw notFound("That beacon is not in the log.");
    return beacon;
  }

  app.get("/beacons", (visit) => visit.html(<BeaconListPage frame={pages.frame(visit)} />));
  pages.liveViews.set("beacons", () => ({ key: "beacons", draw: (status) => String(<BeaconList status={status} />) }));

  app.get("/homers", (visit) => visit.html(<HomersPage frame={pages.frame(visit)} />));
  pages.liveViews.set("homers", () => ({ key: "homers", draw: (status) => String(<HomerChecks status={status} />) }));

  app.get("/beacon/:id", (visit) => {
    const id = beaconId(visit.req.param("id"));
    if (!station.shown.beacon(id) && sightingNamed(pages, id)) return visit.redirect(sightingPath(id));
    const beacon = beaconOf(visit);
    const { logbook } = station.shown;
    const events = logbook.log.events({ beacon: beacon.id }, LISTED_EVENTS, "newest first");
    const heard = { events, report: beaconReport(logbook, beacon) };
    return visit.html(
      <BeaconPage frame={pages.frame(visit)} beacon={beacon} {...heard} plots={logbook.plots(beacon.id)} />,
    );
  });
  pages.liveViews.set("beacon", (visit) => {
    const id = visit.req.query("id") ?? "";
    return { key: `beacon ${id}`, draw: (status) => String(<LiveCard status={status} id={id} />) };
  });

  /** An alert's page and its downloads, under the page of what it is about. */
  function alertRoutes(
    route: string,
    subjectOf: (visit: PageRequest) => { name: string; path: string; source: ExportSource },
  ): void {
    app.get(`${route}/alert`, async (visit) => {
      const { path, source } = subjectOf(visit);
      const text = await gathered(EXPORTS.text.write(source));
      const noCap = await gathered(EXPORTS.cap.write(source)).then(
        () => null,
        (error) => (error instanceof UserError ? errorWords(error) : Promise.reject(error)),
      );
      return visit.html(<AlertPage frame={pages.frame(visit)} path={path} text={text} noCap={noCap} />);
    });
    for (const { mediaType, extension, write } of [EXPORTS.text, EXPORTS.cap]) {
      app.get(`${route}/alert.${extension}`, async (visit) => {
        const { name, source } = subjectOf(visit);
        return pages.download(
          visit,
          mediaType,
          [await gathered(write(source))],
          pages.fileName(`alert-${name}.${extension}`),
        );
      });
    }
  }

  alertRoutes("/beacon/:id", (visit) => {
    const { id } = beaconOf(visit);
    return { name: id, path: beaconPath(id), source: pages.exportSource({ beacon: id }) };
  });
  alertRoutes("/sightings/:id", (visit) => {
    const { id } = sightingIn(pages, visit);
    return { name: id, path: sightingPath(id), source: pages.exportSource({ beacon: id, bySatellite: true }) };
  });
  alertRoutes("/homers", () => {
    const source = pages.exportSource({ search: station.shown.logbook.log.currentSearch });
    return { name: "homer", path: "/homers", source: { ...source, onlyHomers: true } };
  });
}
