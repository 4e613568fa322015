// A destination in words, the same on a card, in a report and on a waypoint.
import { METRES_PER_DEGREE } from "../common/position.ts";
import type { Destination } from "../log/destination.ts";
import { oddsWords } from "./center-alert.ts";
import { targetWords } from "./events/hunt.ts";
import { distance, roughDistance, withOrigin } from "./format.ts";
import { say } from "./say.ts";

/** `Centre's Doppler A` */
export function destinationName({ source, center, origin = "real" }: Destination): string {
  return center ? say("centerAlert.position", { kind: center.kind }) : withOrigin(origin, say(`go.${source}`));
}

export const forWords = ({ id }: Destination): string | null => (id ? targetWords(id) : null);

export function uncertaintyWords({ source, errorM, center }: Destination): string {
  if (errorM === null) return [center && oddsWords(center), say("go.noUncertainty")].filter(Boolean).join(", ");
  if (source === "estimate") return say("huntPage.evenOddsWithin", { distance: roughDistance(errorM) });
  return center ? oddsWords(center) : `±${distance(errorM)}`;
}

// Between these, a place is written with no more digits than it bears.
const STEP_M = { least: 19, most: 180 };

export const stepDegOf = ({ errorM }: Destination): number =>
  Math.min(STEP_M.most, Math.max(STEP_M.least, errorM ?? 0)) / METRES_PER_DEGREE;
