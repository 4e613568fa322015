// Quantities and times as people read them, in the language being spoken.

import { METRES_PER_DEGREE, METRES_PER_NAUTICAL_MILE } from "../common/position.ts";
import type { Category } from "../signals/event-type.ts";
import type { Moment } from "../tracking/moment.ts";
import type { Origin } from "../tracking/observation.ts";
import { remembering, say, withDecimalMark } from "./say.ts";

// Within this age a time of day can only mean the last one.
const DATE_NEEDED_AFTER_S = 6 * 3600;

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");

export const decimal = (value: number, decimals: number): string => withDecimalMark(value.toFixed(decimals));

/** The parts that are known, in one line. */
export function joined(...parts: (string | null | undefined | false)[]): string {
  return parts.filter(Boolean).join(" · ");
}

export function duration(seconds: number): string {
  if (seconds < 100) return say("format.seconds", { seconds: Math.floor(seconds) });
  if (seconds < 100 * 60) return say("format.minutes", { minutes: Math.floor(seconds / 60) });
  if (seconds >= 48 * 3600) return say("format.days", { days: Math.floor(seconds / 86_400) });
  return say("format.hours", { hours: Math.floor(seconds / 3600), minutes: twoDigits((seconds / 60) % 60) });
}

/** For a phrase that selects on "null", where the age is unknown. */
export const ageWords = (ageS?: number | null): string => (typeof ageS === "number" ? duration(ageS) : "null");

export function stopwatch(seconds: number): string {
  return `${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
}

/** A 24-hour clock in every language, as times are passed by radio. */
export const timeOfDay = (time: string): string => `${time.slice(11, 19)} UTC`;

const dates = remembering<string>();

export function dateWords(time: string): string {
  const date = time.slice(0, 10);
  return dates(date, () => say("format.date", { year: date.slice(0, 4), month: date.slice(5, 7), day: date.slice(8) }));
}

/** A leading date that is written as `dateWords` would, in ISO 8601's order. Any other text is left as it is. */
export function withIsoDate(text: string): string {
  const parts = { year: "(?<year>\\d{4})", month: "(?<month>\\d\\d)", day: "(?<day>\\d\\d)" };
  return text.replace(new RegExp(`^${say("format.date", parts)}`), "$<year>-$<month>-$<day>");
}

export const dateAndTime = (time: string): string => `${dateWords(time)} ${timeOfDay(time)}`;

export const guessedTime = (time: string): string => say("format.guessedTime", { time: dateAndTime(time) });

/** When something happened, as exactly as is known. With `brief`, a recent moment goes without its date. */
export function when({ time, timeGuessed, ageS, uptimeS }: Moment, brief = false): string {
  if (time !== null && timeGuessed) return brief ? say("format.perhaps", { time: timeOfDay(time) }) : guessedTime(time);
  if (time !== null) return brief && ageS !== null && ageS < DATE_NEEDED_AFTER_S ? timeOfDay(time) : dateAndTime(time);
  return uptimeS === null ? say("format.noTime") : say("format.uptime", { time: stopwatch(Math.max(0, uptimeS)) });
}

export function ago({ ageS }: Moment): string | null {
  return ageS === null ? null : say("format.ago", { duration: duration(ageS) });
}

export function megahertz(frequencyHz: number, decimals?: number): string;
export function megahertz(frequencyHz: number | null, decimals?: number): string | null;
export function megahertz(frequencyHz: number | null, decimals = 3): string | null {
  return frequencyHz === null ? null : `${decimal(frequencyHz / 1e6, decimals)} MHz`;
}

// From this many dB-Hz up. Decoding ends near 30, and a homer comes clear of the hiss near 50.
const LOUDNESS = [
  [80, "loudness.veryStrong"],
  [60, "loudness.strong"],
  [45, "loudness.fair"],
  [35, "loudness.weak"],
] as const;

export function loudness(cn0DbHz: number): string {
  return say(LOUDNESS.find(([leastDbHz]) => Math.round(cn0DbHz) >= leastDbHz)?.[1] ?? "loudness.faint");
}

/** `51 dB-Hz, fair` */
export function strength(cn0DbHz: number | null): string | null {
  return cn0DbHz === null ? null : `${cn0DbHz.toFixed(0)} dB-Hz, ${loudness(cn0DbHz)}`;
}

export function megabytes(bytes: number): string {
  return bytes < 1e9
    ? say("format.megabytes", { size: decimal(bytes / 1e6, 0) })
    : say("format.gigabytes", { size: decimal(bytes / 1e9, 1) });
}

/** An ID as it is read aloud: in fives, or an MMSI in threes. */
export const inGroups = (id: string): string =>
  id.replace(/[\dA-F]{9,}$/, (digits) => digits.replace(digits.length === 9 ? /...(?!$)/g : /.{5}(?!$)/g, "$& "));

export const percent = (share: number): string => `${Math.round(100 * share)} %`;

/** `850 m`, `2.3 km` */
export function distance(rangeM: number): string {
  return rangeM < 999.5 ? `${rangeM.toFixed(0)} m` : `${decimal(rangeM / 1000, rangeM < 100_000 ? 1 : 0)} km`;
}

/** To two figures, for what is only estimated. */
export const roughDistance = (rangeM: number): string => distance(Number(rangeM.toPrecision(2)));

/** Null for a range that is given in metres. */
export function nauticalMiles(rangeM: number): string | null {
  return rangeM < 999.5 ? null : `${decimal(rangeM / METRES_PER_NAUTICAL_MILE, rangeM < 100_000 ? 1 : 0)} NM`;
}

/** `±62 m`: how far from an encoded position the encoding alone may put the beacon, north or south. */
export function plusMinus(withinDeg: number): string {
  const metres = withinDeg * METRES_PER_DEGREE;
  return metres < 1000 ? `±${Math.ceil(metres)} m` : `±${decimal(metres / 1000, 1)} km`;
}

/** `46 ha`, `12 km²` */
export function area(areaM2: number): string {
  return areaM2 < 1e6 ? say("format.hectares", { size: areaM2 / 1e4 }) : say("format.squareKm", { size: areaM2 / 1e6 });
}

export const categoryWords = (category: Category): string => say(`category.${category}`);

/** What is real needs no word. */
export const originWords = (origin: Origin): string | null => (origin === "real" ? null : say(`origin.${origin}`));

/** `Drill: Distress` */
export function withOrigin(origin: Origin, words: string): string {
  return origin === "real" ? words : say("origin.prefix", { origin: say(`origin.${origin}`), words });
}
