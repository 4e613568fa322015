// SigMF: JSON metadata beside the samples, or both in one tar archive.
import { messageOf } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import { ascii, type ByteSource } from "./byte-source.ts";
import { bytesPerValue } from "./encodings.ts";
import { type Container, MAX_METADATA_BYTES, parseIsoTime, positive, RecordingFault, type Segment } from "./facts.ts";
import { parseHertz } from "./hertz.ts";
import { formatFacts } from "./names.ts";

// Each tuning gets decoders of its own, and so memory.
const MAX_TUNINGS = 32;
const MAX_ARCHIVE_ENTRIES = 1000;
const TAR_BLOCK = 512;

/** One JSON object's members, under keys of any case. Null and blank members count as absent. */
class Members {
  private readonly values: Map<string, unknown>;

  constructor(json: unknown) {
    const entries = typeof json === "object" && json !== null ? Object.entries(json) : [];
    this.values = new Map(entries.map(([key, value]) => [key.trim().toLowerCase(), value]));
  }

  get(key: string): unknown {
    const value = this.values.get(key);
    return (typeof value === "string" ? value.trim() || undefined : value) ?? undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    if (value === undefined || typeof value === "string") return value;
    throw new RecordingFault(`${key} in its SigMF metadata is not text. Correct it`);
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    const number = typeof value === "string" ? parseHertz(value) : value;
    if (typeof number === "number" && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
    throw new RecordingFault(`${key} in its SigMF metadata is not a number. Correct it`);
  }

  count(key: string): number {
    const value = this.number(key) ?? 0;
    if (Number.isInteger(value) && value >= 0) return value;
    throw new RecordingFault(`${key} in its SigMF metadata is not a whole number from 0 up. Correct it`);
  }
}

export class SigmfMetadata {
  private readonly global: Members;
  private readonly captures: Members[];

  constructor(text: string) {
    let json: unknown;
    try {
      // JSON5 also takes the comments and trailing commas that people leave, and the NaN that Python writes.
      json = Bun.JSON5.parse(text.trim());
    } catch (error) {
      const cause = messageOf(error).replace(/\s+/g, " ").slice(0, 80);
      throw new RecordingFault(`its SigMF metadata is not valid JSON (${cause}). Correct it`);
    }
    const top = new Members(json);
    this.global = new Members(top.get("global"));
    this.captures = [top.get("captures") ?? []].flat().map((capture) => new Members(capture));
    if (this.captures.length === 0) this.captures.push(new Members({}));
  }

  /** The name of the samples' file, where it is not the usual one. */
  get dataset(): string | undefined {
    return this.global.text("core:dataset");
  }

  /** For samples that take `bytes` from `offset` on. */
  container(offset: number, bytes: number): Container {
    const datatype = this.global.text("core:datatype");
    const format = formatFacts(datatype ?? "");
    if (!format?.encoding) {
      const stated =
        datatype === undefined ? "no core:datatype" : `core:datatype ${JSON.stringify(datatype.slice(0, 20))}`;
      throw new RecordingFault(`its SigMF metadata has ${stated}. It needs one such as cu8, ci16_le or cf32_le`);
    }
    const streams = this.global.count("core:num_channels") || 1;
    const audio = format.content === "audio";
    if (streams > (audio ? 2 : 1)) {
      throw new RecordingFault(
        `it interleaves ${streams} channels (core:num_channels). Save the one to scan by itself`,
      );
    }
    const channels = audio ? streams : 2;
    const end = offset + bytes - this.global.count("core:trailing_bytes");
    const segments = this.segments(offset, end, channels * bytesPerValue(format.encoding));
    const time = this.captures[0].text("core:datetime");
    const start = parseIsoTime(time ?? "");
    return {
      origin: "the SigMF metadata",
      facts: {
        ...format,
        channels,
        rateHz: positive(this.global.number("core:sample_rate") ?? 0),
        centerHz: segments[0].centerHz,
        start,
      },
      segments,
      notes: time && !start ? ["Its core:datetime is not a time such as 2026-01-31T12:00:00Z, and is left out."] : [],
    };
  }

