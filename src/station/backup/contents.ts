// What a backup holds, and where each part lives. It is a ZIP file, which Windows and phones open.
import { dirname, join } from "node:path";
import * as v from "valibot";

export interface Places {
  logPath: string;
  settingsPath: string;
}

export const BACKUP_FORMAT = 1;
export const MANIFEST = "safet-backup.json";
/** The log is kept as its rows, not as its file: that needs no room for a copy, and takes in what is held in memory. */
export const NOTES = "log/notes.json";
export const EVENTS = "log/events.jsonl";
export const SETTINGS = "settings/safet.toml";
export const UNIT = "settings/unit.txt";
export const CASE_OPTIONS = "settings/case.txt";

export const Formats = v.object({ format: v.number(), logFormat: v.number() });

export const Manifest = v.object({
  ...Formats.entries,
  version: v.string(),
  made: v.nullable(v.string()),
  events: v.number(),
  /** ZIP has a checksum for each file's bytes, and none for their names. */
  files: v.array(v.string()),
});

export type Manifest = v.InferOutput<typeof Manifest>;

export const MAP_FILE = /^[^./\\][^/\\\p{Cc}]*\.(pm|mb)tiles$/iu;
// Certificates, orbits and areas.
const NAMED_FILE = /^[^./\\][^/\\\p{Cc}]*\.(pem|crt|cer|p12|pfx|tle|txt|csv|xml|json|geojson)$/iu;

export const mapFolderOf = (logPath: string): string => join(dirname(logPath), "maps");

/** Where a file of a backup belongs. Null for any name that a backup does not use, so none leads anywhere else. */
export function placeOf(entry: string, { logPath, settingsPath }: Places): string | null {
  if (entry === SETTINGS) return settingsPath;
  const [, folder, name = ""] = /^(\w+)\/(.*)$/.exec(entry) ?? [];
  if (folder === "maps") return MAP_FILE.test(name) ? join(mapFolderOf(logPath), name) : null;
  if (!NAMED_FILE.test(name)) return null;
  if (folder === "settings") return join(dirname(settingsPath), name);
  return folder === "data" ? join(dirname(logPath), name) : null;
}
