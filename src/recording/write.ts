import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { codeOf, fileError } from "../common/errors.ts";
import { quantize } from "../dsp/samples.ts";
import { type Description, SIGMF_DATA, SIGMF_META, sigmfMetadataText } from "./sigmf-writer.ts";
import { wavHeader } from "./wav-writer.ts";

export type Wrapping = "raw" | "wav" | "sigmf";

export const STANDARD_OUTPUT = "-";
const RETRY_MS = 2;

export interface Output extends Description {
  path: string;
  wrapping: Wrapping;
  frames: number;
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Bun.sleepSync(RETRY_MS);
    }
  }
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
