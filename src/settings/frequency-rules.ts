// The rules for frequencies, which are written in megahertz and kept in hertz.

import { coded } from "../common/coded.ts";
import { round } from "../common/numbers.ts";
import { decimal, list, refuse, rule, within } from "./rule.ts";

// As wide as the 406 MHz band, for a training beacon that is named by one frequency.
const SINGLE_BEACON_SPAN_HZ = 150_000;
const WIDEST_RANGE_HZ = 2_000_000;

const hertzOf = (text: string): number | undefined => within(Math.round(1e6 * decimal(text, "MHz")), 100e6, 470e6);
const megahertzOf = (hertz: number): string => String(round(hertz / 1e6, 6));

export const frequency = rule("number", hertzOf, coded("value.frequency"), megahertzOf);

export const downlink = rule(
  "number",
  (text) => within(Math.round(1e6 * decimal(text, "MHz")), 1e9, 3e9),
  coded("value.number", { low: 1000, high: 3000, unit: "MHz" }),
  megahertzOf,
);

// A comma between a whole number and a digit is a decimal comma, as in 121,5. A space may stand before MHz or a dash.
const BETWEEN_FREQUENCIES = /[;\n]|,(?!\d)|(?<=\.\d{1,9}|hz),|(?<=[\dz])\s+(?=\d)/i;

const CHANNEL_KHZ = 25;

/** In a list, 121,243 may be two frequencies. 121,375 is a channel, and so is one. */
function listedHertzOf(text: string): number | undefined {
  const [, whole, part] = /^(\d{3}),(\d{3})\s*(?:MHz)?$/i.exec(text) ?? [];
  if (whole && hertzOf(part) && Number(part) % CHANNEL_KHZ !== 0) refuse(coded("value.twoReadings", { whole, part }));
  return hertzOf(text);
}

export const frequencies = list(
  rule("text", listedHertzOf, coded("value.frequencies"), megahertzOf),
  BETWEEN_FREQUENCIES,
);

function rangeOf(text: string): [number, number] | undefined {
  const ends = text.split(/\s*(?:[-–—]|to)\s*/i);
  const [lowHz, highHz, ...more] = ends.map((end) => (ends.length > 1 ? hertzOf : listedHertzOf)(end) ?? Number.NaN);
  if (more.length > 0 || Number.isNaN(lowHz)) return undefined;
  if (highHz === undefined) return [lowHz - SINGLE_BEACON_SPAN_HZ / 2, lowHz + SINGLE_BEACON_SPAN_HZ / 2];
  return within(highHz - lowHz, 10_000, WIDEST_RANGE_HZ) === undefined ? undefined : [lowHz, highHz];
}

export const ranges = list(
  rule("text", rangeOf, coded("value.ranges"), (range) => range.map(megahertzOf).join("-")),
  BETWEEN_FREQUENCIES,
);
