import { coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { HEX_LENGTHS, SGB_ID } from "../../signals/sarsat/decode.ts";

// How people write hex: this file finds the digits, and hex-input.ts decodes them.

const SEPARATORS = /[\s\p{Pd}−:_]+/gu;
const CELL_EDGES = /[,;|\t="'`‘’“”()[\]{}<>*]/g;
const COMMENT = /(?:^|\s)(?:#|\/\/).*/;
const LIST_MARKER = /^(?:\d{1,4}[.)]|[•·])\s/;
const NUMBERED_LABEL = /^([^\d:]{0,80})\b\d{1,3}:(?= [^:]*$)/;
const TIME_STAMP = /(?<![\w:-])(?:\d{4}-\d\d-\d\d(?:T[\d:.+-]+Z?)?|\d\d:\d\d:\d\d(?:\.\d+)?Z?)(?![\w:-])/g;
const DATE =
  /(?<![\w:./-])\d\d?(?:[./]\d\d?[./]|[ -](?:FEB|DEC)[ -])(?:19|20)\d\d(?: \d\d?:\d\d(?::\d\d)?)?(?![\w:-])/gi;
/** Fewer digits than this, among other words, are a count or a date and not an attempt at a message. */
const FEWEST_DIGITS = 12;

const LOOKALIKES: Readonly<Record<string, string>> = { O: "0", I: "1", L: "1", S: "5", Z: "2", G: "6" };

/** Undoes what word processors and web pages add: full-width forms and invisible marks. */
export function plainText(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .trim();
}

/** What is left without `0x`, separators and punctuation around it. It may still hold other characters. */
export function digitsIn(text: string): string {
  return text.replace(CELL_EDGES, " ").replace(/\b0x/gi, "").replace(SEPARATORS, "").replace(/\.$/, "");
}

export function isHex(digits: string): boolean {
  return /^[0-9a-f]+$/i.test(digits);
}

/** Whether the digits could be a whole message or ID. */
export function isWhole(digits: string): boolean {
  return HEX_LENGTHS.includes(digits.length);
}

/** Throws a `UserError` that names the first character that is no hex digit. */
export function checkedDigits(digits: string): string {
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (!stray) return digits;
  const [character] = stray;
  const lookalike = LOOKALIKES[character.toUpperCase()];
  const codePoint = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const kind = /[a-z]/i.test(character) ? "letter" : /[!-~]/.test(character) ? "sign" : "unprintable";
  const usual = lookalike ? coded("hex.lookalike", { lookalike }) : coded("hex.onlyDigits");
  const advice = /^\d[.,]?\d*E\+\d+$/i.test(digits) ? coded("hex.rounded") : usual;
  throw new UserError("hex.stray", { place: stray.index + 1, kind, character, codePoint, advice });
}

/** A word of a label or a remark, as against a group of digits with a slip in it. */
function isProse(word: string): boolean {
  const text = digitsIn(word);
  const strays = text.replace(/[0-9a-fo]/gi, "").length;
  if (!/\p{L}/u.test(text)) return false;
  if (/\d/.test(text)) return strays > 1 && strays > text.length / 4;
  return strays > 0 && !(isWhole(text) && /^[A-Z]+$/.test(text));
}

export function hasProse(text: string): boolean {
  return text.replace(CELL_EDGES, " ").split(/\s+/).some(isProse);
}

/** The line without its comment or its number in a list. The commas of `0x56, 0xE6` do not part cells. */
export function contentOf(line: string): string {
  return plainText(line)
    .replace(COMMENT, "")
    .replace(LIST_MARKER, "")
    .replace(/, ?(?=0x)/gi, " ");
}

/** Runs of words between the labels and remarks of one cell. */
function runsIn(cell: string): string[][] {
  const runs: string[][] = [[]];
  for (const word of cell
    .replace(NUMBERED_LABEL, "$1")
    .replace(/(?<=[g-z]|id):/gi, " ")
    .split(/\s+/)) {
    if (isProse(word)) runs.push([]);
    else if (digitsIn(word)) runs[runs.length - 1].push(digitsIn(word));
  }
  return runs;
}

/** Whether the words around a whole message are names and numbers, and not more of its digits. */
function standsAlone(run: string[], at: number): boolean {
  const isPiece = (word: string): boolean => !isWhole(word) && word.length > 4 && isHex(word) && /[A-F]/i.test(word);
  const after = run.slice(at + 1).join("");
  const joined = run.join("");
  if (joined.length === 23 && SGB_ID.test(joined)) return false;
  return !run.some(isPiece) && !(isHex(after) && after.length < 4);
}

/** An ID in fives, as labels and screens print it, among plain numbers. */
const IN_FIVES = /^(?:(?!\d{5} )\d+ )*(?=.{0,16}[a-f])((?:[\da-f]{5} ){3})(?:\d{6,} )*$/i;

function messagesIn(run: string[]): string[] {
  const [, fives] = IN_FIVES.exec(`${run.join(" ")} `) ?? [];
  if (fives && !SGB_ID.test(run.join(""))) return [fives.replaceAll(" ", "")];
  const whole = run.filter(isWhole);
  const isAlone = whole.length === run.length || (whole.length > 0 && standsAlone(run, run.findLastIndex(isWhole)));
  return isAlone ? whole : [run.join("")];
}

/** Whether digits that cannot be read are a message with a slip in it, as against a label or a number. */
export function isNearMiss(digits: string): boolean {
  const strays = digits.replace(/[0-9a-f]/gi, "");
  const isNearLength = HEX_LENGTHS.some((length) => Math.abs(length - digits.length) <= 2);
  return isNearLength && /^\p{L}{0,2}$/u.test(strays) && /[a-f]/i.test(digits);
}

/** The parts of a line that are meant as messages, whether or not they are good ones. */
export function candidatesIn(content: string): string[] {
  const candidates = content
    .replace(TIME_STAMP, ",")
    .replace(DATE, ",")
    .split(CELL_EDGES)
    .flatMap(runsIn)
    .flatMap(messagesIn)
    .filter((digits) => digits.length >= FEWEST_DIGITS);
  // Plain numbers are other columns, where there is something better.
  const likelier = candidates.filter((digits) => !/^[\d.]+$/.test(digits) || (isHex(digits) && isWhole(digits)));
  return likelier.length > 0 ? likelier : candidates;
}
