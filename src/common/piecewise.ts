import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate } from "node:timers/promises";
import { collectGarbage, WALK_GAP_MS } from "./garbage.ts";

// Pages and the receiver's reports wait no longer than this for a download.
const SLICE_MS = 4;
const SLICE_CHARACTERS = 64 * 1024;

/** Lets everything else have its turn, in the middle of long work. */
export async function pause(): Promise<void> {
  collectGarbage(WALK_GAP_MS);
  await setImmediate();
}

/** Sends text of any length a slice at a time, made only as fast as it is taken. `onEnd` is called however it ends. */
export function piecewise(pieces: Iterable<string>, onEnd = (): void => {}): ReadableStream<Uint8Array> {
  const iterator = pieces[Symbol.iterator]();
  let cancelled = false;
  // The pieces are made after their request has ended, and must keep its language.
  const fill = AsyncLocalStorage.bind((controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const untilMs = performance.now() + SLICE_MS;
    let text = "";
    let piece = iterator.next();
    for (; !piece.done; piece = iterator.next()) {
      text += piece.value;
      if (text.length >= SLICE_CHARACTERS || performance.now() > untilMs) break;
    }
    controller.enqueue(Buffer.from(text));
    if (!piece.done) return;
    controller.close();
    onEnd();
  });
  return new ReadableStream({
    async pull(controller) {
      await pause();
      try {
        if (!cancelled) fill(controller);
      } catch (error) {
        onEnd();
        throw error;
      }
    },
    cancel() {
      cancelled = true;
      iterator.return?.();
      onEnd();
    },
  });
}

/** The whole of a short text that is slow to make, for an answer that cannot begin until it is known to succeed. */
export const gathered = (pieces: Iterable<string>): Promise<string> => new Response(piecewise(pieces)).text();
