import { closeSync, fstatSync, openSync, read, readSync } from "node:fs";
import { promisify } from "node:util";
import { codeOf, fileError } from "../common/errors.ts";
import { RecordingFault } from "./facts.ts";

export const STANDARD_INPUT = "-";

// A pipe cannot go back, so all that is looked at before the samples flow is kept.
const MAX_HEAD_BYTES = 16 * 2 ** 20;
const RETRY_MS = 5;

const readAsync = promisify(read);

/** A file or a pipe, addressed by offset. */
export class ByteSource {
  /** Null for a pipe. */
  readonly size: number | null;
  readonly modifiedMs: number;
  private readonly descriptor: number;
  private head = new Uint8Array(0);
  private headLength = 0;
  private closed = false;

  constructor(readonly path: string) {
    try {
      this.descriptor = path === STANDARD_INPUT ? 0 : openSync(path, "r");
      const stats = fstatSync(this.descriptor);
      this.size = stats.isFile() ? stats.size : null;
      this.modifiedMs = stats.mtimeMs;
    } catch (error) {
      throw fileError("read", path, error);
    }
  }

  /** Up to `length` bytes, and fewer only at the end. They can be read again. */
  async peek(offset: number, length: number): Promise<Uint8Array> {
    if (this.size !== null) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
      return bytes.length === 0 ? bytes : bytes.subarray(0, await this.readInto(bytes, offset));
    }
    const end = offset + length;
    if (end > MAX_HEAD_BYTES) {
      throw new RecordingFault(
        `its header is over ${MAX_HEAD_BYTES >> 20} MiB, the limit for a pipe. Scan it as a file`,
      );
    }
    if (end > this.head.length) {
      const larger = new Uint8Array(Math.max(end, 2 * this.head.length));
      larger.set(this.head);
      this.head = larger;
    }
    for (let count = 1; count > 0 && this.headLength < end; this.headLength += count) {
      count = await this.readPipe(this.head.subarray(this.headLength, end));
    }
    return this.head.subarray(offset, Math.min(end, this.headLength));
  }

  /** Reads what has arrived, so that a live pipe is never kept waiting; 0 at the end. A pipe must be read in order. */
  async readInto(target: Uint8Array, offset: number): Promise<number> {
    if (this.size !== null) {
      try {
        return readSync(this.descriptor, target, 0, target.length, offset);
      } catch (error) {
        throw fileError("read", this.path, error);
      }
    }
    if (offset >= this.headLength) return this.readPipe(target);
    const kept = this.head.subarray(offset, Math.min(this.headLength, offset + target.length));
    target.set(kept);
    return kept.length;
  }

  close(): void {
    if (!this.closed && this.path !== STANDARD_INPUT) closeSync(this.descriptor);
    this.closed = true;
  }

  private async readPipe(target: Uint8Array): Promise<number> {
    for (;;) {
      try {
        return (await readAsync(this.descriptor, target, 0, target.length, null)).bytesRead;
      } catch (error) {
        // The program that made the pipe may have left it non-blocking.
        if (codeOf(error) !== "EAGAIN") throw fileError("read", this.path, error);
        await Bun.sleep(RETRY_MS);
      }
    }
  }
}

export const ascii = (bytes: Uint8Array, from: number, to: number): string =>
  String.fromCharCode(...bytes.subarray(from, to));
