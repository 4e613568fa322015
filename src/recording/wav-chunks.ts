// Walks a WAV's chunks, whose stated lengths are often wrong, and joins its runs of samples into one.

import { viewOf } from "../common/bits.ts";
import { type Coded, coded } from "../common/coded.ts";
import { BUSY_GAP_MS, collectGarbage } from "../common/garbage.ts";
import { ascii, type ByteSource, PipeSource, SeekableSource } from "./byte-source.ts";
import { MAX_METADATA_BYTES, RecordingFault } from "./facts.ts";

const MAX_LEADING_CHUNKS = 1000;
const WANTED = ["fmt ", "ds64", "auxi", "bext"];
const FAMILIAR = /^(data|fmt |ds64|auxi|bext|kiwi|RIFF|LIST|id3 |ID3 |JUNK|FLLR|PAD |fact|PEAK|cue |iXML|_PMX)$/;
// An unfamiliar chunk shorter than this holds no signal, and is passed over without a word.
const NOTABLE_BYTES = 1024;
// How far past a damaged chunk the next sound one is looked for.
const SEARCH_BYTES = 2 ** 18;
const MOST_UNFAMILIAR_IN_A_ROW = 16;

interface Header {
  id: string;
  bytes: number;
}

interface Run {
  offset: number;
  /** Infinity: up to the end of the input. */
  bytes: number;
}

export class ChunkWalk {
  readonly chunks = new Map<string, Uint8Array>();
  /** From a pipe, more may come as it is read. */
  readonly notes: Coded[] = [];
  private at = 12;
  private last: Run | null = null;

  constructor(
    private readonly source: ByteSource,
    private readonly littleEndian: boolean,
  ) {}

  /** The samples of all its `data` chunks, of which a KiwiSDR writes one for every 512. Null if there is none. */
  async samples(): Promise<ByteSource | null> {
    const first = await this.nextData();
    if (!first) return null;
    return this.source.size === null ? this.streamed(first) : this.indexed(first, this.source.size);
  }

  private streamed(first: Run): ByteSource {
    let run: Run | null = first;
    let done = 0;
    return new PipeSource(async (target) => {
      for (; run && done === run.bytes; done = 0) run = await this.runAfter(run);
      if (!run) return 0;
      const count = await this.source.readInto(target.subarray(0, run.bytes - done), run.offset + done);
      done += count;
      return count;
    });
  }

  private async indexed(first: Run, size: number): Promise<ByteSource> {
    const offsets: number[] = [];
    const starts = [0];
    for (let run: Run | null = first; run; run = await this.runAfter(run)) {
      starts.push(starts[offsets.length] + Math.min(run.bytes, size - run.offset));
      offsets.push(run.offset);
      collectGarbage(BUSY_GAP_MS);
    }
    let index = 0;
    return new SeekableSource(starts[offsets.length], (target, at) => {
      if (at < starts[index]) index = 0;
      while (at >= starts[index + 1]) index++;
      if (index === offsets.length) return 0;
      return this.source.readInto(target.subarray(0, starts[index + 1] - at), offsets[index] + at - starts[index]);
    });
  }

  /**
   * A stated length is believed only when the file ends there or another chunk follows. That covers headers never
   * finished, the placeholders written to pipes, and lengths that wrapped at 4 GiB.
   */
  private async runAfter({ offset, bytes }: Run): Promise<Run | null> {
    if (bytes === Infinity) return null;
    const { size } = this.source;
    const end = offset + bytes;
    const within = end <= (size ?? Infinity);
    this.at = within ? await this.pastPadding(end, bytes) : end;
    if (within && (await this.chunksFollow(this.at))) return this.nextData();
    if (size !== null) this.notes.push(coded("wav.wrongLength"));
    return within ? { offset: end, bytes: Infinity } : null;
  }

