// Writes a SigMF archive as its samples arrive, and never keeps their sender waiting.
import { type FileHandle, open } from "node:fs/promises";
import { TAR_BLOCK } from "./sigmf-archive.ts";
import { SIGMF_DATA, SIGMF_META } from "./sigmf-writer.ts";

// Each write is flushed, so that the log's own never waits behind more than this.
const WRITE_BYTES = 2 ** 20;
// Four seconds of a dongle, for a card that stalls. Memory that is never reached costs nothing.
const BUFFER_BYTES = 8 * 2 ** 20;

/** POSIX ustar. The checksum is taken with its own field as spaces. */
function tarHeader(name: string, bytes: number, utcMs: number): Buffer {
  const header = Buffer.alloc(TAR_BLOCK);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  const numbers = [octal(0o644, 7), octal(0, 7), octal(0, 7), octal(bytes, 11), octal(Math.floor(utcMs / 1000), 11)];
  header.write(name, 0, 99);
  header.write(`${numbers.join("")}${" ".repeat(8)}0`, 100);
  header.write(["ustar", "00"].join("\0"), 257);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(octal(checksum, 6), 148);
  return header;
}

const padding = (bytes: number): Buffer => Buffer.alloc(-bytes & (TAR_BLOCK - 1));

export class ArchiveWriter {
  /** Of the samples taken so far. */
  bytes = 0;
  private readonly file: Promise<FileHandle>;
  private filling = new Uint8Array(BUFFER_BYTES);
  private spare = new Uint8Array(BUFFER_BYTES);
  private filled = 0;
  private writing: Promise<void> | null;
  private fault: unknown;

  constructor(path: string) {
    this.file = open(path, "w");
    // The samples' header is filled in once their length is known.
    this.writing = this.write(new Uint8Array(TAR_BLOCK));
  }

  /** False if the disk is too far behind to take them. */
  push(samples: Uint8Array): boolean {
    if (this.filled >= WRITE_BYTES && !this.writing) this.flush();
    if (this.filled + samples.length > BUFFER_BYTES) return false;
    this.filling.set(samples, this.filled);
    this.filled += samples.length;
    this.bytes += samples.length;
    return true;
  }

  /** Throws whatever fault the disk has had. */
  async finish(name: string, metadata: string, utcMs: number): Promise<void> {
    await using file = await this.file;
    await this.writing;
    await this.flush();
    const text = Buffer.from(metadata);
    const header = tarHeader(`${name}/${name}${SIGMF_META}`, text.length, utcMs);
    const end = Buffer.alloc(2 * TAR_BLOCK);
    await this.write(Buffer.concat([padding(this.bytes), header, text, padding(text.length), end]));
    if (this.fault) throw this.fault;
    await file.write(tarHeader(`${name}/${name}${SIGMF_DATA}`, this.bytes, utcMs), 0, TAR_BLOCK, 0);
    await file.sync();
  }

  private flush(): Promise<void> {
    this.writing = this.write(this.filling.subarray(0, this.filled));
    [this.filling, this.spare, this.filled] = [this.spare, this.filling, 0];
    return this.writing;
  }

  private async write(bytes: Uint8Array): Promise<void> {
    try {
      const file = await this.file;
      if (!this.fault) await file.writeFile(bytes);
      await file.datasync();
    } catch (error) {
      this.fault ??= error;
    }
    this.writing = null;
  }
}
