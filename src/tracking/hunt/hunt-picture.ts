import type { Coded } from "../../common/coded.ts";
import type { Candidate, Estimate } from "../locate/estimate.ts";
import { type Moment, momentOf, type Now } from "../moment.ts";
import type { Origin } from "../observation.ts";
import type { Hunt } from "./hunts.ts";

export type EstimatePicture = { source: "bearings" } & Candidate & Omit<Estimate, "candidates" | "region">;

export interface HuntPicture {
  target: string;
  /** It, and those that are joined to it. */
  targets: string[];
  origin: Origin;
  /** How many count, and when the oldest of them was taken. */
  bearings: number;
  oldest: Moment | null;
  estimate: EstimatePicture | null;
  /** Why there is none. */
  reason: Coded | null;
}

export function estimateOf({ located }: Hunt): EstimatePicture | null {
  if ("reason" in located) return null;
  const { candidates, areaM2, reachM, evenOddsM } = located;
  return { source: "bearings", ...candidates[0], areaM2, reachM, evenOddsM };
}

export function huntPicture(hunt: Hunt, now: Now): HuntPicture {
  const { target, targets, origin, counted, located } = hunt;
  return {
    target,
    targets,
    origin,
    bearings: counted.length,
    oldest: counted.length > 0 ? momentOf(counted[0], now) : null,
    estimate: estimateOf(hunt),
    reason: "reason" in located ? located.reason : null,
  };
}
