import { hexToBits } from "../../common/bits.ts";
import { UserError } from "../../common/errors.ts";
import { BCH2 } from "./fgb/message/frame.ts";
import { readFgbId, readFgbMessage } from "./fgb/message/read.ts";
import { repadded } from "./sgb/message/padding.ts";
import { readSgbId, readSgbMessage } from "./sgb/message/read.ts";
import { correctionFields } from "./shared/corrections.ts";
import type { FieldRow } from "./shared/message.ts";
import type { DecodedMessage, ReadMessage } from "./shared/sheet.ts";

const READERS = new Map<number, (hex: string, withheld?: boolean) => ReadMessage>([
  [15, readFgbId],
  [22, readFgbMessage],
  [23, readSgbId],
  [28, readFgbMessage],
  [30, readFgbMessage],
  [36, readFgbMessage],
  [51, readSgbMessage],
  [63, readSgbMessage],
]);

/** The counts of digits that a message or an ID can have. */
export const HEX_LENGTHS: readonly number[] = [...READERS.keys()];

/** How a second-generation ID begins: a one, the country, and 101. */
export const SGB_ID = /^[89A-F].[13579BDF][4-7]/i;

/** A message with the sheet that it was read on. */
export function readMessage(hex: string, withheld?: boolean): ReadMessage {
  if (/[^0-9a-f]/i.test(hex)) throw new UserError("hex.notHex");
  const reader = READERS.get(hex.length);
  if (reader) return reader(hex.toUpperCase(), withheld);
  throw new UserError("hex.length", { count: hex.length });
}

/** Decodes a message or an ID given as bare digits, correcting what its codes allow. Throws a `UserError`. */
export function decodeMessage(hex: string): DecodedMessage {
  return readMessage(hex).message;
}

/** As `decodeMessage`, for digits from outside, which may be padded on the right. What is received never is. */
export function decodeTyped(hex: string): DecodedMessage {
  const usual = READERS.get(hex.length) === readSgbMessage && repadded(hex);
  if (!usual) return decodeMessage(hex);
  const message = decodeMessage(usual);
  return { ...message, selfTest: null, fields: { ...message.fields, paddedRight: true } };
}

/** A burst's message, with all that was corrected in it. Soft decisions reach further than `decodeMessage(rawHex)` would. */
export function decodeReceived(hex: string, rawHex: string, withheld?: boolean): DecodedMessage {
  const { message } = readMessage(hex, withheld);
  const { generation, fields } = message;
  // The second generation's digits begin with two bits of padding.
  const [firstBit, lastBit, padBits] = generation === 2 ? [1, 250, 2] : [25, message.bch2 ? 144 : 106, 0];
  const [sent, raw] = [hex, rawHex].map((digits) => hexToBits(digits).subarray(padBits, padBits + lastBit));
  const bits = [...raw.keys()].filter((at) => at + 1 >= firstBit && raw[at] !== sent[at]).map((at) => at + 1);
  Object.assign(fields, correctionFields(generation, hex, bits));
  if (fields.bchErrors) message.bch = "bad";
  if (fields.bch1Errors) message.bch1 = "bad";
  if (fields.bch2Errors) message.bch2 = "bad";
  if (fields.tail === "absent" && rawHex.length > hex.length && BCH2.syndrome(hexToBits(rawHex).subarray(106)) !== 0n) {
    return { ...message, bch2: "bad", fields: { ...fields, tail: "unreadable" } };
  }
  return message;
}

export function bitRange({ firstBit, lastBit }: FieldRow): string {
  return firstBit === lastBit ? String(firstBit) : `${firstBit}-${lastBit}`;
}
