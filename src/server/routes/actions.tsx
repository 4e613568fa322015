/** @jsxImportSource hono/jsx */
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { UserError } from "../../common/errors.ts";
import { type Action, ConfirmPage } from "../../views/confirm.tsx";
import { type App, formOf } from "../request.ts";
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
    app.get(action.path, (visit) => visit.html(<ConfirmPage frame={site.frame(visit)} action={action} />));
    app.post(action.path, async (visit) => {
      const refusal = site.access.refusal(visit, (await formOf(visit)).pin);
      const refuse = (message: string, code: ContentfulStatusCode) =>
        visit.html(<ConfirmPage frame={site.frame(visit)} action={action} refused={message} />, code);
      if (refusal) return refuse(refusal.message, refusal.code);
      try {
        perform();
      } catch (error) {
        if (error instanceof UserError) return refuse(error.message, 409);
        throw error;
      }
      return visit.redirect("/", 303);
    });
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
