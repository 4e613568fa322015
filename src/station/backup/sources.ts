// What can be restored: a backup and, for a release that made none, a log itself or its saved /api/events.
import { createReadStream, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { onFile, UserError } from "../../common/errors.ts";
import { upgradedEvent } from "../../log/from-format-1/events.ts";
import { Log } from "../../log/log.ts";
import { headOf } from "../../log/open.ts";
import type { Notes } from "../../log/tables.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { Archive } from "./archive.ts";
import { EVENTS, NOTES } from "./contents.ts";

export interface Source extends Disposable {
  notes: Notes;
  events: AsyncIterable<LoggedEvent> | Iterable<LoggedEvent>;
  /** How many there must be, where that is known. */
  count: number | null;
  /** By their names in a backup. */
  files: Map<string, AsyncIterable<Uint8Array>>;
}

const LONGEST_EVENT_CHARACTERS = 4e6;
const whole = v.pipe(v.number(), v.safeInteger());

const Stamped = v.object({
  id: whole,
  uid: v.string(),
  type: v.string(),
  search: whole,
  boot: whole,
  monotonicS: v.number(),
  time: v.nullable(v.pipe(v.string(), v.isoTimestamp())),
});

const StoredNotes = v.object({
  boots: v.array(v.tuple([whole, v.string()])),
  searches: v.array(v.looseObject({ id: whole })),
  memos: v.record(v.string(), v.unknown()),
});

function eventOf(json: string): LoggedEvent {
  const event: LoggedEvent = JSON.parse(json);
  v.assert(Stamped, event);
  return event;
}

async function* eventsInLines(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<LoggedEvent> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const bytes of pieces) {
    const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    if (rest.length > LONGEST_EVENT_CHARACTERS) return;
    yield* lines.map(eventOf);
  }
}

/** A JSON array of any length, or several, one after another. */
async function* eventsInArrays(path: string, name: string): AsyncGenerator<LoggedEvent> {
  // A string may be cut off by the end of a piece.
  const tokens = /"[^"\\]*(?:\\.?[^"\\]*)*(?:"|$)|[[\]{}]/g;
  let [text, arrays, count] = ["", 0, 0];
  for await (const piece of createReadStream(path, "utf8")) {
    text += piece;
    let [start, end, depth] = [0, 0, 0];
    for (const { 0: token, index } of text.matchAll(tokens)) {
      if (token === "{" && depth++ === 0) start = index;
      else if (depth === 0) [arrays, end] = [arrays + (token === "[" ? 1 : -1), index + 1];
      else if (token === "}" && --depth === 0) {
        [end, count] = [index + 1, count + 1];
        yield upgradedEvent(eventOf(text.slice(start, end)));
      }
    }
    text = text.slice(end);
    if (text.length > LONGEST_EVENT_CHARACTERS) break;
  }
  if (text.trim() !== "" || arrays !== 0) throw new UserError("backup.cutShort", { name });
  if (count === 0) throw new UserError("backup.foreign", { name });
}

async function fromBackup(path: string, name: string): Promise<Source> {
  using held = new DisposableStack();
  const archive = held.use(await Archive.open(path, name));
  await archive.verify();
  const notes = v.parse(StoredNotes, await archive.json(NOTES)) as unknown as Notes;
  const { events: count, files } = archive.manifest;
  return Object.assign(held.move(), {
    notes,
    events: eventsInLines(archive.read(EVENTS)),
    count,
    files: new Map(files.map((file) => [file, archive.read(file)])),
  });
}

function fromLog(path: string): Source {
  const log = new Log(path, "read");
  const close = (): void => log.close();
  return { notes: log.notes(), events: log.each({}), count: log.count({}), files: new Map(), [Symbol.dispose]: close };
}

function fromEvents(path: string, name: string): Source {
  const notes = { boots: [], searches: [], memos: {} };
  return { notes, events: eventsInArrays(path, name), count: null, files: new Map(), [Symbol.dispose]() {} };
}

/** A folder stands for the log in it, with its write-ahead log. */
export async function openSource(given: string, name: string): Promise<Source> {
  const path = onFile("read", given, () => statSync(given).isDirectory()) ? join(given, "log.db") : given;
  const head = onFile("read", path, () => headOf(path, 16)).toString();
  if (head.startsWith("PK")) return await fromBackup(path, name);
  if (head.startsWith("SQLite format 3")) return fromLog(path);
  if (head.trimStart().startsWith("[")) return fromEvents(path, name);
  throw new UserError("backup.foreign", { name });
}
