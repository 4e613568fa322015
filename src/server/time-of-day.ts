import { DAY_MS } from "../common/time.ts";

// A watch may be a little ahead of the case.
const AHEAD_MS = 5 * 60_000;
const FORM = /^(\d\d?) ?[:h.]? ?([0-5]\d)(?::([0-5]\d))? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT|TU)?$/i;

/** Milliseconds since midnight, from `05:10`, `0510Z`, `5h10` or `5:10 pm`. Null for anything else. */
export function timeOfDayMs(text: string): number | null {
  const [, hour, minute, second = 0, half] = FORM.exec(text.trim()) ?? [];
  if (hour === undefined || Number(hour) > (half ? 12 : 23)) return null;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return 1000 * (3600 * hours + 60 * Number(minute) + Number(second));
}

/** When it was last that time of day, in UTC. */
export function lastOccurrence(ofDayMs: number, nowUtcMs: number): number {
  return ofDayMs + DAY_MS * Math.floor((nowUtcMs + AHEAD_MS - ofDayMs) / DAY_MS);
}

/** Whether that time of day had already come once since `sinceUtcMs`. */
export const cameBefore = (utcMs: number, sinceUtcMs: number): boolean => utcMs - DAY_MS >= sinceUtcMs;
