export const OUTCOMES = ["real distress", "false alarm", "exercise"] as const;

/** What the team writes down about one search. Times are ISO 8601 UTC. */
export interface SearchRecord {
  name: string;
  category: string;
  notes: string;
  outcome: (typeof OUTCOMES)[number] | null;
  people: string;
  handedOverTime: string | null;
  foundTime: string | null;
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
};
