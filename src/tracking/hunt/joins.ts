import type { EventOf } from "../events.ts";
import { type Origin, originOf } from "../observation.ts";
import { compareText, inOrder, ordered } from "../order.ts";
import { frequencyOfTarget } from "./events.ts";

/** Targets that are taken to be in one place, such as a beacon and its homer. An ID comes before a frequency. */
export interface Joined {
  origin: Origin;
  targets: string[];
}

const isFrequency = (target: string): number => Number(frequencyOfTarget(target) !== null);

/** The latest word on each pair stands, whichever station gave it. */
export function joinedBy(events: readonly EventOf<"join">[]): Joined[] {
  const pairs = new Map<string, EventOf<"join">>();
  for (const event of inOrder(events, ordered))
    pairs.set(`${originOf(event)} ${[event.target, event.other].sort()}`, event);
  let groups: Joined[] = [];
  for (const event of pairs.values().filter(({ joined }) => joined)) {
    const [origin, pair] = [originOf(event), [event.target, event.other]];
    const met = groups.filter((each) => each.origin === origin && pair.some((id) => each.targets.includes(id)));
    const targets = [...new Set([...pair, ...met.flatMap((each) => each.targets)])];
    targets.sort((a, b) => isFrequency(a) - isFrequency(b) || compareText(a, b));
    groups = [...groups.filter((each) => !met.includes(each)), { origin, targets }];
  }
  return groups;
}

/** A target, with all that are joined to it. */
export function withJoined(joins: readonly Joined[], origin: Origin, target: string): string[] {
  return joins.find((each) => each.origin === origin && each.targets.includes(target))?.targets ?? [target];
}
