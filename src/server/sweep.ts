import { edenGC, heapSize } from "bun:jsc";

const LEAST_GAP_MS = 30;
// A page of events that is being exported outlives a young collection, and only a full one frees it.
const MOST_GROWTH_BYTES = 6_000_000;

let sweptAtMs = 0;
let liveBytes = 0;

/**
 * Collects garbage after a piece of work. Left alone, the engine lets 80 MB of it gather during a long export, which is
 * more than the receiver's budget has spare. `npm run bench -- pages` shows the peak.
 */
export function sweep(): void {
  if (performance.now() - sweptAtMs < LEAST_GAP_MS) return;
  if (edenGC() > liveBytes + MOST_GROWTH_BYTES) {
    Bun.gc(true);
    liveBytes = heapSize();
  }
  sweptAtMs = performance.now();
}
