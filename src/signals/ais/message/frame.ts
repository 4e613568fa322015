import { type Bits, parseBits } from "../../../common/bits.ts";

export const AIS_BIT_RATE = 9600;

/** The training sequence and the opening flag, before NRZI coding. */
export const PREAMBLE = parseBits("01010101 01010101 01010101 01111110");
export const FLAG = PREAMBLE.subarray(-8);

/** CRC-16/X-25, which is sent low byte first. */
export function frameCheck(bytes: Uint8Array): number {
  let register = 0xffff;
  for (const byte of bytes) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = register & 1 ? (register >>> 1) ^ 0x8408 : register >>> 1;
  }
  return register ^ 0xffff;
}

/** A message as it is sent, before NRZI coding: preamble, bytes and check with stuffing, closing flag. */
export function frameBits(message: Uint8Array): Bits {
  const check = frameCheck(message);
  const stuffed: number[] = [];
  let ones = 0;
  for (const byte of [...message, check & 0xff, check >> 8]) {
    for (let place = 0; place < 8; place++) {
      const bit = (byte >> place) & 1;
      stuffed.push(bit);
      ones = bit ? ones + 1 : 0;
      if (ones === 5) {
        stuffed.push(0);
        ones = 0;
      }
    }
  }
  return Uint8Array.of(...PREAMBLE, ...stuffed, ...FLAG);
}

/** NRZI: a 0 changes the frequency and a 1 keeps it. Gives +1 or -1 for each bit. */
export function lineLevels(bits: Bits): Int8Array {
  let level = -1;
  return Int8Array.from(bits, (bit) => {
    if (bit === 0) level = -level;
    return level;
  });
}
