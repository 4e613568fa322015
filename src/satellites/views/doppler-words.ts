import { decimalDegrees, threeDigits } from "../../common/format-position.ts";
import { METRES_PER_DEGREE } from "../../common/position.ts";
import type { Spot } from "../../tracking/locate/ellipse.ts";
import { dateAndTime, decimal, roughDistance } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { DopplerCandidate, Resolution } from "../doppler/resolve.ts";
import type { PassSolution } from "../sightings/events.ts";

/** Rescue centres call the likelier candidate A. */
export const letterOf = (rank: number): string => String.fromCharCode(65 + rank);

/** The step to which a candidate is worth giving. */
export const stepDegOf = ({ ellipse }: Spot): number => ellipse.minorM / 5 / METRES_PER_DEGREE;

/** Never all or nothing, since a beacon's own drift can favour the wrong side. */
export function oddsWords({ probability }: DopplerCandidate): string {
  return say("doppler.odds", { percent: Math.round(100 * probability) });
}

/** The values by which a phrase tells a candidate from the others. */
export function whichOf(candidate: DopplerCandidate, rank: number, { length }: readonly unknown[]) {
  return { count: length, letter: letterOf(rank), odds: oddsWords(candidate) };
}

export function ellipseWords({ ellipse: { majorM, minorM, bearingDeg } }: Spot): string {
  return say("doppler.ellipse", {
    major: roughDistance(majorM),
    bearing: threeDigits(bearingDeg),
    minor: roughDistance(minorM),
  });
}

/** `A 50.816, -1.198 (97 %)` */
export function candidateWords(candidate: DopplerCandidate, rank: number, { length }: readonly unknown[]): string {
  const place = decimalDegrees(candidate, stepDegOf(candidate));
  return length > 1 ? `${letterOf(rank)} ${place} (${oddsWords(candidate)})` : place;
}

export function sideWords({ side, candidates: { length } }: Resolution): string {
  return say("doppler.side", { side, count: length });
}

export function passWords({ satellite, tca, ctaDeg, points, quality, rmsHz }: PassSolution): string {
  const figures = { time: dateAndTime(tca), aside: decimal(Math.abs(ctaDeg), 1), rms: decimal(rmsHz, 1) };
  return say("doppler.pass", { satellite, quality: say(`doppler.quality.${quality}`), points, ...figures });
}

/** In sentences. */
export const passWarnings = ({ warnings }: PassSolution): string[] => warnings.map((each) => say(each));
