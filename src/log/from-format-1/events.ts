// The events of releases 0.1 and 0.2, in today's form. One that has it already comes back the same.
import type { Coded } from "../../common/coded.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { recoded, recodedFaults } from "./sentences.ts";

/** In SQL: the rows that `upgradedEvent` may change. */
export const MAY_CHANGE = `station IS NOT NULL OR type IN ('radio', 'unreadable', 'homer', 'doppler', 'bulletin') OR instr(body, '"doubt":"')`;

type Order = NonNullable<LoggedEvent["stationOrder"]>;
type Words = string | Coded;

/** The keys that changed, in whichever type of event has them. */
interface Stored {
  detail?: Words;
  reason?: Words | null;
  outOfLimits?: Words;
  measured?: Record<string, { doubt?: Words }>;
  cautions?: Words[];
  pass?: { warnings?: Words[] } | null;
  stationOrder?: Order;
}

/** The very timelines that 0.2 made, since its acknowledgements name them. `sender` stays, for the JSON. */
function orderOf(event: LoggedEvent & { sender?: unknown }): Order {
  const { sender, time, boot, id, monotonicS } = event;
  if (sender && typeof sender === "object") {
    // A station of 0.1 did not name its log, so its counts hold only within a boot.
    const sent = sender as Omit<Order, "logId">;
    return { logId: String(sent.boot), ...sent };
  }
  if (time !== null) return { logId: "dated", boot: 0, count: 0, monotonicS: Date.parse(time) / 1000, inferred: true };
  // Only its arrival is known, and that is no reason to let one kind of message end another.
  return {
    logId: String("category" in event ? event.category : event.type),
    boot,
    count: id,
    monotonicS,
    inferred: true,
  };
}

export function upgradedEvent(stored: LoggedEvent): LoggedEvent {
  const event: Stored = { ...stored };
  if (event.detail !== undefined) event.detail = recoded(event.detail);
  if (typeof event.reason === "string") event.reason = recoded(event.reason);
  if (typeof event.outOfLimits === "string") event.outOfLimits = recodedFaults(event.outOfLimits);
  for (const figure of Object.values(event.measured ?? {})) if (figure.doubt) figure.doubt = recoded(figure.doubt);
  if (event.cautions) event.cautions = event.cautions.map(recoded);
  if (event.pass?.warnings) event.pass.warnings = event.pass.warnings.map(recoded);
  if (stored.station !== undefined) event.stationOrder ??= orderOf(stored);
  return event as LoggedEvent;
}