  private segments(offset: number, end: number, frameBytes: number): Segment[] {
    const starts = this.captures.map((capture) => capture.count("core:sample_start"));
    if (starts.some((start, index) => start < starts[index - 1])) {
      throw new RecordingFault("its SigMF captures are not in order of core:sample_start. Sort them");
    }
    // Indices count from the start of a whole series of files, and this file's samples begin at core:offset.
    const first = Math.min(starts[0], this.global.count("core:offset"));
    const segments: Segment[] = [];
    let at = offset;
    for (const [index, capture] of this.captures.entries()) {
      at += capture.count("core:header_bytes");
      const frames = (starts[index + 1] ?? Infinity) - (index === 0 ? first : starts[index]);
      const bytes = Math.max(0, Math.min(frames * frameBytes, end - at));
      segments.push({
        offset: at,
        bytes,
        centerHz: positive(capture.number("core:frequency") ?? 0) ?? segments.at(-1)?.centerHz,
        startUtcMs: parseIsoTime(capture.text("core:datetime") ?? "")?.utcMs,
      });
      at += bytes;
    }
    if (new Set(segments.map(({ centerHz }) => centerHz)).size > MAX_TUNINGS) {
      throw new RecordingFault(`it was taken at more than ${MAX_TUNINGS} frequencies. Cut out the part to scan`);
    }
    return segments;
  }
}

export const isTar = (head: Uint8Array): boolean => ascii(head, 257, 262) === "ustar";

/** Octal text or, for 8 GiB and more, binary marked by the top bit. */
function tarSize(header: Uint8Array): number {
  if (header[124] < 0x80) return Number.parseInt(ascii(header, 124, 136), 8);
  return header.subarray(125, 136).reduce((size, byte) => 256 * size + byte, 0);
}

/** The first recording in a `.sigmf` archive. */
export async function readSigmfArchive(source: ByteSource): Promise<Container> {
  const { size } = source;
  if (size === null) throw new RecordingFault("a SigMF archive cannot come through a pipe. Scan it as a file");
  const entries: { name: string; offset: number; bytes: number }[] = [];
  for (let offset = 0; entries.length < MAX_ARCHIVE_ENTRIES; ) {
    const header = await source.peek(offset, TAR_BLOCK);
    const bytes = tarSize(header);
    if (!isTar(header) || !(bytes >= 0)) break;
    offset += TAR_BLOCK;
    // Extended headers and macOS's "._" twins carry the names of the files that they describe.
    const name = ascii(header, 0, 100).split("\0")[0].toLowerCase();
    const ordinary = /[0\0]/.test(ascii(header, 156, 157)) && !/(^|\/)\._/.test(name);
    entries.push({ name: ordinary ? name : "", offset, bytes: Math.min(bytes, size - offset) });
    offset += TAR_BLOCK * Math.ceil(bytes / TAR_BLOCK);
  }
  const metas = entries.filter(({ name }) => name.endsWith(".sigmf-meta"));
  const data = entries.find(({ name }) => name === metas[0]?.name.replace(/meta$/, "data"));
  if (!data) throw new RecordingFault("it is an archive with no SigMF pair in it. Unpack it and scan what it holds");
  if (metas[0].bytes > MAX_METADATA_BYTES) {
    throw new RecordingFault(
      `its SigMF metadata is over the limit of ${MAX_METADATA_BYTES} bytes. Remove its annotations`,
    );
  }
  const text = decodeText(await source.peek(metas[0].offset, metas[0].bytes));
  const container = new SigmfMetadata(text).container(data.offset, data.bytes);
  if (metas.length > 1)
    container.notes?.push(`Only the first of its ${metas.length} recordings is read. Unpack it for the rest.`);
  return container;
}
