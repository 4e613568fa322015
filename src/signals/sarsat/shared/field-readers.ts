import { type Bits, bitsToHex, readField } from "../../../common/bits.ts";
import { type Coded, type CodeUnder, coded, verbatim } from "../../../common/coded.ts";
import { countryName, isAllocated } from "./countries.ts";
import type { FieldReader, Meaning } from "./sheet.ts";

/** What a field may say. Where `fields` has a documented value for it, that value is the term. */
export type Term = CodeUnder<"term">;

export const term = (name: Term): Coded => coded(`term.${name}`);

/** A number or a name that the beacon sends, and that no language changes. */
export const literal = (value: string | number): Meaning => ({ value, says: verbatim(String(value)) });

/** Reads the field as an unsigned number, and lets `interpret` say what it means. */
export function numeric(interpret: (code: number) => Meaning): FieldReader {
  return (bits) => interpret(readField(bits, 1, bits.length));
}

export const integer = numeric(literal);
export const hexadecimal = (bits: Bits): Meaning => literal(bitsToHex(bits));
export const yesNo = numeric((code) => ({ value: code === 1, says: term(code === 1 ? "yes" : "no") }));

export const country = numeric((code) => ({
  says: coded("meaning.country", { code, name: countryName(code) }),
  faulty: !isAllocated(code),
}));

/** The value is the code's term; codes that have none are spare. */
export function named(terms: Readonly<Record<number, Term>>): FieldReader {
  return numeric((code) => {
    const value = terms[code] ?? "spare";
    return { value, says: term(value), faulty: value === "spare" };
  });
}

/** The value is the code itself. */
export function listed(meanings: readonly (Term | Coded)[] | Readonly<Record<number, Term>>): FieldReader {
  return numeric((value) => {
    const meaning = meanings[value] ?? "spare";
    return { value, says: typeof meaning === "string" ? term(meaning) : meaning, faulty: meaning === "spare" };
  });
}

/** Bits that the standard fixes. */
export function fixed(pattern: string): FieldReader {
  return (bits) =>
    bits.join("") === pattern
      ? { says: term("asRequired") }
      : { says: coded("meaning.shouldBe", { pattern }), faulty: true };
}

/** Bits whose content is not ours to read. */
export function opaque(says: Coded): FieldReader {
  return () => ({ says });
}

export const nationalUse = opaque(term("national"));
export const notDefined = opaque(term("undefined"));
export const parity = (range: string): FieldReader => opaque(coded("meaning.parity", { range }));
