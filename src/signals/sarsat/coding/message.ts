import type { Category } from "../../event-type.ts";

export type FieldValue = string | number | boolean | null | FieldValue[];

/** The keys that `decode --json` and `burst` events share. */
export interface BeaconMessage {
  generation: 1 | 2;
  /** The message after correction. */
  hex: string;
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

/** One line of a message's field-by-field table. */
export interface FieldRow {
  firstBit: number;
  lastBit: number;
  /** The field as ones and zeros. */
  bits: string;
  name: string;
  meaning: string;
}

/** A message field by field, in order of transmission, after what was corrected, left out or found odd. */
export interface Explanation {
  notes: string[];
  rows: FieldRow[];
}

/** A message in plain words. What the message does not carry is null. */
export interface MessageSummary {
  category: Category;
  /** Such as "EPIRB", "PLB", "ELT" or "ELT(DT)". */
  beaconClass: string | null;
  /** Such as "MMSI 201639075" or "serial 33789, TAC 999". */
  identity: string | null;
  emergency: string | null;
  homing: string | null;
  positionSource: string | null;
  /** The step of the encoded position: the beacon is within half of it each way. */
  resolutionDeg: number | null;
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
