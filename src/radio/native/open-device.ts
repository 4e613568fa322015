import type { Pointer } from "bun:ffi";
import type { Tuner } from "../radio.ts";
import type { Inbox } from "./inbox.ts";

export type DeviceFacts = Omit<Tuner, "kind" | "tune" | "confirm" | "confirmEveryS">;

/** A device that its driver has opened and set up, on the driver's own thread. */
export interface OpenDevice {
  device: Pointer;
  facts: DeviceFacts;
  /** The most that it puts in the inbox at once. */
  deliveryBytes: number;
  /** Returns only when the samples end, or are no longer wanted. */
  stream(inbox: Inbox): void;
}
