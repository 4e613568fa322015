import { attempt } from "./errors.ts";

export const DAY_S = 86_400;
export const DAY_MS = 1000 * DAY_S;

// Temporal has no room for a fraction's tenth digit.
const ISO_TIME =
  /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(?:(?<=\d{9})\d+)? ?(?:(Z|[+-]\d\d(?::?\d\d)?)|(UTC))?$/i;

/** A date and time in ISO 8601. Null if there is no such time, or if it names no zone and none is to be assumed. */
export function isoUtcMs(text: string, assumedZone = ""): number | null {
  const [, clock, zone, utc] = ISO_TIME.exec(text.trim()) ?? [];
  const zoned = clock + (utc ? "Z" : (zone ?? assumedZone));
  return attempt(() => Temporal.Instant.from(zoned).round("millisecond").epochMilliseconds);
}

/** An ISO 8601 time, so many seconds later. */
export const shifted = (time: string, byS: number): string => new Date(Date.parse(time) + 1000 * byS).toISOString();
