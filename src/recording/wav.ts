// RIFF WAVE, its big-endian twin RIFX, and RF64/BW64, whose true sizes are in a `ds64` chunk.
import { decodeText } from "../common/text.ts";
import { ascii, type ByteSource } from "./byte-source.ts";
import { isValueType, viewOf } from "./encodings.ts";
import {
  type Container,
  MAX_METADATA_BYTES,
  plausibleStart,
  positive,
  type RecordingFacts,
  RecordingFault,
  startAt,
} from "./facts.ts";

const MAX_CHUNKS = 1000;
const MAX_CHANNELS = 8;
const WANTED_CHUNKS = ["fmt ", "ds64", "auxi", "bext"];
const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const COMPANDED: Record<number, string> = { 6: "alaw", 7: "mulaw" };
export const CONVERT_ADVICE = "Convert it first: ffmpeg -i FILE out.wav";

export const isWav = (head: Uint8Array): boolean => /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(ascii(head, 0, 12));

function fmtFacts(chunk: Uint8Array | undefined, littleEndian: boolean): RecordingFacts {
  if (!chunk || chunk.length < 16) {
    throw new RecordingFault("its WAV header has no whole fmt chunk. Copy or export the recording again");
  }
  const view = viewOf(chunk);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  const tag = word(0) === EXTENSIBLE && chunk.length >= 26 ? word(24) : word(0);
  const channels = word(2);
  if (channels < 1 || channels > MAX_CHANNELS) {
    throw new RecordingFault(`it claims ${channels} channels. Export it with 1 to ${MAX_CHANNELS}`);
  }
  // 12-bit values sit at the top of two bytes, and 24-bit ones at times in four. Some recorders get the alignment wrong.
  const packedBits = 8 * Math.ceil(word(14) / 8);
  const bits = packedBits === 24 && word(12) === 4 * channels ? 32 : packedBits;
  const type = tag === PCM ? `${bits === 8 ? "u" : "s"}${bits}` : tag === FLOAT ? `f${bits}` : (COMPANDED[tag] ?? "");
  if (!isValueType(type)) {
    throw new RecordingFault(
      `its samples are compressed or unusual (WAV format ${tag}, ${word(14)} bits). ${CONVERT_ADVICE}`,
    );
  }
  return {
    encoding: { type, bigEndian: !littleEndian },
    channels,
    content: channels === 2 ? undefined : "audio",
    rateHz: positive(view.getUint32(4, littleEndian)),
  };
}

/** SpectraVue's layout, which most recorders follow, or SDR Console's XML. */
function auxiFacts(chunk: Uint8Array | undefined): RecordingFacts {
  if (!chunk) return {};
  const text = decodeText(chunk);
  if (/^\s*<[?a-z]/i.test(text)) {
    const attribute = (name: string): string =>
      new RegExp(`\\b${name}\\s*=\\s*["']([^"']{0,40})`).exec(text)?.[1] ?? "";
    const [day, month, year, ...time] = attribute("CurrentTimeUTC").split(/[-: ]/).map(Number);
    return {
      centerHz: positive(Number(attribute("RadioCenterFreq"))),
      start: plausibleStart(1000 * Number(attribute("UTCSeconds"))) ?? startAt([year, month, day, ...time], "stated"),
    };
  }
  if (chunk.length < 36) return {};
  const view = viewOf(chunk);
  const [year, month, , day, hour, minute, second, ms] = [0, 2, 4, 6, 8, 10, 12, 14].map((at) =>
    view.getUint16(at, true),
  );
  return {
    centerHz: positive(view.getUint32(32, true)),
    start: startAt([year, month, day, hour, minute, second + ms / 1000], "UTC"),
  };
}

/** Broadcast WAV, as pocket recorders write it: the date and time of day are text at byte 320. */
function bextStart(chunk: Uint8Array | undefined): RecordingFacts["start"] {
  const fields = chunk && /^(\d{4}).(\d\d).(\d\d)(\d\d).(\d\d).(\d\d)$/.exec(ascii(chunk, 320, 338));
  return fields ? startAt(fields.slice(1).map(Number), "local") : undefined;
}

