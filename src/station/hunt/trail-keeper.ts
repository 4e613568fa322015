import { round } from "../../common/numbers.ts";
import { type Position, rangeAndBearing, roundedPosition } from "../../common/position.ts";
import type { TrailPoint } from "../../tracking/hunt/events.ts";
import { type Target, targetsOf } from "../../tracking/hunt/targets.ts";
import type { Picture } from "../../tracking/picture.ts";

// A GPS at rest wanders by less.
const LEAST_STEP_M = 20;
const LOOK_EVERY_S = 3;
// Where a homer that has faded is not heard is worth knowing, though not for ever.
const UNHEARD_FOR_S = 1800;

/** Undefined where nothing is known of its level here and now. */
function levelOf({ homer, beacon }: Target): number | null | undefined {
  if (homer?.state === "present") return homer.cn0DbHz ?? undefined;
  if (homer) return homer.state === "ceased" && (homer.ceased?.ageS ?? Infinity) < UNHEARD_FOR_S ? null : undefined;
  const sinceBurstS = (beacon?.periodS ?? Infinity) - (beacon?.nextBurstInS ?? -Infinity);
  return sinceBurstS < 2 * LOOK_EVERY_S ? (beacon?.latestOwn?.cn0DbHz ?? undefined) : undefined;
}

/** Decides when a moving case notes how strongly it hears each target. */
export class TrailKeeper {
  private readonly lastPlaces = new Map<string, Position>();
  private lookedS = -Infinity;

  pointsDue(place: Position, nowS: number, picture: () => Picture): Omit<TrailPoint, "t">[] {
    if (nowS - this.lookedS < LOOK_EVERY_S) return [];
    this.lookedS = nowS;
    return targetsOf(picture()).flatMap((target) => {
      const [level, last] = [levelOf(target), this.lastPlaces.get(target.id)];
      if (level === undefined || (last && rangeAndBearing(last, place).rangeM < LEAST_STEP_M)) return [];
      const from = roundedPosition(place);
      this.lastPlaces.set(target.id, from);
      return { type: "trail", target: target.id, from, levelDbHz: level === null ? null : round(level, 1) };
    });
  }
}
