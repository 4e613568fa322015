// Reads rows straight from the pages of an SQLite file (sqlite.org/fileformat2.html). SQLite reaches a row only through
// the header, the schema and the tree above it; here a row is lost only with its own page.

import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { devNull } from "node:os";
import { attempt } from "../common/errors.ts";
import type { Value } from "./event-rows.ts";

export interface RawRow {
  rowid: number;
  /** An INTEGER PRIMARY KEY is null here, and stands in `rowid`. */
  values: Value[];
}

// SQLite's default, which every log has. The header that would say so may be gone.
const PAGE_BYTES = 4096;
const TABLE_LEAF = 0x0d;
const WAL_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
const LARGEST_ROW_BYTES = 4_000_000;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];

type ReadPage = (number: number) => Buffer;

/** What cannot be read is left as zeros. */
function readAt(handle: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  // A bad sector costs this page alone.
  attempt(() => readSync(handle, bytes, 0, length, position));
  return bytes;
}

/** Where the latest copy of each page lies in the write-ahead log. Frames with another salt are from before a checkpoint. */
function latestFrames(wal: number): Map<number, number> {
  const frames: { page: number; salt: bigint; position: number }[] = [];
  const { size } = fstatSync(wal);
  for (let at = WAL_HEADER_BYTES; at < size; at += FRAME_HEADER_BYTES + PAGE_BYTES) {
    const header = readAt(wal, at, FRAME_HEADER_BYTES);
    frames.push({ page: header.readUInt32BE(0), salt: header.readBigUInt64BE(8), position: at + FRAME_HEADER_BYTES });
  }
  const salts = [readAt(wal, 16, 8).readBigUInt64BE(), ...frames.map(({ salt }) => salt)];
  // The first salt that stands twice in a row is the current one, even if the start of the file is destroyed.
  const current = salts.find((salt, index) => salt !== 0n && salt === salts[index + 1] && frames[index].page < 2 ** 24);
  return new Map(frames.filter(({ salt }) => salt === current).map(({ page, position }) => [page, position]));
}

function varint(bytes: Buffer, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; at < start + 8; at++) {
    value = value * 128 + (bytes.readUInt8(at) & 0x7f);
    if (bytes[at] < 0x80) return [value, at + 1];
  }
  throw new RangeError("No log holds a number so large");
}

function payloadOf(page: Buffer, start: number, length: number, readPage: ReadPage): Buffer {
  if (length > LARGEST_ROW_BYTES) throw new RangeError("No log holds a row so large");
  const mostLocal = PAGE_BYTES - 35;
  if (length <= mostLocal) return page.subarray(start, start + length);
  const leastLocal = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23;
  const fitting = leastLocal + ((length - leastLocal) % (PAGE_BYTES - 4));
  const local = fitting <= mostLocal ? fitting : leastLocal;
  const parts = [page.subarray(start, start + local)];
  for (let have = local, next = page.readUInt32BE(start + local); have < length; have += PAGE_BYTES - 4) {
    const overflow = readPage(next);
    parts.push(overflow.subarray(4));
    next = overflow.readUInt32BE(0);
  }
  return Buffer.concat(parts, length);
}

function valuesOf(record: Buffer): Value[] {
  const values: Value[] = [];
  let [at, typeAt] = varint(record, 0);
  for (const headerEnd = at; typeAt < headerEnd; ) {
    const [type, nextTypeAt] = varint(record, typeAt);
    typeAt = nextTypeAt;
    const length = type >= 12 ? Math.floor((type - 12) / 2) : type === 7 ? 8 : (INTEGER_BYTES[type] ?? 0);
    if (type >= 12) values.push(record.toString("utf8", at, at + length));
    else if (type === 7) values.push(record.readDoubleBE(at));
    else if (type === 6) values.push(Number(record.readBigInt64BE(at)));
    else if (length > 0) values.push(record.readIntBE(at, length));
    else values.push(type === 0 ? null : type - 8);
    at += length;
  }
  return values;
}

function* rowsOf(page: Buffer, readPage: ReadPage): Generator<RawRow> {
  if (page[0] !== TABLE_LEAF) return;
  for (let cell = 0; cell < Math.min(page.readUInt16BE(3), PAGE_BYTES / 4); cell++) {
    // A cell may point outside its page, and its neighbours be sound.
    const row = attempt(() => {
      const [length, rowidAt] = varint(page, page.readUInt16BE(8 + 2 * cell));
      const [rowid, payloadAt] = varint(page, rowidAt);
      return { rowid, values: valuesOf(payloadOf(page, payloadAt, length, readPage)) };
    });
    if (row) yield row;
  }
}

/** Every row that still parses, of any table. Nothing is checked, and a freed page may yield an old copy of a row. */
export function* rawRows(path: string, walPath: string): Generator<RawRow> {
  const [main, wal] = [path, walPath].map((each) => openSync(existsSync(each) ? each : devNull, "r"));
  try {
    const frames = latestFrames(wal);
    const readPage: ReadPage = (number) => {
      const position = frames.get(number);
      return position ? readAt(wal, position, PAGE_BYTES) : readAt(main, (number - 1) * PAGE_BYTES, PAGE_BYTES);
    };
    for (const number of frames.keys()) yield* rowsOf(readPage(number), readPage);
    // The main file's copy of a page is older, but it is all there is when the newer one is destroyed.
    for (let position = PAGE_BYTES, { size } = fstatSync(main); position < size; position += PAGE_BYTES) {
      yield* rowsOf(readAt(main, position, PAGE_BYTES), readPage);
    }
  } finally {
    closeSync(main);
    closeSync(wal);
  }
}
