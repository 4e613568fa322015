// A latitude and a longitude. Both must be written alike, which is what shows that a part has been lost.

import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { angleWords } from "./angle-words.ts";
import type { TypedPosition } from "./typed-position.ts";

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
const DEGREE_DIGITS = { latitude: 2, longitude: 3 };

const named = (axis: Axis): Coded => coded(`position.${axis}`);
const isNumber = (word: string): boolean => /\d/.test(word);
const isLetter = (word: string): boolean => /^[NSEW]$/.test(word);
const isLabel = (word: string): boolean => /^(LAT|LON)$/.test(word);
const isSeparator = (word: string): boolean => /^[,;]$/.test(word);
const markOf = (number: string): string | undefined => MARKS.find((mark) => number.endsWith(mark));
const wholeDigits = (number: string): number => /\d+/.exec(number)?.[0].length ?? 0;

const mayBeOne = (words: string[]): boolean =>
  words.length === 2 && /^[+-]?\d+ ?°?$/.test(words[0]) && /^[\d.]+$/.test(words[1]) && Number(words[1]) < 60;

/** Labels and hemispheres stand before both angles or after both. */
function cutAt(words: string[], isTag: (word: string) => boolean, unpaired: Coded): number | null {
  const [first, second, third] = words.flatMap((word, index) => (isTag(word) ? [index] : []));
  if (first === undefined) return null;
  if (second === undefined || third !== undefined) throw new UserError(unpaired);
  if (first === 0) return second;
  if (second === words.length - 1) return first + 1;
  throw new UserError("position.unclearEnd");
}

function cutOfNumbers(words: string[]): number {
  const separators = words.filter(isSeparator).length;
  if (separators === 1) return words.findIndex(isSeparator);
  if (separators > 1 || words.length % 2 === 1) throw new UserError("position.unclearEnd");
  if (mayBeOne(words) && words[1].includes(".")) throw new UserError("position.maybeOne");
  return words.length / 2;
}

/** The words of the two angles, in the order typed. */
function halves(words: string[]): string[][] {
  const numbers = words.filter(isNumber);
  const isOne = numbers.length === 1 || /^[^°]*°[^°]*'[^°']*$/.test(numbers.join(""));
  if (isOne && new Set(words.map((word) => AXES[word]).filter(Boolean)).size < 2 && !words.some(isSeparator)) {
    throw new UserError("position.one");
  }
  const letterCut = words.some(isLabel) ? null : cutAt(words, isLetter, coded("position.bothLetters"));
  const cut = letterCut ?? cutAt(words, isLabel, coded("position.bothLabels")) ?? cutOfNumbers(words);
  return [words.slice(0, cut), words.slice(cut)].map((half) => {
    const inner = half.slice(half.findIndex(isNumber), half.findLastIndex(isNumber));
    if (!inner.every(isNumber)) throw new UserError("position.unclearEnd");
    return half;
  });
}

function latitudeFirst(pair: string[][]): string[][] {
  const axes = pair.map((half) => [...new Set(half.flatMap((word) => AXES[word] ?? []))]);
  if (axes.some((each) => each.length > 1)) throw new UserError("position.mixedAxes");
  if (axes[0][0] && axes[0][0] === axes[1][0]) throw new UserError("position.sameAxis");
  const [first, second] = pair.map((half) => half.filter(isLetter).length);
  if (first !== second || first > 1) throw new UserError("position.bothLetters");
  return axes[0][0] === "longitude" ? pair.toReversed() : pair;
}

/** NMEA and flight plans run the numbers together: 3859.93N 07650.47W, 482324N 0042924W. */
function unpacked(half: string[], axis: Axis): string[] {
  const numbers = half.filter(isNumber);
  const digits = DEGREE_DIGITS[axis];
  if (numbers.length !== 1 || !half.some(isLetter) || !/^\d{4,}(\.\d+)?$/.test(numbers[0])) return numbers;
  const parts = new RegExp(`^(\\d{${digits}})(\\d\\d)?(\\d\\d(?:\\.\\d+)?)$`).exec(numbers[0]);
  if (parts) return parts.slice(1).filter(Boolean);
  throw new UserError("position.runTogether", { axis: named(axis), digits });
}

function checkForm(numbers: string[], axis: Axis): void {
  if (numbers.length === 0 || numbers.length > 3) throw new UserError("position.count", { axis: named(axis) });
  const isMisplaced = (number: string, place: number): boolean =>
    (markOf(number) ?? MARKS[place]) !== MARKS[place] ||
    (place < numbers.length - 1 && number.includes(".")) ||
    (place > 0 && (/^[+-]/.test(number) || wholeDigits(number) > 2));
  if (numbers.some(isMisplaced)) throw new UserError("position.misplaced", { axis: named(axis) });
}

function refuseTwoReadings(words: string[], numbers: string[][]): void {
  const [latForm, lonForm] = numbers.map(({ length }) => coded("position.form", { length }));
  if (mayBeOne(words)) throw new UserError("position.maybeOne");
  // In France 48°23'40 is 23.40 minutes.
  if (numbers.some(([, minutes, last]) => /^\d+$/.test(last) && markOf(minutes))) {
    throw new UserError("position.unclearLast");
  }
  if (numbers[0].length !== numbers[1].length) throw new UserError("position.unlike", { latForm, lonForm });
  if (wholeDigits(numbers[0][0]) > Math.max(2, wholeDigits(numbers[1][0]))) throw new UserError("position.swapped");
}

function degreesOf(numbers: string[], letter: string | undefined, axis: Axis): number {
  const negative = numbers[0].startsWith("-");
  if (letter && /^[+-]/.test(numbers[0]) && (negative || /[SW]/.test(letter))) {
    throw new UserError("position.signAndLetter", { axis: named(axis), sign: negative ? "minus" : "plus" });
  }
  const [degrees, minutes = 0, seconds = 0] = numbers.map((number) => Math.abs(Number.parseFloat(number)));
  if (minutes >= 60 || seconds >= 60) throw new UserError("position.over60", { axis: named(axis) });
  const magnitude = degrees + minutes / 60 + seconds / 3600;
  const limit = axis === "latitude" ? 90 : 180;
  if (magnitude > limit) throw new UserError("position.overLimit", { axis: named(axis), limit });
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
export function readAngles(text: string): TypedPosition {
  const { words, note } = angleWords(text);
  const stray = words.find((word) => !isNumber(word) && !AXES[word] && !isSeparator(word));
  if (stray) throw new UserError("position.stray", { stray });
  const pair = latitudeFirst(halves(underHeading(words)));
  const axes = ["latitude", "longitude"] as const;
  const numbers = axes.map((axis, index) => unpacked(pair[index], axis));
  for (const [index, axis] of axes.entries()) checkForm(numbers[index], axis);
  const [lat, lon] = axes.map((axis, index) => degreesOf(numbers[index], pair[index].find(isLetter), axis));
  refuseTwoReadings(words, numbers);
  return { position: { lat, lon }, note };
}
