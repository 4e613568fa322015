// Keeps a phone's screen on where it is watched, and while the case depends on its GPS. A sleeping page sounds no alarm.
import { loanName } from "./loan.ts";

const WATCHED = ["/", "/hunt"];

let lock: Promise<WakeLockSentinel | null> = Promise.resolve(null);

/** The browser drops a lock whenever the page is hidden. */
function settle(): void {
  lock = lock.then(async (held) => {
    const isWanted = !document.hidden && (WATCHED.includes(location.pathname) || loanName() !== "");
    if (!isWanted) await held?.release();
    if (!isWanted || (held && !held.released)) return held;
    return navigator.wakeLock.request("screen").catch(() => null);
  });
}

if ("wakeLock" in navigator) {
  // An iPhone grants it only after a touch.
  for (const name of ["visibilitychange", "click"]) document.addEventListener(name, settle);
  document.body.addEventListener("loan", settle);
  settle();
}
