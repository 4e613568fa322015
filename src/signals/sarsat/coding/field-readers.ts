import { type Bits, bitsToHex, readField } from "../../../common/bits.ts";
import { countryName, isAllocated } from "./countries.ts";
import type { FieldReader, Meaning } from "./sheet.ts";

export const SPARE = "spare";

/** Reads the field as an unsigned number, and lets `interpret` say what it means. */
export function numeric(interpret: (code: number) => Meaning): FieldReader {
  return (bits) => interpret(readField(bits, 1, bits.length));
}

export const integer = numeric((value) => ({ value, text: String(value) }));

export const yesNo = numeric((code) => ({ value: code === 1, text: code === 1 ? "yes" : "no" }));

export const country = numeric((code) => ({ text: `${code}, ${countryName(code)}`, faulty: !isAllocated(code) }));

export function hexadecimal(bits: Bits): Meaning {
  const value = bitsToHex(bits);
  return { value, text: value };
}

/** The value is the code's name; codes that have none are spare. `wording` spells out names that are terse. */
export function named(
  names: Readonly<Record<number, string>>,
  wording: Readonly<Record<string, string>> = {},
): FieldReader {
  return numeric((code) => {
    const value = names[code] ?? SPARE;
    return { value, text: wording[value] ?? value, faulty: value === SPARE };
  });
}

/** The value is the code itself, and the text its name. */
export function coded(names: Readonly<Record<number, string>>): FieldReader {
  return numeric((value) => ({ value, text: names[value] ?? SPARE, faulty: names[value] === undefined }));
}

/** Bits that the standard fixes. */
export function fixed(pattern: string): FieldReader {
  return (bits) =>
    bits.join("") === pattern.replaceAll(" ", "")
      ? { text: "as required" }
      : { text: `should be ${pattern}`, faulty: true };
}

/** Bits whose content is not ours to read. */
export function opaque(text: string): FieldReader {
  return () => ({ text });
}

export const nationalUse = opaque("defined by the country");
