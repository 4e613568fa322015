// Samples on their way from a driver to the radios' thread: slots in shared memory, and a pipe that counts them.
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

// A second of a dongle.
const SLOT_COUNT = 128;
// Places among the 64-bit words of inbox.c's Inbox. The last is ours alone.
const WORDS = { missedBytes: 12, emptied: 13, restsUntilS: 14, unwanted: 15, count: 16 };
const NOTE_WORDS = 4;
const SLOTS_AT = 8 * (WORDS.count + SLOT_COUNT * NOTE_WORDS);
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
    const memory = new SharedArrayBuffer(SLOTS_AT + SLOT_COUNT * slotBytes);
    this.address = { memory, pipe: ends[0] };
    this.pipe = ends[1];
    this.words = new BigUint64Array(memory, 0, WORDS.count);
    this.flags = new Int32Array(memory);
    this.context = ptr(this.words);
    const calls = ["write", "memcpy", "clock_gettime"].map((name) => Number(addressOf(name)));
    const places = [this.context + this.words.byteLength, this.context + SLOTS_AT];
    this.words.set([...calls, CLOCK_MONOTONIC, this.pipe, ...places, slotBytes, SLOT_COUNT].map(BigInt));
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

/** The reading end. */
export class InboxReader {
  private readonly numbers: Float64Array;
  /** The driver's clock less this thread's. */
  private originS = 0;

  constructor(private readonly address: InboxAddress) {
    this.numbers = new Float64Array(address.memory, 0, SLOTS_AT / 8);
  }

  /** Hands over each delivery, with its age and what was lost before it, until the writing end is closed. */
  async read(take: RadioSink["stream"]): Promise<void> {
    const { memory, pipe } = this.address;
    const { numbers } = this;
    const words = new BigUint64Array(memory, 0, WORDS.count);
    const slotBytes = (memory.byteLength - SLOTS_AT) / SLOT_COUNT;
    const time = new BigInt64Array(2);
    let [taken, missedBytes] = [0, 0];
    for await (const counts of Bun.file(pipe).stream()) {
      libc().clock_gettime(CLOCK_MONOTONIC, time);
      this.originS = Number(time[0]) + Number(time[1]) / 1e9 - performance.now() / 1000;
      for (let left = counts.reduce((sum, count) => sum + count, 0); left > 0; left--) {
        const note = WORDS.count + (taken++ % SLOT_COUNT) * NOTE_WORDS;
        const bytes = new Uint8Array(memory, SLOTS_AT + numbers[note] * slotBytes, numbers[note + 1]);
        const ageS = this.nowS() - numbers[note + 3];
        missedBytes += numbers[note + 2];
        if (ageS < STALE_S) take(bytes, ageS, missedBytes);
        missedBytes = ageS < STALE_S ? 0 : missedBytes + bytes.length;
        Atomics.add(words, WORDS.emptied, 1n);
      }
    }
    closeSync(pipe);
  }

  /** What comes in this long is handed over with the first delivery after it. */
  rest(forS: number): void {
    this.numbers[WORDS.restsUntilS] = this.nowS() + forS;
  }

  refuseMore(): void {
    Atomics.store(new Int32Array(this.address.memory), 2 * WORDS.unwanted, 1);
  }

  private nowS(): number {
    return this.originS + performance.now() / 1000;
  }
}
