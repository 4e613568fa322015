/** @jsxImportSource hono/jsx */

import { UserError } from "../../common/errors.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { checkReport } from "../../signals/sarsat/check/report.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { AlertPage } from "../../views/beacon/alert.tsx";
import { HomerChecks, HomersPage } from "../../views/beacon/check.tsx";
import { BeaconList, BeaconListPage } from "../../views/beacon/list.tsx";
import { BeaconPage, LiveCard } from "../../views/beacon/page.tsx";
import { beaconId } from "../history-filter.ts";
import { gathered } from "../piecewise.ts";
import { type App, notFound, type PageRequest } from "../request.ts";
import type { Site } from "../site.ts";

const LISTED_EVENTS = 20;
// Over an hour of bursts, and twice what the repetition limits need.
const CHECKED_EVENTS = 100;

export function beaconRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  function beaconOf(visit: PageRequest): BeaconPicture {
    const beacon = runningCase.beacon(beaconId(visit.req.param("id") ?? ""));
    if (!beacon) throw notFound("That beacon is not in the log.");
    return beacon;
  }

  const alertOf = (beacon: string, format: "text" | "cap"): Promise<string> =>
    gathered(EXPORTS[format].write(site.exportSource({ beacon })));

  app.get("/beacons", (visit) => visit.html(<BeaconListPage frame={site.frame(visit)} />));
  site.liveViews.set("beacons", () => ({ key: "beacons", draw: (status) => String(<BeaconList status={status} />) }));

  app.get("/homers", (visit) => visit.html(<HomersPage frame={site.frame(visit)} />));
  site.liveViews.set("homers", () => ({ key: "homers", draw: (status) => String(<HomerChecks status={status} />) }));

  app.get("/beacon/:id", (visit) => {
    const beacon = beaconOf(visit);
    const { station, settings } = runningCase;
    const events = station.log.events({ beacon: beacon.id }, CHECKED_EVENTS, "newest first");
    const ofLastSearch = events.filter(({ search }) => search === beacon.latest.search);
    const heard = { events: events.slice(0, LISTED_EVENTS), report: checkReport(ofLastSearch, settings.expected) };
    return visit.html(
      <BeaconPage frame={site.frame(visit)} beacon={beacon} {...heard} plots={station.plots(beacon.id)} />,
    );
  });
  site.liveViews.set("beacon", (visit) => {
    const id = visit.req.query("id") ?? "";
    return { key: `beacon ${id}`, draw: (status) => String(<LiveCard status={status} id={id} />) };
  });

  app.get("/beacon/:id/alert", async (visit) => {
    const { id } = beaconOf(visit);
    const text = await alertOf(id, "text");
    const noCap = await alertOf(id, "cap").then(
      () => null,
      (error) => (error instanceof UserError ? error.message : Promise.reject(error)),
    );
    return visit.html(<AlertPage frame={site.frame(visit)} id={id} text={text} noCap={noCap} />);
  });

  for (const format of ["text", "cap"] as const) {
    const { mediaType, extension } = EXPORTS[format];
    app.get(`/beacon/:id/alert.${extension}`, async (visit) => {
      const { id } = beaconOf(visit);
      return site.download(visit, mediaType, [await alertOf(id, format)], site.fileName(`alert-${id}.${extension}`));
    });
  }
}
