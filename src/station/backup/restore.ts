// A restore makes a draft beside each thing that it will replace. Only when all are sound does `Swap` put them in place.

import { mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { attempt, codeOf, fileError, UserError } from "../../common/errors.ts";
import { realPathOf } from "../../common/folder.ts";
import { BUSY_GAP_MS, collectGarbage } from "../../common/garbage.ts";
import { logError } from "../../log/faults.ts";
import { Log } from "../../log/log.ts";
import type { MemoKey } from "../../log/memos.ts";
import { openToWrite } from "../../log/open.ts";
import { BLANK_RECORD } from "../../log/search-record.ts";
import { Tables } from "../../log/tables.ts";
import { TrackedSearch } from "../../log/tracked-search.ts";
import { isNewerSettings } from "../../settings/file.ts";
import { kindOfLog } from "../open-log.ts";
import { damaged } from "./archive.ts";
import { type Places, placeOf, SETTINGS, UNIT } from "./contents.ts";
import { openSource, type Source } from "./sources.ts";
import { draftOf, type Swap } from "./swap.ts";
import { writeFlushed } from "./write.ts";

export interface Drafted {
  events: number;
  ofDrill: boolean;
  /** Where each draft belongs, but the log's. */
  files: string[];
}

// Few enough that a running receiver's own write never waits long behind them.
const BATCH_EVENTS = 5000;

async function draftLog(path: string, { notes, events, count }: Source, name: string): Promise<number> {
  using db = openToWrite(path, 0);
  const tables = new Tables(db);
  db.run("PRAGMA cache_size = -24000; BEGIN");
  const searches = new Set<number>();
  let taken = 0;
  for await (const event of events) {
    collectGarbage(BUSY_GAP_MS);
    searches.add(event.search);
    if (tables.insert(event)) taken++;
    // Saved pages of events may overlap.
    else if (!tables.has(event.uid)) throw new UserError("backup.twoLogs", { name });
    if (taken % BATCH_EVENTS === 0) db.run("COMMIT; BEGIN");
  }
  if (count !== null && taken !== count) throw new UserError("backup.cutShort", { name });
  for (const [number, key] of notes.boots) tables.putBoot(number, key);
  for (const id of searches) tables.putSearch(id, BLANK_RECORD);
  for (const { id, ...record } of notes.searches) tables.putSearch(id, record);
  // Alerts that were waiting when the backup was made are stale, and would wake people for nothing.
  for (const [key, value] of Object.entries(notes.memos))
    if (key !== "webhook queue") tables.remember(key as MemoKey, value as never);
  db.run("COMMIT");
  return taken;
}

/** As a receiver will, which then finds its digest ready. Returns whether the log is a drill's. */
function tryOut(path: string): boolean {
  using log = new Log(path, "write");
  new TrackedSearch(log, log.currentSearch).tracker.beacons();
  return kindOfLog(log) === "drill";
}

const boardIn = (unitPath: string): string | null | undefined =>
  attempt(() => /^board = (\w+)/m.exec(readFileSync(unitPath, "utf8"))?.[1]);

/** Changes nothing that is in use. A refusal leaves its drafts for the swap to clear. */
export async function draftRestore(path: string, name: string, places: Places, swap: Swap): Promise<Drafted> {
  let writing = places.logPath;
  try {
    using source = await openSource(path, name);
    const files: string[] = [];
    for (const [entry, bytes] of source.files) {
      const place = placeOf(entry, places);
      if (!place) throw new UserError("backup.strayFile", { name, file: JSON.stringify(entry) });
      writing = realPathOf(place);
      mkdirSync(dirname(writing), { recursive: true });
      await writeFlushed(swap.draft(writing), bytes);
      if (entry === SETTINGS && isNewerSettings(draftOf(writing))) throw new UserError("backup.newer", { name });
      // Another board would refuse this hotspot, and lose the one that its phones know.
      const ownBoard = entry === UNIT && boardIn(writing);
      if (!ownBoard || ownBoard === boardIn(draftOf(writing))) files.push(writing);
    }
    writing = places.logPath;
    const draft = swap.draft(swap.logPath);
    const events = await draftLog(draft, source, name);
    return { events, ofDrill: tryOut(draft), files };
  } catch (error) {
    if (codeOf(error)?.startsWith("SQLITE_")) throw logError("write", writing, error);
    throw /^E[A-Z]+$/.test(codeOf(error) ?? "") ? fileError("write", writing, error) : damaged(name, error);
  }
}
