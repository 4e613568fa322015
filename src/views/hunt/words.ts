import { estimateStepDeg, threeDigits } from "../../common/format-position.ts";
import { rangeAndBearing } from "../../common/position.ts";
import type { Status } from "../../station/status.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { frequencyTarget } from "../../tracking/hunt/events.ts";
import type { EstimatePicture, HuntPicture } from "../../tracking/hunt/hunt-picture.ts";
import type { Target } from "../../tracking/hunt/targets.ts";
import { targetWords } from "../../words/events/hunt.ts";
import { ago, joined, roughDistance } from "../../words/format.ts";
import { positionWords } from "../../words/place.ts";
import { say } from "../../words/say.ts";
import { withFrom } from "../beacon-words.ts";

export const huntPath = (target: string): string => `/hunt?${new URLSearchParams({ target })}`;

export const mapPath = (target: string): string => `/map?${new URLSearchParams({ target })}`;
export const joinPath = (target: string): string => `/hunt/join?${new URLSearchParams({ target })}`;

export const homerName = ({ channelHz }: HomerPicture): string =>
  channelHz === null ? say("page.homer") : say("page.homerOn", { megahertz: channelHz / 1e6 });

/** Short enough for a button. */
export function targetName({ id, homer, channelHz, beacon }: Target): string {
  if (beacon) return beacon.name ?? say("huntPage.beacon", { id: `${id.slice(0, 5)}…${id.slice(-5)}` });
  // A second homer on a channel goes by its own frequency.
  if (homer && (homer.channelHz === null || frequencyTarget(homer.channelHz) === id))
    return homer.name ?? homerName(homer);
  return homer || channelHz ? say("page.homerOn", { megahertz: Number(id) }) : targetWords(id);
}

/** Never another case's drill while this one hunts in earnest, nor the reverse. */
export function huntOn({ signals, origin }: Status, target: string): HuntPicture | undefined {
  return signals.hunts.find((hunt) => hunt.targets.includes(target) && hunt.origin === origin);
}

export function nearWords({ positionFormat }: Status, estimate: EstimatePicture): string {
  return say("huntPage.near", { place: positionWords(estimate, positionFormat, estimateStepDeg(estimate)) });
}

/** It always says that it is one. */
function estimateWords(status: Status, estimate: EstimatePicture): string {
  if (!status.position) return say("huntPage.estimateAt", { place: nearWords(status, estimate) });
  const { rangeM, bearingDeg } = rangeAndBearing(status.position, estimate);
  // From this near, the direction would be the estimate's own error.
  if (rangeM < estimate.evenOddsM / 4) return withFrom(status.position, say("huntPage.aroundHere"));
  const way = say("place.way", { bearing: threeDigits(bearingDeg), range: roughDistance(rangeM) });
  return withFrom(
    status.position,
    say(estimate.evenOddsM > rangeM / 2 ? "huntPage.vaguely" : "huntPage.about", { way }),
  );
}

/** Null while there is none. */
export function estimateOn(status: Status, target: string): string | null {
  const estimate = huntOn(status, target)?.estimate;
  return estimate ? estimateWords(status, estimate) : null;
}

// A beacon on water has moved by now.
const OLD_BEARING_S = 1800;

/** What an estimate rests on, or why there is none. */
export function groundsWords({ bearings, oldest, estimate, reason }: HuntPicture): string {
  if (!estimate) return reason ? say(reason) : "";
  const aged = oldest && (oldest.ageS === null || oldest.ageS > OLD_BEARING_S);
  return joined(
    say("page.bearingCount", { count: bearings }),
    say("huntPage.evenOddsWithin", { distance: roughDistance(estimate.evenOddsM) }),
    aged && (oldest.ageS === null ? say("huntPage.oldestUnknown") : say("huntPage.oldest", { ago: ago(oldest) })),
  );
}
