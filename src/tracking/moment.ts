import type { Stamp } from "./events.ts";

export interface Now {
  boot: number;
  monotonicS: number;
  utcMs: number | null;
}

/** When something happened, in whichever ways that is known. */
export interface Moment {
  time: string | null;
  /** Then it has no age either. */
  timeGuessed?: true;
  /** Null for an earlier boot or another station, until both clocks have UTC and roughly agree. */
  ageS: number | null;
  /** Seconds after power-on; null for an earlier boot or another station. */
  uptimeS: number | null;
}

// A date further ahead than this comes from a wrong clock, and must not read as "just now".
const AHEAD_S = 30;

export function isoTime(utcMs: number | null): string | null {
  return utcMs === null ? null : new Date(utcMs).toISOString();
}

/** The moment of an event, or `shiftS` after it. Within a boot, ages rest on monotonic time and survive clock jumps. */
export function momentOf(
  event: Pick<Stamp, "time" | "timeGuessed" | "boot" | "monotonicS" | "station">,
  now: Now,
  shiftS = 0,
): Moment {
  const utcMs = event.time === null ? null : Date.parse(event.time) + 1000 * shiftS;
  const time = isoTime(utcMs);
  if (event.timeGuessed) return { time, timeGuessed: true, ageS: null, uptimeS: null };
  if (event.boot === now.boot && event.station === undefined) {
    const uptimeS = event.monotonicS + shiftS;
    return { time, ageS: Math.max(0, now.monotonicS - uptimeS), uptimeS };
  }
  const ageS = utcMs === null || now.utcMs === null ? null : (now.utcMs - utcMs) / 1000;
  return { time, ageS: ageS === null || ageS < -AHEAD_S ? null : Math.max(0, ageS), uptimeS: null };
}
