// What the tables that `safet locate` reads have in common, and which of their rows are of one transmitter.

import { type Coded, coded } from "../common/coded.ts";
import { mistakesIn, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { parseRadioFrequency } from "../recording/hertz.ts";
import { frequencyTarget } from "../tracking/hunt/events.ts";
import type { Bearing } from "../tracking/locate/bearings.ts";
import type { SweepPoint } from "../tracking/locate/sweep.ts";
import { headingName, isNoValue, type Row } from "./table.ts";

export interface Evidence extends Pick<Row<never>, "line" | "others"> {
  set: string | null;
  /** Why the row says nothing. */
  leftOut?: Coded;
  bearing?: Bearing;
  /** The name of the direction finder that gave the bearing by itself. */
  finder?: string;
  /** `sweep` is null in a table that names none. */
  swept?: { sweep: string | null; point: SweepPoint & Position };
}

const FREQUENCY = /^(tx|tag|collar|beacon|target|vfo)?(freq\p{L}*|fréq\p{L}*|frecuencia|qrg|f?[km]?hz)$/u;
const NAME =
  /^((beacon|balise|bake|target|cible|transmitter|[eé]metteur|emitter|sender|tx|fox|renard|elt|epirb|plb|tag|collar|animal|indiv(idual)?|channel|canal|vfo)(id|name|no|num(ber)?|code)?|(15|23)?hex(id)?|mmsi|uin|gid|(obs|fix|signal)id)$/;
// Measured frequencies scatter by less than this, and channels are further apart.
const SAME_CHANNEL_HZ = 1000;

/** Reads each row, and names the line of any mistake. */
export function evidenceIn<Column extends string, Read extends object>(
  rows: Row<Column | "set">[],
  read: (row: Row<Column | "set">) => Read,
): (Evidence & Read)[] {
  return rows.map((row) => ({
    line: row.line,
    set: row.cells.set || null,
    others: row.others,
    ...mistakesIn(coded("table.line", { line: row.line }), () => read(row)),
  }));
}

const headingsOf = ({ others }: Evidence, pattern: RegExp): string[] =>
  [...others.keys()].filter((heading) => pattern.test(headingName(heading)));

/** The headings whose columns count for nothing. A `set` overrules those that would name the transmitter. */
export function unusedColumns(rows: Evidence[]): string[] {
  const unset = rows.find(({ set }) => set === null);
  const used = unset ? [FREQUENCY, NAME].flatMap((pattern) => headingsOf(unset, pattern)) : [];
  return [...rows[0].others.keys()].filter((heading) => !used.includes(heading));
}

/** Gives each text a name, which is the same for those that mean the same. */
function namesOf(texts: string[], areFrequencies: boolean): Map<string, string> {
  const distinct = [...new Set(texts)].map((text) => ({ text, hz: areFrequencies && parseRadioFrequency(text) }));
  const spellings = new Map<string, string>();
  let [channel, belowHz] = ["", -Infinity];
  return new Map(
    distinct
      .sort((a, b) => Number(a.hz) - Number(b.hz))
      .map(({ text, hz }) => {
        if (!hz) return [text, spellings.getOrInsert(text.toLowerCase().replace(/\s|\.$/g, ""), text)];
        if (hz - belowHz >= SAME_CHANNEL_HZ) channel = frequencyTarget(hz);
        belowHz = hz;
        return [text, channel];
      }),
  );
}

/** The rows of each transmitter: by `set` or, where there is none, by whichever of name and frequency differ. */
export function byTransmitter<Each extends Evidence>(rows: Each[]): Map<string | null, Each[]> {
  const parts = new Map<Each, string[]>();
  const unset = rows.filter(({ set }) => set === null);
  for (const pattern of [NAME, FREQUENCY]) {
    const labelled = unset.flatMap((row) => {
      const headings = headingsOf(row, pattern);
      const cells = headings.map((heading) => row.others.get(heading) ?? "").filter((cell) => cell && !isNoValue(cell));
      return headings.length > 0 ? { row, column: headings[0], text: cells.join(" ") } : [];
    });
    const names = namesOf(labelled.map(({ text }) => text).filter(Boolean), pattern === FREQUENCY);
    if (new Set(names.values()).size < 2) continue;
    for (const { row, column, text } of labelled) {
      if (!text) throw new UserError("table.whichTransmitter", { line: row.line, column });
      parts.getOrInsert(row, []).push(names.get(text) as string);
    }
  }
  return Map.groupBy(rows, (row) => row.set ?? parts.get(row)?.join(" ") ?? null);
}
