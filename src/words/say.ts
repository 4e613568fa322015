import { AsyncLocalStorage } from "node:async_hooks";
import { IntlMessageFormat } from "intl-messageformat";
import { type Code, type Coded, isCoded, type Value, type Values } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
import { countryName, isAllocated, regionOf } from "../signals/sarsat/shared/countries.ts";
import type { Stamp } from "../tracking/events.ts";
import { en } from "./en.ts";

export interface Language {
  /** As `Intl` and `<html lang>` take it. */
  tag: string;
  phrases: Record<Code, string>;
}

export const ENGLISH: Language = { tag: "en", phrases: en };

const spoken = new AsyncLocalStorage<Language>();
const formats = new WeakMap<Language, Map<Code, string | IntlMessageFormat>>();

export const language = (): Language => spoken.getStore() ?? ENGLISH;

/** Everything that `work` says, it says in this language. */
export const inLanguage = <Result>(wanted: Language, work: () => Result): Result => spoken.run(wanted, work);

const decimalMarks = new Map<string, string>();
const decimalMarkOf = (tag: string): string => new Intl.NumberFormat(tag).format(0.5).charAt(1);

/** A number that was written with a point. `Intl` gives only the mark: it is ten times slower than `toFixed`. */
export const withDecimalMark = (figure: string | number): string =>
  String(figure).replace(".", decimalMarks.getOrInsertComputed(language().tag, decimalMarkOf));

// As the core writes them, and as logs hold them.
const QUANTITY = /^-?\d+\.\d+(°| [kM](Hz|S\/s))$/;

function shown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(shown).join(", ");
  if (typeof value === "number" || (typeof value === "string" && QUANTITY.test(value))) return withDecimalMark(value);
  return isCoded(value) ? say(value) : typeof value === "boolean" ? String(value) : value;
}

function compile(code: Code): string | IntlMessageFormat {
  const { tag, phrases } = language();
  // A log may have been written by a version that knows more codes.
  const phrase = Object.hasOwn(phrases, code) ? phrases[code] : null;
  return phrase?.includes("{") ? new IntlMessageFormat(phrase, tag, undefined, { ignoreTag: true }) : (phrase ?? code);
}

function format<Part>(code: Code, values: object = {}): string | Part | (string | Part)[] {
  const phrase = formats.getOrInsertComputed(language(), () => new Map()).getOrInsertComputed(code, compile);
  if (typeof phrase === "string") return phrase;
  // What a phrase formats or chooses by must stay a number.
  const isRaw = (name: string, value: unknown): boolean =>
    typeof value === "number" && (Number.isInteger(value) || language().phrases[code].includes(`{${name},`));
  return phrase.format<Part>(
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, (isRaw(name, value) ? value : shown(value)) as Part]),
    ),
  );
}

export function say<C extends Code>(code: C, ...values: Values<C>): string;
export function say(fact: Coded): string;
export function say(what: Code | Coded, values?: object): string {
  if (typeof what !== "string" && what.coded === "meaning.country") {
    const code = Number(what.values?.code);
    return say(what.coded, { code, name: countryWords(code) });
  }
  return String(typeof what === "string" ? format(what, values) : format(what.coded, what.values));
}

const regionNames = new Map<string, Intl.DisplayNames>();
const regionNamesOf = (tag: string): Intl.DisplayNames => new Intl.DisplayNames(tag, { type: "region" });

/** From its maritime identification digits. English has the name that JSON has. */
export function countryWords(code: number): string {
  const [{ tag }, region] = [language(), regionOf(code)];
  if (!region) return say({ coded: isAllocated(code) ? (`country.${code}` as Code) : "country.none" });
  if (tag.startsWith(ENGLISH.tag)) return countryName(code);
  return regionNames.getOrInsertComputed(tag, regionNamesOf).of(region) ?? region;
}

/** As `say`, for a page on which some of the values are markup. */
export function sayAround<C extends Code, Markup>(
  code: C,
  ...[values]: Values<C, Value | Markup>
): (string | Markup)[] {
  return [format<Markup>(code, values as object)].flat() as (string | Markup)[];
}

const MOST_REMEMBERED = 600;

/** For words that a long export would make again and again. `make` must depend only on the key and the language. */
export function remembering<Words>(): (key: string, make: () => Words) => Words {
  const known = new WeakMap<Language, Map<string, Words>>();
  return (key, make) => {
    const words = known.getOrInsertComputed(language(), () => new Map());
    if (words.size === MOST_REMEMBERED) words.clear();
    return words.getOrInsertComputed(key, make);
  };
}

export const errorWords = (error: unknown): string => say(faultOf(error));

/** A relayed event's order is documented as `sender`, but for a bulletin, whose own `sender` is CAP's. */
function forPrograms(_: string, value: Partial<Stamp> | null): unknown {
  if (!value?.stationOrder) return isCoded(value) ? say(value) : value;
  const { stationOrder, ...event } = value;
  return stationOrder.inferred || "sender" in event ? event : { ...event, sender: stationOrder };
}

/** JSON as programs get it, with each coded fact as its English. */
export function publicJson(value: unknown): string {
  return inLanguage(ENGLISH, () => JSON.stringify(value, forPrograms));
}
