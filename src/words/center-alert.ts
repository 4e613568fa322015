// A rescue centre's alert in words, the same on the page and in the terminal.

import { METRES_PER_NAUTICAL_MILE } from "../common/position.ts";
import type { CenterAlert } from "../input/hex/center-alert.ts";
import type { CenterPosition } from "../input/hex/center-positions.ts";
import { megahertz, percent, plusMinus } from "./format.ts";
import { anglesWords } from "./place.ts";
import { say } from "./say.ts";

/** `79 %, ±3 NM`; empty where the centre gave neither. */
export function oddsWords({ probability, errorM, withinDeg }: CenterPosition): string {
  const error = errorM && say("centerAlert.error", { miles: errorM / METRES_PER_NAUTICAL_MILE });
  return [probability !== null && percent(probability), error, withinDeg && plusMinus(withinDeg)]
    .filter(Boolean)
    .join(", ");
}

/** An alert as labels and values. A label may come twice. */
export function alertLines({ title, detected, frequencyHz, positions }: CenterAlert): string[][] {
  const places = positions.map((position) => [
    say("centerAlert.position", { kind: position.kind }),
    [anglesWords(position, 0.01 / 60).join(" "), oddsWords(position)].filter(Boolean).join(", "),
  ]);
  return [
    [say("centerAlert.title"), title ?? ""],
    [say("centerAlert.detected"), [detected, megahertz(frequencyHz, 4)].filter(Boolean).join(", ")],
    ...(places.length > 0 ? places : [[say("centerAlert.positions"), say("centerAlert.noPositions")]]),
  ].filter(([, text]) => text);
}

export function unreadWords({ unread }: CenterAlert): string | null {
  return unread.length === 0 ? null : say("centerAlert.unread", { count: unread.length, unread: unread.join("; ") });
}
