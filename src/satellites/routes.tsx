/** @jsxImportSource hono/jsx */

import { dirname, join } from "node:path";
import { fileError, mistakesIn } from "../common/errors.ts";
import { beaconId } from "../server/history-filter.ts";
import type { Pages } from "../server/pages.ts";
import { postedForm, type Taken } from "../server/posted-form.ts";
import { type App, notFound, type PageRequest, type Typed } from "../server/request.ts";
import { replaceFile } from "../settings/replace-file.ts";
import type { FormOutcome } from "../views/forms.tsx";
import { gatherSightings } from "./outputs/gather.ts";
import { type SightingPicture, sightingPicture, sightingPictures } from "./sightings/sighting-picture.ts";
import type { Forecaster } from "./station/forecaster.ts";
import { Passes, PassesPage } from "./views/passes-page.tsx";
import { SightingListPage, SightingPage } from "./views/sighting-pages.tsx";

/** As this search has it or, failing that, as the latest search that did. */
export function sightingNamed(pages: Pages, typed: string): SightingPicture | undefined {
  const { logbook } = pages.station.shown;
  const [id, { sightings }] = [beaconId(typed), logbook.tracker];
  const sighting = sightings.all().find((each) => each.id === id);
  if (sighting) return sightingPicture(sightings, sighting, logbook.alarmArea, logbook.now());
  const gathering = gatherSightings(pages.exportSource({ beacon: id }));
  let step = gathering.next();
  while (!step.done) step = gathering.next();
  const [old] = step.value;
  return old && sightingPicture(old.sightings, old.sighting, logbook.alarmArea, logbook.now());
}

export function sightingIn(pages: Pages, visit: PageRequest): SightingPicture {
  const sighting = sightingNamed(pages, visit.req.param("id") ?? "");
  if (!sighting) throw notFound("No satellite's message from that beacon is in the log.");
  return sighting;
}

export function satelliteRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  // The orbit's library is loaded only when someone asks for passes.
  let forecaster: Forecaster | undefined;
  const load = async (): Promise<Forecaster> => {
    forecaster ??= new (await import("./station/forecaster.ts")).Forecaster();
    return forecaster;
  };
  const forecastBy = (loaded: Forecaster) =>
    loaded.forecast(station.settings.current, station.whereabouts.position, station.real.logbook.now().utcMs);

  async function draw(visit: PageRequest, outcome: FormOutcome, { elements = "" }: Typed = {}) {
    const forecast = forecastBy(await load());
    return visit.html(<PassesPage {...outcome} frame={pages.frame(visit)} forecast={forecast} typed={elements} />);
  }

  async function take({ elements = "" }: Typed): Promise<Taken> {
    const text = elements.replace(/\r\n?/g, "\n");
    const { readElements } = await import("./orbit/elements.ts");
    mistakesIn("That text cannot be used", () => readElements(text));
    const elementsPath = join(dirname(station.real.logbook.log.path), "pasted-elements.txt");
    try {
      replaceFile(elementsPath, text);
    } catch (error) {
      throw fileError("write", elementsPath, error);
    }
    const unsaved = await pages.changeSettings({ ...station.settings.current, elementsPath });
    return unsaved ? { refused: unsaved, code: 200, typed: {} } : "/passes?saved=1";
  }

  app.get("/passes", (visit) => draw(visit, { saved: visit.req.query("saved") && "The elements are in use." }));
  pages.liveViews.set("passes", () => {
    void load();
    return { key: "passes", draw: () => (forecaster ? String(<Passes forecast={forecastBy(forecaster)} />) : "") };
  });

  app.post("/passes", postedForm(pages, { draw, take, mistakeCode: 422 }));

  app.get("/sightings", (visit) => {
    const { logbook } = station.shown;
    const all = sightingPictures(logbook.tracker.sightings, logbook.alarmArea, logbook.now(), Infinity);
    return visit.html(<SightingListPage frame={pages.frame(visit)} all={all} />);
  });

  app.get("/sightings/:id", (visit) =>
    visit.html(<SightingPage frame={pages.frame(visit)} sighting={sightingIn(pages, visit)} />),
  );
}
