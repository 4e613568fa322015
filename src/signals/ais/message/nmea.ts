import { type Bits, readFields, writeField } from "../../../common/bits.ts";
import { type AisMessage, readReport } from "./report.ts";

/** Keeps a sentence within NMEA 0183's 82 characters. */
const PAYLOAD_CHARACTERS = 60;
const SENTENCE = /^!([A-Z]{2}VD[MO],([1-9]),([1-9]),\d?,[AB12]?,([0-W`-w]{1,200}),([0-5]))\*([0-9A-F]{2})$/;

function checksum(body: string): string {
  const sum = [...body].reduce((each, character) => each ^ character.charCodeAt(0), 0);
  return sum.toString(16).toUpperCase().padStart(2, "0");
}

/** A message as `!AIVDM` sentences joined by line feeds. `sequence`, 0 to 9, ties those of a long one together. */
export function writeSentences(bits: Bits, channel: "A" | "B", sequence: number): string {
  const padded = new Uint8Array(6 * Math.ceil(bits.length / 6));
  padded.set(bits);
  const payload = String.fromCharCode(...readFields(padded, 6).map((code) => (code < 40 ? code + 48 : code + 56)));
  const count = Math.ceil(payload.length / PAYLOAD_CHARACTERS);
  return Array.from({ length: count }, (_, index) => {
    const part = payload.slice(index * PAYLOAD_CHARACTERS, (index + 1) * PAYLOAD_CHARACTERS);
    const fillBits = index === count - 1 ? padded.length - bits.length : 0;
    const body = ["AIVDM", count, index + 1, count > 1 ? sequence : "", channel, part, fillBits].join(",");
    return `!${body}*${checksum(body)}`;
  }).join("\n");
}

/** The bits that one message's sentences carry. Null where they are malformed or fail their checksum. */
export function sentenceBits(nmea: string): Bits | null {
  const sentences = nmea.trim().split(/\r?\n/);
  let payload = "";
  let fillBits = 0;
  for (const [index, sentence] of sentences.entries()) {
    const [, body, count, number, part, fill, sum] = SENTENCE.exec(sentence) ?? [];
    if (Number(count) !== sentences.length || Number(number) !== index + 1 || sum !== checksum(body)) return null;
    payload += part;
    fillBits = Number(fill);
  }
  const bits = new Uint8Array(6 * payload.length);
  for (const [index, character] of [...payload].entries()) {
    const code = character.charCodeAt(0);
    writeField(bits, 6 * index + 1, 6 * index + 6, code < 96 ? code - 48 : code - 56);
  }
  return bits.subarray(0, bits.length - fillBits);
}

/** Null where the sentences are malformed, fail their checksum or hold no possible message. */
export function readSentences(nmea: string): AisMessage | null {
  const bits = sentenceBits(nmea);
  const report = bits && readReport(bits);
  return report && { ...report, nmea: nmea.trim().replaceAll("\r", "") };
}
