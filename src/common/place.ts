// Where someone stands, and how that is known. The pages' scripts share these rules.
import type { Position } from "./position.ts";

/** `gps` is the case's own and `phone` a phone's. `last fix` is either, once it is lost. `touched` is on the map. */
export const PLACE_SOURCES = ["gps", "phone", "last fix", "typed", "touched", "radioed", "drill"] as const;

export type PlaceSource = (typeof PLACE_SOURCES)[number];

export interface Place extends Position {
  /** Absent only from what an older release logged. */
  source?: PlaceSource;
  /** The radius that its GPS gives. */
  accuracyM?: number;
  /** Since it was fixed, or given or confirmed by hand. Null if that is unknown, and absent if it holds now. */
  ageS?: number | null;
  /** Who radioed it. */
  team?: string;
}

/** A phone that knows its place less well has no GPS fix, or has been told to blur it. */
export const WORST_ACCURACY_M = 100;
// A walker may by now be further from a fix than a bearing can bear.
const FRESH_S = 60;
/** For how long a place that was given by hand is trusted. Hunters move between bearings. */
const TRUSTED_S = { bearing: 120, alert: 600 };

const ageOf = ({ ageS = 0 }: Place): number => ageS ?? Infinity;

export const isByHand = ({ source }: Place): boolean => source === "typed" || source === "touched";

/** Whether a GPS follows it as it moves. */
export const isLive = ({ source }: Place): boolean => source === "gps" || source === "phone";

/** Whether it is a GPS fix that is too old to take evidence from. */
export const isOldFix = (place: Place): boolean => !isByHand(place) && ageOf(place) >= FRESH_S;

/** Whether it was given by hand so long ago that someone should be asked. */
export const isDoubtful = (place: Place, use: keyof typeof TRUSTED_S): boolean =>
  isByHand(place) && ageOf(place) >= TRUSTED_S[use];

/** A bearing is from the phone that takes it, unless that has lost its fix and the case knows better. */
export function whereStanding(phone: Place | null, own: Place | null): Place | null {
  if (!phone || (phone.accuracyM ?? 0) > WORST_ACCURACY_M || own?.source === "drill") return own;
  return own && isOldFix(phone) && ageOf(own) < ageOf(phone) ? own : phone;
}
