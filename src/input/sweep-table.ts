import { coded } from "../common/coded.ts";
import { mistakesIn, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import type { SweepPoint } from "../tracking/locate/sweep.ts";
import { OBSERVER_COLUMNS, observerOf, trueDegrees } from "./bearing-table.ts";
import { type Row, readTable } from "./table.ts";

const COLUMNS = {
  ...OBSERVER_COLUMNS,
  sweep: /^sweep(id|no|number|name)?$/,
  headingDeg: /^(true)?(heading|hdg)(deg(rees)?)?(t|true)?$/,
  levelDb: /^(level|rssi)(db(m|hz|fs)?)?$/,
  saturated: /^(saturated|clipped)$/,
};

const LEVEL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(?:db(?:m|-?hz|fs)?)?$/i;
const MOST_DB = 400;

export interface TabledSweep {
  set: string | null;
  /** Null in a table that names none. */
  sweep: string | null;
  points: (SweepPoint & Position)[];
}

function pointOf(row: Row<keyof typeof COLUMNS>, namesSweeps: boolean): SweepPoint & Position {
  const { sweep, headingDeg, levelDb, saturated, north } = row.cells;
  const from = observerOf(row, { headingDeg, levelDb, ...(namesSweeps && { sweep }) });
  const level = Number(LEVEL.exec(levelDb.replace(",", ".").replace(/^[−–]/, "-"))?.[1]);
  if (!(Math.abs(level) <= MOST_DB))
    throw new UserError("typed.badLevel", { text: JSON.stringify(levelDb.slice(0, 30)) });
  return {
    ...from,
    headingDeg: trueDegrees(headingDeg, north || row.beside.headingDeg),
    levelDb: level,
    saturated: !/^(0|no?|f(alse)?|)$/i.test(saturated),
  };
}

/** Null if the text is no table of sweeps. A sweep's rows need not be together. */
export function readSweepTable(text: string): TabledSweep[] | null {
  const rows = readTable(text, COLUMNS, ["lat", "lon", "headingDeg", "levelDb"]);
  if (!rows) return null;
  const namesSweeps = rows.some(({ cells }) => cells.sweep);
  const points = new Map(
    rows.map((row) => [row, mistakesIn(coded("table.line", { line: row.line }), () => pointOf(row, namesSweeps))]),
  );
  return [...Map.groupBy(points, ([{ cells }]) => JSON.stringify([cells.set, cells.sweep])).values()].map((own) => ({
    set: own[0][0].cells.set || null,
    sweep: own[0][0].cells.sweep || null,
    points: own.map(([, point]) => point),
  }));
}
