import { UserError } from "../../common/errors.ts";
import { parsePosition } from "../../input/position.ts";
import { resumableSearch } from "../../log/resume.ts";
import { addExpected, expectedIn, takeOff } from "../../log/roll-calls.ts";
import { ACTIONS, type Action, ConfirmPage, distressesIn } from "../../views/confirm.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { isOfEndedSearch, postedForm, type Taken } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

export function actionRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function confirmed(action: Action, perform: (typed: Typed) => void): void {
    const draw = (visit: PageRequest, { refused }: FormOutcome) =>
      pages.show(visit, <ConfirmPage action={action} refused={refused} />);
    const take = (typed: Typed): Taken => {
      // One that names a search which has ended has been carried out already.
      if (!isOfEndedSearch(typed, station)) perform(typed);
      return "/";
    };
    app.get(ACTIONS[action], openNearby, (visit) => draw(visit, {}));
    app.post(ACTIONS[action], postedForm({ draw, take, mistakeCode: 409 }));
  }

  confirmed("newSearch", (typed) => {
    const shown = (typed.alarms ?? "").split(" ");
    if (distressesIn(station.status()).some(({ key }) => !shown.includes(key))) throw new UserError("undo.alarmCame");
    const { logbook } = station.shown;
    const list = expectedIn(logbook.log);
    const asked = typed.there ? parsePosition(typed.place ?? "") : null;
    logbook.startSearch();
    if (!logbook.drill) station.whereabouts.doubt();
    if (!logbook.drill && asked) station.whereabouts.answer(asked, typed.there === "yes");
    if (typed.again) addExpected(logbook.log, list);
  });
  confirmed("resumeSearch", () => {
    const { logbook } = station.shown;
    if (resumableSearch(logbook.log, logbook.now()) === null) throw new UserError("undo.cannotResume");
    logbook.resumeSearch();
  });
  confirmed("endRollCall", (typed) => {
    const { log } = station.shown.logbook;
    takeOff(log, typed.listed?.split(" ") ?? expectedIn(log).map(({ id }) => id));
    void station.shown.retune();
  });
}
