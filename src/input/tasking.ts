// A tasking in free text. Whatever looks like a position goes whole to the strict reader, with every number that touches
// it, so that one which has run into a time or a count is refused and never cut to fit.
import { type Coded, coded } from "../common/coded.ts";
import { orRefusal, UserError } from "../common/errors.ts";
import { METRES_PER_NAUTICAL_MILE } from "../common/position.ts";
import { LINE_END } from "./hex/hex-input.ts";
import { readPosition } from "./position.ts";
import { plainSigns } from "./position-forms/angle-words.ts";
import type { TypedPosition } from "./position-forms/typed-position.ts";

export interface NamedPlace extends TypedPosition {
  /** As it was written, after the few words that may say what it is. */
  quote: string;
  errorM: number | null;
}

export interface Tasking {
  places: NamedPlace[];
  /** Why each other thing that looks like a position is not taken for one. */
  refusals: Coded[];
  /** The text without any of them, line for line. */
  rest: string;
}

const MARK = /[°'"*]|(?:DEG(?:REES?|RÉS?)?|MIN(?:UTES?)?|SEC(?:ONDE?S?)?)(?!\p{L})/u.source;
const NUMBERS = `[+-]?\\d(?:[\\d\\s-]|[.,](?=\\d)|${MARK}){0,60}`;
const [NORTH, EAST] = ["(?:[NS]|NORTH|SOUTH|NORD|SUD)(?!\\p{L})", "(?:[EWO]|EAST|WEST|EST|OUEST)(?!\\p{L})"];
const SIDE = `(?:${NORTH}|${EAST})`;
const [LAT, LON] = ["LAT(?:ITUDE)?\\.?[\\s:=]{0,3}", "(?:LONG?(?:ITUDE)?|LNG)\\.?[\\s:=]{0,3}"];
const BETWEEN = "(?:[\\s,;/-]|AND|BY){0,5}";
// Two decimals are a price or a time as often as a place.
const DECIMAL = "[+-]?\\d{1,3}[.,]\\d{3,20}°?";
const eitherOrder = (a: string, b: string): string => `${a}${BETWEEN}${b}|${b}${BETWEEN}${a}`;

const FORMS = [
  /(?:geo:|https?:\/\/|(?:www|maps)\.)\S+/.source,
  `(?:${eitherOrder(`(?:${LAT})?${NUMBERS}${NORTH}`, `(?:${LON})?${NUMBERS}${EAST}`)})(?!\\d)`,
  `(?:${eitherOrder(`(?:${LAT})?${NORTH}\\s?${NUMBERS}`, `(?:${LON})?${EAST}\\s?${NUMBERS}`)})(?:${SIDE}(?!\\d))?`,
  eitherOrder(`${LAT}${NUMBERS}(?:${NORTH})?`, `${LON}${NUMBERS}(?:${EAST})?`),
  `\\d\\d? ?[C-X] ?[A-Z]{2} ?\\d{3}[\\d\\s]{1,20}`,
  `\\d\\d? ?(?:[C-X]|NORTH|SOUTH)[ ,]{1,2}\\d{6,7}(?: ?M)?(?: ?E)?[\\s,]{1,2}\\d{6,8}(?: ?M)?(?: ?[NS])?(?![\\p{L}\\d])`,
  // A hemisphere, a sign or a heading that stands near it goes along, to be read or refused.
  `(?:${eitherOrder(LAT, LON)})?(?:(?:${SIDE}|MINUS|MOINS)\\s?)?(?:${DECIMAL}[\\s,;/]{1,3}){1,3}${DECIMAL}(?:\\s?${SIDE})?`,
];
const POSITION = new RegExp(`(?<![\\p{L}\\d+-]|\\d[.,:])(?:${FORMS.join("|")})`, "giu");

const LENGTH = /(\d+(?:[.,]\d+)?) ?(NMS?|KM|M|MILES?|MILLES?|METRES?|METERS?)\b/.source;
const IS_FROM = new RegExp(`${LENGTH}[^.;]{0,40}\\b(?:OF|FROM|OFF|DE|DU)\\b[^.;,\\d]{0,16}$`, "i");
const IS_WAY = /^\s?OF\b/i;
const ERROR = new RegExp(`(?:±|\\+/-|\\b(?:ERROR|ACCURACY|RADIUS|WITHIN|RAYON)\\b[^\\d.;]{0,12}) ?${LENGTH}`, "gi");
const OTHER_DATUM = /\b(?:ED ?50|NAD ?27|OSGB(?: ?36)?|AGD ?(?:66|84)|NTF|TOKYO DATUM)\b/i;
const QUOTED_BEFORE = 30;

/** A mile may be of either kind, so it gives none. */
function errorIn(text: string): number | null {
  const [[, size = "", unit = ""] = [], other] = text.matchAll(ERROR);
  const perUnitM = /^N/i.test(unit) ? METRES_PER_NAUTICAL_MILE : /^K/i.test(unit) ? 1000 : /^MI/i.test(unit) ? 0 : 1;
  return other || /,\d{3}/.test(size) ? null : Math.round(Number(size.replace(",", ".")) * perUnitM) || null;
}

function read(found: string): TypedPosition | UserError {
  const text = found.replace(/(?<=\d{3}|\/)[.,;!?)>]+$|[\s-]+$/, "");
  const whole = orRefusal(() => readPosition(text));
  if (!(whole instanceof UserError)) return whole;
  // The line above may end in a number, and the one below begin with one.
  const [own, other] = text.split("\n").filter((line) => /\p{L}/u.test(line));
  return own && !other && own !== text ? read(own) : whole;
}

