import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { codeOf, fileError, UserError } from "../common/errors.ts";
import { readTextFile } from "../common/text.ts";
import { errorWords } from "../words/say.ts";
import { settingsOf, valuesOf } from "./field.ts";
import { FIELDS } from "./fields.ts";
import { readValues } from "./read.ts";
import { replaceFile } from "./replace-file.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";
import { settingsTemplate, withValue } from "./write.ts";

export interface LoadedSettings {
  settings: Settings;
  /** A line each, for the screen. */
  problems: string[];
}

const MAX_BYTES = 65_536;
const MOST_PROBLEMS = 5;

function onDefaults(problem: string): LoadedSettings {
  return { settings: DEFAULT_SETTINGS, problems: [`${problem} The default settings are used.`] };
}

/** Never throws: a setting with a mistake keeps its default, and so do all when the file is missing or unreadable. */
export function loadSettings(path: string): LoadedSettings {
  const name = basename(path);
  if (!existsSync(path)) {
    // Notepad adds .txt, and Explorer hides it.
    if (existsSync(`${path}.txt`)) return onDefaults(`The settings were saved as ${name}.txt. Rename that to ${name}.`);
    return { settings: DEFAULT_SETTINGS, problems: [] };
  }
  let text: string;
  try {
    text = readTextFile(path, MAX_BYTES);
  } catch (error) {
    return onDefaults(errorWords(error));
  }
  if (/^(\{\\rtf|PK\p{Cc})|\0/u.test(text)) return onDefaults(`${name} is not plain text. Save it again from Notepad.`);
  const { values, mistakes } = readValues(text);
  const problems = mistakes.slice(0, MOST_PROBLEMS).map(({ line, text }) => `${name} line ${line}: ${text}`);
  const rest = mistakes.slice(MOST_PROBLEMS);
  if (rest.length > 0)
    problems.push(
      `${name} has ${rest.length} more ${rest.length === 1 ? "mistake" : "mistakes"}, from line ${rest[0].line} on.`,
    );
  return { settings: settingsOf(values, path), problems };
}

/**
 * Writes the settings that differ from `before`, and keeps the rest of the file as it is. Pass the settings that the
 * user was shown as `before`, so that what came from flags stays out of the file.
 */
export function saveSettings(path: string, settings: Settings, before = loadSettings(path).settings): void {
  const [values, earlier] = [valuesOf(settings), valuesOf(before)];
  const changed = FIELDS.filter((field) => !Bun.deepEquals(field.written(values), field.written(earlier)));
  if (changed.length === 0) return;
  const exists = existsSync(path);
  const original = exists ? readTextFile(path, MAX_BYTES) : settingsTemplate();
  if (original.includes("\0")) throw new UserError(`Cannot save to ${path}: it is not plain text. Move it away first.`);
  const text = changed.reduce((edited, field) => withValue(edited, field, values), original);
  try {
    replaceFile(path, exists && readFileSync(path).includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  } catch (error) {
    if (codeOf(error) !== "EROFS") throw fileError("write", path, error);
    throw new UserError(`Cannot save to ${path}: its disk is read-only. Edit the file on another computer.`);
  }
}
