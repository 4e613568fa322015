// A roll call's list: a table with a heading, or lines such as "Crew 1, 2E1C010002FFBFF".

import { coded } from "../common/coded.ts";
import { mistakesIn, orRefusal, UserError } from "../common/errors.ts";
import { type Expected, isSameExpected, MOST_EXPECTED } from "../signals/expected.ts";
import { type ExpectedCells, readExpected, readFrequencyHz, readIdentity } from "./expected.ts";
import { isNearMiss } from "./hex/hex-text.ts";
import { readTable, SEPARATORS, tableRecords } from "./table.ts";

export const MOST_LIST_BYTES = 65_536;

const COLUMNS = {
  name: /^(name|nom|label|who|call ?sign|crew(member)?|person|owner|vessel|(beacon|device)name)$/,
  id: /^((15|23)(digit)?)?(hex|beacon|406)?(id|identity|identifier|identifiant|hex|uin)(15|23|mmsi|hex)?$/,
  mmsi: /^(ais)?mmsi$/,
  homer: /^homer(freq(uency)?)?(mhz)?$/,
  frequency: /^(freq(uency)?|fr[ée]quence|channel)([km]?hz)?$/,
  position: /^(position|place|location|coordinates|latlong?)$/,
  lat: /^lat(itude)?(deg(rees)?)?$/,
  lon: /^(lon|lng|long|longitude)(deg(rees)?)?$/,
};

// A second-generation ID in pairs.
const MOST_GROUPS = 12;

interface Line {
  line: number;
  cells(): ExpectedCells;
}

function succeeds(read: (text: string) => unknown, text: string): boolean {
  return !(orRefusal(() => read(text)) instanceof UserError);
}

const isIdentity = (text: string): boolean => succeeds(readIdentity, text);

/** A row may name a beacon, its AIS transmitter and its homer. Its frequency is the first one's. */
function tableLines(text: string): Line[] | null {
  const rows = readTable(text, COLUMNS, ["name", "id"]) ?? readTable(text, COLUMNS, ["name", "mmsi"]);
  return (
    rows?.flatMap(({ line, cells, beside }) => {
      const { name, frequency, lat, lon } = cells;
      const angle = (axis: "lat" | "lon"): string =>
        `${cells[axis].replace(",", ".")} ${/^[NSEW]$/i.exec(beside[axis]) ?? ""}`.trim();
      const position = cells.position || (lat || lon ? `${angle("lat")}; ${angle("lon")}` : "");
      const ids = [cells.id, cells.mmsi, cells.homer].filter(Boolean);
      return (ids.length > 0 ? ids : [""]).map((id, at) => ({
        line,
        cells: () => ({ name, id, frequency: at === 0 ? frequency : "", position }),
      }));
    }) ?? null
  );
}

/** Which words are the ID: one long word, even a mistyped one, or else the longest run of groups that reads. */
function idSpan(words: string[]): [from: number, to: number] {
  const at = words.findIndex(isNearMiss);
  if (at >= 0) return [at, at + 1];
  for (let count = Math.min(words.length, MOST_GROUPS); count > 0; count--) {
    for (let from = words.length - count; from >= 0; from--) {
      const id = words.slice(from, from + count).join("");
      if (/^([\dA-F]+|\d+\.\d+(mhz)?)$/i.test(id) && isIdentity(id) && !/^\d{1,2}$/.test(words[from]))
        return [from, from + count];
    }
  }
  return [words.length - 1, words.length];
}

/** Makes cells of a line in which only spaces part them. */
function parted(line: string): string[] {
  const words = line
    .replace(/^(\d{1,3}[.)]|[-•*]) /, "")
    .replace(/(?<=\d) ?mhz\b/gi, "MHz")
    .split(/\s+/);
  const [from, to] = idSpan(words);
  const restAt = succeeds(readFrequencyHz, words[to] ?? "") ? to + 1 : to;
  const cells = [words.slice(0, from), words.slice(from, to), words.slice(to, restAt), words.slice(restAt)];
  return cells.map((cell) => cell.join(" ").replace(/\s*[:=–—-]$/, ""));
}

/** A name, an ID, and then a frequency and a place if there are any. The name may follow the ID instead. */
function bareCells(all: string[]): ExpectedCells {
  const cells = (all.filter(Boolean).length === 1 ? parted(all.join("")) : all).filter(Boolean);
  // One that is mistyped must be refused, and not taken for the name of a frequency that follows it.
  const found = cells.findIndex((cell) => isNearMiss(cell.replace(/\s/g, "")) || isIdentity(cell));
  const at = found < 0 ? Math.min(1, cells.length - 1) : found;
  const [before, after] = [cells.slice(0, at), cells.slice(at + 1)];
  const isNameAfter = at === 0 && /\p{L}{2}/u.test(after[0] ?? "") && !succeeds(readFrequencyHz, after[0]);
  const name = isNameAfter
    ? after.shift()
    : before.filter((cell, index) => index > 0 || at === 1 || /\D/.test(cell)).join(", ");
  const frequency = succeeds(readFrequencyHz, after[0] ?? "") ? after.shift() : "";
  return { name: name ?? "", id: cells[at], frequency: frequency ?? "", position: after.join(", ") };
}

function bareLines(text: string): Line[] {
  const separator = SEPARATORS.find((each) => text.includes(each)) ?? ",";
  // In 121,5 and 406,025 the comma is a decimal one.
  const records = tableRecords(text.replace(/\b(121|243|406),(?=\d{1,4}(?![\d.]))/g, "$1."), separator);
  const isHeading = (cells: string[]): boolean =>
    /\b(ids?|hex|mmsi|uin|roll ?call)\b/i.test(cells.join(" ")) && !/[\dA-F]{5}|\d\.\d/i.test(cells.join(" "));
  const firstAt = records.findIndex(({ cells }) => !isHeading(cells));
  return records
    .slice(firstAt < 0 ? records.length : firstAt)
    .map(({ line, cells }) => ({ line, cells: () => bareCells(cells) }));
}

/** All of it or nothing: someone who is left off in silence would never be missed. Throws a `UserError`. */
export function readRollCall(text: string): Expected[] {
  const lines = tableLines(text) ?? bareLines(text);
  if (lines.length === 0) throw new UserError("expected.none");
  if (lines.length > MOST_EXPECTED) throw new UserError("expected.tooMany", { most: MOST_EXPECTED });
  const read: { line: number; entry: Expected }[] = [];
  for (const { line, cells } of lines) {
    mistakesIn(coded("expected.line", { line }), () => {
      const entry = readExpected(cells());
      const twin = read.find((each) => isSameExpected(each.entry, entry));
      if (!twin) read.push({ line, entry });
      else if (!Bun.deepEquals(twin.entry, entry)) {
        throw new UserError("expected.twice", { id: entry.id, line: twin.line });
      }
    });
  }
  return read.map(({ entry }) => entry);
}
