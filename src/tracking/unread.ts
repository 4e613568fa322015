// Beacons that are known only by bursts that could not be read.
import { isTrainingOn } from "../signals/sarsat/burst.ts";
import { CHANNEL_STEP_HZ, FIRST_CHANNEL_HZ, INTERVALS_S } from "../signals/sarsat/shared/facts.ts";
import { secondsBetween } from "./activation.ts";
import type { Beacon } from "./beacon.ts";
import { isDecoded, listeningOn } from "./coverage.ts";
import type { EventOf } from "./events.ts";
import { frequencyTarget } from "./hunt/events.ts";
import { type Moment, momentOf } from "./moment.ts";
import { type Origin, originOf } from "./observation.ts";
import { byOrder, type Ordered, ordered } from "./order.ts";
import type { Present } from "./picture.ts";
import { ENDING_SILENCE_S, type Spell } from "./spell.ts";

type Spoilt = Ordered<EventOf<"unreadable">>;

/** The latest activation of whatever cannot be read on one channel. */
export interface Unread {
  /** Its origin and channel. */
  lane: string;
  origin: Origin;
  /** Oldest first, and not all of them. */
  bursts: Spoilt[];
}

export interface UnreadPicture {
  /** What a hunt calls it; null in audio. */
  target: string | null;
  state: "radiating" | "silent" | "unknown";
  origin: Origin;
  frequencyHz: number | null;
  cn0DbHz: number | null;
  firstHeard: Moment;
  lastHeard: Moment;
}

const RECENT_BURSTS = 8;
// A damaged beacon may keep time badly.
const SLACK = 0.04;
// A beacon holds its frequency, and an aircraft's speed adds less than this.
const SAME_BEACON_HZ = 500;
// The weakest beacon is read once in seven bursts.
const KNOWN_FOR_S = 400;
// A burst that is this share of a period from one that was read is too soon to be the same beacon's.
const TOO_SOON = 0.7;
// The same transmission may be read by one decoder and spoilt in another.
const SAME_BURST_S = 1;
/** Two bursts in a row may fade, as for a beacon that can be read. */
export const UNREAD_SILENT_AFTER_S = 160;

const originOfSpoilt = ({ event }: Spoilt): Origin =>
  originOf(event) === "real" && isTrainingOn(event) ? "training" : originOf(event);

function isOneActivation(earlier: Ordered, later: Ordered): boolean {
  const silenceS = secondsBetween(earlier, later);
  return silenceS >= 0 && silenceS < ENDING_SILENCE_S;
}

function areSpaced(earlier: Spoilt, later: Spoilt): boolean {
  const apartS = secondsBetween(earlier, later);
  return Object.values(INTERVALS_S)
    .flat()
    .some(([leastS, mostS]) => apartS > leastS * (1 - SLACK) && apartS < mostS * (1 + SLACK));
}

/** NaN in audio, which is then never too far. */
const apartHz = ({ last }: Spell, { event }: Spoilt): number =>
  Math.abs((event.frequencyHz ?? Number.NaN) - (last.channel.frequencyHz ?? Number.NaN));

/** It is on the frequency of a beacon that was read about then, and in step with it. */
function isBurstOf(spell: Spell, spoilt: Spoilt): boolean {
  const { first, last, kept } = spell;
  const { station, origin, periodS, channel } = last;
  if (station !== null || periodS === null || channel.kind !== "beacon") return false;
  if (apartHz(spell, spoilt) > SAME_BEACON_HZ) return false;
  const [sinceFirstS, sinceLastS] = [secondsBetween(first, spoilt), secondsBetween(last, spoilt)];
  if (sinceFirstS <= -KNOWN_FOR_S || sinceLastS >= KNOWN_FOR_S || origin !== originOfSpoilt(spoilt)) return false;
  const nearestS = Math.min(...[first, ...kept].map((read) => Math.abs(secondsBetween(read, spoilt))));
  if (nearestS > SAME_BURST_S && nearestS < TOO_SOON * periodS) return false;
  return nearestS < KNOWN_FOR_S || (sinceFirstS > 0 && sinceLastS < 0);
}

/** This station's unreadable bursts: on each channel the last few, and enough others to show where a silence was. */
export class SpoiltBursts {
  private readonly lanes = new Map<string, Spoilt[]>();

  add(event: Spoilt["event"]): void {
    const spoilt = ordered(event);
    const channel = event.frequencyHz && Math.round((event.frequencyHz - FIRST_CHANNEL_HZ) / CHANNEL_STEP_HZ);
    const lane = this.lanes.getOrInsert(`${originOfSpoilt(spoilt)} ${channel}`, []);
    lane.push(spoilt);
    lane.sort(byOrder);
    // The first two stay, since they may be all that shows a beacon's spacing.
    const old = lane.length - RECENT_BURSTS - 1;
    if (old > 1 && isOneActivation(lane[old - 2], lane[old + 1])) lane.splice(old, 1);
  }

  all(): Spoilt[] {
    return [...this.lanes.values()].flat();
  }

  /** Each channel with two bursts at a beacon's spacing that are not of any beacon that has been read. */
  unread(beacons: readonly Beacon[]): Unread[] {
    if (this.lanes.size === 0) return [];
    const spells = beacons.flatMap(({ activations }) => activations.flatMap((each) => each.spells));
    return [...this.lanes.keys()].sort().flatMap((lane) => {
      const all = this.lanes.get(lane) as Spoilt[];
      const from = all.findLastIndex((each, index) => index === 0 || !isOneActivation(all[index - 1], each));
      // Holding each burst against a whole crowd would take a start 80 MB of garbage.
      const near = spells.filter((spell) => !(apartHz(spell, all[0]) > CHANNEL_STEP_HZ + SAME_BEACON_HZ));
      const bursts = all.slice(from).filter((each) => !near.some((spell) => isBurstOf(spell, each)));
      const repeats = bursts.some((earlier) => bursts.some((later) => areSpaced(earlier, later)));
      return repeats ? { lane, origin: originOfSpoilt(bursts[0]), bursts } : [];
    });
  }
}

export function unreadPicture({ origin, bursts }: Unread, { now, receiver, coverage }: Present): UnreadPicture {
  const [{ event: first }, { event: last }] = [bursts[0], bursts[bursts.length - 1]];
  const { frequencyHz, cn0DbHz } = last;
  const lastHeard = momentOf(last, now);
  // A recording is searched whole, whatever frequency it claims.
  const sought = { kind: "beacon", frequencyHz: origin === "replay" ? null : frequencyHz };
  const listening = listeningOn(coverage, receiver, sought);
  const isRecent = last.boot === now.boot && (lastHeard.ageS ?? Infinity) < UNREAD_SILENT_AFTER_S;
  const isSettled = (listening?.forS ?? 0) >= UNREAD_SILENT_AFTER_S;
  return {
    target: first.frequencyHz === null ? null : frequencyTarget(first.frequencyHz),
    state: isRecent && (listening || isDecoded(receiver, sought)) ? "radiating" : isSettled ? "silent" : "unknown",
    origin,
    frequencyHz,
    cn0DbHz,
    firstHeard: momentOf(first, now),
    lastHeard,
  };
}
