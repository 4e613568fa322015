import { coded } from "../../common/coded.ts";
import { faultOf } from "../../common/errors.ts";
import { type Position, rangeAndBearing, roundedPosition, travel } from "../../common/position.ts";
import type { EventOf, LoggedEvent } from "../events.ts";
import { locateByBearings } from "../locate/bearings.ts";
import type { Located } from "../locate/estimate.ts";
import { MOST_AUTOMATIC, wideningOf } from "../locate/finder.ts";
import { type Origin, originOf } from "../observation.ts";
import { inOrder, ordered } from "../order.ts";
import { type Joined, joinedBy, withJoined } from "./joins.ts";

export type BearingEvent = EventOf<"bearing">;
export type TrailEvent = EventOf<"trail">;

/** The bearings on one target, from every station, and where they put it. A drill's are never mixed with real ones. */
export interface Hunt {
  /** The first of `targets`, which are several where they have been joined. */
  target: string;
  targets: string[];
  origin: Origin;
  /** Oldest first, struck out or not. */
  bearings: BearingEvent[];
  /** Those that the estimate rests on. */
  counted: BearingEvent[];
  /** By a bearing's uid, the uids of the strikes that stand against it. */
  struck: ReadonlyMap<string, string[]>;
  /** By a bearing's uid, how often it has been struck out or brought back. */
  turns: ReadonlyMap<string, number>;
  located: Located;
}

// So that an estimate stays quick on a Pi.
const MOST_COUNTED = { typed: 60, automatic: MOST_AUTOMATIC };
const MOST_TRAIL_POINTS = 1000;

function locate(counted: BearingEvent[]): Located {
  const widening = wideningOf(counted.filter(({ automatic }) => automatic).length);
  try {
    return locateByBearings(
      counted.map((each) => (each.automatic ? { ...each, sigmaDeg: each.sigmaDeg * widening } : each)),
    );
  } catch (error) {
    // Every screen draws from this, and must outlive a shape that cannot be drawn.
    return { reason: coded("unlocated.failed", { fault: faultOf(error) }) };
  }
}

/** What a set of events says of hunts, in whatever order they are given. */
export class Hunts {
  /** This case's latest points, for all targets, oldest first. */
  readonly trail: TrailEvent[] = [];
  private bearings = new Map<string, BearingEvent[]>();
  private readonly strikes: EventOf<"strike" | "reinstate">[] = [];
  private readonly joinings: EventOf<"join">[] = [];
  private readonly known = new Map<string, Hunt>();
  joins: Joined[] = [];

  add(event: LoggedEvent): void {
    if (event.type === "bearing") {
      const key = this.keyOf(event);
      this.bearings.getOrInsert(key, []).push(event);
      this.known.delete(key);
    } else if (event.type === "join") {
      this.joinings.push(event);
      this.joins = joinedBy(this.joinings);
      this.bearings = Map.groupBy([...this.bearings.values()].flat(), (each) => this.keyOf(each));
      this.known.clear();
    } else if (event.type === "strike" || event.type === "reinstate") {
      this.strikes.push(event);
      this.known.clear();
    } else if (event.type === "trail" && event.station === undefined) {
      this.trail.splice(this.trail.findLastIndex(({ id }) => id < event.id) + 1, 0, event);
      if (this.trail.length > MOST_TRAIL_POINTS) this.trail.shift();
    }
  }

  /** All that it holds. */
  events(): LoggedEvent[] {
    return [...[...this.bearings.values()].flat(), ...this.strikes, ...this.joinings, ...this.trail];
  }

  /** The one with the latest bearing first. */
  all(): Hunt[] {
    const hunts = [...this.bearings].map(([key, events]) =>
      this.known.getOrInsertComputed(key, () => this.huntOf(events)),
    );
    return inOrder(hunts, ({ bearings }) => ordered(bearings[bearings.length - 1])).reverse();
  }

  on(origin: Origin, target: string): Hunt | undefined {
    return this.all().find((hunt) => hunt.origin === origin && hunt.targets.includes(target));
  }

  private targetsOf(bearing: BearingEvent): string[] {
    return withJoined(this.joins, originOf(bearing), bearing.target);
  }

  private keyOf(bearing: BearingEvent): string {
    return `${originOf(bearing)} ${this.targetsOf(bearing)[0]}`;
  }

  private huntOf(events: BearingEvent[]): Hunt {
    const bearings = inOrder(events, ordered);
    const undone = new Set(this.strikes.flatMap((each) => (each.type === "reinstate" ? each.strikeUid : [])));
    const [struck, turns] = [new Map<string, string[]>(), new Map<string, number>()];
    for (const { type, uid, bearingUid } of this.strikes) {
      turns.set(bearingUid, (turns.get(bearingUid) ?? 0) + 1);
      if (type === "strike" && !undone.has(uid)) struck.getOrInsert(bearingUid, []).push(uid);
    }
    let located: Located | undefined;
    const standing = bearings.filter(({ uid }) => !struck.has(uid));
    const latest = new Set([
      ...standing.filter(({ automatic }) => !automatic).slice(-MOST_COUNTED.typed),
      ...standing.filter(({ automatic }) => automatic).slice(-MOST_COUNTED.automatic),
    ]);
    const counted = standing.filter((bearing) => latest.has(bearing));
    const [first] = bearings;
    const targets = this.targetsOf(first);
    return {
      target: targets[0],
      targets,
      origin: originOf(first),
      bearings,
      counted,
      struck,
      turns,
      // Only those that are shown are worked out.
      get located() {
        located ??= locate(counted);
        return located;
      },
    };
  }
}

const LINE = { usualM: 10_000, leastM: 500, pastEstimate: 1.6, steps: 8 };

/** A bearing as it is drawn: along the geodesic, and well past the likeliest place. */
export function lineOf({ from, bearingDeg }: BearingEvent, located: Located): Position[] {
  const toEstimateM = "reason" in located ? null : rangeAndBearing(from, located.candidates[0]).rangeM;
  const lengthM = toEstimateM === null ? LINE.usualM : Math.max(LINE.leastM, LINE.pastEstimate * toEstimateM);
  const at = (step: number): Position => roundedPosition(travel(from, bearingDeg, (lengthM * step) / LINE.steps));
  return Array.from({ length: LINE.steps + 1 }, (_, step) => at(step));
}
