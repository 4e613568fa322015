import { AsyncLocalStorage } from "node:async_hooks";
import { IntlMessageFormat } from "intl-messageformat";
import { type Code, type Coded, isCoded, type Value, type Values } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
import { en } from "./en.ts";

export interface Language {
  /** As `Intl` and `<html lang>` take it. */
  tag: string;
  phrases: Record<Code, string>;
}

export const ENGLISH: Language = { tag: "en", phrases: en };

const spoken = new AsyncLocalStorage<Language>();
const formats = new Map<string, IntlMessageFormat>();

export const language = (): Language => spoken.getStore() ?? ENGLISH;

/** Everything that `work` says, it says in this language. */
export const inLanguage = <Result>(wanted: Language, work: () => Result): Result => spoken.run(wanted, work);

function shown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(shown).join(", ");
  return isCoded(value) ? say(value) : typeof value === "boolean" ? String(value) : value;
}

function format<Part>(code: Code, values: object = {}): string | Part | (string | Part)[] {
  const { tag, phrases } = language();
  // A log may have been written by a version that knows more codes.
  const phrase: string | undefined = phrases[code];
  if (!phrase?.includes("{")) return phrase ?? code;
  const make = (): IntlMessageFormat => new IntlMessageFormat(phrase, tag, undefined, { ignoreTag: true });
  const named = Object.entries(values).map(([name, value]) => [name, shown(value)]);
  return formats.getOrInsertComputed(tag + phrase, make).format<Part>(Object.fromEntries(named));
}

export function say<C extends Code>(code: C, ...values: Values<C>): string;
export function say(fact: Coded): string;
export function say(what: Code | Coded, values?: object): string {
  return String(typeof what === "string" ? format(what, values) : format(what.coded, what.values));
}

/** As `say`, for a page on which some of the values are markup. */
export function sayAround<C extends Code, Markup>(
  code: C,
  ...[values]: Values<C, Value | Markup>
): (string | Markup)[] {
  return [format<Markup>(code, values as object)].flat() as (string | Markup)[];
}

export const errorWords = (error: unknown): string => say(faultOf(error));

/** JSON as programs get it, with each coded fact as its English. */
export function publicJson(value: unknown): string {
  return inLanguage(ENGLISH, () => JSON.stringify(value, (_, each) => (isCoded(each) ? say(each) : each)));
}
