import type { Timekeeper } from "../../log/logbook.ts";
import { bootKey, sincePowerOn } from "./boot.ts";

export type TimeSource = "system" | "gps" | "ntp" | "hand" | "rtc" | "phone" | "recording";

/** A chip knows only what it was told, perhaps by a phone. */
export const isCorrectable = (source: TimeSource): boolean => ["phone", "rtc", "hand"].includes(source);

export interface Clock extends Timekeeper {
  /** Where UTC comes from; null while the time is not set. */
  readonly source: TimeSource | null;
  /** Tells the clock the UTC of now. It is taken unless a better source has spoken. */
  offer(source: TimeSource, utcMs: number): void;
  /** Calls back when UTC arrives or is corrected, so that this boot's events can be dated. */
  onSet(listener: () => void): void;
}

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

/** A recording is a boot of its own, whose monotonic time is its sample count. */
export function recordingClock(startUtcMs: number | null): Clock {
  return {
    bootKey: crypto.randomUUID(),
    source: startUtcMs === null ? null : "recording",
    monotonicS: () => 0,
    utcMs: (monotonicS) => (startUtcMs === null ? null : startUtcMs + 1000 * monotonicS),
    offer() {},
    onSet() {},
  };
}
