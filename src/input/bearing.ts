import { UserError } from "../common/errors.ts";

export type North = "true" | "magnetic";

const BEARING = /^\+?(\d{1,3}(?:[.,]\d*)?(?:e[+-]?\d+)?|[.,]\d+)\s*(?:°|deg(?:rees?|s)?)?\s*(t|true|m|mag|magnetic)?$/i;

/** `47`, `047°T` or `47,5 mag`. `north` is null where the text does not say. */
export function parseBearing(text: string): { degrees: number; north: North | null } {
  const plain = text
    .replace(/[º˚]/g, "°")
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .trim();
  const [, number, mark] = BEARING.exec(plain) ?? [];
  const degrees = Number(number?.replace(",", "."));
  if (!(degrees <= 360)) {
    throw new UserError(`Cannot read the bearing ${JSON.stringify(text.slice(0, 30))}. Give degrees from 0 to 360.`);
  }
  return { degrees: degrees % 360, north: mark ? (/^t/i.test(mark) ? "true" : "magnetic") : null };
}
