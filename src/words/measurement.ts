// A check's rows in words, the same on the page and in the terminal.
import { decimalsFor, type Measurement, type Measurements } from "../signals/measure/measurement.ts";
import { decimal } from "./format.ts";
import { language, say } from "./say.ts";

/** With no more decimals than it needs. */
const brief = (value: number, maximumFractionDigits: number): string =>
  value.toLocaleString(language().tag, { maximumFractionDigits, useGrouping: false });

export const channelText = (frequencyHz: number): string => `${brief(frequencyHz / 1e6, 4)} MHz`;

function limitText(min: string | null, max: string | null): string {
  if (min === null) return max === null ? "" : say("measure.atMost", { max });
  return max === null ? say("measure.atLeast", { min }) : say("measure.between", { min, max });
}

export function cellsOf(measurement: Measurement): Record<"label" | "value" | "limit" | "verdict" | "note", string> {
  const { label, value, uncertainty, min, max, verdict, note, text, unit: own } = measurement;
  const inMegahertz = own === "Hz" && value > 1e7;
  const [scale, unit] = inMegahertz ? [1e6, "MHz"] : [1, typeof own === "string" ? own : say(own)];
  const decimals = Math.min(decimalsFor(uncertainty, 1), inMegahertz ? 1 : 3);
  const spread = decimal(Math.max(uncertainty, 10 ** -decimals), decimals);
  const number = decimal(value / scale, decimals + Math.log10(scale));
  const figure = inMegahertz
    ? `${number} MHz ± ${spread} Hz`
    : `${number}${uncertainty > 0 ? ` ± ${spread}` : ""} ${unit}`;
  const [least, most] = [min, max].map((limit) => (limit === null ? null : brief(limit / scale, 6)));
  const limit = text ? "" : limitText(least, most);
  return {
    label: say(label),
    value: text ? say(text) : figure.trim(),
    limit: limit && `${limit} ${unit}`.trim(),
    verdict: say("measure.verdict", { verdict }),
    note: note ? say(note) : "",
  };
}

export function overallVerdict(measurements: Measurements): string {
  const { pass = [], indicative = [], fail } = Object.groupBy(Object.values(measurements), ({ verdict }) => verdict);
  const counts = { pass: pass.length, indicative: indicative.length };
  const failed = fail?.map(({ label }) => say(label)).join("; ");
  return failed ? say("measure.someOut", { failed, ...counts }) : say("measure.noneOut", counts);
}
