import { type Bits, readField, span } from "../../../common/bits.ts";
import type { Coded } from "../../../common/coded.ts";
import type { Position } from "../../../common/position.ts";
import { countryName } from "./countries.ts";
import type { BeaconMessage, FieldCode, FieldRow, FieldValue } from "./message.ts";

/** What one field says: its value for `fields`, if it has one, and the same for people. */
export interface Meaning {
  value?: FieldValue;
  says: Coded;
  /** A beacon that follows the standard would not send this. */
  faulty?: boolean;
}

export type FieldReader = (bits: Bits) => Meaning;

/** One line of a standard's table. `key` names the value in `fields`. */
export type BitField = readonly [firstBit: number, lastBit: number, code: FieldCode, reader: FieldReader, key?: string];

/** The state of a code before correction; null where the input lacks that part. */
export type BchState = "ok" | "bad" | null;

export interface DecodedMessage extends BeaconMessage {
  bch1?: BchState;
  bch2?: BchState;
  bch?: BchState;
}

/** A message's bits, and what has been read from them so far. */
export class Sheet {
  readonly fields: Record<string, FieldValue> = {};
  readonly rows: FieldRow[] = [];
  readonly faults: FieldRow[] = [];

  /** Fields that reach beyond `lastBit` are passed over, so one table serves messages, cut messages and IDs. */
  constructor(
    readonly bits: Bits,
    readonly lastBit = bits.length,
  ) {}

  number(firstBit: number, lastBit = firstBit): number {
    return readField(this.bits, firstBit, lastBit);
  }

  /** Whether the bits from `firstBit` on are these ones and zeros; spaces may group them. */
  holds(firstBit: number, pattern: string): boolean {
    const digits = pattern.replaceAll(" ", "");
    return span(this.bits, firstBit, firstBit + digits.length - 1).join("") === digits;
  }

  read(table: readonly BitField[]): void {
    for (const [firstBit, lastBit, code, reader, key] of table) {
      if (lastBit > this.lastBit) continue;
      const { value, ...meaning } = reader(span(this.bits, firstBit, lastBit));
      if (key && value !== undefined) this.fields[key] = value;
      this.describe(firstBit, lastBit, code, meaning);
    }
  }

  describe(firstBit: number, lastBit: number, code: FieldCode, { says, faulty }: Meaning): void {
    const row = { firstBit, lastBit, bits: span(this.bits, firstBit, lastBit).join(""), code, meaning: says };
    this.rows.push(row);
    if (faulty) this.faults.push(row);
  }

  /** The message that has been read, with its keys in the documented order. */
  finish(
    identity: Omit<BeaconMessage, "country" | "fields" | keyof Position>,
    position: Position | null | undefined,
    checks: Pick<DecodedMessage, "bch1" | "bch2" | "bch">,
  ): ReadMessage {
    const { generation, hex, hexId, countryCode, protocol, selfTest } = identity;
    const { lat = null, lon = null } = position ?? {};
    const who = { generation, hex, hexId, countryCode, country: countryName(countryCode), protocol, selfTest };
    return { sheet: this, message: { ...who, lat, lon, ...checks, fields: this.fields } };
  }
}

export interface ReadMessage {
  message: DecodedMessage;
  sheet: Sheet;
}

/** What a beacon that follows its standard would not send, among the bits that a check covers. */
export function protectedFaults({ message, sheet }: ReadMessage): FieldRow[] {
  return sheet.faults.filter(({ lastBit }) => lastBit <= 106 || message.bch2 !== null);
}
