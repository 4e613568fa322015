import type { Coded, CodeUnder } from "../../../common/coded.ts";

export type FieldValue = string | number | boolean | null | FieldValue[];

/** The keys that `decode --json` and `burst` events share. */
export interface BeaconMessage {
  generation: 1 | 2;
  /** The message after correction. */
  hex: string;
  /** Bits 107-112 of a burst had no parity and were not sure. `hex` has zeros in their place, and no field is read from them. */
  withheld?: true;
  hexId: string;
  countryCode: number;
  country: string;
  protocol: string;
  /** Null where the input does not show it. */
  selfTest: boolean | null;
  lat: number | null;
  lon: number | null;
  fields: Record<string, FieldValue>;
}

export type FieldCode = CodeUnder<"bitField">;

/** One line of a message's field-by-field table. */
export interface FieldRow {
  firstBit: number;
  lastBit: number;
  /** The field as ones and zeros. */
  bits: string;
  code: FieldCode;
  meaning: Coded;
}

/** A message field by field, in order of transmission, after what was corrected, left out or found odd. */
export interface Explanation {
  notes: Coded[];
  rows: FieldRow[];
}

/** What an encoder of either generation is asked to say. */
export interface BeaconContent {
  countryCode: number;
  /** Up to 16,383. */
  serial: number;
  tac?: number;
  lat?: number | null;
  lon?: number | null;
  /** The test protocol; without it the message is a real alert's. */
  test?: boolean;
  selfTest?: boolean;
}
