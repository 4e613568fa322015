import { type Bits, bitsToHex, parseBits, span } from "../../../../common/bits.ts";
import type { Position } from "../../../../common/position.ts";
import { literal, named, numeric } from "../../shared/field-readers.ts";
import type { LocationProtocolName } from "../../shared/protocols.ts";
import type { FieldReader, Sheet } from "../../shared/sheet.ts";

/** What reading bits 37 onward gives, besides the sheet's fields. */
export interface Protocol<Name = string> {
  name: Name;
  position?: Position | null;
  /** What the ID holds in place of the coarse position. */
  defaultPosition?: string;
}

export type LocationProtocol = Protocol<LocationProtocolName>;

/** Where the data that begin at bit 107 end. */
export function lastDataBit(sheet: Sheet): number {
  return sheet.lastBit > 112 ? 132 : 112;
}

export const positionSource = named(["external", "internal"]);
export const homer121 = named(["none or other", "121.5"]);

/** The country code and the last six digits. */
export function fullMmsi(sheet: Sheet, lastDigits: string): string {
  return String(sheet.number(27, 36)).padStart(3, "0") + lastDigits.padStart(6, "0");
}

export function binaryMmsi(sheet: Sheet): FieldReader {
  return numeric((lastDigits) => ({ ...literal(fullMmsi(sheet, String(lastDigits))), faulty: lastDigits > 999_999 }));
}

/** Bits 26-85, which end with a location protocol's default position in place of the real one. */
export function hexIdOf(bits: Bits, defaultPosition = ""): string {
  const id = span(bits, 26, 85).slice();
  const defaults = parseBits(defaultPosition);
  id.set(defaults, id.length - defaults.length);
  return bitsToHex(id);
}

/** The five characters that registration forms ask for beside an ID. They are never transmitted. */
export function idChecksum(hexId: string): string {
  let sum = 0;
  let multiplier = 3803;
  for (const [index, character] of [...hexId].entries()) {
    sum = (sum * multiplier + character.charCodeAt(0)) % (index < 14 ? 538_471 : 2 ** 20);
    multiplier = (multiplier * 3911) % 3847;
  }
  return sum.toString(16).toUpperCase().padStart(5, "0");
}
