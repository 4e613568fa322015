// Makes a driver's slow calls for one radio: opening, streaming (which returns only at its end) and closing.

import { type Coded, coded } from "../../common/coded.ts";
import { faultOf, UserError } from "../../common/errors.ts";
import type { Tuner } from "../radio.ts";
import { type DongleOrder, openDongle } from "../rtlsdr/stream.ts";
import { openSoapy, type SoapyOrder } from "../soapy/stream.ts";
import { Inbox, type InboxAddress } from "./inbox.ts";

export type DeviceFacts = Omit<Tuner, "kind" | "tune" | "confirm" | "confirmEveryS" | "rest">;

/** A device that its driver has opened and set up, on the driver's own thread. */
export interface OpenDevice {
  /** What its `Controls` are given, on the radios' thread. */
  device: unknown;
  facts: DeviceFacts;
  /** The most that it puts in the inbox at once. */
  deliveryBytes: number;
  /** Returns only when the samples end, or are no longer wanted. */
  stream(inbox: Inbox): void;
}

export type OpenOrder = DongleOrder | SoapyOrder;

export type DriverNews =
  | { type: "opened"; device: unknown; facts: DeviceFacts; inbox: InboxAddress }
  | { type: "refused"; detail: Coded }
  | { type: "stopped" | "closed" };

declare const self: Worker;

const tell = (news: DriverNews): void => self.postMessage(news);
/** Closes the device, however far its opening got. */
let undo = new DisposableStack();
let inbox: Inbox | null = null;

function open(order: OpenOrder): void {
  let opened: OpenDevice;
  try {
    opened = order.type === "rtlsdr" ? openDongle(order, undo) : openSoapy(order, undo);
    inbox = new Inbox(opened.deliveryBytes);
  } catch (error) {
    close();
    const detail = error instanceof UserError ? error.fault : coded("radio.unopened", { cause: faultOf(error) });
    tell({ type: "refused", detail });
    return;
  }
  tell({ type: "opened", device: opened.device, facts: opened.facts, inbox: inbox.address });
  opened.stream(inbox);
  tell({ type: "stopped" });
}

function close(): void {
  undo.dispose();
  inbox?.close();
  [undo, inbox] = [new DisposableStack(), null];
  // This thread is seldom in JavaScript, and would keep every inbox that it has had.
  Bun.gc(true);
}

// The radios' thread retunes through the device's pointer, so only that thread may say when to close it.
self.onmessage = ({ data }: MessageEvent<OpenOrder | { type: "close" }>) => {
  if (data.type !== "close") return open(data);
  close();
  tell({ type: "closed" });
};
