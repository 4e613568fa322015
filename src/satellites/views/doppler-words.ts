import { decimalDegrees, roughDistance, threeDigits } from "../../common/format-position.ts";
import { METRES_PER_DEGREE } from "../../common/position.ts";
import { counted } from "../../common/text.ts";
import type { Spot } from "../../tracking/locate/ellipse.ts";
import type { PassSolution } from "../doppler/locate.ts";
import type { DopplerCandidate, Resolution } from "../doppler/resolve.ts";

/** Rescue centres call the likelier candidate A. */
export const letterOf = (rank: number): string => String.fromCharCode(65 + rank);

/** The step to which a candidate is worth giving. */
export const stepDegOf = ({ ellipse }: Spot): number => ellipse.minorM / 5 / METRES_PER_DEGREE;

/** Never all or nothing, since a beacon's own drift can favour the wrong side. */
export function oddsWords({ probability }: DopplerCandidate): string {
  const percent = Math.round(100 * probability);
  return percent > 99 ? "over 99 %" : percent < 1 ? "under 1 %" : `${percent} %`;
}

export function ellipseWords({ ellipse: { majorM, minorM, bearingDeg } }: Spot): string {
  return `95 % within ±${roughDistance(majorM)} along ${threeDigits(bearingDeg)}°T and ±${roughDistance(minorM)} across`;
}

/** `A 50.816, -1.198 (97 %)` */
export function candidateWords(candidate: DopplerCandidate, rank: number, { length }: readonly unknown[]): string {
  const place = decimalDegrees(candidate, stepDegOf(candidate));
  return length > 1 ? `${letterOf(rank)} ${place} (${oddsWords(candidate)})` : place;
}

export function sideWords({ side, candidates: { length } }: Resolution): string {
  if (side === "resolved") return "confirmed position";
  if (side === "conflict") return "positions in CONFLICT";
  return length === 1 ? "unconfirmed position" : `${length === 2 ? "two" : length} possible positions`;
}

export function passWords({ satellite, tca, ctaDeg, points, quality, rmsHz }: PassSolution): string {
  const closest = `closest at ${tca.slice(0, 19).replace("T", " ")} UTC, ${Math.abs(ctaDeg).toFixed(1)}° aside`;
  return `${satellite}, ${quality}, ${closest}, ${counted(points, "point")} within ${rmsHz.toFixed(1)} Hz`;
}