/** A dash may be a minus, and a hemisphere may belong to the numbers after it as well as to those before. */
function hasTwoReadings(before: string, found: string, after: string): boolean {
  if (/-\s$/.test(before) && /^\d\P{L}*$/u.test(found)) return true;
  const [second, next] = [/(?<=\p{L})\P{L}+\s\p{L}+$/u.exec(found), /^\s[\d\s.,°'"]+/.exec(after)];
  const count = (numbers: RegExpExecArray | null): number => numbers?.[0].match(/\d[\d.,]*/g)?.length ?? 0;
  return second !== null && count(next) >= count(second);
}

/** A wind or a count can look like whole degrees, and most links are to no map. */
function isPlainlyOther(found: string, reading: TypedPosition | UserError): boolean {
  if (/^(http|www)/i.test(found)) return reading instanceof UserError && !/map|osm|goo\.gl|topo/i.test(found);
  const numbers = found.match(/\d+/g) ?? [];
  return (numbers.length === 2 && numbers.join("").length < 7) || /\b(?:121|243|406)[.,]\d{3}\b/.test(found);
}

export function readTasking(typed: string): Tasking {
  const lines = typed.split(LINE_END).map((line) => plainSigns(line).replace(/^(?:> ?)+/, ""));
  const text = lines.join("\n");
  // The strict reader passes over what stands before a link, and takes any dash for a minus.
  const isBare = !/\S\s.*(geo:|\w\.\w+\/)|(geo:|\w\.\w+\/).*\s\S|^[\p{L}\s:]*(\p{L}-|-\s)/isu.test(text.slice(0, 1000));
  const whole = isBare && orRefusal(() => readPosition(text));
  if (whole && !(whole instanceof UserError))
    return { places: [{ ...whole, quote: text.trim(), errorM: errorIn(text) }], refusals: [], rest: "" };
  const [places, refusals]: [NamedPlace[], Coded[]] = [[], []];
  const datum = OTHER_DATUM.exec(text)?.[0];
  const rest = text.replace(POSITION, (found: string, at: number) => {
    const reading = read(found);
    if (isPlainlyOther(found, reading)) return found;
    const [before, after] = [text.slice(Math.max(0, at - 80), at), text.slice(at + found.length).slice(0, 80)];
    const lead = before.slice(-QUOTED_BEFORE).replace(/^.*\n/s, "");
    const quote = ((lead.length < QUOTED_BEFORE ? lead : lead.replace(/^\S*/, "…")) + found)
      .replace(/\s+/g, " ")
      .trim();
    if (reading instanceof UserError) refusals.push(reading.fault);
    else if (hasTwoReadings(before, found, after)) refusals.push(coded("tasking.twoReadings", { quote }));
    else if (datum) refusals.push(coded("tasking.datum", { quote, datum }));
    else if (IS_FROM.test(before.replace(ERROR, "")) || IS_WAY.test(after))
      refusals.push(coded("tasking.offset", { quote }));
    else if (!places.some(({ position }) => Bun.deepEquals(position, reading.position)))
      places.push({ ...reading, quote, errorM: null });
    return found.replace(/[^\n]+/g, " ; ");
  });
  if (places.length === 1 && refusals.length === 0) places[0].errorM = errorIn(text);
  return { places, refusals, rest };
}
