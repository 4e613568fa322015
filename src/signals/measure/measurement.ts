import { type Coded, type CodeUnder, coded } from "../../common/coded.ts";
import { clamp } from "../../common/numbers.ts";

/** One measured quantity. The true value is within `uncertainty` of it 95 % of the time. */
export interface Figure {
  value: number;
  uncertainty: number;
  /** Why it can only be indicative, where that is so. */
  doubt?: Coded;
}

export const doubtOf = (cause: CodeUnder<"doubt">): Coded => coded("measure.doubt", { cause: coded(`doubt.${cause}`) });

/** By name, such as `bitRate` or `carrierMs`. */
export type Figures = Record<string, Figure>;

/** Evenly spaced values: the nth lies at `start + n × step`. */
export interface Series {
  start: number;
  step: number;
  values: number[];
}

export interface BurstPlots {
  /** Radians against milliseconds from the burst's start. */
  phase: Series;
  /** Decibels below the peak against hertz from the carrier. */
  spectrum: Series;
}

export type Verdict = "pass" | "fail" | "indicative";

/** The name of a row in a report. */
export type Quantity = CodeUnder<"quantity">;

/** What a quantity should be. A missing limit is no limit. */
export interface Limits {
  /** A symbol, or else words. */
  unit?: string | Coded;
  min?: number;
  max?: number;
}

export interface Measurement {
  label: Coded;
  unit: string | Coded;
  value: number;
  uncertainty: number;
  min: number | null;
  max: number | null;
  verdict: Verdict;
  /** Why it is indicative, or what the value means. */
  note?: Coded;
  /** Stands for the value, where a number says little. */
  text?: Coded;
}

/** By name, in the order of the report. */
export type Measurements = Record<string, Measurement>;

/** How far a value lies outside its limits; negative inside them. */
export function excess(value: number, { min = -Infinity, max = Infinity }: Limits): number {
  return Math.max(min - value, value - max);
}

/** Enough decimals to show an uncertainty to `digits` figures. */
export function decimalsFor(uncertainty: number, digits: number): number {
  return uncertainty > 0 ? clamp(digits - 1 - Math.floor(Math.log10(uncertainty)), 0, 6) : 0;
}

/** Drops the digits that mean nothing. */
export function tidy({ value, uncertainty, doubt }: Figure): Figure {
  const decimals = decimalsFor(uncertainty, 2);
  return {
    value: Number(value.toFixed(decimals)),
    uncertainty: Number(uncertainty.toFixed(decimals)),
    ...(doubt && { doubt }),
  };
}

/** One row of a report. A figure passes or fails only when its whole uncertainty lies on one side of the limit. */
export function judge(
  name: Quantity,
  limits: Limits,
  figure: Figure,
  extra: Partial<Pick<Measurement, "label" | "note" | "text">> = {},
): Measurements {
  const { value, uncertainty, doubt } = tidy(figure);
  const { unit = "", min = null, max = null } = limits;
  const outside = excess(value, limits);
  const unsure = outside > -uncertainty && outside <= uncertainty;
  const reason = doubt ?? (unsure ? doubtOf("nearLimit") : undefined);
  const verdict = reason || (min === null && max === null) ? "indicative" : outside > 0 ? "fail" : "pass";
  const note = extra.note && reason ? coded("measure.notes", { note: extra.note, reason }) : (extra.note ?? reason);
  const label = coded(`quantity.${name}`);
  return { [name]: { label, unit, value, uncertainty, min, max, verdict, ...extra, ...(note && { note }) } };
}

/** The rows of a table of limits, in its order. */
export function judgeEach(
  table: { [Name in Quantity]?: Limits },
  row: (name: Quantity, limits: Limits) => Measurements | undefined,
): Measurements {
  return Object.assign({}, ...Object.entries(table).map(([name, limits]) => row(name as Quantity, limits)));
}
