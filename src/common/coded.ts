import type { GetICUArgs } from "@schummar/icu-type-parser";

/** The catalogue fills this in with its phrases by code, so that codes and their values are checked without importing it. */
// biome-ignore lint/suspicious/noEmptyInterface: it is merged with the catalogue's declaration.
export interface Phrases {}

export type Code = keyof Phrases;

/** What follows a prefix in the codes that have it. */
export type CodeUnder<Prefix extends string, C = Code> = C extends `${Prefix}.${infer Name}` ? Name : never;

/** A fact for the edge to put in words. It can be logged, and posted between threads. */
export interface Coded {
  coded: Code;
  values?: Record<string, Value>;
}

/** A list is joined with commas. */
export type Value = string | number | boolean | null | Coded | readonly (string | number | Coded)[];

type Named<C extends Code, Each> = GetICUArgs<Phrases[C], { ICUArgument: Each; ICUNumberArgument: number }>;

/** A `select` takes a boolean or a number too. */
type Selecting<Args> = { [Name in keyof Args]: string extends Args[Name] ? Args[Name] | boolean | number : Args[Name] };

/** Just the values that a code's phrase names, or none. */
export type Values<C extends Code, Each = Value> = keyof Named<C, Each> extends never
  ? []
  : [Selecting<Named<C, Each>>];

export function coded<C extends Code>(code: C, ...[values]: Values<C>): Coded {
  return values ? { coded: code, values: values as Coded["values"] } : { coded: code };
}

export function isCoded(value: unknown): value is Coded {
  return typeof value === "object" && value !== null && "coded" in value;
}

/** Text from outside, such as a driver's or another station's, which no catalogue has. */
export const verbatim = (text: string): Coded => coded("verbatim", { text });

/** One or more facts as one, each tied to the next by the same phrase. */
export function chain(code: Extract<Code, `chain.${string}`>, facts: readonly Coded[]): Coded {
  return facts.reduce((first, second) => coded(code, { first, second }));
}
