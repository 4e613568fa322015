import { coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { type Evidence, evidenceIn } from "./evidence.ts";
import { type ObserverRow, observerOf, readObserverTable, trueDegrees } from "./observer.ts";
import { isNoValue } from "./table.ts";

const COLUMNS = {
  sweep: /^sweep(id|no|number|name)?$/,
  headingDeg: /^(true)?(heading|hdg)(deg(rees)?)?(t|true)?$/,
  levelDb: /^(level|rssi)(db(m|hz|fs)?)?$/,
  saturated: /^(saturated|clipped)$/,
};

const LEVEL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(?:db(?:m|-?hz|fs)?)?$/i;
const MOST_DB = 400;

function pointOf(row: ObserverRow<keyof typeof COLUMNS>, namesSweeps: boolean): Partial<Evidence> {
  const { lat, lon, sweep, headingDeg, levelDb, saturated, north } = row.cells;
  if ([lat, lon, headingDeg, levelDb].some(isNoValue)) return { leftOut: coded("table.noValue") };
  const from = observerOf(row, { headingDeg, levelDb, ...(namesSweeps && { sweep }) });
  const level = Number(LEVEL.exec(levelDb.replace(",", ".").replace(/^[−–]/, "-"))?.[1]);
  if (!(Math.abs(level) <= MOST_DB))
    throw new UserError("typed.badLevel", { text: JSON.stringify(levelDb.slice(0, 30)) });
  const point = {
    ...from,
    headingDeg: trueDegrees(headingDeg, north || row.beside.headingDeg),
    levelDb: level,
    saturated: !/^(0|no?|f(alse)?|)$/i.test(saturated),
  };
  return { swept: { sweep: sweep || null, point } };
}

/** Null if the text is no table of sweeps. */
export function readSweepTable(text: string): Evidence[] | null {
  const rows = readObserverTable(text, COLUMNS, ["headingDeg", "levelDb"]);
  if (!rows) return null;
  const namesSweeps = rows.some(({ cells }) => cells.sweep);
  return evidenceIn(rows, (row) => pointOf(row, namesSweeps));
}
