/** @jsxImportSource hono/jsx */

import { type Action, ConfirmPage } from "../../views/confirm.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import { postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest } from "../request.ts";
import type { Site } from "../site.ts";

const NEW_SEARCH: Action = {
  path: "/search/new",
  question: "Start a new search?",
  consequence:
    "Every screen is cleared. Nothing is deleted: all that was heard stays in the history, and in this search's report.",
  button: "Start a new search",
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

  function confirmed(action: Action, perform: () => void): void {
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      visit.html(<ConfirmPage frame={site.frame(visit)} action={action} refused={refused} />);
    const take = (): Taken => {
      perform();
      return "/";
    };
    app.get(action.path, (visit) => draw(visit, {}));
    app.post(action.path, postedForm(site, { draw, take, mistakeCode: 409 }));
  }

  confirmed(NEW_SEARCH, () => runningCase.station.startSearch());
  confirmed(DRILL, () => runningCase.startDrill());
  confirmed(DRILL_HUNT, () => runningCase.startDrill("hunt"));

  // Anyone may go back to what is real.
  app.post("/drill/stop", async (visit) => {
    await runningCase.stopDrill();
    return visit.redirect("/", 303);
  });
}
