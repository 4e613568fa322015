import type { Position } from "../../geo/position.ts";
import { named } from "../field-readers.ts";
import type { Sheet } from "../sheet.ts";

/** What reading bits 37 onward gives, besides the sheet's fields. */
export interface Protocol {
  name: string;
  position?: Position | null;
  /** What the ID holds in place of the coarse position. */
  defaultPosition?: string;
}

/** Where the data that begin at bit 107 end. */
export function lastDataBit(sheet: Sheet): number {
  return sheet.lastBit > 112 ? 132 : 112;
}

export const HOMING_WORDS: Readonly<Record<string, string>> = {
  "121.5": "121.5 MHz",
  SART: "9 GHz SART",
  "none or other": "none on 121.5 MHz",
};

export const SOURCE_WORDS: Readonly<Record<string, string>> = {
  internal: "internal GNSS",
  external: "external navigation device",
};

export const positionSource = named(["external", "internal"], SOURCE_WORDS);
export const homer121 = named(["none or other", "121.5"], HOMING_WORDS);
