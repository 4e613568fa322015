import type { Place } from "../common/place.ts";

export const OUTCOMES = ["real distress", "false alarm", "exercise"] as const;

export const BEACON_DETAILS = ["make", "model", "registration", "owner"] as const;

/** What the team writes down about one search. Times are ISO 8601 UTC. */
export interface SearchRecord {
  name: string;
  category: string;
  notes: string;
  outcome: (typeof OUTCOMES)[number] | null;
  people: string;
  handedOverTime: string | null;
  foundTime: string | null;
  foundPlace: Place | null;
  /** What was found: a beacon's ID or a homer's megahertz. */
  foundId: string;
  silencedTime: string | null;
  make: string;
  model: string;
  registration: string;
  owner: string;
}

export interface Search extends SearchRecord {
  id: number;
}

export const BLANK_RECORD: SearchRecord = {
  name: "",
  category: "",
  notes: "",
  outcome: null,
  people: "",
  handedOverTime: null,
  foundTime: null,
  foundPlace: null,
  foundId: "",
  silencedTime: null,
  make: "",
  model: "",
  registration: "",
  owner: "",
};
