import { parse } from "smol-toml";
import { type Coded, coded } from "../common/coded.ts";
import { attempt } from "../common/errors.ts";
import type { Written } from "./rule.ts";

/** One `name = value` of a settings file, or a line that should have been one. Lines count from 0. */
export interface Entry {
  firstLine: number;
  lastLine: number;
  /** The heading that it stands under, or "". */
  table: string;
  name: string;
  /** All of the first line before the value, and the comment after it, so that the value alone can be replaced. */
  before: string;
  after: string;
  /** Whether it was written without quotes or brackets. */
  bare: boolean;
  /** Or what is wrong with it. */
  value: Written | Coded;
}

export const HEADING = /^\s*\[([\w\s."'-]+)\]\s*(?:#.*)?$/;
const ASSIGNMENT = /^(\s*["']?([\w.-][\w\s.-]{0,60}?)["']?\s*=\s*)(.*)$/s;
const LONGEST_VALUE_LINES = 40;
const LONGEST_LINE = 2000;

/** Undefined for what is not TOML, or is no text, number, switch or list of them. */
function tomlValue(source: string): Written | undefined {
  const { value, ...others } = attempt(() => parse(`value = ${source}`)) ?? {};
  if (value === undefined || Object.keys(others).length > 0) return undefined;
  // A pair within a list is a range.
  const items = [value].flat().map((item) => [item].flat());
  if (items.flat().some((item) => typeof item === "object")) return undefined;
  return Array.isArray(value) ? items.map((item) => item.join("-")) : String(value);
}

/** Word processors and phones curl the quotes. */
function quotedValue(source: string): Written | undefined {
  const straight = source.replace(/[“”„]/g, '"').replace(/[‘’]/g, "'");
  return tomlValue(source) ?? tomlValue(straight.replaceAll("\u00a0", " "));
}

/** The comment starts at the first # that leaves a whole value before it. */
function commentOf(source: string): string {
  const start = [...source.matchAll(/#/g)].find(({ index }) => quotedValue(source.slice(0, index)) !== undefined);
  return start ? source.slice(source.slice(0, start.index).trimEnd().length) : "";
}

function valueAt(
  lines: string[],
  firstLine: number,
  source: string,
): Pick<Entry, "lastLine" | "after" | "bare" | "value"> {
  if (!/^["'“„‘[{]/.test(source)) {
    // Taken as text, so that an ID such as 1930000000000E1 is not read as a number.
    const value = source.split("#")[0].trimEnd();
    return { lastLine: firstLine, after: source.slice(value.length), bare: true, value };
  }
  const mayContinue = /^(\[|"""|''')/.test(source);
  let whole = source;
  for (let lastLine = firstLine; lastLine < firstLine + LONGEST_VALUE_LINES; whole += `\n${lines[++lastLine]}`) {
    const value = quotedValue(whole);
    if (value !== undefined)
      return { lastLine, after: lastLine > firstLine ? "" : commentOf(source), bare: false, value };
    if (!mayContinue || lastLine + 1 === lines.length || ASSIGNMENT.test(lines[lastLine + 1])) break;
  }
  const unquotedList = /^\[([^[\]"'#]*)\](\s*(?:#.*)?)$/.exec(source);
  if (unquotedList) return { lastLine: firstLine, after: unquotedList[2], bare: true, value: unquotedList[1] };
  const mistake = source.startsWith("{") ? "table" : source.includes("\\") ? "backslash" : "unclosed";
  return { lastLine: firstLine, after: "", bare: false, value: coded(`value.${mistake}`) };
}

/** Reads each entry by itself, so that a mistake costs one setting and not the file. */
export function entriesOf(lines: string[]): Entry[] {
  const entries: Entry[] = [];
  let table = "";
  for (let index = 0; index < lines.length; index++) {
    // Joined files leave a byte-order mark in the middle, and DOS editors leave a Ctrl-Z at the end.
    const line = lines[index].replace(/[\ufeff\u200b]/g, "").replace("\x1a", "");
    if (/^\s*([#;]|$)/.test(line)) continue;
    const readable = line.length <= LONGEST_LINE ? line : "";
    const heading = HEADING.exec(readable);
    const [, before, name, source] = ASSIGNMENT.exec(readable) ?? [];
    const place = { firstLine: index, table };
    if (heading) table = heading[1];
    else if (name === undefined) {
      entries.push({ ...place, lastLine: index, name: "", before: "", after: "", bare: true, value: "" });
    } else {
      const entry = { ...place, name, before, ...valueAt(lines, index, source.trimEnd()) };
      entries.push(entry);
      index = entry.lastLine;
    }
  }
  return entries;
}
