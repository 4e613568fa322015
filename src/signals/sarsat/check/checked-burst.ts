import type { Burst } from "../burst.ts";

/** A logged burst. `station` is set when another station heard it. */
export type CheckedBurst = Burst & { boot: number; monotonicS: number; station?: string };
