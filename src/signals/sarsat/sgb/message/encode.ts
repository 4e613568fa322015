import { type Bits, parseBits, writeField } from "../../../../common/bits.ts";
import type { BeaconContent } from "../../shared/message.ts";
import { SGB_BCH, sgbFromHex, sgbToHex } from "./codes.ts";
import { NO_FIX, STEPS_PER_DEG } from "./position.ts";

/** Gives 51 or 63 digits their right parity. Returns 63. */
export function sealSgb(hex: string): string {
  const { bits, selfTest } = sgbFromHex(hex.padEnd(63, "0"));
  SGB_BCH.seal(bits);
  return sgbToHex(bits, selfTest);
}

export interface SgbContent extends BeaconContent {
  /** The ship's MMSI, and the last four digits of the beacon's own AIS identity. */
  ship?: { mmsi: number; aisLast4: number };
  /** The message of a beacon that its user has switched off. */
  cancels?: boolean;
}

function writeCoordinate(bits: Bits, flagBit: number, lastBit: number, degrees: number): void {
  writeField(bits, flagBit, flagBit, Number(degrees < 0));
  writeField(bits, flagBit + 1, lastBit, Math.round(Math.abs(degrees) * STEPS_PER_DEG));
}

/** An EPIRB's message with a homer and rotating field 0, as 63 digits. */
export function encodeSgb(content: SgbContent): string {
  const { lat = null, lon = null, ship } = content;
  const bits = new Uint8Array(SGB_BCH.length);
  const located = lat !== null && lon !== null;
  writeField(bits, 1, 16, content.tac ?? 9999);
  writeField(bits, 17, 30, content.serial);
  writeField(bits, 31, 40, content.countryCode);
  writeField(bits, 41, 43, content.test ? 0b101 : 0b100);
  if (located) {
    writeCoordinate(bits, 44, 66, lat);
    writeCoordinate(bits, 67, 90, lon);
  } else {
    bits.set(parseBits(NO_FIX), 43);
  }
  if (ship) {
    writeField(bits, 91, 93, 1);
    writeField(bits, 94, 123, ship.mmsi);
    writeField(bits, 124, 137, ship.aisLast4);
  }
  writeField(bits, 138, 140, 1);
  writeField(bits, 141, 154, -1);
  // A fresh 3D fix at sea level, or none; a full battery.
  writeField(bits, 165, 193, located ? 25 << 8 : -1);
  writeField(bits, 196, 198, 5);
  writeField(bits, 199, 200, located ? 2 : 0);
  if (content.cancels) {
    writeField(bits, 141, 154, 0);
    // Rotating field 15, whose fixed bits are all ones too.
    bits.fill(1, 154, 200);
    writeField(bits, 201, 202, 2);
  }
  SGB_BCH.seal(bits);
  return sgbToHex(bits, content.selfTest ?? false);
}
