import { UserError } from "../../common/errors.ts";
import { decodeText } from "../../common/text.ts";
import { type ExpectedCells, readExpected, readIdentity, readName } from "../../input/expected.ts";
import { readRollCall } from "../../input/roll-call.ts";
import type { Log } from "../../log/log.ts";
import {
  addExpected,
  expectedIn,
  keepList,
  keptLists,
  type Listed,
  listedIn,
  replaceExpected,
  setListOff,
  takeOff,
} from "../../log/roll-calls.ts";
import { isSameExpected, namesBeacon } from "../../signals/expected.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { cellsOf, EntryPage, RollCallPage } from "../../views/roll-call/page.tsx";
import { say } from "../../words/say.ts";
import { clashWords, Edit, heldBy, withBaseline } from "../edit.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, type PageRequest, Refusal, type Typed } from "../request.ts";

const BLANK = { name: "", id: "", frequency: "", position: "" };
const LABELS = { name: "page.name", id: "roll.id", frequency: "roll.frequency", position: "roll.place" } as const;

const textsOf = (entry?: Listed) => ({ ...(entry ? cellsOf(entry) : BLANK), off: entry?.off ? "yes" : "" });

export function rollCallRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const shownLog = (): Log => station.shown.logbook.log;
  const realLog = (): Log => station.real.logbook.log;

  function drawList(visit: PageRequest, outcome: FormOutcome, typed: Typed = {}) {
    const lists = { listed: listedIn(shownLog()), kept: keptLists(realLog()) };
    return pages.show(visit, <RollCallPage {...outcome} {...lists} typed={typed} />);
  }

  function drawEntry(visit: PageRequest, outcome: FormOutcome, typed: Typed) {
    const { was = "" } = typed;
    const old = listedIn(shownLog()).find(({ id }) => id === was);
    const entry = { was, isListed: old !== undefined && !old.off, cells: withBaseline(textsOf(old), typed) };
    return pages.show(visit, <EntryPage {...outcome} {...entry} />);
  }

  async function changed(): Promise<Taken> {
    const held = heldBy(shownLog());
    await station.shown.retune();
    return held ?? "/roll-call?saved=1";
  }

  function change(path: string, draw: typeof drawEntry, perform: (typed: Typed, visit: PageRequest) => unknown): void {
    async function take(typed: Typed, visit: PageRequest): Promise<Taken> {
      await perform(typed, visit);
      return changed();
    }
    app.post(path, postedForm({ draw, take }));
  }

  app.get("/roll-call", openNearby, (visit) =>
    drawList(visit, { saved: visit.req.query("saved") && say("page.saved") }),
  );

  app.get("/roll-call/entry", openNearby, (visit) => {
    const id = visit.req.query("id") ?? "";
    const entry = listedIn(shownLog()).find((each) => each.id === id || namesBeacon(each, id));
    return drawEntry(visit, {}, entry ? { was: entry.id } : { id });
  });

  change("/roll-call", drawList, async (form, visit) => {
    const { file } = await visit.req.parseBody();
    const hasFile = file instanceof File && file.size > 0;
    const typed = form.list?.trim() || !hasFile ? readRollCall(form.list ?? "") : [];
    addExpected(shownLog(), [...typed, ...(hasFile ? readRollCall(decodeText(await file.bytes())) : [])]);
  });

  /** The entry that a form is about. One that is new to this form may have been added on another. */
  function entryFor({ was, id = "", baseline }: Typed): Listed | undefined {
    const listed = listedIn(shownLog());
    const entry =
      listed.find((each) => each.id === was) ?? listed.find((each) => isSameExpected(each, readIdentity(id)));
    if (!entry && was && baseline) throw new Refusal(409, "edit.entryGone");
    return entry;
  }

  async function takeEntry(typed: Typed): Promise<Taken> {
    const old = entryFor(typed);
    const before: ExpectedCells & Typed = textsOf(old);
    const edit = new Edit(typed, before);
    const entry = readExpected({ ...before, ...edit.changed });
    // The form shows it rounded.
    if (old && !("position" in edit.changed)) entry.position = old.position;
    const tell = (key: string): [string, string] => [
      key,
      key === "off" ? say("edit.takenOff") : clashWords(say(LABELS[key as keyof ExpectedCells]), before[key]),
    ];
    const clash = edit.clash(before, textsOf(entry), tell);
    if (clash) return clash;
    replaceExpected(shownLog(), old?.id ?? "", entry);
    const taken = await changed();
    return typeof taken === "string" ? taken : { ...taken, typed: { was: entry.id } };
  }
  app.post("/roll-call/entry", postedForm({ draw: drawEntry, take: takeEntry }));

  change("/roll-call/off", drawEntry, ({ was = "" }) => takeOff(shownLog(), [was]));

  change("/roll-call/keep", drawList, (form) => {
    const title = readName(form.title ?? "");
    if (!title) throw new UserError("request.giveListTitle");
    keepList(realLog(), { title, list: expectedIn(shownLog()) });
  });
  change("/roll-call/use", drawList, ({ title }) => {
    const kept = keptLists(realLog()).find((each) => each.title === title && !each.off);
    if (!kept) throw new UserError("request.listGone");
    addExpected(shownLog(), kept.list);
  });
  change("/roll-call/forget", drawList, ({ title = "" }) => setListOff(realLog(), title, true));
  change("/roll-call/restore", drawList, ({ title = "" }) => setListOff(realLog(), title, false));
}
