import { type Bits, bitsToHex, writeField } from "../../../common/bits.ts";
import { NO_LAT_DEG, NO_LON_DEG, STATUS_ACTIVE, STATUS_TEST, STEPS_PER_DEG } from "./report.ts";

function header(bitCount: number, messageType: number, mmsi: string): Bits {
  const bits = new Uint8Array(8 * Math.ceil(bitCount / 8));
  writeField(bits, 1, 6, messageType);
  writeField(bits, 9, 38, Number(mmsi));
  return bits;
}

export interface AisPositionContent {
  mmsi: string;
  lat?: number | null;
  lon?: number | null;
  /** A distress device's test; without it the device is active. */
  test?: boolean;
}

/** The bytes of a distress device's message 1. */
export function encodeAisPosition({ mmsi, lat, lon, test }: AisPositionContent): Uint8Array {
  const bits = header(168, 1, mmsi);
  writeField(bits, 39, 42, test ? STATUS_TEST : STATUS_ACTIVE);
  writeField(bits, 62, 89, Math.round((lon ?? NO_LON_DEG) * STEPS_PER_DEG));
  writeField(bits, 90, 116, Math.round((lat ?? NO_LAT_DEG) * STEPS_PER_DEG));
  // Rate of turn, speed, course, heading and second of the fix: all unknown.
  writeField(bits, 43, 50, -128);
  writeField(bits, 51, 60, 1023);
  writeField(bits, 117, 128, 3600);
  writeField(bits, 129, 137, 511);
  writeField(bits, 138, 143, 60);
  return Uint8Array.fromHex(bitsToHex(bits));
}

/** The bytes of a message 14. The text has capitals, digits, spaces and common punctuation. */
export function encodeAisText({ mmsi, text }: { mmsi: string; text: string }): Uint8Array {
  const bits = header(40 + 6 * text.length, 14, mmsi);
  for (const [index, character] of [...text.toUpperCase()].entries()) {
    writeField(bits, 41 + 6 * index, 46 + 6 * index, character.charCodeAt(0) & 63);
  }
  return Uint8Array.fromHex(bitsToHex(bits));
}
