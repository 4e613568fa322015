import type { Category } from "../signals/event-type.ts";
import { type Activation, activationsOf, foremost } from "./activation.ts";
import type { Observation } from "./observation.ts";
import { byOrder, compareText, inOrder, newestOf, type Ordered } from "./order.ts";
import { type Spell, storyOf } from "./spell.ts";

/** All that is known of one beacon. */
export interface Beacon {
  id: string;
  /** Oldest first. */
  activations: Activation[];
  /** The activation that screens and alerts give. */
  shown: Activation;
  /** Messages of any kind that this station heard. */
  count: number;
  /** This station's latest observations in the story that is shown, oldest first. */
  recent: Observation[];
  /** Each other station's latest in that story, by name. */
  others: Observation[];
  /** While a distress is shown: a cancellation that some station heard, and that may have been of this distress. */
  doubtfulCancellation: Observation | null;
  /** The alias of another transmitter in the same unit. */
  partner: string | null;
}

function latestOfOthers(spells: Spell[]): Observation[] {
  const relayed = spells.map(({ last }) => last).filter(({ station }) => station !== null);
  return [...Map.groupBy(relayed, ({ station }) => station).values()]
    .flatMap((heard) => newestOf(heard) ?? [])
    .sort((a, b) => compareText(a.station ?? "", b.station ?? ""));
}

export function beaconOf(id: string, spells: Spell[]): Beacon {
  const activations = activationsOf(spells);
  const shown = foremost(activations);
  const kept = spells.flatMap((spell) => spell.kept);
  const story = storyOf(shown.latest);
  const told = spells.filter(({ last }) => storyOf(last) === story);
  const own = told.filter(({ last }) => last.station === null).sort((a, b) => byOrder(a.last, b.last));
  const cancelled = activations.findLast(
    ({ category, origin, superseded }) => category === "cancellation" && origin === shown.origin && !superseded,
  );
  return {
    id,
    activations,
    shown,
    count: spells.reduce((sum, { first, count }) => sum + (first.station === null ? count : 0), 0),
    recent: own.at(-1)?.kept ?? [],
    others: own.length < told.length ? latestOfOthers(told) : [],
    doubtfulCancellation: (shown.category === "distress" && cancelled?.latest) || null,
    partner: newestOf(kept.filter(({ partner }) => partner))?.partner ?? shown.latest.likelyPartner ?? null,
  };
}

export const URGENCY: Category[] = ["distress", "cancellation", "test", "self-test", "system"];

interface Ranked {
  shown: Pick<Activation, "category" | "origin"> & { latest: Ordered };
}

/** Lower is more urgent. */
export function urgency({ shown: { category, origin } }: Ranked): number {
  return 2 * URGENCY.indexOf(category) + Number(category === "distress" && origin !== "real");
}

/** A real distress first; within a category, the most recently heard. */
export function mostUrgentFirst<Each extends Ranked>(beacons: readonly Each[]): Each[] {
  return inOrder(beacons, ({ shown }) => shown.latest)
    .reverse()
    .sort((a, b) => urgency(a) - urgency(b));
}

const hasAsPartner = ({ partner }: Beacon, { id, shown: { latest } }: Beacon): boolean =>
  partner !== null && id === latest.identity && (latest.aliases?.includes(partner) ?? false);

/** Such as an EPIRB and its AIS transmitter. */
export const isSameUnit = (a: Beacon, b: Beacon): boolean => hasAsPartner(a, b) || hasAsPartner(b, a);
