// Samples on their way from a driver to the radios' thread: slots in shared memory, and a pipe with a note for each.
import { type Pointer, ptr } from "bun:ffi";
import { closeSync } from "node:fs";
import type { RadioSink } from "../radio.ts";
import { lazyC } from "./compile.ts";
import source from "./inbox.c" with { type: "text" };
import { addressOf, CLOCK_MONOTONIC, libc } from "./libc.ts";

/** What the reader needs. It may be sent to another thread. */
export interface InboxAddress {
  memory: SharedArrayBuffer;
  pipe: number;
}

// A second of a dongle. So many notes fit in the smallest pipe.
const SLOT_COUNT = 128;
// Places among the 64-bit words of inbox.c's Inbox. The last is ours alone.
const WORDS = { missedBytes: 9, emptied: 10, unwanted: 11, count: 12 };
const NOTE_BYTES = 24;
// A reader this far behind passes deliveries over, or it would seem to have hung.
const STALE_S = 2;

const native = lazyC(source, { deliver: { args: ["ptr", "u32", "ptr"] }, callback: { returns: "ptr" } });

/** The writing end. Its thread must outlive the driver's use of `callback` and `context`. */
export class Inbox {
  readonly address: InboxAddress;
  /** As librtlsdr calls it: `(bytes, length, context)`. */
  readonly callback: Pointer;
  readonly context: Pointer;
  private readonly words: BigUint64Array;
  private readonly flags: Int32Array;
  private readonly pipe: number;

  constructor(slotBytes: number) {
    this.callback = native().callback() as Pointer;
    const ends = new Int32Array(2);
    if (libc().pipe(ends) < 0) throw new Error("too many files are open");
    const memory = new SharedArrayBuffer(8 * WORDS.count + SLOT_COUNT * slotBytes);
    this.address = { memory, pipe: ends[0] };
    this.pipe = ends[1];
    this.words = new BigUint64Array(memory, 0, WORDS.count);
    this.flags = new Int32Array(memory);
    this.context = ptr(this.words);
    const calls = ["write", "memcpy", "clock_gettime"].map((name) => Number(addressOf(name)));
    const slots = this.context + this.words.byteLength;
    this.words.set([...calls, CLOCK_MONOTONIC, this.pipe, slots, slotBytes, SLOT_COUNT].map(BigInt));
  }

  /** False once the reader has had enough. */
  get wanted(): boolean {
    return Atomics.load(this.flags, 2 * WORDS.unwanted) === 0;
  }

  /** For a driver that is read, and does not call back. */
  put(values: NodeJS.TypedArray, bytes: number): void {
    native().deliver(values, bytes, this.context);
  }

  /** The driver has lost samples here. */
  miss(bytes: number): void {
    this.words[WORDS.missedBytes] += BigInt(bytes);
  }

  close(): void {
    closeSync(this.pipe);
  }
}

export function refuseMore({ memory }: InboxAddress): void {
  Atomics.store(new Int32Array(memory), 2 * WORDS.unwanted, 1);
}

/** Hands over each delivery, with its age and what was lost before it, until the writing end is closed. */
export async function readInbox({ memory, pipe }: InboxAddress, take: RadioSink["stream"]): Promise<void> {
  const words = new BigUint64Array(memory, 0, WORDS.count);
  const slots = new Uint8Array(memory, words.byteLength);
  const slotBytes = slots.length / SLOT_COUNT;
  const time = new BigInt64Array(2);
  let [slot, missedBytes] = [0, 0];
  for await (const piece of Bun.file(pipe).stream()) {
    const notes = new DataView(piece.buffer, piece.byteOffset, piece.length);
    for (let at = 0; at < piece.length; at += NOTE_BYTES, slot = (slot + 1) % SLOT_COUNT) {
      const [length, missed, arrivedNs] = [0, 8, 16].map((place) => notes.getBigInt64(at + place, true));
      libc().clock_gettime(CLOCK_MONOTONIC, time);
      const ageS = Number(time[0] * 1_000_000_000n + time[1] - arrivedNs) / 1e9;
      const bytes = slots.subarray(slot * slotBytes, slot * slotBytes + Number(length));
      missedBytes += Number(missed);
      if (ageS < STALE_S) take(bytes, ageS, missedBytes);
      missedBytes = ageS < STALE_S ? 0 : missedBytes + bytes.length;
      Atomics.add(words, WORDS.emptied, 1n);
    }
  }
  closeSync(pipe);
}
