import { UserError } from "../../common/errors.ts";
import { SCENARIO_NAMES } from "../../signals/simulator/scenarios.ts";
import { ClassPage } from "../../views/drill/class.tsx";
import { DrillsPage, drillPath } from "../../views/drill/drills.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { formOfSearch, isOfEndedSearch, postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

export function drillRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const { drill } = station;

  /** A page from before the drill that is on must not end it, with a class at work. */
  const isStale = (typed: Typed): boolean =>
    station.shown.logbook.drill && (typed.drill === "false" || isOfEndedSearch(typed, station));

  for (const name of SCENARIO_NAMES) {
    const names = name === "trial" ? SCENARIO_NAMES : [name];
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      pages.show(visit, <DrillsPage names={names} refused={refused} hasClass={drill.latestPractice !== null} />);
    const take = async (typed: Typed): Promise<Taken> => {
      if (drill.hasJustBegun(name)) return "/";
      if (isStale(typed)) throw new UserError("class.anotherBegan");
      await drill.start(name);
      return "/";
    };
    app.get(drillPath(name), openNearby, (visit) => draw(visit, {}));
    app.post(drillPath(name), postedForm({ draw, take, mistakeCode: 409 }));
  }

  app.get("/drill/class", openNearby, (visit) => pages.show(visit, <ClassPage practice={drill.latestPractice} />));

  app.post("/drill/debrief", async (visit) => {
    await formOfSearch(visit, station);
    drill.practice?.end();
    station.onChange.tell();
    return visit.redirect("/drill/class", 303);
  });

  // Anyone may go back to what is real.
  app.post("/drill/stop", openNearby, async (visit) => {
    await drill.stop();
    return visit.redirect("/", 303);
  });
}
