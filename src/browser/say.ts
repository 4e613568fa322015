// The catalogue's "script." phrases, in the page's language. They take plain values only: no plurals and no selects.
import type { Code, Values } from "../common/coded.ts";
import phrases from "./phrases.js";

export type ScriptCode = Extract<Code, `script.${string}`>;

const DECIMAL_MARK = (0.5).toLocaleString(document.documentElement.lang).charAt(1);

export const say = <C extends ScriptCode>(code: C, ...[values]: Values<C, string | number>): string =>
  phrases[code].replace(/\{(\w+)\}/g, (_, name: string) => String((values as Record<string, unknown>)[name]));

// For the styles.
for (const name of ["unknown", "unknownAloud", "unheard"] as const)
  document.documentElement.style.setProperty(`--say-${name}`, JSON.stringify(say(`script.${name}`)));

/** With the page's decimal mark. */
export const decimal = (value: number, decimals: number): string => value.toFixed(decimals).replace(".", DECIMAL_MARK);
