import { type Bits, readFields } from "../../../common/bits.ts";
import { literal, term } from "./field-readers.ts";
import type { Meaning } from "./sheet.ts";

/** Modified Baudot by code (T.001 Annex A): figures, then letters. Undefined codes are "?". */
const BAUDOT = "?5?9??????4?80??3????6?/-2??71??" + "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?";
const DECIMAL = "0123456789 ?????";

function characters(bits: Bits, width: number, alphabet: string): string {
  const letters = readFields(bits, width).map((code) => alphabet[code]);
  return letters.join("");
}

function meaningOf(padded: string): Meaning {
  const value = padded.trim();
  return value ? { ...literal(value), faulty: value.includes("?") } : { value, says: term("blank") };
}

/** Six bits a character. */
export function baudot(bits: Bits): Meaning {
  return meaningOf(characters(bits, 6, BAUDOT));
}

/** What an aircraft's operator sends that has no designator. */
export const NO_DESIGNATOR = "ZGA";

/** An aircraft operator's three letters, of five bits each: the leading 1 is not sent. */
export function operatorDesignator(bits: Bits): Meaning {
  const meaning = meaningOf(characters(bits, 5, BAUDOT.slice(32)));
  return meaning.value === NO_DESIGNATOR ? { ...meaning, says: term("noDesignator") } : meaning;
}

/** Four Baudot characters and three decimal digits. */
export function radioCallSign(bits: Bits): Meaning {
  return meaningOf(characters(bits.subarray(0, 24), 6, BAUDOT) + characters(bits.subarray(24), 4, DECIMAL));
}
