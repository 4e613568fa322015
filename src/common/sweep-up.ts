const EVERY_MS = 1000;
// Young collections alone let the receiver creep by 1 MB a minute between the engine's own full ones.
const SWEEPS_PER_FULL = 30;

let sweptMs = 0;
let sweeps = 0;

/**
 * Call it often from a thread that runs all day. Bun all but stops collecting a heap that has been steady for
 * half a minute, and never collects while a thread waits in a driver, so their small garbage would pile up.
 */
export function sweepUp(): void {
  if (performance.now() - sweptMs < EVERY_MS) return;
  sweptMs = performance.now();
  Bun.gc(++sweeps % SWEEPS_PER_FULL === 0);
}
