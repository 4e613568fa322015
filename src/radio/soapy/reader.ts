import { type Pointer, ptr } from "bun:ffi";
import type { Inbox } from "../native/inbox.ts";
import { FRAME_SAMPLES } from "./gain-steps.ts";
import { soapySdr } from "./library.ts";
import { modelOf } from "./models.ts";
import type { SoapyDevice } from "./orders.ts";

const LEAST_READ_S = 0.008;
const READ_WITHIN_US = { streaming: 100_000, opening: 500_000 };
const TIMEOUT = -1;
const OVERFLOW = -4;
// The length of an overflow is not told. This much makes a gap there, and the sample clock finds the rest.
const OVERFLOW_BYTES = 64;

/** Reads as much as the module delivers at once: in pieces, the oldest samples would pass for new. */
export class Reader {
  readonly values: Int16Array;
  private readonly floats: Float32Array;
  private readonly buffers: BigUint64Array;
  private readonly scale: number;
  private readonly unread = [new Int32Array(1), new BigInt64Array(1)] as const;

  constructor(
    private readonly device: SoapyDevice,
    private readonly stream: Pointer,
    rateHz: number,
  ) {
    const { deliverySamples, rail = 1 } = modelOf(device.pairs);
    const delivered = deliverySamples ?? soapySdr().SoapySDRDevice_getStreamMTU(device.pointer, stream);
    this.values = new Int16Array(2 * Math.max(delivered, Math.round(LEAST_READ_S * rateHz)));
    // Floats are asked for, since they have nearly the same full scale in every module.
    this.floats = new Float32Array(new ArrayBuffer(4 * this.values.length));
    this.buffers = BigUint64Array.of(BigInt(ptr(this.floats)));
    this.scale = 32768 / rail;
  }

  /** How many samples are now in `values`, or an error's code. */
  read(withinUs: number): number {
    const { device, stream, buffers, floats, values, scale, unread } = this;
    const most = values.length / 2;
    const count = soapySdr().SoapySDRDevice_readStream(device.pointer, stream, buffers, most, ...unread, withinUs);
    for (let n = 0; n < 2 * count; n++) values[n] = Math.max(-32768, Math.min(32767, scale * floats[n]));
    return count;
  }

  /** A frame that was taken after this call began. */
  freshFrame(): Int16Array | null {
    while (this.read(0) > 0);
    // This one was already being filled.
    if (this.read(READ_WITHIN_US.opening) <= 0) return null;
    const count = this.read(READ_WITHIN_US.opening);
    return count < FRAME_SAMPLES ? null : this.values.subarray(2 * (count - FRAME_SAMPLES), 2 * count);
  }

  pull(inbox: Inbox): void {
    while (inbox.wanted) {
      const count = this.read(READ_WITHIN_US.streaming);
      if (count === OVERFLOW) inbox.miss(OVERFLOW_BYTES);
      else if (count < TIMEOUT) return;
      if (count > 0) inbox.put(this.values, 4 * count);
    }
  }
}
