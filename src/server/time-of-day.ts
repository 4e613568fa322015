import { DAY_MS } from "../common/time.ts";

const FORM = /^(\d\d?) ?[:h.]? ?([0-5]\d)(?::([0-5]\d))? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT|TU)?$/i;

/** Milliseconds since midnight, from `05:10`, `0510Z`, `5h10` or `5:10 pm`. Null for anything else. */
export function timeOfDayMs(text: string): number | null {
  const [, hour, minute, second = 0, half] = FORM.exec(text.trim()) ?? [];
  if (hour === undefined || Number(hour) > (half ? 12 : 23)) return null;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return 1000 * (3600 * hours + 60 * Number(minute) + Number(second));
}

/** That time of day today, in UTC, unless yesterday's is nearer. It may be still to come. */
export function likeliestOccurrence(ofDayMs: number, nowUtcMs: number): number {
  const todayUtcMs = ofDayMs + DAY_MS * Math.floor(nowUtcMs / DAY_MS);
  return todayUtcMs - nowUtcMs > DAY_MS / 2 ? todayUtcMs - DAY_MS : todayUtcMs;
}

/** Whether that time of day had already come once since `sinceUtcMs`. */
export const cameBefore = (utcMs: number, sinceUtcMs: number): boolean => utcMs - DAY_MS >= sinceUtcMs;
