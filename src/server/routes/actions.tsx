import { addExpected, expectedIn, takeOff } from "../../log/roll-calls.ts";
import { ACTIONS, type Action, ConfirmPage } from "../../views/confirm.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

export function actionRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function confirmed(action: Action, perform: (typed: Typed) => void): void {
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      visit.html(<ConfirmPage frame={pages.frame(visit)} action={action} refused={refused} />);
    const take = (typed: Typed): Taken => {
      perform(typed);
      return "/";
    };
    app.get(ACTIONS[action], openNearby, (visit) => draw(visit, {}));
    app.post(ACTIONS[action], postedForm({ draw, take, mistakeCode: 409 }));
  }

  confirmed("newSearch", ({ again }) => {
    const { logbook } = station.shown;
    const list = expectedIn(logbook.log);
    logbook.startSearch();
    if (again) addExpected(logbook.log, list);
  });
  confirmed("endRollCall", () => {
    const { log } = station.shown.logbook;
    takeOff(
      log,
      expectedIn(log).map(({ id }) => id),
    );
    void station.shown.retune();
  });
  confirmed("drill", () => station.drill.start());
  confirmed("drillHunt", () => station.drill.start("hunt"));

  // Anyone may go back to what is real.
  app.post("/drill/stop", openNearby, async (visit) => {
    await station.drill.stop();
    return visit.redirect("/", 303);
  });
}
