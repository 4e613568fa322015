import type { Fix } from "../common/position.ts";
import type { Category, Claim } from "../signals/event-type.ts";
import {
  type BeaconEvent,
  EVENT_TYPES,
  type EventBody,
  type EventOf,
  type LoggedEvent,
  type NewEvent,
  type Stamp,
  typeOf,
} from "./events.ts";
import { type Ordered, orderOf } from "./order.ts";

export const NAMED_TYPES = [...EVENT_TYPES.values()].flatMap(({ type, claim }) => (claim ? type : []));

/** Only what is `real` may leave the case as an emergency. */
export type Origin = "real" | "drill" | "replay" | "training";

/** One message from one beacon, as one station heard it. */
export interface Observation extends Claim, Ordered<BeaconEvent> {
  /** What the beacon is filed under. */
  id: string;
  category: Category;
  origin: Origin;
  /** Null for this case. */
  station: string | null;
}

export function claimOf(body: BeaconEvent): Claim;
export function claimOf(body: EventBody): Claim | null;
export function claimOf(body: EventBody): Claim | null {
  return typeOf(body).claim?.(body) ?? null;
}

export function fixOf(body: EventBody): Fix | null {
  return claimOf(body)?.fix ?? null;
}

export function originOf(event: LoggedEvent, claim = claimOf(event)): Origin {
  if (event.drill) return "drill";
  if (event.replayed) return "replay";
  return claim?.training ? "training" : "real";
}

/** Another station's drill is filed apart from any real beacon. */
function filedAs({ identity }: Claim, { drill, station }: Stamp): string {
  return drill && station !== undefined ? `DRILL-${identity}` : identity;
}

/** The hex ID or MMSI that an event belongs to, an ordinary ship's included. */
export function beaconIdOf(event: NewEvent): string | null {
  const claim = claimOf(event);
  return claim && filedAs(claim, event);
}

export type RepeatedMessage = EventOf<"downlink" | "burst">;

/** What a satellite repeats may be hours old and from anywhere on Earth, so it is never an observation. */
export function isRepeated(event: LoggedEvent): event is RepeatedMessage {
  return event.type === "downlink" || (event.type === "burst" && event.relayed === true);
}

/** Null for an event that is not from a beacon. */
export function observe(event: LoggedEvent): Observation | null {
  const claim = claimOf(event);
  if (!claim?.category) return null;
  return Object.assign(claim, {
    event: event as BeaconEvent,
    order: orderOf(event),
    id: filedAs(claim, event),
    category: claim.category,
    origin: originOf(event, claim),
    station: event.station ?? null,
  });
}
