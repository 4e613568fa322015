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
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.ts";
import { postedForm } from "../posted-form.ts";
import type { App, PageRequest, Typed } from "../request.ts";

const BLANK = { name: "", id: "", frequency: "", position: "" };

export function rollCallRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const shownLog = (): Log => station.shown.logbook.log;

  function realLog(): Log {
    if (station.drill.isOnScreen) throw new UserError("request.stopDrillFirst");
    return station.real.logbook.log;
  }

  function drawList(visit: PageRequest, outcome: FormOutcome, typed: Typed = {}) {
    const lists = { listed: listedIn(shownLog()), kept: keptLists(station.real.logbook.log) };
    return visit.html(<RollCallPage {...outcome} {...lists} frame={pages.frame(visit)} typed={typed} />);
  }

  function drawEntry(visit: PageRequest, outcome: FormOutcome, typed: Typed) {
    const { was = "" } = typed;
    const isListed = expectedIn(shownLog()).some(({ id }) => id === was);
    const entry = { was, isListed, cells: { ...BLANK, ...typed } };
    return visit.html(<EntryPage {...outcome} {...entry} frame={pages.frame(visit)} />);
  }

  function change(path: string, draw: typeof drawEntry, perform: (typed: Typed, visit: PageRequest) => unknown): void {
    async function take(typed: Typed, visit: PageRequest): Promise<string> {
      await perform(typed, visit);
      await station.shown.retune();
      return "/roll-call?saved=1";
    }
    app.post(path, postedForm({ draw, take }));
  }

  app.get("/roll-call", openNearby, (visit) =>
    drawList(visit, { saved: visit.req.query("saved") && say("page.saved") }),
  );

  app.get("/roll-call/entry", openNearby, (visit) => {
    const id = visit.req.query("id") ?? "";
    const entry = listedIn(shownLog()).find((each) => each.id === id || namesBeacon(each, id));
    return drawEntry(visit, {}, entry ? { ...cellsOf(entry), was: entry.id } : { id });
  });

  change("/roll-call", drawList, async (form, visit) => {
    const { file } = await visit.req.parseBody();
    const hasFile = file instanceof File && file.size > 0;
    const typed = form.list?.trim() || !hasFile ? readRollCall(form.list ?? "") : [];
    addExpected(shownLog(), [...typed, ...(hasFile ? readRollCall(decodeText(await file.bytes())) : [])]);
  });

  change("/roll-call/entry", drawEntry, (typed) =>
    replaceExpected(shownLog(), typed.was ?? "", readExpected({ ...BLANK, ...typed })),
  );
  change("/roll-call/off", drawEntry, ({ was = "" }) => takeOff(shownLog(), [was]));

  change("/roll-call/keep", drawList, (form) => {
    const title = readName(form.title ?? "");
    if (!title) throw new UserError("request.giveListTitle");
    keepList(realLog(), { title, list: expectedIn(shownLog()) });
  });
  change("/roll-call/use", drawList, ({ title }) => {
    const kept = keptLists(station.real.logbook.log).find((each) => each.title === title);
    if (!kept) throw new UserError("request.listGone");
    addExpected(shownLog(), kept.list);
  });
  change("/roll-call/forget", drawList, ({ title = "" }) => forgetList(realLog(), title));
}
