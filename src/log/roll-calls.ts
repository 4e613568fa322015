// Each search's list of what to expect, and the lists that are kept for use again.
import { UserError } from "../common/errors.ts";
import { freeName } from "../common/text.ts";
import { type Expected, isSameExpected, MOST_EXPECTED } from "../signals/expected.ts";
import { type Names, namesOf } from "../tracking/roll-call/names.ts";
import type { Log } from "./log.ts";
import type { Memos } from "./memos.ts";

export type Listed = Memos["roll call:1"][number];
export type KeptList = Memos[typeof KEPT][number];

const KEPT = "kept roll calls";
const listKey = (search: number) => `roll call:${search}` as const;
const fileKey = (search: number) => `roll call's file:${search}` as const;

export function listedIn(log: Log, search = log.currentSearch): Listed[] {
  return log.recall(listKey(search)) ?? [];
}

export function expectedIn(log: Log, search = log.currentSearch): Expected[] {
  return listedIn(log, search).filter(({ off }) => !off);
}

export const namesIn = (log: Log, search: number): Names => namesOf(expectedIn(log, search));

function save(log: Log, listed: Listed[]): void {
  if (listed.filter(({ off }) => !off).length > MOST_EXPECTED) {
    throw new UserError("list.full", { most: MOST_EXPECTED });
  }
  log.remember(listKey(log.currentSearch), listed);
}

/** Adds to the end of the list. One that is there already keeps its place, and whatever the newcomer does not say. */
export function addExpected(log: Log, more: readonly Expected[]): void {
  const listed = listedIn(log);
  for (const { name, kind, id, frequencyHz, position } of more) {
    const entry = { name, kind, id, frequencyHz, position };
    const at = listed.findIndex((each) => isSameExpected(each, entry));
    const old = listed[at];
    const said = Object.entries(entry).filter(([, value]) => value !== null);
    if (old) listed[at] = { ...old, ...Object.fromEntries(said), off: undefined };
    else listed.push(entry);
  }
  save(log, listed);
}

/** Puts an entry in the place of the one with `id`, or at the end. */
export function replaceExpected(log: Log, id: string, entry: Expected): void {
  const listed = listedIn(log);
  const twin = listed.find((each) => isSameExpected(each, entry));
  const old = listed.find((each) => each.id === id) ?? twin;
  if (twin && twin !== old && !twin.off) throw new UserError("list.twice", { id: entry.id });
  save(log, old ? listed.flatMap((each) => (each === old ? entry : each === twin ? [] : each)) : [...listed, entry]);
}

export function takeOff(log: Log, ids: readonly string[]): void {
  save(
    log,
    listedIn(log).map((each) => (ids.includes(each.id) ? { ...each, off: true } : each)),
  );
}

/** A file's list takes the place of the search's. Until the file changes, a restart keeps what was edited on a page. */
export function loadList(log: Log, list: Expected[]): void {
  if (Bun.deepEquals(log.recall(fileKey(log.currentSearch)), list)) return;
  const others = listedIn(log).filter((old) => !list.some((each) => isSameExpected(each, old)));
  save(log, [...list, ...others.map((old): Listed => ({ ...old, off: true }))]);
  log.remember(fileKey(log.currentSearch), list);
}

export const keptLists = (log: Log): KeptList[] => log.recall(KEPT) ?? [];

/** A forgotten list gives up its title, and takes a numbered one. */
export function keepList(log: Log, kept: KeptList): void {
  const all = keptLists(log);
  const namesake = all.find(({ title }) => title === kept.title);
  if (namesake && Bun.deepEquals(namesake.list, kept.list)) setListOff(log, kept.title, false);
  else if (namesake && !namesake.off) throw new UserError("list.titleTaken", { title: kept.title });
  else {
    if (namesake) namesake.title = freeName(kept.title, (name) => all.some(({ title }) => title === name));
    log.remember(KEPT, [...all, kept]);
  }
}

export function setListOff(log: Log, title: string, isOff: boolean): void {
  log.remember(
    KEPT,
    keptLists(log).map((kept) => (kept.title === title ? { ...kept, off: isOff || undefined } : kept)),
  );
}
