// A latitude and a longitude. Both must be written alike, which is what shows that a part has been lost.
import { angleWords } from "./angle-words.ts";
import { PositionMistake, type Reading } from "./reading.ts";

type Axis = "latitude" | "longitude";

const AXES: Record<string, Axis> = {
  LAT: "latitude",
  N: "latitude",
  S: "latitude",
  LON: "longitude",
  E: "longitude",
  W: "longitude",
};
const MARKS = ["°", "'", '"'];
const FORM_NAMES = ["degrees", "degrees and minutes", "degrees, minutes and seconds"];
const DEGREE_DIGITS = { latitude: 2, longitude: 3 };
const ONE_COORDINATE = "it is one coordinate, and a position needs a latitude and a longitude";
const MAYBE_ONE = "it may be one coordinate in degrees and minutes. If it is two, put a comma between them";
const UNCLEAR_END = "it is unclear where the latitude ends";

const isNumber = (word: string): boolean => /\d/.test(word);
const isLetter = (word: string): boolean => /^[NSEW]$/.test(word);
const isLabel = (word: string): boolean => /^(LAT|LON)$/.test(word);
const isSeparator = (word: string): boolean => /^[,;]$/.test(word);
const markOf = (number: string): string | undefined => MARKS.find((mark) => number.endsWith(mark));
const wholeDigits = (number: string): number => /\d+/.exec(number)?.[0].length ?? 0;

const mayBeOne = (words: string[]): boolean =>
  words.length === 2 && /^[+-]?\d+ ?°?$/.test(words[0]) && /^[\d.]+$/.test(words[1]) && Number(words[1]) < 60;

/** Labels and hemispheres stand before both angles or after both. */
function cutAt(words: string[], isTag: (word: string) => boolean, what: string): number | null {
  const [first, second, third] = words.flatMap((word, index) => (isTag(word) ? [index] : []));
  if (first === undefined) return null;
  if (second === undefined || third !== undefined) throw new PositionMistake(`it needs ${what}, or neither`);
  if (first === 0) return second;
  if (second === words.length - 1) return first + 1;
  throw new PositionMistake(UNCLEAR_END);
}

function cutOfNumbers(words: string[]): number {
  const separators = words.filter(isSeparator).length;
  if (separators === 1) return words.findIndex(isSeparator);
  if (separators > 1 || words.length % 2 === 1) throw new PositionMistake(UNCLEAR_END);
  if (mayBeOne(words) && words[1].includes(".")) throw new PositionMistake(MAYBE_ONE);
  return words.length / 2;
}

/** The words of the two angles, in the order typed. */
function halves(words: string[]): string[][] {
  const numbers = words.filter(isNumber);
  const isOne = numbers.length === 1 || /^[^°]*°[^°]*'[^°']*$/.test(numbers.join(""));
  if (isOne && new Set(words.map((word) => AXES[word]).filter(Boolean)).size < 2 && !words.some(isSeparator)) {
    throw new PositionMistake(ONE_COORDINATE);
  }
  const letterCut = words.some(isLabel) ? null : cutAt(words, isLetter, "both N or S and E or W");
  const cut = letterCut ?? cutAt(words, isLabel, "both Lat and Lon") ?? cutOfNumbers(words);
  return [words.slice(0, cut), words.slice(cut)].map((half) => {
    const inner = half.slice(half.findIndex(isNumber), half.findLastIndex(isNumber));
    if (!inner.every(isNumber)) throw new PositionMistake(UNCLEAR_END);
    return half;
  });
}

function latitudeFirst(pair: string[][]): string[][] {
  const axes = pair.map((half) => [...new Set(half.flatMap((word) => AXES[word] ?? []))]);
  if (axes.some((named) => named.length > 1)) throw new PositionMistake("a latitude is N or S, and a longitude E or W");
  if (axes[0][0] && axes[0][0] === axes[1][0]) throw new PositionMistake("it needs one of N or S and one of E or W");
  const [first, second] = pair.map((half) => half.filter(isLetter).length);
  if (first !== second || first > 1) throw new PositionMistake("it needs both N or S and E or W, or neither");
  return axes[0][0] === "longitude" ? pair.toReversed() : pair;
}

