// The many spellings of two angles, brought down to numbers, ° ' ", N S E W, LAT, LON and separators.

import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";

const word = (words: string): RegExp => new RegExp(`(?<!\\p{L})(?:${words})(?!\\p{L})`, "gu");

const SPELLINGS: [RegExp, string][] = [
  [word("(?:LATITUDE?|LATITUDINE|LAT|BREITE)\\.?"), " LAT "],
  [word("(?:LONGITUDE?|LONGITUDINE|LONG?|LNG|LÄNGE)\\.?"), " LON "],
  [word("NORTH|NORD|NORTE|NOORD"), "N"],
  [word("SOUTH|SUD|SÜD|SUR|SUL|ZUID"), "S"],
  [word("EAST|ESTE?|LESTE|O?OST"), "E"],
  [word("WEST|OUEST|OESTE|OVEST"), "W"],
  [/(?<=\d) ?D ?(?=([\d.,]+) ?M)/g, "°"],
  [/(?<=° ?[\d.,]+) ?M ?([\d.,]+) ?S(?!\p{L}{2})/gu, `'$1"`],
  [/(?<=° ?[\d.,]+) ?M(?!I)/g, "'"],
  [/(?<=\d)\*/g, "°"],
  [word("DEGREES?|DEGRÉS?|DEGS?"), "°"],
  [word("MINUTES?|MINS?"), "'"],
  [word("SECONDE?S?|SECS?"), '"'],
  [/'' ?|' '/g, '" '],
  // At sea the mark stands over the decimal point: 48°23'.4N.
  [/(?<![.,]\d*)(\d+)([°'"])(\.\d+|,\d+(?= ?[NSEWO]))/g, "$1$3$2"],
  [/ ?(?:\b(?:AND|BY)\b|[|&/;])/g, " ;"],
];

/** One form of each mark, dash, space and digit. */
export function plainSigns(text: string): string {
  return text
    .replace(/[º˚⁰]/g, "°")
    .replace(/[″”“]/g, '"')
    .replace(/[′’‘´`ʹʼ]/g, "'")
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/\s+/g, " ")
    .trim();
}

/** O is west in French, Spanish, Italian and Portuguese, and east in German and Dutch. */
function withWestForO(text: string): string {
  const spelt = text.replace(/(?<!\p{L})O(?!\p{L})(?!(?<=\dO)[.,]?\d)/gu, "W");
  if (spelt !== text && word("BREITE|LÄNGE|SÜD|NOORD|ZUID").test(text)) throw new UserError("position.eastOrWest");
  return spelt;
}

function withDecimalPoints(text: string): string {
  if (/\d\.\d/.test(text) || /^[+-]?\d+,(0|[1-9]\d*)$/.test(text)) return text;
  return text.replace(/\d+(?:,\d+)+/g, (run) => {
    const parts = run.split(",");
    if (parts.length === 2) return parts.join(".");
    if (parts.length === 4) return `${parts[0]}.${parts[1]}, ${parts[2]}.${parts[3]}`;
    throw new UserError("position.unclearComma", { run });
  });
}

/** A dash that is no minus sign parts degrees from minutes, or one angle from the other. */
function withoutDashes(text: string): string {
  const signed = text.replace(/(^|[,;] ?|LAT[ :=]*|LON[ :=]*)([+-]) (?=\d)/g, "$1$2");
  if (/[\d°'" ][NS]\b|\b[NS] ?\d|\b[NS]\b/.test(signed)) {
    return signed.replace(/(?<=[\d°'"])-(?=\d)|(?<=[\d°'"] ?[NSEW])-(?!\d{1,3}\.\d+°? ?[NE])|-(?= |[NSEW])/g, " ");
  }
  const parted = signed.replace(/- (?=LAT|LON)/, "; ");
  if (/[\d°'"]-|-(?![\d.])/.test(parted)) throw new UserError("position.unclearDash");
  return parted;
}

/** `text` is in capitals. */
export function angleWords(text: string): { words: string[]; note?: Coded } {
  const western = withWestForO(text);
  const unquoted = western.replace(/(?<=^|[{,:=] ?)"([^"]*)"/g, "$1");
  const spelt = SPELLINGS.reduce((each, [pattern, plain]) => each.replace(pattern, plain), unquoted);
  const tidy = withoutDashes(withDecimalPoints(spelt.replace(/ +/g, " ").trim())).replace(/[:=]/g, " ");
  return {
    words: tidy.match(/[+-]?\d+(?:\.\d+)?(?: ?[°'"])?|LAT|LON|\S/g) ?? [],
    note: western === text ? undefined : coded("position.tookWest"),
  };
}
