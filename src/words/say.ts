import { AsyncLocalStorage } from "node:async_hooks";
import { IntlMessageFormat } from "intl-messageformat";
import { type Code, type Coded, isCoded, type Value, type Values } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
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

function shown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(shown).join(", ");
  return isCoded(value) ? say(value) : typeof value === "boolean" ? String(value) : value;
}

function compile(code: Code): string | IntlMessageFormat {
  const { tag, phrases } = language();
  // A log may have been written by a version that knows more codes.
  const phrase = Object.hasOwn(phrases, code) ? phrases[code] : null;
  return phrase?.includes("{") ? new IntlMessageFormat(phrase, tag, undefined, { ignoreTag: true }) : (phrase ?? code);
}

// The library's types of element.
const [LITERAL, ARGUMENT, SELECT] = [0, 1, 5];

/** A long export says millions of phrases, and this is far quicker. Null leaves plurals, numbers and markup to the library. */
function plainly(parts: ReturnType<IntlMessageFormat["getAst"]>, values: Record<string, unknown>): string | null {
  let text = "";
  for (const part of parts) {
    if (!("value" in part)) return null;
    const value = part.type === LITERAL ? part.value : shown(values[part.value]);
    if (typeof value !== "string" && typeof value !== "number") return null;
    const options = part.type === SELECT && "options" in part ? part.options : null;
    const chosen = options && (Object.hasOwn(options, value) ? options[value] : options.other);
    const piece = chosen ? plainly(chosen.value, values) : part.type <= ARGUMENT ? value : null;
    if (piece === null) return null;
    text += piece;
  }
  return text;
}

function format<Part>(code: Code, values: object = {}): string | Part | (string | Part)[] {
  const phrase = formats.getOrInsertComputed(language(), () => new Map()).getOrInsertComputed(code, compile);
  if (typeof phrase === "string") return phrase;
  const named = () => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(value) as Part]));
  return plainly(phrase.getAst(), values as Record<string, unknown>) ?? phrase.format<Part>(named());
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
