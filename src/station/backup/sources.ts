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

/** The objects of a JSON array or of JSON lines, of any length. */
async function* eventsIn(pieces: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<LoggedEvent> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  // A string may be cut off by the end of a piece.
  const tokens = /"(?:[^"\\]+|\\.?)*(?:"|$)|[[\]{}]/g;
  let [text, depth, arrays] = ["", 0, 0];
  for await (const bytes of pieces) {
    text += decoder.decode(bytes, { stream: true });
    let [start, end] = [0, 0];
    depth = 0;
    for (const { 0: token, index } of text.matchAll(tokens)) {
      if (token === "{" && depth++ === 0) start = index;
      else if (depth === 0) [arrays, end] = [arrays + (token === "[" ? 1 : -1), index + 1];
      else if (token === "}" && --depth === 0) {
        end = index + 1;
        const event: LoggedEvent = JSON.parse(text.slice(start, end));
        v.assert(Stamped, event);
        yield event;
      }
    }
    text = text.slice(end);
    if (text.length > LONGEST_EVENT_CHARACTERS) break;
  }
  if (text.trim() !== "" || arrays !== 0) throw new UserError("backup.cutShort", { name });
}

async function fromBackup(path: string, name: string): Promise<Source> {
  using held = new DisposableStack();
  const archive = held.use(await Archive.open(path, name));
  const notes = v.parse(StoredNotes, await archive.json(NOTES)) as unknown as Notes;
  const { events: count, files } = archive.manifest;
  return Object.assign(held.move(), {
    notes,
    events: eventsIn(archive.read(EVENTS), name),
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
  async function* upgraded(): AsyncGenerator<LoggedEvent> {
    let none = true;
    for await (const event of eventsIn(createReadStream(path), name)) {
      none = false;
      yield upgradedEvent(event);
    }
    if (none) throw new UserError("backup.foreign", { name });
  }
  const notes = { boots: [], searches: [], memos: {} };
  return { notes, events: upgraded(), count: null, files: new Map(), [Symbol.dispose]() {} };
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
