// Settles the side. The true place repeats from pass to pass and agrees with what the beacon sends; the mirror does neither.
import { round } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import type { Spot, Spread } from "../../tracking/locate/ellipse.ts";
import {
  applied,
  determinant,
  ellipseOf,
  inverse,
  LEAST_PROBABILITY,
  sigmasSquared,
  spreadOf,
  summed,
} from "../../tracking/locate/ellipse.ts";
import type { Candidate } from "../../tracking/locate/estimate.ts";
import { Plane } from "../../tracking/locate/plane.ts";

export interface DopplerCandidate extends Candidate, Spot {}

export interface Resolution {
  /** `resolved`: two sources or more agree on one place. `conflict`: one of them agrees with no place of the others. */
  side: "ambiguous" | "resolved" | "conflict";
  /** Likeliest first. */
  candidates: DopplerCandidate[];
}

/** A candidate of one pass, as it stands at the time of the latest. */
interface Member extends DopplerCandidate {
  spread: Spread;
}

/** A place, with at most one member from each pass. */
interface Match {
  members: Member[];
  place: DopplerCandidate;
  isEncoded: boolean;
  logWeight: number;
}

// Places match within this, or within the 99 % ellipse of their difference.
const MATCH = { withinM: 20_000, sigmasSquared: 9.2 };
// A raft drifts between passes, so an earlier one says less of where it is now.
const DRIFT_M_PER_S = 0.3;

const circle = (sigmaM: number): Spread => [sigmaM ** 2, 0, sigmaM ** 2];

/** The logarithm of how well two places agree; null if they do not. */
function agreement(one: Member, other: Position & { spread: Spread }, slackM = 0): number | null {
  const [offset, spread] = [new Plane(one).pointOf(other), summed(one.spread, other.spread)];
  const squared = sigmasSquared(spread, offset);
  if (squared > MATCH.sigmasSquared && Math.hypot(offset.x, offset.y) > MATCH.withinM + slackM) return null;
  return -(squared + Math.log(determinant(spread))) / 2;
}

/** Each weighs as the inverse of its covariance. */
function merged(members: Member[]): Member {
  const plane = new Plane(members.reduce((a, b) => (b.ellipse.majorM < a.ellipse.majorM ? b : a)));
  const weights = members.map(({ spread }) => inverse(spread));
  const pull = members
    .map((member, index) => applied(weights[index], plane.pointOf(member)))
    .reduce((a, b) => ({ x: a.x + b.x, y: a.y + b.y }));
  const spread = inverse(weights.reduce(summed));
  const { lat, lon } = plane.positionOf(applied(spread, pull));
  return { lat: round(lat, 6), lon: round(lon, 6), probability: 1, ellipse: ellipseOf(spread), spread };
}

function matchFrom(seed: Member, passes: Member[][], encoded: (Position & { radiusM: number }) | null): Match {
  const members = [seed];
  let logWeight = 0;
  for (const pass of passes.filter((each) => !each.includes(seed))) {
    const soFar = merged(members);
    const [best] = pass
      .flatMap((member) => [agreement(soFar, member) ?? []].flat().map((log) => ({ member, log })))
      .sort((a, b) => b.log - a.log);
    if (best) members.push(best.member);
    logWeight += best?.log ?? 0;
  }
  const whole = merged(members);
  const log = encoded && agreement(whole, { ...encoded, spread: circle(encoded.radiusM / 2) }, encoded.radiusM);
  for (const { probability } of members) logWeight += Math.log(Math.max(LEAST_PROBABILITY, probability));
  const { spread: _, ...place } = whole;
  return { members, place, isEncoded: log !== null, logWeight: logWeight + (log ?? 0) };
}

const supportOf = ({ members, isEncoded }: Match): number => members.length + Number(isEncoded);

function byWeight(weighed: [DopplerCandidate, number][]): DopplerCandidate[] {
  const total = weighed.reduce((sum, [, weight]) => sum + weight, 0);
  return weighed
    .sort(([, a], [, b]) => b - a)
    .map(([{ lat, lon, ellipse }, weight]) => ({ lat, lon, probability: round(weight / total, 3), ellipse }));
}

/** Each pass is given once, since the same one again confirms nothing. `encoded` is a position that the beacon sent. */
export function resolveSide(
  solutions: readonly { tca: string; candidates: DopplerCandidate[] }[],
  encoded: (Position & { radiusM: number }) | null = null,
): Resolution {
  if (solutions.length === 1 && !encoded) return { side: "ambiguous", candidates: solutions[0].candidates };
  const latestMs = Math.max(...solutions.map(({ tca }) => Date.parse(tca)));
  const passes = solutions
    .map(({ tca, candidates }) => {
      const drift = circle((DRIFT_M_PER_S * (latestMs - Date.parse(tca))) / 1000);
      return candidates.map((each) => ({ ...each, spread: summed(spreadOf(each.ellipse), drift) }));
    })
    .sort(([a], [b]) => determinant(a.spread) - determinant(b.spread));
  const matches = passes
    .flat()
    .map((seed) => matchFrom(seed, passes, encoded))
    .sort((a, b) => supportOf(b) - supportOf(a) || b.logWeight - a.logWeight);
  const [first] = matches;
  // Two matches are one place if they share their sharpest member.
  const sharpest = ({ members }: Match): Member | undefined => passes.flat().find((each) => members.includes(each));
  const isSame = (a: Match, b: Match): boolean => sharpest(a) === sharpest(b);
  const best = matches
    .filter((match) => supportOf(match) === supportOf(first))
    .filter((match, rank, all) => !all.slice(0, rank).some((better) => isSame(better, match)));
  if (supportOf(first) === passes.length + Number(encoded !== null)) {
    const candidates = byWeight(best.map(({ place, logWeight }) => [place, Math.exp(logWeight - first.logWeight)]));
    return { side: best.length === 1 ? "resolved" : "ambiguous", candidates };
  }
  // Nothing is thrown away: each pass has an equal say, and those that agree speak together.
  const agreed = supportOf(first) > 1 ? best : [];
  const others = passes.filter((pass) => !agreed.some(({ members }) => members.some((each) => pass.includes(each))));
  const candidates = byWeight([
    ...agreed.map((match): [DopplerCandidate, number] => [match.place, supportOf(match) / agreed.length]),
    ...others.flat().map((member): [DopplerCandidate, number] => [member, member.probability]),
  ]);
  return { side: "conflict", candidates };
}