/** NMEA and flight plans run the numbers together: 3859.93N 07650.47W, 482324N 0042924W. */
function unpacked(half: string[], axis: Axis): string[] {
  const numbers = half.filter(isNumber);
  const digits = DEGREE_DIGITS[axis];
  if (numbers.length !== 1 || !half.some(isLetter) || !/^\d{4,}(\.\d+)?$/.test(numbers[0])) return numbers;
  const parts = new RegExp(`^(\\d{${digits}})(\\d\\d)?(\\d\\d(?:\\.\\d+)?)$`).exec(numbers[0]);
  if (parts) return parts.slice(1).filter(Boolean);
  throw new PositionMistake(`run together, the ${axis} needs ${digits} digits of degrees and 2 of minutes`);
}

function checkForm(numbers: string[], axis: Axis): void {
  if (numbers.length === 0 || numbers.length > 3) throw new PositionMistake(`the ${axis} needs one to three numbers`);
  const isMisplaced = (number: string, place: number): boolean =>
    (markOf(number) ?? MARKS[place]) !== MARKS[place] ||
    (place < numbers.length - 1 && number.includes(".")) ||
    (place > 0 && (/^[+-]/.test(number) || wholeDigits(number) > 2));
  if (numbers.some(isMisplaced)) throw new PositionMistake(`the ${axis} is not degrees, minutes and seconds`);
}

function doubtOf(words: string[], numbers: string[][]): string | undefined {
  const [latForm, lonForm] = numbers.map(({ length }) => FORM_NAMES[length - 1]);
  if (mayBeOne(words)) return MAYBE_ONE;
  // In France 48°23'40 is 23.40 minutes.
  if (numbers.some(([, minutes, last]) => /^\d+$/.test(last) && markOf(minutes))) {
    return `the last number may be seconds or decimals of a minute. Add " or a point`;
  }
  if (latForm !== lonForm)
    return `the latitude is in ${latForm} but the longitude in ${lonForm}, so a part may be missing`;
  if (wholeDigits(numbers[0][0]) > Math.max(2, wholeDigits(numbers[1][0]))) {
    return "the latitude has three digits, as a longitude does, so the two may be swapped";
  }
}

function degreesOf(numbers: string[], letter: string | undefined, axis: Axis): number {
  const negative = numbers[0].startsWith("-");
  if (letter && /^[+-]/.test(numbers[0]) && (negative || /[SW]/.test(letter))) {
    throw new PositionMistake(`the ${axis} has both a ${negative ? "minus" : "plus"} sign and a hemisphere`);
  }
  const [degrees, minutes = 0, seconds = 0] = numbers.map((number) => Math.abs(Number.parseFloat(number)));
  if (minutes >= 60 || seconds >= 60) throw new PositionMistake(`the ${axis}'s minutes and seconds must be under 60`);
  const magnitude = degrees + minutes / 60 + seconds / 3600;
  const limit = axis === "latitude" ? 90 : 180;
  if (magnitude > limit) throw new PositionMistake(`the ${axis} is over ${limit}°`);
  return magnitude > 0 && (negative || letter === "S" || letter === "W") ? -magnitude : magnitude;
}

/** `Lon/Lat: 1, 2` is `Lon 1 Lat 2`. */
function underHeading(words: string[]): string[] {
  const [first, separator, second, ...rest] = words;
  if (!isLabel(first) || !isSeparator(separator) || !isLabel(second)) return words;
  const [one, other] = halves(rest);
  return [first, ...one, second, ...other];
}

/** `text` is in capitals. */
export function readAngles(text: string): Reading {
  const { words, note } = angleWords(text);
  const stray = words.find((word) => !isNumber(word) && !AXES[word] && !isSeparator(word));
  if (stray) throw new PositionMistake(`"${stray}" has no place in it`);
  const pair = latitudeFirst(halves(underHeading(words)));
  const axes = ["latitude", "longitude"] as const;
  const numbers = axes.map((axis, index) => unpacked(pair[index], axis));
  for (const [index, axis] of axes.entries()) checkForm(numbers[index], axis);
  const [lat, lon] = axes.map((axis, index) => degreesOf(numbers[index], pair[index].find(isLetter), axis));
  return { position: { lat, lon }, note, doubt: doubtOf(words, numbers) };
}
