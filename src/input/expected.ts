// One entry of a roll call, as its cells were typed.
import { UserError } from "../common/errors.ts";
import { parseRadioFrequency } from "../recording/hertz.ts";
import { type Expected, expectedBeacon, expectedHomer, namesHomer } from "../signals/expected.ts";
import { readHex } from "./hex/hex-input.ts";
import { plainText } from "./hex/hex-text.ts";
import { parsePosition } from "./position.ts";
import { isNoValue } from "./table.ts";

export type ExpectedCells = Record<"name" | "id" | "frequency" | "position", string>;

const MOST_NAME_LETTERS = 40;
const MEGAHERTZ = /^(\d{3}[.,]\d+|243|\d{3}(?= ?mhz))(?: ?mhz)?$/i;
// With the groups, or the decimals, that a spreadsheet may give a number.
const MMSI = /^(?:mmsi:? ?)?(\d{3})[ ,.'-]?(\d{3})[ ,.'-]?(\d{3})(?:[.,]0+)?$/i;
// ITU-R M.585: a SART, a man-overboard device and an EPIRB.
const DISTRESS_MMSI = /^97[024]/;

export function readFrequencyHz(text: string): number {
  const frequencyHz = Math.round(parseRadioFrequency(text) ?? 0);
  if (frequencyHz >= 100e6 && frequencyHz <= 470e6) return frequencyHz;
  throw new UserError("typed.badFrequency", { text });
}

/** A hex ID or a whole message, an MMSI, or a homer's megahertz. Throws a `UserError`. */
export function readIdentity(typed: string): Expected {
  const text = plainText(typed).replace(/\s+/g, " ");
  if (text === "") throw new UserError("expected.noId");
  if (MEGAHERTZ.test(text)) {
    if (/^406/.test(text)) throw new UserError("expected.channel", { text });
    return expectedHomer(readFrequencyHz(text));
  }
  const mmsi = MMSI.exec(text)?.slice(1).join("");
  if (!mmsi) return expectedBeacon(readHex(text).hexId);
  if (DISTRESS_MMSI.test(mmsi)) return expectedBeacon(mmsi);
  throw new UserError("expected.badMmsi", { mmsi });
}

/** On one line, and with nothing that a terminal would obey. Null for none. */
export function readName(typed: string): string | null {
  const name = plainText(typed.replace(/[\s\p{Cc}]+/gu, " "));
  if ([...name].length > MOST_NAME_LETTERS) throw new UserError("expected.longName", { most: MOST_NAME_LETTERS });
  return name || null;
}

const isBlank = (cell: string): boolean => cell.trim() === "" || isNoValue(cell.trim());

export function readExpected({ name, id, frequency, position }: ExpectedCells): Expected {
  const identity = readIdentity(id);
  const frequencyHz = isBlank(frequency) ? null : readFrequencyHz(frequency.trim());
  if (identity.kind === "homer" && frequencyHz !== null && !namesHomer(identity, frequencyHz)) {
    throw new UserError("expected.twoFrequencies", { id: identity.id, frequency });
  }
  return {
    ...identity,
    name: readName(name),
    frequencyHz: identity.frequencyHz ?? frequencyHz,
    position: isBlank(position) ? null : parsePosition(position),
  };
}
