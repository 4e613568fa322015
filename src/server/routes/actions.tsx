/** @jsxImportSource hono/jsx */

import { addExpected, expectedIn, takeOff } from "../../log/roll-calls.ts";
import { type Action, ConfirmPage } from "../../views/confirm.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import type { Pages } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

const NEW_SEARCH: Action = {
  path: "/search/new",
  question: "Start a new search?",
  consequence:
    "Every screen is cleared. Nothing is deleted: all that was heard stays in the history, and in this search's report.",
  button: "Start a new search",
  again: "Start it with the same roll call",
};

const END_ROLL_CALL: Action = {
  path: "/roll-call/end",
  question: "End the roll call?",
  consequence: "Everyone is taken off this search's list, and loses their name. Each can be put back.",
  button: "End the roll call",
};

const DRILL: Action = {
  path: "/drill",
  question: "Play the drill?",
  consequence:
    "Every screen shows a simulated homer and beacon under a banner, kept in a log of their own. Nothing is transmitted. " +
    "The real receiver goes on listening, and a real signal ends the drill at once.",
  button: "Start the drill",
};

const DRILL_HUNT: Action = {
  path: "/drill/hunt",
  question: "Practise a hunt?",
  consequence:
    "A simulated beacon that sends no position is hidden within 2 km. On Hunt, turn the dial to aim the antenna, and add the " +
    "bearing at which it is strongest. On the map, touch a place to walk there. A real signal ends the drill at once.",
  button: "Start the hunt",
};

export function actionRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function confirmed(action: Action, perform: (typed: Typed) => void): void {
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      visit.html(<ConfirmPage frame={pages.frame(visit)} action={action} refused={refused} />);
    const take = (typed: Typed): Taken => {
      perform(typed);
      return "/";
    };
    app.get(action.path, (visit) => draw(visit, {}));
    app.post(action.path, postedForm(pages, { draw, take, mistakeCode: 409 }));
  }

  confirmed(NEW_SEARCH, ({ again }) => {
    const { logbook } = station.shown;
    const list = expectedIn(logbook.log);
    logbook.startSearch();
    if (again) addExpected(logbook.log, list);
  });
  confirmed(END_ROLL_CALL, () => {
    const { log } = station.shown.logbook;
    takeOff(
      log,
      expectedIn(log).map(({ id }) => id),
    );
    void station.shown.retune();
  });
  confirmed(DRILL, () => station.drill.start());
  confirmed(DRILL_HUNT, () => station.drill.start("hunt"));

  // Anyone may go back to what is real.
  app.post("/drill/stop", async (visit) => {
    await station.drill.stop();
    return visit.redirect("/", 303);
  });
}
