import { bootKey, sincePowerOn } from "./boot.ts";
import type { Clock } from "./clock.ts";

/** An ordinary computer's clock, which is trusted. */
export function systemClock(): Clock {
  const monotonicS = sincePowerOn();
  return {
    bootKey: bootKey(),
    source: "system",
    monotonicS,
    utcMs: (atS) => Math.round(Date.now() - 1000 * (monotonicS() - atS)),
    offer() {},
    onSet() {},
  };
}
