// What a rule is, and the parts from which one is made.
import { type Coded, coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";

/** A value as someone wrote it: one text, or the items of a TOML array. */
export type Written = string | string[];

/** How one kind of value is read and written. */
export interface Rule<Value> {
  kind: "text" | "path" | "number" | "switch" | "list" | "secret";
  /** Where the form offers a list. */
  choices?: readonly string[];
  /** Throws a UserError, which does not repeat the value: that may hold a password. */
  read(written: Written): Value;
  write(value: NonNullable<Value>): Written;
}

export const MOST_ITEMS = 16;
const MOST_CHARACTERS = 1000;

export function refuse(mistake: Coded): never {
  throw new UserError(mistake);
}

export function joined(written: Written): string {
  const text = [written].flat().join(", ");
  if (/\p{Cc}/u.test(text)) refuse(coded("value.controlCharacter"));
  return text.length > MOST_CHARACTERS ? refuse(coded("value.tooLong")) : text;
}

export const trimmed = (written: Written): string => joined(written).trim();

/** With a decimal point or comma, and with or without its unit. */
export function decimal(text: string, unit: string): number {
  const bare = text.replace(new RegExp(`\\s*${unit}$`, "i"), "").replace(/^[−–]/, "-");
  // 1,000 is a thousand to some and one to others.
  if (unit !== "MHz" && /\d,\d{3}$/.test(bare)) return Number.NaN;
  return /^[+-]?(\d[\d_]*[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(bare)
    ? Number(bare.replaceAll("_", "").replace(",", "."))
    : Number.NaN;
}

export function within(value: number, low: number, high: number): number | undefined {
  return value >= low && value <= high ? value : undefined;
}

/** What `convert` leaves undefined is a `mistake`. */
export function rule<Value>(
  kind: Rule<Value>["kind"],
  convert: (text: string) => Value | undefined,
  mistake: Coded,
  write: Rule<Value>["write"] = String,
): Rule<Value> {
  function read(written: Written): Value {
    const value = convert(trimmed(written));
    return value === undefined ? refuse(mistake) : value;
  }
  return { kind, read, write };
}

/** A list may be typed on a form or in a flag as the file has it. */
const unbracketed = (text: string): string => /^\s*\[([^[\]]*)\]\s*$/.exec(text)?.[1].replace(/["“”]/g, "") ?? text;

/** Items are a TOML array, or a text cut at `separator`. */
export function list<Item>(item: Rule<Item>, separator: RegExp): Rule<Item[]> {
  return {
    kind: "list",
    read(written) {
      const texts = Array.isArray(written) ? written : unbracketed(written).split(separator);
      const items = texts.filter((text) => text.trim()).map(item.read);
      if (items.length === 0) refuse(coded("value.noItems"));
      return items.length > MOST_ITEMS ? refuse(coded("value.tooManyItems", { most: MOST_ITEMS })) : items;
    },
    write: (items) => items.flatMap((each) => item.write(each as NonNullable<Item>)),
  };
}
