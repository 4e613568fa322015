const MULTIPLES: Record<string, number> = { "": 1, k: 1e3, m: 1e6, g: 1e9 };

/** A number and an SI prefix of either case. Rounded to a millihertz, so that 406.025M is exactly 406,025,000. */
export function scaled(digits: string, prefix = ""): number {
  return Math.round(1000 * Number(digits.replace(/[,_]/, ".")) * MULTIPLES[prefix.toLowerCase()]) / 1000;
}

/** A frequency or rate as people type it: 250k, 1.024M, 406,025 MHz, 2.4 MS/s, 1e6, 1,024,000. Null if it is none. */
export function parseHertz(text: string): number | null {
  const parts = /^([+-]?[\d.,_]*\d\.?(?:e\+?\d{1,2})?)([kmg]?)(?:hz|sps|s\/s)?$/i.exec(text.replace(/\s/g, ""));
  if (!parts) return null;
  const [, digits, prefix] = parts;
  const grouped = prefix === "" && /^[+-]?\d{1,3}([,_]\d{3})+(\.\d*)?$/.test(digits);
  const value = scaled(grouped ? digits.replace(/[,_]/g, "") : digits, prefix);
  return Number.isFinite(value) ? value : null;
}

/** As `parseHertz`, but 406.025 and 406025 with no unit can only be meant as MHz and kHz. */
export function parseRadioFrequency(text: string): number | null {
  const value = parseHertz(text);
  if (value === null || value < 0) return null;
  if (/[kmgz]\s*$/i.test(text) || value >= 1e6) return value;
  // Read again, since a millihertz of the bare number is a kilohertz of its meaning.
  if (value < 1e3) return parseHertz(`${text}M`);
  return scaled(String(value), value < 1e4 ? "M" : "k");
}

export const rateText = (rateHz: number): string =>
  rateHz >= 1e6 ? `${rateHz / 1e6} MS/s` : `${Number((rateHz / 1e3).toFixed(6))} kS/s`;

export const frequencyText = (frequencyHz: number): string => `${Number((frequencyHz / 1e6).toFixed(6))} MHz`;
