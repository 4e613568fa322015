// A frame of the GomSpace NanoCom U482C, most significant bit first:
//   4 bytes of sync | 12 bits of Golay parity, 4 of flags, 8 of length | the packet and its parity, randomised
import { type Bits, hexToBits, readField, readFields } from "../../../common/bits.ts";
import { nearestCodeword, PARITY_BYTES, withParity } from "./reed-solomon.ts";

export const CARRIER_HZ = 437_505_000;
export const BIT_RATE = 4800;
/** Of the audio tone: a one is half a cycle of 2400 Hz, and a zero a whole cycle of 4800 Hz. */
export const CENTER_TONE_HZ = 3600;
export const SYNC = hexToBits("C3AA6655");
/** The sync and the header. */
export const HEAD_BITS = 56;
export const LONGEST_FRAME_BITS = HEAD_BITS + 8 * 255;

const GOLAY_MASKS = [0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe];
const RANDOMISED = 0x200;
const REED_SOLOMON = 0x400;
const SHORTEST_BODY_BYTES = PARITY_BYTES + 4;
// One more than the code corrects. Few of its words are possible headers, and the body's own code has the last say.
const MOST_HEADER_ERRORS = 4;

export interface Header {
  bodyBytes: number;
  randomised: boolean;
}

function ones(value: number): number {
  let count = 0;
  for (let rest = value; rest; rest &= rest - 1) count++;
  return count;
}

const golayWord = (data: number): number =>
  (GOLAY_MASKS.reduce((parity, mask) => (parity << 1) | (ones(data & mask) & 1), 0) << 12) | data;

/** The CCSDS randomiser, which undoes itself. */
function randomise(bytes: Uint8Array): Uint8Array {
  let state = 0xff;
  return bytes.map((byte) => {
    const mask = state;
    for (let n = 0; n < 8; n++) state = ((state << 1) & 0xff) | (ones(state & 0x95) & 1);
    return byte ^ mask;
  });
}

export function frameBits(packet: Uint8Array): Bits {
  const body = randomise(withParity(packet));
  const header = golayWord(REED_SOLOMON | RANDOMISED | body.length);
  return Uint8Array.from([...SYNC, ...hexToBits(header.toString(16).padStart(6, "0") + body.toHex())]);
}

/** Only a header that promises Reed-Solomon parity counts: noise gives the others too. `bits` begin with the sync. */
export function readHeader(bits: Bits): Header | null {
  const word = readField(bits, SYNC.length + 1, HEAD_BITS);
  let [best, fewest]: [Header | null, number] = [null, MOST_HEADER_ERRORS + 1];
  for (const flag of [RANDOMISED, 0]) {
    for (let bodyBytes = SHORTEST_BODY_BYTES; bodyBytes <= 255; bodyBytes++) {
      const errors = ones(word ^ golayWord(REED_SOLOMON | flag | bodyBytes));
      if (errors < fewest) [best, fewest] = [{ bodyBytes, randomised: flag !== 0 }, errors];
    }
  }
  return best;
}

/** Null unless the body passes its code. */
export function readPacket(bits: Bits, header: Header): { packet: Uint8Array; corrected: number } | null {
  const plain = header.randomised ? randomise : (bytes: Uint8Array) => bytes;
  const body = Uint8Array.from(readFields(bits.subarray(HEAD_BITS, HEAD_BITS + 8 * header.bodyBytes), 8));
  const heard = plain(body);
  const word = nearestCodeword(heard);
  // The code is cyclic. So a steady tone can pass it, and so can a frame whose length was misread, with zeros added.
  if (!word || plain(word).every((byte, _, sent) => byte === sent[0])) return null;
  if (word.at(-1) === 0 && heard.at(-1) !== 0) return null;
  return { packet: word.slice(0, -PARITY_BYTES), corrected: word.filter((byte, n) => byte !== heard[n]).length };
}
