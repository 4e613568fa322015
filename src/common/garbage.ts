import { edenGC, heapSize } from "bun:jsc";

// What outlives a young collection, such as a page of events being exported, is freed only by a full one.
// That also throws away the compiled code of whatever has not run of late, such as the reading of a burst.
const FULL_GROWTH_BYTES = { watching: 1_500_000, busy: 6_000_000 };
const WATCH_GAP_MS = 2000;

/** For pages and tries at a burst, which make garbage fast. `npm run bench -- pages` shows the peak that this leaves. */
export const BUSY_GAP_MS = 30;
/** For a walk through a log, which makes about a megabyte of it each millisecond. See `npm run bench -- sizes`. */
export const WALK_GAP_MS = 8;

let collectedMs = performance.now();
let liveBytes = 0;

/**
 * Call it often from work that runs long. Bun collects mostly from the event loop, and all but stops once a heap has
 * been steady for half a minute: a watch would creep by 1 MB a minute, and a long scan or export gather hundreds.
 * Returns whether it was time to collect.
 */
export function collectGarbage(leastGapMs = WATCH_GAP_MS): boolean {
  const nowMs = performance.now();
  if (nowMs - collectedMs < leastGapMs) return false;
  if (edenGC() > liveBytes + FULL_GROWTH_BYTES[leastGapMs < WATCH_GAP_MS ? "busy" : "watching"]) {
    Bun.gc(true);
    liveBytes = heapSize();
  }
  collectedMs = performance.now();
  return true;
}

// Measured by `npm run bench -- speed live`. Any more, and slow code costs what the compiler saves.
const WATCH_JIT_SCALE = 4;

/** For a thread that keeps watch: most of its code runs a few times a second, and repays compiling only slowly. */
export function compileSparingly(): void {
  Bun.unsafe.setJITPolicy(WATCH_JIT_SCALE);
}
