import { type Bits, readField } from "../../../common/bits.ts";
import type { Meaning } from "./sheet.ts";

/** Modified Baudot by code (T.001 Annex A): figures, then letters. Undefined codes are "?". */
const BAUDOT = "?5?9??????4?80??3????6?/-2??71??" + "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?";
const DECIMAL = "0123456789 ?????";

function characters(bits: Bits, width: number, alphabet: string): string {
  let text = "";
  for (let first = 1; first < bits.length; first += width) text += alphabet[readField(bits, first, first + width - 1)];
  return text;
}

function meaningOf(padded: string): Meaning {
  const value = padded.trim();
  return { value, text: value || "blank", faulty: value.includes("?") };
}

/** Six bits a character. */
export function baudot(bits: Bits): Meaning {
  return meaningOf(characters(bits, 6, BAUDOT));
}

/** Five bits a letter: the leading 1 is not sent. */
export function shortBaudot(bits: Bits): Meaning {
  return meaningOf(characters(bits, 5, BAUDOT.slice(32)));
}

/** An aircraft operator's three-letter designator. */
export function operatorDesignator(bits: Bits): Meaning {
  const meaning = shortBaudot(bits);
  return meaning.value === "ZGA" ? { ...meaning, text: "ZGA (the operator has no designator)" } : meaning;
}

/** Four Baudot characters and three decimal digits. */
export function radioCallSign(bits: Bits): Meaning {
  return meaningOf(characters(bits.subarray(0, 24), 6, BAUDOT) + characters(bits.subarray(24), 4, DECIMAL));
}
