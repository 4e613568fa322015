import type { EventFilter } from "../log/event-rows.ts";

/** The choices of the history's "kind" filter, by their name in a query. */
export const HISTORY_KINDS: Record<string, { label: string; filter: EventFilter }> = {
  distress: { label: "Distress", filter: { category: "distress" } },
  cancellation: { label: "Cancellations", filter: { category: "cancellation" } },
  test: { label: "Tests", filter: { category: "test" } },
  "self-test": { label: "Self-tests", filter: { category: "self-test" } },
  system: { label: "System beacons", filter: { category: "system" } },
  burst: { label: "All 406 MHz bursts", filter: { types: ["burst"] } },
  unreadable: { label: "Unreadable bursts", filter: { types: ["unreadable"] } },
  homer: { label: "Homers", filter: { types: ["homer"] } },
  ais: { label: "AIS", filter: { types: ["ais"] } },
  radio: { label: "Radio faults and returns", filter: { types: ["radio"] } },
};
