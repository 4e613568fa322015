/** @jsxImportSource hono/jsx */

import { addExpected, expectedIn, takeOff } from "../../log/roll-calls.ts";
import { type Action, ConfirmPage } from "../../views/confirm.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import type { Site } from "../pages.ts";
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

export function actionRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  function confirmed(action: Action, perform: (typed: Typed) => void): void {
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      visit.html(<ConfirmPage frame={site.frame(visit)} action={action} refused={refused} />);
    const take = (typed: Typed): Taken => {
      perform(typed);
      return "/";
    };
    app.get(action.path, (visit) => draw(visit, {}));
    app.post(action.path, postedForm(site, { draw, take, mistakeCode: 409 }));
  }

  confirmed(NEW_SEARCH, ({ again }) => {
    const { station } = runningCase;
    const list = expectedIn(station.log);
    station.startSearch();
    if (again) addExpected(station.log, list);
  });
  confirmed(END_ROLL_CALL, () => {
    const { log } = runningCase.station;
    takeOff(
      log,
      expectedIn(log).map(({ id }) => id),
    );
    void runningCase.retune();
  });
  confirmed(DRILL, () => runningCase.startDrill());
  confirmed(DRILL_HUNT, () => runningCase.startDrill("hunt"));

  // Anyone may go back to what is real.
  app.post("/drill/stop", async (visit) => {
    await runningCase.stopDrill();
    return visit.redirect("/", 303);
  });
}
