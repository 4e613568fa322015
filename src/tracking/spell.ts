import type { Observation } from "./observation.ts";
import { byOrder } from "./order.ts";

/** A silence this long ends an activation. Terrain, waves and a shared tuner make fades of minutes. */
export const ENDING_SILENCE_S = 2 * 3600;
// Enough to learn a beacon's rhythm and to confirm its messages.
const RECENT_OBSERVATIONS = 8;

/** Messages of one category, heard in one boot of one station with no ending silence. Its size does not grow with them. */
export interface Spell {
  first: Observation;
  last: Observation;
  count: number;
  /** Oldest first: the last few, and the latest with each kind of position, link or clarity. */
  kept: Observation[];
}

/** A distress and its cancellation are one story. Each other category, and each origin, has its own. */
export function storyOf({ origin, category }: Observation): string {
  return `${origin} ${category === "cancellation" ? "distress" : category}`;
}

/** Within one lane, `order.atS` alone says what came first and how long before. */
export function laneOf(observation: Observation): string {
  return `${storyOf(observation)} ${observation.order.boot} ${observation.order.timeline}`;
}

/** A point in a lane. Unlike an event's name, it can still be placed once the spell has let go of the event. */
export type Mark = [lane: string, atS: number];

export function markOf(observation: Observation): Mark {
  return [laneOf(observation), observation.order.atS];
}

export function holds({ first, last }: Spell, [lane, atS]: Mark): boolean {
  return first.order.atS <= atS && atS <= last.order.atS && lane === laneOf(first);
}

function saysTheSameKind(a: Observation, b: Observation): boolean {
  const isSameFix = a.fix?.withinDeg === b.fix?.withinDeg && a.fixAgeUntold === b.fixAgeUntold;
  return isSameFix && !a.partner === !b.partner && !a.unclear === !b.unclear;
}

/** Of `count` observations, among which these are all that matter. */
export function spellOf(observations: Observation[], count = observations.length): Spell {
  const all = observations.sort(byOrder).filter((each, index) => each !== observations[index - 1]);
  const recentFrom = all.length - (all[0].station === null ? RECENT_OBSERVATIONS : 1);
  const kept = all.filter(
    (each, index) => index >= recentFrom || all.findLast((later) => saysTheSameKind(each, later)) === each,
  );
  return { first: all[0], last: all[all.length - 1], count, kept };
}

function continues(earlier: Observation, later: Observation): boolean {
  return earlier.category === later.category && later.order.atS - earlier.order.atS < ENDING_SILENCE_S;
}

/**
 * Puts an observation in its place among a lane's spells. False, with nothing changed, if it cuts one in two, as a
 * cancellation that arrives late may: the lane must then be made again from all its observations, in order.
 */
export function insert(lane: Spell[], observation: Observation): boolean {
  const at = lane.findLastIndex(({ first }) => byOrder(first, observation) <= 0) + 1;
  const [before, after]: (Spell | undefined)[] = [lane[at - 1], lane[at]];
  const isInside = before && byOrder(observation, before.last) < 0;
  if (isInside && before.last.category !== observation.category) return false;
  const joinsBefore = before && continues(before.last, observation);
  const joinsAfter = after && !isInside && continues(observation, after.first);
  const joined = lane.slice(joinsBefore ? at - 1 : at, joinsAfter ? at + 1 : at);
  const observations = [...joined.flatMap(({ first, kept }) => [first, ...kept]), observation];
  const count = joined.reduce((sum, spell) => sum + spell.count, 1);
  lane.splice(joinsBefore ? at - 1 : at, joined.length, spellOf(observations, count));
  return true;
}
