// RIFF WAVE, its big-endian twin RIFX, and RF64/BW64, whose true sizes are in a `ds64` chunk.

import { viewOf } from "../common/bits.ts";
import { type Coded, coded } from "../common/coded.ts";
import { distinct } from "../common/distinct.ts";
import { ascii, type ByteSource } from "./byte-source.ts";
import { isValueType } from "./encodings.ts";
import { type Container, plausibleStart, positive, type RecordingFacts, RecordingFault, startAt } from "./facts.ts";
import { ChunkWalk } from "./wav-chunks.ts";

const MAX_CHANNELS = 8;
const MOST_NOTES = 10;
const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
// What dictation machines and scanners write: kinds of ADPCM, TrueSpeech, GSM, MPEG and AAC.
const COMPRESSED = [0x02, 0x10, 0x11, 0x20, 0x22, 0x31, 0x40, 0x45, 0x50, 0x55, 0x64, 0xff, 0x28f];
const COMPANDED: Record<number, string> = { 6: "alaw", 7: "mulaw" };

export const isWav = (head: Uint8Array): boolean => /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(ascii(head, 0, 12));

/** Null for compressed samples. */
function fmtFacts(chunk: Uint8Array | undefined, littleEndian: boolean): RecordingFacts | null {
  if (!chunk || chunk.length < 16) throw new RecordingFault("wav.noFormat");
  const view = viewOf(chunk);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  const tag = word(0) === EXTENSIBLE && chunk.length >= 26 ? word(24) : word(0);
  const channels = word(2);
  if (channels < 1 || channels > MAX_CHANNELS) {
    throw new RecordingFault("wav.channels", { channels, most: MAX_CHANNELS });
  }
  // 12-bit values sit at the top of two bytes, and 24-bit ones at times in four. Some recorders get the alignment wrong.
  const packedBits = 8 * Math.ceil(word(14) / 8);
  const bits = packedBits === 24 && word(12) === 4 * channels ? 32 : packedBits;
  const type = tag === PCM ? `${bits === 8 ? "u" : "s"}${bits}` : tag === FLOAT ? `f${bits}` : (COMPANDED[tag] ?? "");
  if (COMPRESSED.includes(tag)) return null;
  if (!isValueType(type)) throw new RecordingFault("wav.unusual", { tag, bits: word(14) });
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
  // The XML is often in UTF-16, and all that is wanted of it is ASCII.
  const text = ascii(chunk, 0, chunk.length).replace(/^[\x80-\xff]+|\0/g, "");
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

/** Recorders that split a long recording name its next file at byte 68. */
function sequelNote(auxi: Uint8Array | undefined): Coded[] {
  const name = auxi && /^[ -~]*?([^\\/\0]+\.wav)\0/i.exec(ascii(auxi, 68, 164))?.[1];
  return name && /^[ -~]+$/.test(name) ? [coded("wav.sequel", { name })] : [];
}

/** Null where its samples are compressed. */
export async function readWav(source: ByteSource): Promise<Container | null> {
  const littleEndian = ascii(await source.peek(0, 4), 0, 4) !== "RIFX";
  const walk = new ChunkWalk(source, littleEndian);
  const samples = await walk.samples();
  if (!samples) throw new RecordingFault("wav.cutOff");
  const { chunks, notes } = walk;
  const format = fmtFacts(chunks.get("fmt "), littleEndian);
  if (!format) return null;
  const auxi = auxiFacts(chunks.get("auxi"));
  const newNotes = (): Coded[] => distinct(notes.splice(0)).slice(0, MOST_NOTES);
  return {
    origin: coded("origin.wav"),
    facts: { ...format, centerHz: auxi.centerHz, start: auxi.start ?? bextStart(chunks.get("bext")) },
    samples,
    segments: [{ offset: 0, bytes: Infinity }],
    notes: [...newNotes(), ...sequelNote(chunks.get("auxi"))],
    closingNotes: async () => newNotes(),
  };
}
