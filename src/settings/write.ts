import { entriesOf, HEADING } from "./entries.ts";
import type { Field, Values } from "./field.ts";
import { FIELD_GROUPS } from "./fields.ts";
import { fieldOf } from "./read.ts";

/** A settings file that sets nothing and explains everything. */
export function settingsTemplate(): string {
  const groups = FIELD_GROUPS.map(({ title, fields }) =>
    [`# ---- ${title} ----`, ...fields.map(({ help, key, example }) => `# ${help}\n#${key} = ${example}`)].join("\n\n"),
  );
  const opening = [
    "# SAFE-T settings. None is needed: the receiver works as it is.",
    "# To use a setting, remove the # before its name and put your value in place of the example.",
    "# Changes made here take effect at the next start. A mistake is shown on the screen with its line number.",
  ];
  return `${[opening.join("\n"), ...groups].join("\n\n")}\n`;
}

function tomlOf(field: Field, values: Values): string {
  const quotesAll = field.kind === "text" || field.kind === "secret";
  const item = (text: string): string =>
    !quotesAll && /^(true|false|-?\d+(\.\d+)?)$/.test(text) ? text : JSON.stringify(text);
  const written = field.written(values);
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
export function withValue(text: string, field: Field, values: Values): string {
  const lines = text.split("\n");
  const toml = tomlOf(field, values);
  const entries = entriesOf(lines).filter((entry) => fieldOf(entry) === field);
  const last = entries.at(-1);
  if (!last) return lines.toSpliced(placeFor(field, lines), 0, `${field.key} = ${toml}`).join("\n");
  const understood = typeof last.value === "string" || Array.isArray(last.value);
  const inPlace = understood && last.firstLine === last.lastLine;
  for (const { firstLine, lastLine } of entries) {
    // An old password is not left behind.
    for (let at = firstLine; at <= lastLine; at++) lines[at] = field.kind === "secret" ? "" : `# ${lines[at]}`;
  }
  const comment = field.kind === "secret" && last.bare ? "" : last.after.replace(/^#/, " #");
  lines.splice(last.lastLine + (inPlace ? 0 : 1), inPlace ? 1 : 0, last.before + toml + comment);
  return lines.join("\n");
}
