import { UserError } from "../../common/errors.ts";
import { gathered } from "../../common/piecewise.ts";
import { isDoubtful } from "../../common/place.ts";
import { spokenText } from "../../outputs/alerts/alert.ts";
import { gatherAlerts } from "../../outputs/alerts/gather.ts";
import { writeAlertText } from "../../outputs/alerts/text.ts";
import type { ExportSource } from "../../outputs/describe.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { beaconReport } from "../../station/verdicts.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { AlertPage } from "../../views/beacon/alert.tsx";
import { HomerChecks, HomersPage } from "../../views/beacon/check.tsx";
import { BeaconList, BeaconListPage } from "../../views/beacon/list.tsx";
import { BeaconPage, LiveCard } from "../../views/beacon/page.tsx";
import { cardWarnings } from "../../views/beacon-words.ts";
import type { Doubted } from "../../views/place.tsx";
import { beaconPath } from "../../views/words.ts";
import { errorWords } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { beaconId } from "../history-filter.ts";
import type { Pages } from "../pages.tsx";
import { type App, type PageRequest, Refusal, wholeNumber } from "../request.ts";

const LISTED_EVENTS = 20;

/** The first place of this case's that an alert gives for want of the beacon's, and that nobody has confirmed. */
async function doubtedIn(source: ExportSource): Promise<Doubted | undefined> {
  const found: Doubted[] = [];
  function* look(): Generator<string> {
    for (const links of gatherAlerts(source, "latest")) {
      yield "";
      if (typeof links === "string") continue;
      const { cause, alert } = links[links.length - 1];
      // A homer's alert is of its start.
      const { search, station } = cause.type === "homer" ? links[0].cause : cause;
      if (!alert.fix && station === undefined && alert.heardAt && isDoubtful(alert.heardAt, "alert"))
        found.push({ place: alert.heardAt, search });
    }
  }
  await gathered(look());
  return found[0];
}

/** An alert's page and its downloads, under the page of what it is about. */
export function alertRoutes(
  app: App,
  pages: Pages,
  route: string,
  subjectOf: (visit: PageRequest) => [name: string, path: string, source: ExportSource, warnings?: string[]],
): void {
  app.get(`${route}/alert`, openNearby, async (visit) => {
    const [, path, source, warnings = []] = subjectOf(visit);
    const text = await gathered(writeAlertText(source, (alert) => spokenText(alert, warnings)));
    const [{ id, outcome, foundPlace, silencedTime }] = source.log.searches();
    const search = source.filter.search ?? source.log.events(source.filter, 1, "newest first")[0]?.search;
    const isClosed = search === id && (outcome ?? foundPlace ?? silencedTime) !== null;
    const noCap = await gathered(EXPORTS.cap.write(source)).then(
      () => null,
      (error) => (error instanceof UserError ? errorWords(error) : Promise.reject(error)),
    );
    return pages.show(
      visit,
      <AlertPage
        path={path}
        search={wholeNumber(visit, "search")}
        text={text}
        noCap={noCap}
        isClosed={isClosed}
        doubted={await doubtedIn(source)}
      />,
    );
  });
  for (const { extension, write } of [EXPORTS.text, EXPORTS.cap]) {
    app.get(`${route}/alert.${extension}`, openNearby, async (visit) => {
      const [name, , source] = subjectOf(visit);
      return pages.download(visit, `alert-${name}.${extension}`, [await gathered(write(source))]);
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
    const beacon = beaconOf(visit);
    const source = pages.exportSource({ beacon: beacon.id, search: wholeNumber(visit, "search") });
    return [beacon.id, beaconPath(beacon.id), source, cardWarnings(beacon, station.position)];
  });
  alertRoutes(app, pages, "/homers", () => {
    const source = pages.exportSource({ search: station.shown.logbook.log.currentSearch });
    return ["homer", "/homers", { ...source, onlyHomers: true }];
  });
}
