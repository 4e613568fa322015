import type { LoggedEvent } from "./events.ts";

/** Where an event stands among those of the station that heard it. No UTC is needed to compare two on one timeline. */
export interface Order {
  /** One log of one station; empty for this case's own. */
  timeline: string;
  boot: number;
  /** Seconds within the boot. */
  atS: number;
  /** Rises from boot to boot, which a boot's number does not if it was given while the disk was unwritable. */
  count: number;
}

export interface Ordered<Event extends LoggedEvent = LoggedEvent> {
  event: Event;
  order: Order;
}

export function orderOf(event: LoggedEvent): Order {
  const { station, stationOrder: sent } = event;
  if (!sent) return { timeline: station ?? "", boot: event.boot, atS: event.monotonicS, count: event.id };
  return { timeline: `${station}/${sent.logId}`, boot: sent.boot, atS: sent.monotonicS, count: sent.count };
}

export const ordered = <Event extends LoggedEvent>(event: Event): Ordered<Event> => ({ event, order: orderOf(event) });

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Oldest first, for events of one timeline. */
export function byOrder(a: Ordered, b: Ordered): number {
  const apartS = a.order.boot === b.order.boot ? a.order.atS - b.order.atS : 0;
  return apartS || a.order.count - b.order.count || compareText(a.event.uid, b.event.uid);
}

/** Oldest first, between timelines. With no date, this case's own event counts as the newest and another's as the oldest. */
function byUtc(a: Ordered, b: Ordered): number {
  const date = ({ event }: Ordered): string => event.time ?? (event.station === undefined ? "never" : "");
  const own = ({ event }: Ordered): number => Number(event.station === undefined);
  return compareText(date(a), date(b)) || own(a) - own(b) || compareText(a.order.timeline, b.order.timeline);
}

/**
 * Oldest first. Each timeline keeps its own order whatever its dates say: of the newest left on each, UTC picks the next.
 * Comparing pairs would not do, since a clock that went back makes circles.
 */
export function inOrder<Item>(items: readonly Item[], placeOf: (item: Item) => Ordered): Item[] {
  if (items.length < 2) return items.slice();
  const queues = [...Map.groupBy(items, (item) => placeOf(item).order.timeline).values()];
  for (const queue of queues) queue.sort((a, b) => byOrder(placeOf(a), placeOf(b)));
  const head = (queue: Item[]): Ordered => placeOf(queue[queue.length - 1]);
  const takeNewest = (): Item =>
    queues
      .filter((queue) => queue.length > 0)
      .reduce((a, b) => (byUtc(head(a), head(b)) > 0 ? a : b))
      .pop() as Item;
  return queues.length === 1 ? queues[0] : items.map(takeNewest).reverse();
}

export function newestOf<Item extends Ordered>(items: readonly Item[]): Item | undefined {
  return items.length < 2 ? items[0] : inOrder(items, (item) => item).at(-1);
}
