import { readMessage } from "./decode.ts";
import type { BeaconMessage, FieldRow } from "./message.ts";

/** The message field by field, in order of transmission. */
export function explain(message: BeaconMessage): FieldRow[] {
  return readMessage(message.hex).sheet.rows.sort((a, b) => a.firstBit - b.firstBit);
}

export function bitRange({ firstBit, lastBit }: FieldRow): string {
  return firstBit === lastBit ? String(firstBit) : `${firstBit}-${lastBit}`;
}
