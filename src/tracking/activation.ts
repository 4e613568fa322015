import { type Fix, refines } from "../common/position.ts";
import type { Category } from "../signals/event-type.ts";
import type { Observation, Origin } from "./observation.ts";
import { byOrder, inOrder, newestOf, type Ordered } from "./order.ts";
import { ENDING_SILENCE_S, holds, type Mark, type Spell, storyOf } from "./spell.ts";

export type Located = Observation & { fix: Fix };

/** One spell of a beacon being on, as all the stations heard it. */
export interface Activation {
  /** `cancellation` for a distress that has been cancelled. */
  category: Category;
  origin: Origin;
  first: Observation;
  latest: Observation;
  /** The observation whose position is shown. */
  located: Located | null;
  /** The one whose message is shown: the latest, unless that was unclear and an earlier one was not. */
  clearest: Observation;
  /** Each station that heard it has since heard a later one of the same story. */
  superseded: boolean;
  spells: Spell[];
}

/** What one timeline has of an activation. */
interface Part {
  first: Observation;
  last: Observation;
  spells: Spell[];
  superseded: boolean;
}

// A cancellation is sent for 100 s, so stations that heard the same one agree within this.
const SAME_CANCELLATION_S = 180;

const isCancelled = ({ last }: Part): boolean => last.category === "cancellation";
/** NaN with no date, so that every comparison fails. */
const utcS = ({ event }: Ordered): number => Date.parse(event.time ?? "") / 1000;

export function secondsBetween(earlier: Ordered, later: Ordered): number {
  return earlier.order.boot === later.order.boot ? later.order.atS - earlier.order.atS : utcS(later) - utcS(earlier);
}

/** Across a power cut of unknown length, a new activation begins: in doubt, alarm. */
function partsOf(timeline: Spell[]): Part[] {
  const parts: Part[] = [];
  for (const spell of timeline.sort((a, b) => byOrder(a.last, b.last))) {
    const part = parts.at(-1);
    const silenceS = part ? secondsBetween(part.last, spell.first) : Number.NaN;
    const cancels = spell.last.category === "cancellation";
    if (part && silenceS >= 0 && silenceS < ENDING_SILENCE_S && (cancels || !isCancelled(part))) {
      part.spells.push(spell);
      part.last = spell.last;
    } else parts.push({ first: spell.first, last: spell.last, spells: [spell], superseded: false });
  }
  const newest = parts[parts.length - 1];
  for (const part of parts.slice(0, -1)) {
    // A cancellation that is logged later and dated earlier may be from an old recording.
    part.superseded = isCancelled(part) || !isCancelled(newest) || !(secondsBetween(part.last, newest.last) < 0);
  }
  return parts;
}

/** Only UTC can say that two stations heard the same activation, and near a cancellation it is not good enough. */
function areOne(a: Part, b: Part, everCancelled: boolean): boolean {
  if (a.last.order.timeline === b.last.order.timeline) return false;
  if (everCancelled) {
    const bothEnded = [a, b].every((part) => isCancelled(part) && !part.superseded);
    return bothEnded && Math.abs(utcS(a.last) - utcS(b.last)) < SAME_CANCELLATION_S;
  }
  return utcS(a.first) - utcS(b.last) < ENDING_SILENCE_S && utcS(b.first) - utcS(a.last) < ENDING_SILENCE_S;
}

function joined(parts: Part[]): Part[][] {
  const { timeline } = parts[0].last.order;
  if (parts.every(({ last }) => last.order.timeline === timeline)) return parts.map((part) => [part]);
  const everCancelled = parts.some(isCancelled);
  let groups: Part[][] = [];
  for (const part of parts) {
    const touching = groups.filter((group) => group.some((other) => areOne(part, other, everCancelled)));
    groups = [...groups.filter((group) => !touching.includes(group)), [...touching.flat(), part]];
  }
  return groups;
}

function locate(observations: Observation[]): Located | null {
  const located = observations.filter((each): each is Located => each.fix !== null);
  const newest = newestOf(located);
  if (!newest || located.length === 1) return newest ?? null;
  // A coarse position adds nothing to the last finer one if that is within its reach. That stays, with its own age.
  const finer = newestOf(located.filter(({ fix }) => fix.withinDeg < newest.fix.withinDeg));
  if (finer && refines(finer.fix, newest.fix)) return finer;
  // Nor does a repeat that leaves out the age make an old position fresh.
  const aged = newestOf(located.filter(({ fixAgeUntold }) => newest.fixAgeUntold && !fixAgeUntold));
  return aged?.fix.staleness && aged.fix.lat === newest.fix.lat && aged.fix.lon === newest.fix.lon ? aged : newest;
}

/** A cancellation that another station heard may have fallen between any two of a part's distress messages. */
function surelyOf({ spells, last }: Part, story: Part[]): Observation[] {
  const kept = spells.flatMap((spell) => spell.kept);
  const mayBeTwo = story.some((other) => isCancelled(other) && other.last.order.timeline !== last.order.timeline);
  const lastDistress = kept.findLastIndex(({ category }) => category === "distress");
  return mayBeTwo ? kept.slice(Math.max(0, lastDistress)) : kept;
}

function activationOf(parts: Part[], story: Part[]): Activation {
  const latest = newestOf(parts.map(({ last }) => last)) as Observation;
  const kept = parts.flatMap((part) => surelyOf(part, story));
  return {
    category: latest.category,
    origin: latest.origin,
    first: inOrder(parts, ({ first }) => first)[0].first,
    latest,
    located: locate(kept),
    clearest: (latest.unclear && newestOf(kept.filter(({ unclear }) => !unclear))) || latest,
    superseded: parts.every(({ superseded }) => superseded),
    spells: parts.flatMap(({ spells }) => spells),
  };
}

/** A beacon's activations, oldest first. */
export function activationsOf(spells: Spell[]): Activation[] {
  // Most beacons of a crowd have one, and grouping it would make several times their size in garbage.
  if (spells.length === 1) {
    const parts = partsOf(spells);
    return [activationOf(parts, parts)];
  }
  const activations = [...Map.groupBy(spells, ({ first }) => storyOf(first)).values()].flatMap((story) => {
    const parts = [...Map.groupBy(story, ({ first }) => first.order.timeline).values()].flatMap(partsOf);
    return joined(parts).map((group) => activationOf(group, parts));
  });
  return inOrder(activations, ({ latest }) => latest);
}

/** The one that stands for the beacon: what is real before what is not, then a distress, then the newest. */
export function foremost(activations: Activation[]): Activation {
  const current = activations.filter(({ superseded }) => !superseded);
  const real = current.filter(({ origin }) => origin === "real");
  const candidates = real.length > 0 ? real : current;
  return candidates.findLast(({ category }) => category === "distress") ?? candidates[candidates.length - 1];
}

export function includes({ spells }: Activation, mark: Mark): boolean {
  return spells.some((spell) => holds(spell, mark));
}

/** Its messages that this case heard, and that each other station did. */
export function countsOf({ spells }: Activation): { own: number; others: Map<string, number> } {
  const counts = { own: 0, others: new Map<string, number>() };
  for (const { first, count } of spells) {
    if (first.station === null) counts.own += count;
    else counts.others.set(first.station, (counts.others.get(first.station) ?? 0) + count);
  }
  return counts;
}
