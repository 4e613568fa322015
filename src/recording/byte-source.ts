import { closeSync, fstatSync, openSync, read, readSync } from "node:fs";
import { promisify } from "node:util";
import { codeOf, fileError, onFile } from "../common/errors.ts";
import { RecordingFault } from "./facts.ts";

export const STANDARD_INPUT = "-";

// A pipe cannot go back, so all that is looked at before the samples flow is kept.
const MAX_HEAD_BYTES = 16 * 2 ** 20;
const RETRY_MS = 5;

const readAsync = promisify(read);

/** Bytes addressed by offset. */
export interface ByteSource {
  /** Null for a pipe. */
  readonly size: number | null;
  /** Up to `length` bytes, and fewer only at the end. They can be read again. */
  peek(offset: number, length: number): Promise<Uint8Array>;
  /** Reads what has arrived, so that a live pipe is never kept waiting; 0 at the end. A pipe must be read in order. */
  readInto(target: Uint8Array, offset: number): Promise<number>;
}

/** Bytes that can be read from anywhere. */
export class SeekableSource implements ByteSource {
  constructor(
    readonly size: number,
    private readonly readSome: (target: Uint8Array, offset: number) => number | Promise<number>,
  ) {}

  async peek(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    return bytes.subarray(0, await this.readInto(bytes, offset));
  }

  async readInto(target: Uint8Array, offset: number): Promise<number> {
    let done = 0;
    for (let count = 1; count > 0 && done < target.length; done += count) {
      count = await this.readSome(target.subarray(done), offset + done);
    }
    return done;
  }
}

/** Bytes that come once, in order. */
export class PipeSource implements ByteSource {
  readonly size = null;
  /** What has been looked at and not yet read: the bytes from `from` up to `to`. */
  private kept = new Uint8Array(0);
  private from = 0;
  private to = 0;

  constructor(private readonly readNext: (target: Uint8Array) => Promise<number>) {}

  async peek(offset: number, length: number): Promise<Uint8Array> {
    const { from } = this;
    const end = offset + length;
    if (end - from > MAX_HEAD_BYTES) {
      throw new RecordingFault("recording.longHeader", { mebibytes: MAX_HEAD_BYTES >> 20 });
    }
    if (end - from > this.kept.length) {
      const larger = new Uint8Array(Math.max(end - from, 2 * this.kept.length));
      larger.set(this.kept);
      this.kept = larger;
    }
    for (let count = 1; count > 0 && this.to < end; this.to += count) {
      count = await this.readNext(this.kept.subarray(this.to - from, end - from));
    }
    return this.kept.slice(offset - from, Math.min(end, this.to) - from);
  }

  async readInto(target: Uint8Array, offset: number): Promise<number> {
    if (offset !== this.to) {
      const kept = await this.peek(offset, Math.min(target.length, Math.max(1, this.to - offset)));
      target.set(kept);
      return kept.length;
    }
    const count = await this.readNext(target);
    this.from = this.to = offset + count;
    return count;
  }
}

export interface Input {
  path: string;
  source: ByteSource;
  descriptor: number;
  modifiedMs: number;
  close(): void;
}

/** Opens a file or a pipe. */
export function openInput(path: string): Input {
  return onFile("read", path, () => {
    const descriptor = path === STANDARD_INPUT ? 0 : openSync(path, "r");
    const stats = fstatSync(descriptor);
    const readFile = (target: Uint8Array, offset: number): number =>
      onFile("read", path, () => readSync(descriptor, target, 0, target.length, offset));
    const readPipe = (target: Uint8Array): Promise<number> =>
      readAsync(descriptor, target, 0, target.length, null).then(
        ({ bytesRead }) => bytesRead,
        // The program that made the pipe may have left it non-blocking.
        (error) =>
          codeOf(error) === "EAGAIN"
            ? Bun.sleep(RETRY_MS).then(() => readPipe(target))
            : Promise.reject(fileError("read", path, error)),
      );
    let open = path !== STANDARD_INPUT;
    return {
      path,
      source: stats.isFile() ? new SeekableSource(stats.size, readFile) : new PipeSource(readPipe),
      descriptor,
      modifiedMs: stats.mtimeMs,
      close() {
        if (open) closeSync(descriptor);
        open = false;
      },
    };
  });
}

export const ascii = (bytes: Uint8Array, from: number, to: number): string =>
  Buffer.from(bytes.subarray(from, to)).toString("latin1");
