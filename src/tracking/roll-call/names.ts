import { type Expected, namesBeacon, namesHomer } from "../../signals/expected.ts";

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
