// A file is uploaded in pieces, since it may be larger than the case's memory.
import { mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { type PageRequest, wholeNumber } from "./request.ts";

export interface Piece {
  /** Tells one upload from another. */
  upload: number;
  /** Of all its files together. */
  size: number;
  name: string;
  /** Within its own file. */
  offset: number;
  /** The file's own time, which dates a recording that gives none. */
  modifiedMs: number | undefined;
  bytes: Uint8Array;
}

export async function pieceOf(visit: PageRequest): Promise<Piece> {
  const [upload, offset, size] = ["upload", "offset", "size"].map((key) => wholeNumber(visit, key) ?? 0);
  const [name, modifiedMs] = [visit.req.query("name") ?? "", wholeNumber(visit, "modified", 9e12)];
  return { upload, size, name, offset, modifiedMs, bytes: await visit.req.raw.bytes() };
}

/** As any disk takes it, with its ending, and not hidden. */
export const safeName = (name: string): string => name.slice(-60).replace(/^\.|^$|[^\p{L}\p{N}._ -]/gu, "_");

export async function appendPiece(path: string, { bytes, modifiedMs }: Piece): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await using file = await open(path, "a");
  await file.appendFile(bytes);
  if (modifiedMs) await file.utimes(modifiedMs / 1000, modifiedMs / 1000);
  // Otherwise the log's next write would wait for a card to take all that had piled up.
  await file.datasync();
}
