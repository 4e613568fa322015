/** @jsxImportSource hono/jsx */

import { dirname, join } from "node:path";
import { fileError, mistakesIn } from "../../common/errors.ts";
import { gatherSightings } from "../../outputs/alerts/gather-sightings.ts";
import { replaceFile } from "../../settings/replace-file.ts";
import type { Forecaster } from "../../station/satellite/forecaster.ts";
import { type SightingPicture, sightingPicture, sightingPictures } from "../../tracking/satellite/sighting-picture.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { Passes, PassesPage } from "../../views/satellite/passes-page.tsx";
import { SightingListPage, SightingPage } from "../../views/satellite/sighting-pages.tsx";
import { beaconId } from "../history-filter.ts";
import type { Site } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, notFound, type PageRequest, type Typed } from "../request.ts";

/** As this search has it or, failing that, as the latest search that did. */
export function sightingNamed(site: Site, typed: string): SightingPicture | undefined {
  const { station } = site.runningCase;
  const [id, { sightings }] = [beaconId(typed), station.tracker];
  const sighting = sightings.all().find((each) => each.id === id);
  if (sighting) return sightingPicture(sightings, sighting, station.alarmArea, station.now());
  const gathering = gatherSightings(site.exportSource({ beacon: id }));
  let step = gathering.next();
  while (!step.done) step = gathering.next();
  const [old] = step.value;
  return old && sightingPicture(old.sightings, old.sighting, station.alarmArea, station.now());
}

export function sightingIn(site: Site, visit: PageRequest): SightingPicture {
  const sighting = sightingNamed(site, visit.req.param("id") ?? "");
  if (!sighting) throw notFound("No satellite's message from that beacon is in the log.");
  return sighting;
}

export function satelliteRoutes(app: App, site: Site): void {
  const { runningCase } = site;
  // The orbit's library is loaded only when someone asks for passes.
  let forecaster: Forecaster | undefined;
  const load = async (): Promise<Forecaster> => {
    forecaster ??= new (await import("../../station/satellite/forecaster.ts")).Forecaster();
    return forecaster;
  };
  const forecastBy = (loaded: Forecaster) =>
    loaded.forecast(runningCase.settings, runningCase.realPosition, runningCase.main.now().utcMs);

  async function draw(visit: PageRequest, outcome: FormOutcome, { elements = "" }: Typed = {}) {
    const forecast = forecastBy(await load());
    return visit.html(<PassesPage {...outcome} frame={site.frame(visit)} forecast={forecast} typed={elements} />);
  }

  async function take({ elements = "" }: Typed): Promise<Taken> {
    const text = elements.replace(/\r\n?/g, "\n");
    const { readElements } = await import("../../tracking/orbit/elements.ts");
    mistakesIn("That text cannot be used", () => readElements(text));
    const elementsPath = join(dirname(runningCase.main.log.path), "pasted-elements.txt");
    try {
      replaceFile(elementsPath, text);
    } catch (error) {
      throw fileError("write", elementsPath, error);
    }
    const unsaved = await site.changeSettings({ ...runningCase.settings, elementsPath });
    return unsaved ? { refused: unsaved, code: 200, typed: {} } : "/passes?saved=1";
  }

  app.get("/passes", (visit) => draw(visit, { saved: visit.req.query("saved") && "The elements are in use." }));
  site.liveViews.set("passes", () => {
    void load();
    return { key: "passes", draw: () => (forecaster ? String(<Passes forecast={forecastBy(forecaster)} />) : "") };
  });

  app.post("/passes", postedForm(site, { draw, take, mistakeCode: 422 }));

  app.get("/sightings", (visit) => {
    const { station } = runningCase;
    const all = sightingPictures(station.tracker.sightings, station.alarmArea, station.now(), Infinity);
    return visit.html(<SightingListPage frame={site.frame(visit)} all={all} />);
  });

  app.get("/sightings/:id", (visit) =>
    visit.html(<SightingPage frame={site.frame(visit)} sighting={sightingIn(site, visit)} />),
  );
}
