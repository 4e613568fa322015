// The satellite stamps each burst with a free counter, and sends no date.
import type { Position } from "../../common/position.ts";
import { TICK_MS, TICKS, ticksBetween } from "../../signals/sarp/frame.ts";

export const WRAP_MS = TICKS * TICK_MS;
/** How far a station's clock or a recording's stated start may be out, with the delay on board. */
export const CLOCK_SLACK_MS = 10 * 60_000;

/** Beacons that send without end from surveyed places, so that satellites can be checked. */
export const REFERENCE_BEACONS: Record<string, Position> = {
  // Toulouse, Longyearbyen and Thule.
  "9C634E2AB509240": { lat: 43.56, lon: 1.481 },
  A0234BF8A7335D0: { lat: 78.229, lon: 15.396 },
  "9B62197CA703500": { lat: 76.465, lon: -68.218 },
};

/** The last time at which the counter read `tick`, before a message that bore it came down. */
export function utcOfTick(zeroMs: number, tick: number, receivedMs: number): number {
  const firstMs = zeroMs + tick * TICK_MS;
  return firstMs + WRAP_MS * Math.floor((receivedMs + CLOCK_SLACK_MS - firstMs) / WRAP_MS);
}

export const tickAt = (zeroMs: number, utcMs: number): number =>
  ((Math.round((utcMs - zeroMs) / TICK_MS) % TICKS) + TICKS) % TICKS;

/** Zeros that are whole turns of the counter apart are the same. */
export function zerosApartMs(aMs: number, bMs: number): number {
  return Math.abs(aMs - bMs - WRAP_MS * Math.round((aMs - bMs) / WRAP_MS));
}

/** Whether two readings of the counter can be of one pass over a beacon. */
export const areOnePass = (a: number, b: number): boolean => Math.abs(ticksBetween(a, b)) * TICK_MS < 20 * 60_000;
