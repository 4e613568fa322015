import { decimalDegrees, threeDigits } from "../../common/format-position.ts";
import {
  type BearingTaken,
  bearingPlaceOf,
  frequencyOfTarget,
  type Join,
  type Method,
  type Reinstatement,
  type Strike,
  type TrailPoint,
} from "../../tracking/hunt/events.ts";
import { megahertz } from "../format.ts";
import { sourceWords } from "../place.ts";
import { say } from "../say.ts";
import type { Describer } from "./description.ts";

export const targetWords = (target: string): string => megahertz(frequencyOfTarget(target)) ?? target;

export const targetsWords = (targets: readonly string[]): string => targets.map(targetWords).join(" + ");

export const methodWords = (method: Method): string => say(`bearing.${method}`);

/** `036°T (047°M)` */
export function bearingWords({ bearingDeg, declinationDeg }: BearingTaken): string {
  const degrees = threeDigits(bearingDeg);
  return declinationDeg === undefined
    ? say("bearing.true", { degrees })
    : say("bearing.magnetic", { degrees, magnetic: threeDigits(bearingDeg - declinationDeg) });
}

export const bearing: Describer<BearingTaken> = {
  plural: "bearing.plural",
  describe: (taken) => ({
    title: say("bearing.title"),
    tag: "BEARING",
    notes: [
      say("bearing.toTarget", { bearing: bearingWords(taken), target: targetWords(taken.target) }),
      say("bearing.fromPlace", { place: decimalDegrees(taken.from) }),
      sourceWords(bearingPlaceOf(taken)),
      methodWords(taken.method),
    ],
  }),
};

export const strike: Describer<Strike> = {
  plural: "strike.plural",
  describe: ({ target, bearingUid }) => ({
    title: say("strike.title"),
    tag: `BEARING STRUCK OUT  ${bearingUid}`,
    notes: [say("strike.note", { target: targetWords(target) })],
  }),
};

export const reinstate: Describer<Reinstatement> = {
  plural: "reinstate.plural",
  describe: ({ target, bearingUid }) => ({
    title: say("reinstate.title"),
    tag: `BEARING BROUGHT BACK  ${bearingUid}`,
    notes: [say("reinstate.note", { target: targetWords(target) })],
  }),
};

export const join: Describer<Join> = {
  plural: "join.plural",
  describe: ({ target, other, joined }) => ({
    title: say("join.title", { joined }),
    tag: joined ? "JOINED" : "PARTED",
    notes: [targetsWords([target, other])],
  }),
};

export const trail: Describer<TrailPoint> = {
  plural: "trail.plural",
  describe: ({ target, levelDbHz, from }) => ({
    title: say("trail.title"),
    tag: "TRAIL",
    notes: [
      say("trail.level", { target: targetWords(target), level: levelDbHz?.toFixed(0) ?? "none" }),
      say("trail.place", { place: decimalDegrees(from) }),
    ],
  }),
};
