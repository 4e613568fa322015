import { basename } from "node:path";
import { crc32 } from "node:zlib";
import * as v from "valibot";
import type { Entry, ZipFile } from "yauzl";
import { faultOf, UserError } from "../../common/errors.ts";
import { BUSY_GAP_MS, collectGarbage } from "../../common/garbage.ts";
import { MIGRATIONS } from "../../log/migrations.ts";
import { BACKUP_FORMAT, EVENTS, Formats, MANIFEST, Manifest, NOTES } from "./contents.ts";

const LARGEST_JSON_BYTES = 64e6;

/** Whatever goes wrong in reading a backup, it is not to be trusted. */
export function damaged(name: string, error: unknown): UserError {
  return error instanceof UserError ? error : new UserError("backup.damaged", { name, cause: faultOf(error) });
}

/** A backup that is open for reading. Every fault in it is a UserError. */
export class Archive {
  manifest!: Manifest;
  private readonly entries = new Map<string, Entry>();

  private constructor(
    private readonly zip: ZipFile,
    private readonly name: string,
  ) {}

  static async open(path: string, name = basename(path)): Promise<Archive> {
    const { openPromise } = await import("yauzl");
    let archive: Archive | undefined;
    try {
      archive = new Archive(await openPromise(path, { autoClose: false }), name);
      await archive.readManifest();
      return archive;
    } catch (error) {
      archive?.[Symbol.dispose]();
      throw damaged(name, error);
    }
  }

  [Symbol.dispose](): void {
    this.zip.close();
  }

  /** Its checksum is known to be right only when the last piece has been taken. */
  async *read(file: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(file);
    if (!entry) throw new UserError("backup.lacks", { name: this.name, file });
    let sum = 0;
    try {
      for await (const bytes of await this.zip.openReadStreamPromise(entry)) {
        sum = crc32(bytes, sum);
        collectGarbage(BUSY_GAP_MS);
        yield bytes;
      }
    } catch (error) {
      throw damaged(this.name, error);
    }
    if (sum !== entry.crc32) throw new UserError("backup.badChecksum", { name: this.name, file });
  }

  async json(file: string): Promise<unknown> {
    if (Number(this.entries.get(file)?.uncompressedSize) > LARGEST_JSON_BYTES) throw new RangeError(file);
    return JSON.parse(Buffer.concat(await Array.fromAsync(this.read(file))).toString());
  }

  async verify(): Promise<void> {
    for (const file of [NOTES, EVENTS, ...this.manifest.files]) for await (const _ of this.read(file));
  }

  private async readManifest(): Promise<void> {
    const { name, zip, entries } = this;
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
    if (!entries.has(MANIFEST)) throw new UserError("backup.foreign", { name });
    const manifest = await this.json(MANIFEST);
    const { format, logFormat } = v.parse(Formats, manifest);
    if (format > BACKUP_FORMAT || logFormat > MIGRATIONS.length) throw new UserError("backup.newer", { name });
    this.manifest = v.parse(Manifest, manifest);
  }
}
