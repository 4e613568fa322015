/** @jsxImportSource hono/jsx */

import type { ContentfulStatusCode } from "hono/utils/http-status";
import { UserError } from "../../common/errors.ts";
import { decodeText } from "../../common/text.ts";
import { readExpected, readName } from "../../input/expected.ts";
import { readRollCall } from "../../input/roll-call.ts";
import type { Log } from "../../log/log.ts";
import {
  addExpected,
  expectedIn,
  forgetList,
  keepList,
  keptLists,
  listedIn,
  replaceExpected,
  takeOff,
} from "../../log/roll-calls.ts";
import { namesBeacon } from "../../signals/expected.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { cellsOf, EntryPage, RollCallPage } from "../../views/roll-call/page.tsx";
import { type App, formOf, type PageRequest } from "../request.ts";
import type { Site } from "../site.ts";

type Form = Record<string, string>;
type Show = (
  visit: PageRequest,
  typed: Form,
  outcome: FormOutcome,
  code?: ContentfulStatusCode,
) => Response | Promise<Response>;

export function rollCallRoutes(app: App, site: Site): void {
  const { runningCase } = site;
  const shownLog = (): Log => runningCase.station.log;

  function realLog(): Log {
    if (runningCase.drillCanStop) throw new UserError("Stop the drill first: it changes no list that is kept.");
    return runningCase.main.log;
  }

  const showList: Show = (visit, typed, outcome, code) => {
    const lists = { listed: listedIn(shownLog()), kept: keptLists(runningCase.main.log) };
    return visit.html(<RollCallPage {...outcome} {...lists} frame={site.frame(visit)} typed={typed} />, code);
  };

  const showEntry: Show = (visit, { was = "", name = "", id = "", frequency = "", position = "" }, outcome, code) => {
    const entry = { was, cells: { name, id, frequency, position } };
    const isListed = expectedIn(shownLog()).some((each) => each.id === was);
    return visit.html(<EntryPage {...outcome} {...entry} frame={site.frame(visit)} isListed={isListed} />, code);
  };

  function change(path: string, show: Show, perform: (form: Form, visit: PageRequest) => unknown): void {
    app.post(path, async (visit) => {
      const form = await formOf(visit);
      const refusal = site.access.refusal(visit, form.pin);
      if (refusal) return show(visit, form, { refused: refusal.message }, refusal.code);
      try {
        await perform(form, visit);
      } catch (error) {
        if (error instanceof UserError)
          return show(visit, form, { refused: `Nothing was saved. ${error.message}` }, 422);
        throw error;
      }
      await runningCase.retune();
      return visit.redirect("/roll-call?saved=1", 303);
    });
  }

  app.get("/roll-call", (visit) =>
    showList(visit, {}, { saved: visit.req.query("saved") && "Saved, and in use now." }),
  );

  app.get("/roll-call/entry", (visit) => {
    const id = visit.req.query("id") ?? "";
    const entry = listedIn(shownLog()).find((each) => each.id === id || namesBeacon(each, id));
    return showEntry(visit, entry ? { ...cellsOf(entry), was: entry.id } : { id }, {});
  });

  change("/roll-call", showList, async (form, visit) => {
    const { file } = await visit.req.parseBody();
    const hasFile = file instanceof File && file.size > 0;
    const typed = form.list?.trim() || !hasFile ? readRollCall(form.list ?? "") : [];
    addExpected(shownLog(), [...typed, ...(hasFile ? readRollCall(decodeText(await file.bytes())) : [])]);
  });

  change("/roll-call/entry", showEntry, ({ was = "", name = "", id = "", frequency = "", position = "" }) =>
    replaceExpected(shownLog(), was, readExpected({ name, id, frequency, position })),
  );
  change("/roll-call/off", showEntry, ({ was = "" }) => takeOff(shownLog(), [was]));

  change("/roll-call/keep", showList, (form) => {
    const title = readName(form.title ?? "");
    if (!title) throw new UserError("Give the list a title.");
    keepList(realLog(), { title, list: expectedIn(shownLog()) });
  });
  change("/roll-call/use", showList, ({ title }) => {
    const kept = keptLists(runningCase.main.log).find((each) => each.title === title);
    if (!kept) throw new UserError("That list is no longer kept.");
    addExpected(shownLog(), kept.list);
  });
  change("/roll-call/forget", showList, ({ title = "" }) => forgetList(realLog(), title));
}
