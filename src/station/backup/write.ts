import { createReadStream, existsSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { Readable } from "node:stream";
import { version } from "../../../package.json";
import { fileError, UserError } from "../../common/errors.ts";
import { filesIn } from "../../common/folder.ts";
import { piecewise } from "../../common/piecewise.ts";
import type { Log } from "../../log/log.ts";
import { MIGRATIONS } from "../../log/migrations.ts";
import { FIELDS } from "../../settings/fields.ts";
import { loadSettings } from "../../settings/file.ts";
import { syncFolder } from "../../settings/replace-file.ts";
import { isoTime } from "../../tracking/moment.ts";
import { Archive } from "./archive.ts";
import {
  BACKUP_FORMAT,
  CASE_OPTIONS,
  EVENTS,
  MANIFEST,
  MAP_FILE,
  type Manifest,
  mapFolderOf,
  NOTES,
  type Places,
  placeOf,
  SETTINGS,
  UNIT,
} from "./contents.ts";

export interface BackupOptions {
  log: Log;
  settingsPath: string;
  maps: boolean;
  nowUtcMs: number | null;
}

// Flushed this often, so that the log's own writes never wait behind much.
const FLUSH_BYTES = 4_000_000;

/** The settings, the case's own files, and those that the settings name beside themselves or the log. Paths by entry. */
function filesOf(places: Places, maps: boolean): Map<string, string> {
  const { settings } = loadSettings(places.settingsPath);
  const named = FIELDS.filter(({ rule, name }) => rule.kind === "path" && settings[name]).map(({ name }) => {
    const path = String(settings[name]);
    const entries = ["settings", "data"].map((folder) => `${folder}/${basename(path)}`);
    return entries.find((entry) => resolve(placeOf(entry, places) ?? "") === path) ?? SETTINGS;
  });
  const kept = maps ? filesIn(mapFolderOf(places.logPath), MAP_FILE).map(({ name }) => `maps/${name}`) : [];
  const files = [SETTINGS, UNIT, CASE_OPTIONS, ...named, ...kept].map(
    (entry) => [entry, placeOf(entry, places) ?? ""] as const,
  );
  return new Map(files.filter(([, path]) => existsSync(path)));
}

/** A backup of the log as it is now, made only as fast as it is taken. It fails sooner than leave an event out. */
export function backupOf({ log, settingsPath, maps, nowUtcMs }: BackupOptions): Readable {
  const files = filesOf({ logPath: log.path, settingsPath }, maps);
  const notes = log.notes();
  const least = log.count({});
  const lastId = log.latest({})?.id ?? 0;
  const manifest: Manifest = {
    format: BACKUP_FORMAT,
    logFormat: MIGRATIONS.length,
    version,
    made: isoTime(nowUtcMs),
    events: 0,
    files: [...files.keys()],
  };
  function* lines(): Generator<string> {
    for (const event of log.each({ beforeId: lastId + 1 })) {
      manifest.events++;
      yield `${JSON.stringify(event)}\n`;
    }
    if (manifest.events < least) throw new UserError("backup.logFailed", { read: manifest.events, count: least });
  }
  // Loaded only now, since it takes 2 MB.
  const { ZipFile } = require("yazl") as typeof import("yazl");
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const add = (entry: string, read: () => Readable): void => {
    const options = { mode: 0o100600, compressionLevel: entry.startsWith("maps/") ? 0 : 1 };
    zip.addReadStreamLazy(entry, options, (give) => {
      const input = read().on("error", (error) => {
        output.destroy(fileError("read", files.get(entry) ?? log.path, error));
      });
      output.once("close", () => input.destroy());
      give(null, input);
    });
  };
  const json = (value: object) => () => Readable.from([Buffer.from(JSON.stringify(value))]);
  output.setMaxListeners(0);
  add(NOTES, json(notes));
  add(EVENTS, () => Readable.from(piecewise(lines()), { objectMode: false }));
  for (const [entry, path] of files) add(entry, () => createReadStream(path));
  add(MANIFEST, json(manifest));
  zip.end();
  return output;
}

export async function writeFlushed(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  // It may hold passwords.
  await using file = await open(path, "wx", 0o600);
  let unflushed = 0;
  for await (const bytes of pieces) {
    await file.writeFile(bytes);
    unflushed += bytes.length;
    if (unflushed < FLUSH_BYTES) continue;
    await file.datasync();
    unflushed = 0;
  }
  await file.sync();
}

/** The file takes its name only once it has been read back whole, so a good backup never gives way to a bad one. */
export async function saveBackup(path: string, options: BackupOptions): Promise<Manifest> {
  const draft = `${path}.unfinished`;
  try {
    await rm(draft, { force: true });
    await writeFlushed(draft, backupOf(options));
    using archive = await Archive.open(draft);
    await archive.verify();
    await rename(draft, path);
    syncFolder(dirname(path));
    return archive.manifest;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw fileError("write", path, error);
  }
}
