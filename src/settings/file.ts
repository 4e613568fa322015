import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { type Coded, coded } from "../common/coded.ts";
import { attempt, codeOf, faultOf, fileError, UserError } from "../common/errors.ts";
import { readTextFile } from "../common/text.ts";
import { FIELDS } from "./fields.ts";
import { decodeUnmarked, FORMAT, formatOf, migrated } from "./migration.ts";
import { readSettings } from "./read.ts";
import { replaceFile } from "./replace-file.ts";
import { DEFAULT_SETTINGS, differ, type Settings } from "./settings.ts";
import { withFormat, withValue } from "./write.ts";

export interface LoadedSettings {
  settings: Settings;
  problems: Coded[];
}

const MAX_BYTES = 65_536;
const MOST_PROBLEMS = 5;

function storedText(path: string): string {
  const read = readTextFile(path, MAX_BYTES);
  const text = read.includes("\0") ? decodeUnmarked(readFileSync(path)) : read;
  if (/^(\{\\rtf|PK\p{Cc})|\0/u.test(text)) throw new UserError("settings.notText", { name: basename(path) });
  return text;
}

function store(path: string, text: string): void {
  const [marked, crlf] = [withFormat(text), existsSync(path) && readFileSync(path).includes("\r")];
  const content = crlf ? marked.replaceAll("\n", "\r\n") : marked;
  if (Buffer.byteLength(content) > MAX_BYTES) throw new UserError("edit.wouldBeLost", { path });
  try {
    replaceFile(path, content);
  } catch (error) {
    throw codeOf(error) === "EROFS" ? new UserError("settings.readOnly", { path }) : fileError("write", path, error);
  }
}

/**
 * Changes nothing and never throws: a setting with a mistake keeps its default, and so do all when the file is missing or
 * unreadable.
 */
export function loadSettings(path: string): LoadedSettings {
  const name = basename(path);
  // Notepad adds .txt, and Explorer hides it.
  if (!existsSync(path) && !existsSync(`${path}.txt`)) return { settings: DEFAULT_SETTINGS, problems: [] };
  try {
    if (!existsSync(path)) throw new UserError("settings.savedAsTxt", { name });
    const text = storedText(path);
    const { settings, mistakes } = readSettings(migrated(text), path);
    const problems = mistakes.slice(0, MOST_PROBLEMS).map((each) => coded("settings.atLine", { name, ...each }));
    const rest = mistakes.slice(MOST_PROBLEMS);
    if (rest.length > 0)
      problems.push(coded("settings.moreMistakes", { name, count: rest.length, line: rest[0].line }));
    if (formatOf(text) > FORMAT) problems.push(coded("settings.newer", { name }));
    return { settings, problems };
  } catch (error) {
    return { settings: DEFAULT_SETTINGS, problems: [coded("settings.onDefaults", { why: faultOf(error) })] };
  }
}

export function isNewerSettings(path: string): boolean {
  return attempt(() => formatOf(storedText(path)) > FORMAT) ?? false;
}

/** Rewrites a file that the migration changes. One that is read-only is migrated as it is read. */
export function upgradeSettings(path: string): void {
  const text = attempt(() => storedText(path));
  if (text !== null && migrated(text) !== text) attempt(() => store(path, migrated(text)));
}

/** Writes the settings that differ from `before`, and keeps the rest of the file, or of the `template` if there is none. */
export function saveSettings(path: string, settings: Settings, before: Settings, template = ""): void {
  const original = existsSync(path) ? migrated(storedText(path)) : template;
  const changed = FIELDS.filter((field) => differ(field, settings, before));
  if (changed.length === 0) return;
  const text = changed.reduce((edited, field) => withValue(edited, field, settings), original);
  const read = readSettings(text, path).settings;
  if (changed.some((field) => differ(field, settings, read))) throw new UserError("edit.wouldBeLost", { path });
  store(path, text);
}
