import { type HomerEvent, shiftOfS } from "../events.ts";
import { originOf } from "../observation.ts";
import { inOrder, ordered, orderOf } from "../order.ts";

/** One time that one station heard a homer on one channel. */
export interface Sounding {
  /** Null where the search has only its end. */
  on: HomerEvent | null;
  /** Null while it lasts, and where it went on through a power cut. */
  off: HomerEvent | null;
  /** Whichever of those came first. */
  first: HomerEvent;
  /** Its channel or, off any, its frequency. Null in audio. */
  heardHz: number | null;
  /** It was already on when the search began. */
  carried: boolean;
  /** From first heard to last heard, where both are known. */
  lengthS: number | null;
}

const heardS = (event: HomerEvent): number => orderOf(event).atS + shiftOfS(event);

/** Oldest first. `events` has those that were carried into the search. */
export function soundingsOf(events: readonly HomerEvent[], search: number): Sounding[] {
  const soundings: Sounding[] = [];
  const open = new Map<string, Sounding>();
  for (const event of inOrder(events, ordered)) {
    const order = orderOf(event);
    const key = `${order.timeline} ${event.channelHz} ${originOf(event)}`;
    const begun = open.get(key);
    const isSameBoot = begun && orderOf(begun.first).boot === order.boot;
    // After a power cut it is listed again, since each switching on is scored by itself.
    if (event.resumed && isSameBoot) continue;
    open.delete(key);
    if (begun && event.state === "off" && (isSameBoot || event.stoppedAfter !== undefined)) {
      begun.off = event;
      if (event.stoppedAfter === undefined) begun.lengthS = heardS(event) - heardS(begun.first);
      continue;
    }
    const [on, off] = event.state === "on" ? [event, null] : [null, event];
    const sounding = {
      on,
      off,
      first: event,
      heardHz: event.channelHz ?? event.frequencyHz,
      carried: event.search !== search,
      lengthS: null,
    };
    soundings.push(sounding);
    if (on) open.set(key, sounding);
  }
  return soundings;
}
