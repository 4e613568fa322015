import { estimateStepDeg, positionWords, roughDistance, threeDigits } from "../../common/format-position.ts";
import { rangeAndBearing } from "../../common/position.ts";
import { counted } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { targetWords } from "../../tracking/hunt/events.ts";
import type { EstimatePicture, HuntPicture } from "../../tracking/hunt/hunt-picture.ts";
import type { Target } from "../../tracking/hunt/targets.ts";
import { ago, joined } from "../words.ts";

export const huntPath = (target: string): string => `/hunt?${new URLSearchParams({ target })}`;

export const homerName = ({ channelHz }: HomerPicture): string =>
  channelHz === null ? "Homer" : `Homer ${channelHz / 1e6}`;

/** Short enough for a button. */
export function targetName({ id, homer, beacon }: Target): string {
  const listed = (homer ?? beacon)?.name;
  if (listed) return listed;
  return homer ? homerName(homer) : beacon ? `Beacon ${id.slice(0, 5)}…${id.slice(-5)}` : targetWords(id);
}

/** Never another case's drill while this one hunts in earnest, nor the reverse. */
export function huntOn({ signals, origin }: Status, target: string): HuntPicture | undefined {
  return signals.hunts.find((hunt) => hunt.target === target && hunt.origin === origin);
}

export function nearWords({ positionFormat }: Status, estimate: EstimatePicture): string {
  return `near ${positionWords(estimate, positionFormat, estimateStepDeg(estimate))}`;
}

/** It always says that it is one. */
export function estimateWords(status: Status, estimate: EstimatePicture): string {
  if (!status.position) return `Estimate: ${nearWords(status, estimate)}`;
  const { rangeM, bearingDeg } = rangeAndBearing(status.position, estimate);
  // From this near, the direction would be the estimate's own error.
  if (rangeM < estimate.evenOddsM / 4) return "Estimate: around here";
  return `Estimate: ${estimate.evenOddsM > rangeM / 2 ? "vaguely" : "about"} ${threeDigits(bearingDeg)}°T ${roughDistance(rangeM)}`;
}

// A beacon on water has moved by now.
const OLD_BEARING_S = 1800;

/** What an estimate rests on, or why there is none. */
export function groundsWords({ bearings, oldest, estimate, reason }: HuntPicture): string {
  const aged = oldest && (oldest.ageS === null || oldest.ageS > OLD_BEARING_S);
  const age = aged && `oldest ${ago(oldest) ?? "of unknown age"}`;
  return estimate
    ? joined(counted(bearings, "bearing"), `even odds within ${roughDistance(estimate.evenOddsM)}`, age)
    : (reason ?? "");
}
