import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { codeOf, fileError, whenReady } from "../common/errors.ts";
import { quantize, SAMPLE_BYTES } from "../dsp/samples.ts";
import { type RecordingNotes, SIGMF_DATA, SIGMF_META, sigmfMetadataText } from "./sigmf-writer.ts";

const AUXI_BYTES = 164;
const MAX_U32 = 0xffffffff;

/** Little-endian fields, each a width in bytes and a value. */
function packed(...fields: [2 | 4 | 8, number][]): Buffer {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(Math.round(value)));
      return bytes.subarray(0, width);
    }),
  );
}

const chunk = (id: string, body: Buffer, length = body.length): Buffer =>
  Buffer.concat([Buffer.from(id), packed([4, length]), body]);

function systemTime(utcMs: number | null): Buffer {
  if (utcMs === null) return Buffer.alloc(16);
  const date = new Date(utcMs);
  const [year, month, day, ...time] = date.toISOString().split(/\D/, 7).map(Number);
  return packed(...[year, month, date.getUTCDay(), day, ...time].map((value): [2, number] => [2, value]));
}

/** The chunk in which SDR programs look for the start, the end and the centre frequency. */
function auxi({ startUtcMs, centerHz, rateHz }: RecordingNotes, frames: number): Buffer {
  const endUtcMs = startUtcMs === null ? null : startUtcMs + (1000 * frames) / rateHz;
  const tuning = packed([4, centerHz !== null && centerHz <= MAX_U32 ? centerHz : 0], [4, rateHz]);
  return chunk("auxi", Buffer.concat([systemTime(startUtcMs), systemTime(endUtcMs), tuning], AUXI_BYTES));
}

/** All that comes before the samples: WAV, or RF64 where they pass 4 GiB. */
export function wavHeader(description: RecordingNotes, frames: number): Buffer {
  const { format, channels, rateHz } = description;
  const valueBytes = SAMPLE_BYTES[format] / 2;
  const frameBytes = channels * valueBytes;
  const dataBytes = frames * frameBytes;
  const float = format === "cf32";
  const fmt = packed(
    [2, float ? 3 : 1],
    [2, channels],
    [4, rateHz],
    [4, rateHz * frameBytes],
    [2, frameBytes],
    [2, 8 * valueBytes],
  );
  // Any format but integers states the length of an extension, here none.
  const chunks = Buffer.concat([chunk("fmt ", Buffer.concat([fmt], float ? 18 : 16)), auxi(description, frames)]);
  const riffBytes = 4 + chunks.length + 8 + dataBytes;
  const nothing = Buffer.alloc(0);
  if (riffBytes <= MAX_U32) {
    return chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), chunks, chunk("data", nothing, dataBytes)]), riffBytes);
  }
  const ds64 = chunk("ds64", packed([8, riffBytes + 36], [8, dataBytes], [8, frames], [4, 0]));
  return chunk("RF64", Buffer.concat([Buffer.from("WAVE"), ds64, chunks, chunk("data", nothing, MAX_U32)]), MAX_U32);
}

export type Wrapping = "raw" | "wav" | "sigmf";

export const STANDARD_OUTPUT = "-";

export interface Output extends RecordingNotes {
  path: string;
  wrapping: Wrapping;
  frames: number;
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** Streams blocks of floats, full scale 1, to a file or to standard output. Returns the path of the samples. */
export function writeRecording(output: Output, blocks: Iterable<Float32Array>): string {
  const stem = output.path.replace(/\.sigmf(-meta|-data)?$/i, "");
  const path = output.wrapping === "sigmf" ? stem + SIGMF_DATA : output.path;
  try {
    const descriptor = path === STANDARD_OUTPUT ? 1 : openSync(path, "w");
    try {
      if (output.wrapping === "sigmf") writeFileSync(stem + SIGMF_META, sigmfMetadataText(output));
      if (output.wrapping === "wav") writeAll(descriptor, wavHeader(output, output.frames));
      for (const block of blocks) writeAll(descriptor, quantize(block, output.format));
    } finally {
      if (path !== STANDARD_OUTPUT) closeSync(descriptor);
    }
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    // A reader such as `head` that has had enough is no fault.
    if (codeOf(error) !== "EPIPE") throw fileError("write", path, error);
  }
  return path;
}
