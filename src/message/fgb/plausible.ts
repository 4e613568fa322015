import { readFgbMessage } from "./read.ts";

/** What the protected bits of a message hold that a beacon following T.001 would not send. */
export function fgbFaults(hex: string): string[] {
  const { message, sheet } = readFgbMessage(hex);
  return sheet.faults
    .filter(({ lastBit }) => lastBit <= 106 || message.bch2 !== null)
    .map(({ name, meaning }) => `${name}: ${meaning}`);
}