class ChunkWalk {
  readonly chunks = new Map<string, Uint8Array>();
  data: { offset: number; bytes: number } | null = null;
  readonly notes: string[] = [];

  constructor(
    private readonly source: ByteSource,
    private readonly littleEndian: boolean,
  ) {}

  async run(): Promise<void> {
    for (let offset = 12, count = 0; ; count++) {
      if (count === MAX_CHUNKS) {
        if (this.data) return;
        throw new RecordingFault(
          `it has no samples in its first ${MAX_CHUNKS} WAV chunks. Check that it is the right file`,
        );
      }
      const header = await this.headerAt(offset);
      if (!header) return;
      let { bytes } = header;
      offset += 8;
      if (header.id === "data" && !this.data) {
        bytes = await this.trueLength(offset, bytes);
        this.data = { offset, bytes };
        if (bytes === Infinity) return;
      } else if (WANTED_CHUNKS.includes(header.id)) {
        if (bytes > MAX_METADATA_BYTES) {
          throw new RecordingFault(
            `its ${header.id.trim()} chunk claims ${bytes} bytes, over the limit of ${MAX_METADATA_BYTES}. Export it again`,
          );
        }
        this.chunks.set(header.id, await this.source.peek(offset, bytes));
      }
      offset = await this.pastPadding(offset + bytes, bytes);
    }
  }

  private async headerAt(offset: number): Promise<{ id: string; bytes: number } | null> {
    const header = await this.source.peek(offset, 8);
    if (header.length < 8) return null;
    return { id: ascii(header, 0, 4), bytes: viewOf(header).getUint32(4, this.littleEndian) };
  }

  /** A chunk of odd length is followed by a zero, which some recorders forget. */
  private async pastPadding(end: number, bytes: number): Promise<number> {
    if (bytes % 2 === 0) return end;
    return /^(data|fmt |auxi|LIST)$/.test(ascii(await this.source.peek(end, 4), 0, 4)) ? end : end + 1;
  }

  /**
   * A stated length is believed only when the file ends there or another chunk follows. That covers headers never
   * finished, the placeholders written to pipes, and lengths that wrapped at 4 GiB.
   */
  private async trueLength(offset: number, shortLength: number): Promise<number> {
    const { size } = this.source;
    if (size === null) return Infinity;
    const ds64 = this.chunks.get("ds64");
    const long = shortLength === 0xffffffff && ds64 && ds64.length >= 16;
    const stated = long ? Number(viewOf(ds64).getBigUint64(8, true)) : shortLength;
    if (offset + stated <= size) {
      const end = await this.pastPadding(offset + stated, stated);
      const next = await this.headerAt(end);
      if (!next || /^(TAG|ID3)/.test(next.id)) return stated;
      if (/^[a-z_][\w ]{3}$/i.test(next.id) && end + 8 + next.bytes <= size) return stated;
    }
    this.notes.push("The length in its header is not the file's, so it is read to its end.");
    return Infinity;
  }
}

export async function readWav(source: ByteSource): Promise<Container> {
  const littleEndian = ascii(await source.peek(0, 4), 0, 4) !== "RIFX";
  const walk = new ChunkWalk(source, littleEndian);
  await walk.run();
  const { chunks, data, notes } = walk;
  if (!data)
    throw new RecordingFault("its WAV header is cut off or damaged before any samples. Copy or export it again");
  const auxi = auxiFacts(chunks.get("auxi"));
  return {
    origin: "the WAV header",
    facts: {
      ...fmtFacts(chunks.get("fmt "), littleEndian),
      centerHz: auxi.centerHz,
      start: auxi.start ?? bextStart(chunks.get("bext")),
    },
    segments: [data],
    notes,
  };
}
