import { mkdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../common/errors.ts";
import { filesIn } from "../common/folder.ts";
import { SIGMF_DATA, SIGMF_META } from "../recording/sigmf-writer.ts";

// Numbered, since the clock may be unset. Files with other names are never touched.
const CAPTURE_FILE = /^burst-\d{6,12}\.sigmf-(meta|data)$/;
// Captures share a disk with the log, which matters more.
const RESERVE_BYTES = 64e6;

/** Numbered SigMF pairs under a size cap, the oldest making way. No fault of the disk comes out as an exception. */
export class CaptureFolder {
  private lastNumber = 0;

  constructor(
    private readonly path: string,
    private readonly maxBytes: number,
  ) {}

  /** A name for a capture of about this size, or undefined if it could not be kept. */
  reserve(bytes: number): string | undefined {
    if (bytes > this.maxBytes) return undefined;
    try {
      mkdirSync(this.path, { recursive: true });
      this.makeRoom(bytes);
      const { bavail, bsize } = statfsSync(this.path);
      if (bavail * bsize < RESERVE_BYTES + bytes) return undefined;
    } catch {
      return undefined;
    }
    return `burst-${String(++this.lastNumber).padStart(6, "0")}`;
  }

  /** The metadata goes last, so that it marks a whole pair. */
  write(name: string, samples: Uint8Array, metadata: string): void {
    try {
      this.makeRoom(samples.length + Buffer.byteLength(metadata));
      writeFileSync(join(this.path, name + SIGMF_DATA), samples);
      writeFileSync(join(this.path, name + SIGMF_META), metadata);
    } catch {
      this.remove(name);
    }
  }

  private makeRoom(bytes: number): void {
    const files = filesIn(this.path, CAPTURE_FILE)
      .map(({ name, bytes }) => ({ name: name.split(".")[0], number: Number(name.replace(/\D/g, "")), bytes }))
      .sort((a, b) => a.number - b.number);
    this.lastNumber = Math.max(this.lastNumber, files.at(-1)?.number ?? 0);
    let total = files.reduce((sum, file) => sum + file.bytes, bytes);
    for (const file of files) {
      if (total <= this.maxBytes) return;
      this.remove(file.name);
      total -= file.bytes;
    }
  }

  private remove(name: string): void {
    // A disk that refuses this refuses the next capture too, so the folder cannot grow.
    for (const suffix of [SIGMF_META, SIGMF_DATA]) attempt(() => rmSync(join(this.path, name + suffix)));
  }
}
