/** One bit to an element, in order of transmission. */
export type Bits = Uint8Array;

export function hexToBits(hex: string): Bits {
  const bits = new Uint8Array(4 * hex.length);
  for (let at = 0; at < hex.length; at++) {
    const digit = Number.parseInt(hex[at], 16);
    for (let place = 0; place < 4; place++) bits[4 * at + place] = (digit >> (3 - place)) & 1;
  }
  return bits;
}

/** Upper case. The count of bits must be a multiple of four. */
export function bitsToHex(bits: Bits): string {
  let hex = "";
  for (let first = 1; first < bits.length; first += 4) hex += readField(bits, first, first + 3).toString(16);
  return hex.toUpperCase();
}

/** From ones and zeros; spaces may group them. */
export function parseBits(text: string): Bits {
  return Uint8Array.from(text.replaceAll(" ", ""), Number);
}

/** Bits `first` to `last`, numbered from 1 as the Cospas-Sarsat standards do. It shares the memory of `bits`. */
export function span(bits: Bits, first: number, last: number): Bits {
  return bits.subarray(first - 1, last);
}

/** An unsigned field of up to 53 bits, numbered from 1, most significant bit first. */
export function readField(bits: Bits, first: number, last: number): number {
  let value = 0;
  for (let index = first - 1; index < last; index++) value = 2 * value + bits[index];
  return value;
}

/** As `readField`, in two's complement. */
export function readSigned(bits: Bits, first: number, last: number): number {
  return readField(bits, first, last) - bits[first - 1] * 2 ** (last - first + 1);
}

/** The values of all the whole fields of one width that the bits hold. */
export function readFields(bits: Bits, width: number): number[] {
  const count = Math.floor(bits.length / width);
  return Array.from({ length: count }, (_, n) => readField(bits, n * width + 1, (n + 1) * width));
}

/** The reverse of `readField`. A negative value is written in two's complement. */
export function writeField(bits: Bits, first: number, last: number, value: number): void {
  for (let index = last - 1, rest = value; index >= first - 1; index--, rest = Math.floor(rest / 2)) {
    bits[index] = Math.abs(rest % 2);
  }
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
