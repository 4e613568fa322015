import { existsSync, renameSync, rmSync } from "node:fs";
import { attempt } from "../common/errors.ts";
import { type EventRow, eventOf } from "./event-rows.ts";
import { upgradedEvent } from "./from-format-1/events.ts";
import { upgradeMemos } from "./from-format-1/memos.ts";
import type { MemoKey } from "./memos.ts";
import { type RawRow, rawRows } from "./raw-rows.ts";
import { BLANK_RECORD } from "./search-record.ts";
import type { Tables } from "./tables.ts";

// Phones and brokers may have seen ids that were lost with the damage, so new events start well above them.
const LOST_IDS = 1_000_000;
const PARTS = ["-wal", ""];

/** A damaged log waits under this name until its salvage is on the disk, so a power cut only makes it start again. */
const waitingName = (path: string): string => `${path}.damaged`;

export function salvageIsUnfinished(path: string): boolean {
  return PARTS.some((part) => existsSync(waitingName(path) + part));
}

/** Once the main file has moved, whatever has its name is the new log. */
export function isSetAside(path: string): boolean {
  return existsSync(waitingName(path));
}

export function setAside(path: string): void {
  if (isSetAside(path)) return;
  for (const part of PARTS) {
    const target = waitingName(path) + part;
    if (existsSync(path + part) && !existsSync(target)) renameSync(path + part, target);
  }
  // It holds no data, only an index of the write-ahead log.
  rmSync(`${path}-shm`, { force: true });
}

/** Gives the damaged log its lasting name, which is returned. */
export function shelve(path: string): string {
  let number = 1;
  while (existsSync(`${waitingName(path)}-${number}`)) number++;
  const name = `${waitingName(path)}-${number}`;
  for (const part of PARTS) if (existsSync(waitingName(path) + part)) renameSync(waitingName(path) + part, name + part);
  return name;
}

/** Rows are told apart by their shape. The first copy of each is the latest, and what `into` has already is later still. */
function keepRow({ rowid, values }: RawRow, into: Tables, searches: Map<number, object | null>): void {
  const [first, second] = values;
  if (values.length > 2) {
    const [, , search, , , time_ms] = values;
    const [checksum, body] = values.slice(-2);
    const event = eventOf({ id: rowid, search, time_ms, checksum, body } as EventRow);
    into.insert(upgradedEvent(event));
    if (!searches.has(event.search)) searches.set(event.search, null);
  } else if (typeof second !== "string") return;
  else if (typeof first === "string") {
    if (into.recall(first as MemoKey) === undefined) into.remember(first as MemoKey, JSON.parse(second));
  } else if (!second.startsWith("{")) into.putBoot(rowid, second);
  else if (!searches.get(rowid)) searches.set(rowid, JSON.parse(second));
}

/** Copies all that can be read of a damaged log, wherever it is on its way aside. Returns the number of events. */
export function salvage(path: string, into: Tables): number {
  const moved = isSetAside(path);
  const wal = `${moved || existsSync(`${waitingName(path)}-wal`) ? waitingName(path) : path}-wal`;
  const before = into.count({});
  const searches = new Map<number, object | null>(into.searches().map(({ id, ...record }) => [id, record]));
  into.atomically(() => {
    // One that fails its checksum, or is no longer JSON, stays in the damaged file alone.
    for (const row of rawRows(moved ? waitingName(path) : path, wal)) attempt(() => keepRow(row, into, searches));
    for (const [id, record] of searches) into.putSearch(id, { ...BLANK_RECORD, ...record });
    // The header that told the format may be gone.
    upgradeMemos(into);
    into.remember("log:reserved ids", into.lastId() + LOST_IDS);
  });
  return into.count({}) - before;
}
