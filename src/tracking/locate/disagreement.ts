import { rangeAndBearing, turnDeg } from "../../common/position.ts";
import { type Bearing, locateByBearings } from "./bearings.ts";
import type { Estimate, Located } from "./estimate.ts";
import { RADIANS_PER_DEGREE } from "./plane.ts";

// A sound bearing misses by this much about once in 50.
const SIGMAS = 2.3;
// Among more, one bearing hardly moves the estimate, so that need not be made again without it.
const FEW = 6;

/** How far it misses the likeliest place, in degrees and in sigmas that allow for the estimate's own doubt. */
function missOf({ from, bearingDeg, sigmaDeg }: Bearing, { candidates, evenOddsM }: Estimate) {
  const way = rangeAndBearing(from, candidates[0]);
  const degrees = Math.abs(turnDeg(way.bearingDeg, bearingDeg));
  const doubtDeg = (0.85 * evenOddsM) / way.rangeM / RADIANS_PER_DEGREE;
  return { degrees, sigmas: degrees / Math.hypot(sigmaDeg, doubtDeg) };
}

/** The bearings that miss a place on which the rest agree, and by how many degrees. `located` is from them all. */
export function disagreeing<Each extends Bearing>(bearings: readonly Each[], located: Located): Map<Each, number> {
  if (bearings.length < 3) return new Map();
  const suspects = bearings.flatMap((bearing): [Each, number][] => {
    const rest = bearings.filter((other) => other !== bearing);
    const estimate = bearings.length > FEW ? located : locateByBearings(rest);
    if ("reason" in estimate) return [];
    const { degrees, sigmas } = missOf(bearing, estimate);
    if (!(sigmas > SIGMAS)) return [];
    const agreeing = rest.filter((other) => missOf(other, estimate).sigmas <= SIGMAS).length;
    return agreeing >= Math.max(2, 0.7 * rest.length) ? [[bearing, Math.round(degrees)]] : [];
  });
  // Any two bearings that cross agree, so among three nobody can say which of several is at fault.
  return new Map(
    suspects.length > bearings.length / 2 || (bearings.length === 3 && suspects.length > 1) ? [] : suspects,
  );
}
