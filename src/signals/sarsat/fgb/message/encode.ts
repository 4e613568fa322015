import { type Bits, bitsToHex, hexToBits, span, writeField } from "../../../../common/bits.ts";
import type { BeaconContent } from "../../shared/message.ts";
import { BCH1, BCH2, LONG_BITS, NORMAL_SYNC, SELF_TEST_SYNC } from "./frame.ts";

/** Gives a message of 28 or 36 digits its right parity. */
export function sealFgb(hex: string): string {
  const bits = hexToBits(hex);
  BCH1.seal(span(bits, 25, 106));
  if (bits.length === LONG_BITS) BCH2.seal(span(bits, 107, 144));
  return bitsToHex(bits);
}

const COARSE_STEP_ARCSEC = 900;
const NO_OFFSET = 0b1_00000_1111;

/** The coarse field with its hemisphere flag, and the offset field with its sign. */
function coordinateFields(degrees: number | null, coarseBits: number): [number, number] {
  if (degrees === null) return [2 ** coarseBits - 1, NO_OFFSET];
  const arcsec = 4 * Math.round((Math.abs(degrees) * 3600) / 4);
  const coarse = Math.round(arcsec / COARSE_STEP_ARCSEC);
  const offsetArcsec = arcsec - coarse * COARSE_STEP_ARCSEC;
  const size = Math.abs(offsetArcsec);
  return [
    (Number(degrees < 0) << coarseBits) | coarse,
    (Number(offsetArcsec >= 0) << 9) | (Math.floor(size / 60) << 4) | ((size % 60) / 4),
  ];
}

function writePosition(bits: Bits, lat: number | null, lon: number | null): void {
  const [coarseLat, latOffset] = coordinateFields(lon === null ? null : lat, 9);
  const [coarseLon, lonOffset] = coordinateFields(lat === null ? null : lon, 10);
  writeField(bits, 65, 74, coarseLat);
  writeField(bits, 75, 85, coarseLon);
  writeField(bits, 113, 122, latOffset);
  writeField(bits, 123, 132, lonOffset);
}

/** A standard location message from a beacon with its own GNSS receiver and a homer, as 36 digits. */
export function encodeStandardLocation(content: BeaconContent): string {
  const bits = hexToBits((content.selfTest ? SELF_TEST_SYNC : NORMAL_SYNC).padEnd(LONG_BITS / 4, "0"));
  writeField(bits, 25, 26, 0b10);
  writeField(bits, 27, 36, content.countryCode);
  writeField(bits, 37, 40, content.test ? 0b1110 : 0b0110);
  writeField(bits, 41, 50, content.tac ?? 999);
  writeField(bits, 51, 64, content.serial);
  writeField(bits, 107, 112, 0b1101_11);
  writePosition(bits, content.lat ?? null, content.lon ?? null);
  return sealFgb(bitsToHex(bits));
}
