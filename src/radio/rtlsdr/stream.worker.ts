// Makes the driver's slow calls for one dongle: open, read_async (which blocks until cancelled) and close.
import { JSCallback, type Pointer, toArrayBuffer } from "bun:ffi";
import { sweepUp } from "../../common/sweep-up.ts";
import { fullGainDb, type RadioContext } from "../radio.ts";
import { SharedQueue } from "../shared-queue.ts";
import { librtlsdr } from "./library.ts";
import { tunerChip } from "./tuner-chips.ts";

export interface OpenOrder {
  type: "open";
  index: number;
  rateHz: number;
  centerHz: number;
  settings: RadioContext["settings"];
  memory: SharedArrayBuffer;
}

export type StreamOrder = OpenOrder | { type: "close" };

export interface OpenedDongle {
  type: "opened";
  device: Pointer;
  chip: string;
  gainsDb: readonly number[];
  gainDb: number;
}

export type StreamNews = OpenedDongle | { type: "refused"; code: number } | { type: "samples" | "stopped" | "closed" };

declare const self: Worker;

// 8 ms each at 1.024 MS/s, since a shared tuner acts on the newest; half a second of them is queued with the kernel.
const BUFFER_BYTES = 16_384;
const BUFFER_COUNT = 64;

const library = librtlsdr();
const tell = (news: StreamNews): void => self.postMessage(news);
let device: Pointer | null = null;

function gainsOf(opened: Pointer, fallbackDb: readonly number[]): readonly number[] {
  const tenthsDb = new Int32Array(256);
  const count = library.get_tuner_gains?.(opened, tenthsDb) ?? 0;
  return count > 0 ? Array.from(tenthsDb.subarray(0, count).sort(), (tenths) => tenths / 10) : fallbackDb;
}

function configure(opened: Pointer, { rateHz, centerHz, settings }: OpenOrder): StreamNews {
  const chip = tunerChip(library.get_tuner_type?.(opened) ?? 0);
  const gainsDb = gainsOf(opened, chip.gainsDb);
  const gainDb = fullGainDb(gainsDb, settings.gainDb);
  const rateCode = library.set_sample_rate(opened, rateHz);
  library.set_freq_correction?.(opened, Math.round(settings.ppm));
  const tuneCode = library.set_center_freq(opened, centerHz);
  library.set_agc_mode?.(opened, 0);
  library.set_tuner_gain_mode?.(opened, 1);
  library.set_tuner_gain?.(opened, Math.round(10 * gainDb));
  library.set_bias_tee?.(opened, Number(settings.biasTee));
  const code = Math.min(rateCode, tuneCode, library.reset_buffer(opened));
  return code < 0 ? { type: "refused", code } : { type: "opened", device: opened, chip: chip.name, gainsDb, gainDb };
}

function stream(opened: Pointer, queue: SharedQueue): void {
  // Not `threadsafe`: the driver calls back on this thread, and reuses the buffer as soon as the call returns.
  const callback = new JSCallback(
    (buffer: Pointer, length: number) => {
      // What finds no room is missed by the sample clock, which counts it as dropped.
      if (length > 0 && queue.put(new Uint8Array(toArrayBuffer(buffer, 0, length)))) tell({ type: "samples" });
      sweepUp();
    },
    { args: ["ptr", "u32", "ptr"], returns: "void" },
  );
  library.read_async(opened, callback.ptr, null, BUFFER_COUNT, BUFFER_BYTES);
  callback.close();
  tell({ type: "stopped" });
}

function open(order: OpenOrder): void {
  const handle = new BigUint64Array(1);
  const code = library.open(handle, order.index);
  device = code < 0 ? null : (Number(handle[0]) as Pointer);
  const news: StreamNews = device === null ? { type: "refused", code } : configure(device, order);
  if (news.type !== "opened") close();
  tell(news);
  if (news.type === "opened") stream(news.device, new SharedQueue(order.memory));
}

function close(): void {
  if (device === null) return;
  // A bias tee stays on after the dongle is closed.
  library.set_bias_tee?.(device, 0);
  library.close(device);
  device = null;
}

self.onmessage = ({ data }: MessageEvent<StreamOrder>) => {
  if (data.type === "open") return open(data);
  close();
  tell({ type: "closed" });
};
