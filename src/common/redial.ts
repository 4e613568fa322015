import { setTimeout as wait } from "node:timers/promises";

/**
 * Dials now, and again `waitMs` after each link has ended. A link that must be hung up sets the signal's `onabort`.
 * Returns the call that stops, which settles once the last link has ended.
 */
export function redial(waitMs: number, dial: (stopped: AbortSignal) => Promise<unknown>): () => Promise<void> {
  const stopper = new AbortController();
  const { signal } = stopper;

  async function dialAfter(first: Promise<unknown>): Promise<void> {
    for (await first; !signal.aborted; ) {
      await wait(waitMs, null, { signal }).catch(() => {});
      if (!signal.aborted) await dial(signal);
    }
  }

  // What the first dial throws, such as a certificate's wrong password, reaches the caller.
  const running = dialAfter(dial(signal));
  return () => {
    stopper.abort();
    return running;
  };
}
