import { type Expected, namesBeacon, namesHomer } from "../../signals/expected.ts";
import { frequencyOfTarget } from "../hunt/events.ts";

/** What a search's list calls things. Null for what it does not name. */
export interface Names {
  /** By hex ID or MMSI. */
  ofBeacon(id: string): string | null;
  ofHomer(channelHz: number | null): string | null;
}

export function namesOf(list: readonly Expected[]): Names {
  return {
    ofBeacon: (id) => list.find((each) => namesBeacon(each, id))?.name ?? null,
    ofHomer: (channelHz) => list.find((each) => namesHomer(each, channelHz))?.name ?? null,
  };
}

/** By a beacon's ID or a frequency in megahertz. */
export function nameOfTarget(names: Names, target: string): string | null {
  const frequencyHz = frequencyOfTarget(target);
  return frequencyHz === null ? names.ofBeacon(target) : names.ofHomer(frequencyHz);
}
