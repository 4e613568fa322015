import { type Coded, coded, isCoded } from "../common/coded.ts";
import { entriesOf, HEADING } from "./entries.ts";
import type { Field } from "./fields.ts";
import { FORMAT } from "./migration.ts";
import { fieldOf, isFormat, readSettings } from "./read.ts";
import { type Settings, writtenOf } from "./settings.ts";

export function withFormat(text: string): string {
  return entriesOf(text.split("\n")).some(isFormat) ? text : `format = ${FORMAT}\n${text}`;
}

function tomlOf(field: Field, settings: Settings): string {
  const quotesAll = ["text", "path", "secret"].includes(field.rule.kind);
  const item = (text: string): string =>
    !quotesAll && /^(true|false|-?\d+(\.\d+)?)$/.test(text) ? text : JSON.stringify(text);
  const written = writtenOf(field, settings);
  return Array.isArray(written) ? `[${written.map(item).join(", ")}]` : item(written);
}

/** Below the key's commented example if there is one, and always above the first heading, which would claim it. */
function placeFor(field: Field, lines: string[]): number {
  const heading = lines.findIndex((line) => HEADING.test(line));
  const end = heading >= 0 ? heading : lines.length - (lines.at(-1) === "" ? 1 : 0);
  const example = lines.slice(0, end).findIndex((line) => new RegExp(`^#\\s*${field.key}\\s*=`).test(line));
  return example >= 0 ? example + 1 : end;
}

/** Changes one value and keeps all else. A line that cannot be changed in place stays as a comment. */
export function withValue(text: string, field: Field, settings: Settings): string {
  const lines = text.split("\n");
  const toml = tomlOf(field, settings);
  const entries = entriesOf(lines).filter((entry) => fieldOf(entry) === field);
  const last = entries.at(-1);
  if (!last) return lines.toSpliced(placeFor(field, lines), 0, `${field.key} = ${toml}`).join("\n");
  const inPlace = !isCoded(last.value) && last.firstLine === last.lastLine;
  for (const { firstLine, lastLine } of entries) {
    // An old password is not left behind.
    for (let at = firstLine; at <= lastLine; at++) lines[at] = field.rule.kind === "secret" ? "" : `# ${lines[at]}`;
  }
  const comment = field.rule.kind === "secret" && last.bare ? "" : last.after.replace(/^#/, " #");
  lines.splice(last.lastLine + (inPlace ? 0 : 1), inPlace ? 1 : 0, last.before + toml + comment);
  return lines.join("\n");
}

/** Takes a value through the file's form and back, which may round it. Returns what is wrong if it does not survive. */
export function readBack(field: Field, settings: Settings, path: string): Coded | null {
  const { settings: read, mistakes } = readSettings(withValue("", field, settings), path);
  const mistake = mistakes[0]?.mistake.values?.mistake;
  if (mistakes.length > 0) return isCoded(mistake) ? mistake : coded("value.tooLong");
  Object.assign(settings, { [field.name]: read[field.name] });
  return null;
}
