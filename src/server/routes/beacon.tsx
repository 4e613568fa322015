import { UserError } from "../../common/errors.ts";
import { gathered } from "../../common/piecewise.ts";
import type { ExportSource } from "../../outputs/describe.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { beaconReport } from "../../station/verdicts.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { AlertPage } from "../../views/beacon/alert.tsx";
import { HomerChecks, HomersPage } from "../../views/beacon/check.tsx";
import { BeaconList, BeaconListPage } from "../../views/beacon/list.tsx";
import { BeaconPage, LiveCard } from "../../views/beacon/page.tsx";
import { beaconPath } from "../../views/words.ts";
import { errorWords } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { beaconId } from "../history-filter.ts";
import type { Pages } from "../pages.tsx";
import { type App, type PageRequest, Refusal, wholeNumber } from "../request.ts";

const LISTED_EVENTS = 20;

/** An alert's page and its downloads, under the page of what it is about. */
export function alertRoutes(
  app: App,
  pages: Pages,
  route: string,
  subjectOf: (visit: PageRequest) => [name: string, path: string, source: ExportSource],
): void {
  app.get(`${route}/alert`, openNearby, async (visit) => {
    const [, path, source] = subjectOf(visit);
    const text = await gathered(EXPORTS.text.write(source));
    const noCap = await gathered(EXPORTS.cap.write(source)).then(
      () => null,
      (error) => (error instanceof UserError ? errorWords(error) : Promise.reject(error)),
    );
    return pages.show(visit, <AlertPage path={path} search={wholeNumber(visit, "search")} text={text} noCap={noCap} />);
  });
  for (const { mediaType, extension, write } of [EXPORTS.text, EXPORTS.cap]) {
    app.get(`${route}/alert.${extension}`, openNearby, async (visit) => {
      const [name, , source] = subjectOf(visit);
      const text = await gathered(write(source));
      return pages.download(visit, mediaType, [text], pages.fileName(`alert-${name}.${extension}`));
    });
  }
}

export function beaconRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function beaconOf(visit: PageRequest): BeaconPicture {
    const beacon = station.shown.beacon(beaconId(visit.req.param("id") ?? ""), wholeNumber(visit, "search"));
    if (!beacon) throw new Refusal(404, "request.noSuchBeacon");
    return beacon;
  }

  app.get("/beacons", openNearby, (visit) => pages.show(visit, <BeaconListPage />));
  pages.addLiveView("beacons", (status) => <BeaconList status={status} />);

  app.get("/homers", openNearby, (visit) => pages.show(visit, <HomersPage />));
  pages.addLiveView("homers", (status) => <HomerChecks status={status} />);

  app.get("/beacon/:id", openNearby, (visit) => {
    const beacon = beaconOf(visit);
    const { logbook } = station.shown;
    const search = wholeNumber(visit, "search");
    const events = logbook.log.events({ beacon: beacon.id, search }, LISTED_EVENTS, "newest first");
    const [latest] = logbook.log.events({ beacon: beacon.id }, 1, "newest first");
    // Only the latest burst's are kept.
    const plots = latest?.search === beacon.latest.search ? logbook.plots(beacon.id) : null;
    const heard = { events, search, plots, report: beaconReport(logbook, beacon) };
    return pages.show(visit, <BeaconPage beacon={beacon} {...heard} />);
  });
  pages.liveViews.set("beacon", (visit) => {
    const id = visit.req.query("id") ?? "";
    return { key: `beacon ${id}`, draw: (status) => <LiveCard status={status} id={id} /> };
  });

  alertRoutes(app, pages, "/beacon/:id", (visit) => {
    const { id } = beaconOf(visit);
    return [id, beaconPath(id), pages.exportSource({ beacon: id, search: wholeNumber(visit, "search") })];
  });
  alertRoutes(app, pages, "/homers", () => {
    const source = pages.exportSource({ search: station.shown.logbook.log.currentSearch });
    return ["homer", "/homers", { ...source, onlyHomers: true }];
  });
}
