import { magvar } from "magvar";
import { clamp } from "./numbers.ts";
import type { Position } from "./position.ts";
import { DAY_MS } from "./time.ts";

// The years of WMM2025. Declination moves about 0.1° a year, so their middle does for a clock that is not set.
const YEARS = { first: 2025, last: 2029.99, middle: 2027.5 };
const MS_PER_YEAR = 365.25 * DAY_MS;

/** East is positive: add it to a magnetic bearing. */
export function declinationDeg({ lat, lon }: Position, utcMs: number | null): number {
  const year = utcMs === null ? YEARS.middle : clamp(1970 + utcMs / MS_PER_YEAR, YEARS.first, YEARS.last);
  return magvar(lat, lon, 0, year);
}
