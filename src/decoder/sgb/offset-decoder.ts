import { Downconverter } from "../../dsp/downconverter.ts";
import { bytesOf } from "../../dsp/samples.ts";
import type { Emit, SignalDecoder } from "../signal-module.ts";
import { ChannelDecoder, type Run } from "./channel-decoder.ts";

/** The width that a channel decoder wants flat: its range, and a burst's main lobe on either side. */
export const CHANNEL_WIDTH_HZ = 150_000;

/** Decodes the bursts near any one frequency of a slice. */
export class OffsetDecoder implements SignalDecoder {
  private readonly downconverter: Downconverter;
  private readonly channel: ChannelDecoder;

  constructor(
    rateHz: number,
    readonly offsetHz: number,
    emit: Emit,
    readonly rejections: Record<string, number> = {},
  ) {
    this.downconverter = new Downconverter({ inputRateHz: rateHz, offsetHz, widthHz: CHANNEL_WIDTH_HZ });
    const shifted: Emit = (found) => emit({ ...found, offsetHz: offsetHz + (found.offsetHz ?? 0) });
    this.channel = new ChannelDecoder(this.downconverter.rateHz, shifted, rejections);
  }

  push(chunk: Run): void {
    if (chunk.afterGap) this.downconverter.reset();
    this.channel.push({ ...chunk, samples: this.downconverter.push(bytesOf(chunk.samples), "cf32") });
  }

  finish(): void {
    this.channel.finish();
  }
}
