import { clamp } from "../../common/numbers.ts";

/** One measured quantity. The true value is within `uncertainty` of it 95 % of the time. */
export interface Figure {
  value: number;
  uncertainty: number;
  /** Why it can only be indicative, where that is so. */
  doubt?: string;
}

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

/** What a row of a report is called, and what it should be. A missing limit is no limit. */
export interface Row {
  label: string;
  unit?: string;
  min?: number;
  max?: number;
}

export interface Measurement {
  label: string;
  unit: string;
  value: number;
  uncertainty: number;
  min: number | null;
  max: number | null;
  verdict: Verdict;
  /** Why it is indicative, or what the value means. */
  note?: string;
  /** Stands for the value, where a number says little. */
  text?: string;
}

/** By name, in the order of the report. */
export type Measurements = Record<string, Measurement>;

/** How far a value lies outside its limits; negative inside them. */
export function excess(value: number, { min = -Infinity, max = Infinity }: Row): number {
  return Math.max(min - value, value - max);
}

/** Enough decimals to show an uncertainty to `digits` figures. */
function decimalsFor(uncertainty: number, digits: number): number {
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

/** A figure passes or fails only when its whole uncertainty lies on one side of the limit. */
export function judge(row: Row, figure: Figure, extra: Pick<Measurement, "note" | "text"> = {}): Measurement {
  const { value, uncertainty, doubt } = tidy(figure);
  const { label, unit = "", min = null, max = null } = row;
  const outside = excess(value, row);
  const unsure = outside > -uncertainty && outside <= uncertainty;
  const reason = doubt ?? (unsure ? "The limit lies within the uncertainty." : undefined);
  const verdict = reason || (min === null && max === null) ? "indicative" : outside > 0 ? "fail" : "pass";
  const note = [extra.note, reason].filter(Boolean).join(" ");
  return { label, unit, value, uncertainty, min, max, verdict, ...extra, ...(note && { note }) };
}

function limitText(min: string | undefined, max: string | undefined): string {
  if (min === undefined) return max === undefined ? "" : `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

/** A row in words, the same on the page and in the terminal. */
export function cellsOf(measurement: Measurement): Record<"label" | "value" | "limit" | "verdict" | "note", string> {
  const { label, value, uncertainty, min, max, verdict, note = "", text } = measurement;
  const inMegahertz = measurement.unit === "Hz" && value > 1e7;
  const [scale, unit] = inMegahertz ? [1e6, "MHz"] : [1, measurement.unit];
  const decimals = Math.min(decimalsFor(uncertainty, 1), inMegahertz ? 1 : 3);
  const spread = Math.max(uncertainty, 10 ** -decimals).toFixed(decimals);
  const number = (value / scale).toFixed(decimals + Math.log10(scale));
  const figure = inMegahertz
    ? `${number} MHz ± ${spread} Hz`
    : `${number}${uncertainty > 0 ? ` ± ${spread}` : ""} ${unit}`;
  const [least, most] = [min, max].map((limit) => (limit === null ? undefined : String(limit / scale)));
  const limit = text === undefined ? limitText(least, most) : "";
  return { label, value: text ?? figure.trim(), limit: limit && `${limit} ${unit}`.trim(), verdict, note };
}

export function overallVerdict(measurements: Measurements): string {
  const labels = (verdict: Verdict): string[] =>
    Object.values(measurements)
      .filter((measurement) => measurement.verdict === verdict)
      .map(({ label }) => label);
  const counts = `${labels("pass").length} pass, ${labels("indicative").length} indicative`;
  const failed = labels("fail");
  return failed.length > 0
    ? `Out of limits: ${failed.join("; ")} (${counts}).`
    : `Nothing is out of limits (${counts}).`;
}

export const CRYSTAL_DOUBT = "It rests on the radio's crystal, which may be 100 ppm off.";
