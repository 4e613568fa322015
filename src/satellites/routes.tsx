import { dirname, join } from "node:path";
import { coded } from "../common/coded.ts";
import { mistakesIn, onFile } from "../common/errors.ts";
import { unsaved } from "../server/edit.ts";
import { openNearby } from "../server/gate.tsx";
import { beaconId } from "../server/history-filter.ts";
import { FILE_READERS } from "../server/named-files.ts";
import type { Pages } from "../server/pages.tsx";
import type { PagePlugin } from "../server/plugin.ts";
import { postedForm, type Taken } from "../server/posted-form.ts";
import { type App, type PageRequest, Refusal, type Typed, wholeNumber } from "../server/request.ts";
import { alertRoutes } from "../server/routes/beacon.tsx";
import { FIELD_GROUPS } from "../settings/fields.ts";
import { replaceFile } from "../settings/replace-file.ts";
import type { Settings } from "../settings/settings.ts";
import type { Status } from "../station/status.ts";
import { isRepeated } from "../tracking/observation.ts";
import type { FormOutcome } from "../views/forms.tsx";
import { say } from "../words/say.ts";
import { gatherSightings } from "./outputs/gather.ts";
import { type SightingPicture, sightingPicture, sightingsIn } from "./sightings/follower.ts";
import type { Sighting } from "./sightings/sighting.ts";
import type { Forecast } from "./station/forecaster.ts";
import { Passes, PassesPage } from "./views/passes-page.tsx";
import { SightingRow, sightingEntries } from "./views/sighting-card.tsx";
import { sightingDrawing } from "./views/sighting-marks.ts";
import { SightingListPage, SightingPage } from "./views/sighting-pages.tsx";
import { sightingPath } from "./views/sighting-words.ts";

function latestLogged(pages: Pages, id: string, search?: number): Sighting | undefined {
  const gathering = gatherSightings(pages.exportSource({ beacon: id, search }), null);
  let step = gathering.next();
  while (!step.done) step = gathering.next();
  return step.value[0];
}

/** As the search that is named has it; or else as this one has, or the latest that did. */
function sightingNamed(pages: Pages, typed: string, search?: number): SightingPicture | undefined {
  const { logbook } = pages.station.shown;
  const id = beaconId(typed);
  const current =
    (search ?? logbook.log.currentSearch) === logbook.log.currentSearch ? sightingsIn(logbook.tracker).all() : [];
  const sighting = current.find((each) => each.id === id) ?? latestLogged(pages, id, search);
  return sighting && sightingPicture(sighting, logbook.given, logbook.now());
}

function sightingIn(pages: Pages, visit: PageRequest): SightingPicture {
  const sighting = sightingNamed(pages, visit.req.param("id") ?? "", wholeNumber(visit, "search"));
  if (!sighting) throw new Refusal(404, "sighting.unknown");
  return sighting;
}

function routes(app: App, pages: Pages): void {
  const { station } = pages;
  FILE_READERS.elementsPath = async (path) => (await import("./orbit/elements.ts")).readElementsFile(path);

  function forecast(): Forecast {
    // The orbit's library is loaded only when someone asks for passes.
    const { forecastFor } = require("./station/forecaster.ts") as typeof import("./station/forecaster.ts");
    return forecastFor(station.settings.current, station.whereabouts.position, station.real.logbook.now().utcMs);
  }

  function draw(visit: PageRequest, outcome: FormOutcome, { elements = "" }: Typed = {}) {
    return pages.show(visit, <PassesPage {...outcome} forecast={forecast()} typed={elements} />);
  }

  async function take({ elements = "" }: Typed): Promise<Taken> {
    const text = elements.replace(/\r\n?/g, "\n");
    const { readElements } = await import("./orbit/elements.ts");
    mistakesIn(coded("elements.pasted"), () => readElements(text));
    const elementsPath = join(dirname(station.real.logbook.log.path), "pasted-elements.txt");
    onFile("write", elementsPath, () => replaceFile(elementsPath, text));
    const caveat = await pages.changeSettings(() => ({ elementsPath }));
    return caveat ? unsaved(caveat) : "/passes?saved=1";
  }

  app.get("/passes", openNearby, (visit) => draw(visit, { saved: visit.req.query("saved") && say("elements.saved") }));
  pages.addLiveView("passes", () => <Passes forecast={forecast()} />);

  app.post("/passes", postedForm({ draw, take }));

  app.get("/sightings", openNearby, (visit) => {
    const { logbook } = station.shown;
    const { sightings: all } = sightingsIn(logbook.tracker).picture(logbook.now(), logbook.given, Infinity);
    return pages.show(visit, <SightingListPage all={all} />);
  });

  app.get("/sightings/:id", openNearby, (visit) =>
    pages.show(visit, <SightingPage sighting={sightingIn(pages, visit)} search={wholeNumber(visit, "search")} />),
  );
  alertRoutes(app, pages, "/sightings/:id", (visit) => {
    const { id } = sightingIn(pages, visit);
    const source = pages.exportSource({ beacon: id, repeated: true, search: wholeNumber(visit, "search") });
    return [id, sightingPath(id), source];
  });

  app.get("/beacon/:id", openNearby, async (visit, next) => {
    const id = beaconId(visit.req.param("id"));
    return !station.shown.beacon(id) && sightingNamed(pages, id) ? visit.redirect(sightingPath(id)) : next();
  });
}

/** The one that the map is about: the first that has a place, unless something else was asked for or is heard here. */
function chosenOn(pages: Pages, { signals }: Status, asked: Record<string, string>): SightingPicture | undefined {
  if (asked.sighting) return sightingNamed(pages, asked.sighting, Number(asked.search) || undefined);
  const others = [signals.beacons, signals.homers, signals.hunts, Object.keys(asked)];
  return others.flat().length > 0 ? undefined : signals.sightings.find(({ fix, doppler }) => fix || doppler);
}

function isWanted({ station, settings }: Pages): boolean {
  const isSet = (each: Settings): boolean =>
    each.showSatellites ||
    each.signals.includes("sarp") ||
    FIELD_GROUPS.satellites.some(({ name }) => each[name] !== null);
  return (
    [station.settings.current, settings.shown].some(isSet) || sightingsIn(station.real.logbook.tracker).all().length > 0
  );
}

export const plugin: PagePlugin = {
  routes,
  isWanted,
  settingsGroup: "satellites",
  menuItem: () => ({ href: "/passes", icon: "system", name: say("passes.title"), about: say("passes.about") }),
  entries: sightingEntries,
  pathOf: (event) => (isRepeated(event) ? sightingPath(event.hexId) : null),
  mapSubject: {
    key: "sighting",
    row(pages, status, asked) {
      const sighting = chosenOn(pages, status, asked);
      return sighting && <SightingRow status={status} sighting={sighting} />;
    },
  },
  drawMap: (pages, status, asked) => sightingDrawing(status, chosenOn(pages, status, asked)),
};
