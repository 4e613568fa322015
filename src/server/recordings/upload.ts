import { rmSync } from "node:fs";
import { join } from "node:path";
import { attempt, fileError, UserError } from "../../common/errors.ts";
import { megabytes } from "../../words/format.ts";
import { LIMITS } from "../limits.ts";
import { appendPiece, type Piece } from "../piece.ts";
import { Refusal } from "../request.ts";

// Long enough to read a refusal, and scan again with the rate that it asks for.
const KEPT_MS = 600_000;
// While pieces come this often, another phone cannot take the upload's place.
const ACTIVE_MS = 10_000;
const SIDECAR = /\.(sigmf-meta|txt)$/i;

/** A name says much about a recording, so all of it that can be a file's name is kept. */
const safeName = (name: string): string =>
  [...name.replace(/[/\\\p{Cc}]/gu, "_")]
    .reduceRight((kept, letter) => (Buffer.byteLength(letter + kept) > 200 ? kept : letter + kept), "")
    .replace(/^\.*$/, "recording");

/** The one recording that has been sent for a scan, with its sidecar. It goes to disk in pieces, and is soon removed. */
export class Upload {
  private current: { upload: number; size: number; sender: string; files: Map<string, number> } | null = null;
  private pieceAtMs = -Infinity;
  private writing = false;
  private timer: Timer | undefined;

  constructor(
    readonly folder: string,
    private readonly roomBytes: () => number,
  ) {
    this.remove();
  }

  /** The most that can be sent now. */
  get limitBytes(): number {
    return Math.min(LIMITS.recordingBytes, this.roomBytes() + this.takenBytes);
  }

  async take(piece: Piece, sender: string): Promise<void> {
    if (this.writing) throw new Refusal(409, "upload.busy");
    if (piece.upload !== this.current?.upload && piece.offset === 0) this.begin(piece, sender);
    const name = safeName(piece.name);
    const { current } = this;
    if (current?.upload !== piece.upload || (current.files.get(name) ?? 0) !== piece.offset)
      throw new Refusal(410, "upload.gone");
    if (this.takenBytes + piece.bytes.length > current.size) throw new UserError("upload.tooMuch");
    const names = [...new Set([...current.files.keys(), name])];
    if (names.length > 2 || names.filter((each) => !SIDECAR.test(each)).length > 1) {
      this.remove();
      throw new UserError("upload.onlyOne");
    }
    this.writing = true;
    try {
      await appendPiece(join(this.folder, name), piece);
      current.files.set(name, piece.offset + piece.bytes.length);
      this.pieceAtMs = performance.now();
      this.removeLater();
    } catch (error) {
      this.remove();
      throw fileError("write", this.folder, error);
    } finally {
      this.writing = false;
    }
  }

  /** The file to scan, which is then kept until `removeLater`. */
  claim(upload: number): string {
    const { current } = this;
    if (current?.upload !== upload || this.takenBytes < current.size) throw new Refusal(410, "upload.gone");
    clearTimeout(this.timer);
    const names = [...current.files.keys()];
    return names.find((name) => /\.sigmf-meta$/i.test(name)) ?? names.find((name) => !SIDECAR.test(name)) ?? names[0];
  }

  removeLater(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.remove(), KEPT_MS).unref();
  }

  remove(): void {
    this.current = null;
    // A disk that refuses this refuses the next upload too, and says why.
    attempt(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  private get takenBytes(): number {
    return [...(this.current?.files.values() ?? [])].reduce((sum, bytes) => sum + bytes, 0);
  }

  private begin({ upload, size }: Piece, sender: string): void {
    const isAnothers = this.current && this.current.sender !== sender && this.takenBytes < this.current.size;
    if (isAnothers && performance.now() - this.pieceAtMs < ACTIVE_MS) throw new Refusal(409, "upload.busy");
    const { limitBytes } = this;
    if (size > limitBytes) {
      throw new Refusal(413, "upload.tooLarge", { size: megabytes(size), limit: megabytes(limitBytes) });
    }
    this.remove();
    this.current = { upload, size, sender, files: new Map() };
  }
}
