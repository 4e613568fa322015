import { UserError } from "../common/errors.ts";
import { plainSigns } from "./position-forms/angle-words.ts";

export type North = "true" | "magnetic";

const BEARING =
  /^\+?(\d{1,3}(?:[.,]\d*)?(?:e[+-]?\d+)?|[.,]\d+)\s*(?:°|deg(?:rees?|s)?)?\s*(t|true|v|vrai|m|mag|magnetic|magnétique)?$/i;

/** `47`, `047°T`, the French `047°V` or `47,5 mag`. `north` is null where the text does not say. */
export function parseBearing(text: string): { degrees: number; north: North | null } {
  const [, number, mark] = BEARING.exec(plainSigns(text)) ?? [];
  const degrees = Number(number?.replace(",", "."));
  if (!(degrees <= 360)) throw new UserError("typed.badBearing", { text: JSON.stringify(text.slice(0, 30)) });
  return { degrees: degrees % 360, north: mark ? (/^[tv]/i.test(mark) ? "true" : "magnetic") : null };
}
