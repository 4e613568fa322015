import type { Clock } from "./clock.ts";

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