  private async chunksFollow(at: number, unfamiliar = 0): Promise<boolean> {
    const header = await this.headerAt(at);
    if (!header || FAMILIAR.test(header.id) || this.isTag(header, at)) return true;
    if (this.source.size === null || unfamiliar === MOST_UNFAMILIAR_IN_A_ROW || !this.isSound(header, at)) return false;
    return this.chunksFollow(await this.pastPadding(at + 8 + header.bytes, header.bytes), unfamiliar + 1);
  }

  private async nextData(): Promise<Run | null> {
    let searchFrom = this.at;
    for (let count = 0; this.last || count < MAX_LEADING_CHUNKS; count++) {
      const { at } = this;
      const header = await this.headerAt(at);
      if (header?.id === "data") {
        this.last = { offset: at + 8, bytes: this.dataBytes(header) };
        return this.last;
      }
      // Files joined end to end, and lists of samples, hold their chunks one level down.
      if (header && /^(RIFF.{4}WAVE|LIST.{4}wavl)/s.test(ascii(await this.source.peek(at, 12), 0, 12))) this.at += 12;
      else if (header && this.isSound(header, at)) {
        if (!(await this.take(header, at + 8))) return this.leaveRest("format");
        searchFrom = at + 8;
        this.at = await this.pastPadding(at + 8 + header.bytes, header.bytes);
      } else if (this.last) return header && !this.isTag(header, at) ? this.leaveRest("damage") : null;
      else {
        const found = ascii(await this.source.peek(searchFrom, SEARCH_BYTES), 0, SEARCH_BYTES).search(/fmt |data/);
        if (found < 0) return null;
        this.notes.push(coded("wav.damagedHeader"));
        this.at = searchFrom + found;
        searchFrom = this.at + 4;
      }
    }
    throw new RecordingFault("wav.manyChunks", { most: MAX_LEADING_CHUNKS });
  }

  /** False if the samples that follow are unlike those before. */
  private async take({ id, bytes }: Header, offset: number): Promise<boolean> {
    if (WANTED.includes(id)) {
      const chunk = await this.source.peek(offset, bytes);
      const earlier = this.chunks.get(id);
      if (earlier && this.last) return id !== "fmt " || ascii(earlier, 0, 16) === ascii(chunk, 0, 16);
      this.chunks.set(id, chunk);
    } else if (!FAMILIAR.test(id) && bytes >= NOTABLE_BYTES) {
      this.notes.push(coded("wav.unknownChunk", { id, bytes }));
    }
    return true;
  }

  private leaveRest(cause: "format" | "damage"): null {
    const { size } = this.source;
    this.notes.push(coded("wav.restUnread", { cause, bytes: size === null ? 0 : size - this.at }));
    return null;
  }

  private dataBytes({ bytes }: Header): number {
    const ds64 = this.chunks.get("ds64");
    return bytes === 0xffffffff && ds64 && ds64.length >= 16 ? Number(viewOf(ds64).getBigUint64(8, true)) : bytes;
  }

  private isSound({ id, bytes }: Header, at: number): boolean {
    const { size } = this.source;
    if ((size === null || WANTED.includes(id)) && bytes > MAX_METADATA_BYTES) return false;
    return /^\w[ -~]{3}$/.test(id) && at + 8 + bytes <= (size ?? Infinity);
  }

  /** Music players append these, outside any chunk. */
  private isTag({ id }: Header, at: number): boolean {
    return /^(TAG|ID3[^ -~]|APET)/.test(id) && (this.source.size ?? at) - at < MAX_METADATA_BYTES;
  }

  private async headerAt(offset: number): Promise<Header | null> {
    const header = await this.source.peek(offset, 8);
    if (header.length < 8) return null;
    return { id: ascii(header, 0, 4), bytes: viewOf(header).getUint32(4, this.littleEndian) };
  }

  /** A chunk of odd length is followed by a zero, which some recorders forget. */
  private async pastPadding(end: number, bytes: number): Promise<number> {
    if (bytes % 2 === 0) return end;
    return FAMILIAR.test(ascii(await this.source.peek(end, 4), 0, 4)) ? end : end + 1;
  }
}
