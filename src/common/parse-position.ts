import { toPoint } from "mgrs";
import { UserError } from "./errors.ts";
import type { Position } from "./position.ts";

// Read here, strictly, because lenient coordinate parsers guess: one takes "10.50, 20.30" for degrees and minutes.

const FORMS = "Type it as 38.9989, -76.8411 or 38°59.93'N 76°50.47'W or 38 59 56 N 76 50 28 W, or as MGRS.";
const MGRS = /^\d{1,2}[C-HJ-NP-X][A-HJ-NP-Z][A-HJ-NP-V](?:\d\d){1,5}$/;
const HEMISPHERE = /^[NSEW]$/;

class PositionMistake extends Error {}

function tidy(text: string): string {
  const plain = text
    .toUpperCase()
    .replace(/^\s*GEO:|LAT(?:ITUDE)?\s*[:=]?|LO?N(?:G(?:ITUDE)?)?\s*[:=]?/g, " ")
    .replace(/(NORTH|SOUTH|EAST|WEST)/g, (word) => word[0])
    .replace(/[−–]/g, "-")
    // 38-59.9N: a dash between digits parts degrees from minutes.
    .replace(/(?<=\d)-(?=\d)/g, /[NS]/i.test(text) ? " " : "-")
    .replace(/[°º˚'′’´"″”:()]/g, " ");
  const commasInNumbers = plain.match(/\d,\d/g)?.length ?? 0;
  const decimalCommas =
    !plain.includes(".") && (commasInNumbers >= 2 || (commasInNumbers === 1 && /[;NS]/.test(plain)));
  return decimalCommas ? plain.replace(/(?<=\d),(?=\d)/g, ".") : plain;
}

/** The tokens of the two angles, in the order typed. */
function halves(tokens: string[]): [string[], string[]] {
  const parts = tokens.filter((token) => !/^[,;/]$/.test(token));
  const letters = parts.flatMap((token, index) => (HEMISPHERE.test(token) ? [index] : []));
  const separators = tokens.length - parts.length;
  let cut = parts.length / 2;
  if (letters.length === 2) cut = letters[0] === 0 ? letters[1] : letters[0] + 1;
  else if (letters.length > 0) throw new PositionMistake("it needs both N or S and E or W, or neither");
  else if (separators === 1) cut = tokens.findIndex((token) => /^[,;/]$/.test(token));
  else if (separators > 1 || !Number.isInteger(cut)) throw new PositionMistake("it is unclear where the latitude ends");
  return [parts.slice(0, cut), parts.slice(cut)];
}

function angle(tokens: string[], name: "latitude" | "longitude"): number {
  const letter = tokens.find((token) => HEMISPHERE.test(token));
  let numbers = tokens.filter((token) => token !== letter);
  // NMEA and flight plans run degrees and minutes together: 3859.93N 07650.47W.
  const packed = (name === "latitude" ? /^(\d\d)(\d\d(?:\.\d+)?)$/ : /^(\d{3})(\d\d(?:\.\d+)?)$/).exec(
    numbers[0] ?? "",
  );
  if (letter && numbers.length === 1 && packed) numbers = packed.slice(1);
  if (numbers.length === 0 || numbers.length > 3) throw new PositionMistake(`the ${name} needs one to three numbers`);
  if (numbers.slice(0, -1).some((part) => part.includes(".")) || numbers.slice(1).some((part) => /^[+-]/.test(part))) {
    throw new PositionMistake(`the ${name} is not degrees, minutes and seconds`);
  }
  const negative = numbers[0].startsWith("-");
  if (negative && letter) throw new PositionMistake(`the ${name} has both a minus sign and a hemisphere`);
  const [degrees, minutes = 0, seconds = 0] = numbers.map((part) => Math.abs(Number(part)));
  if (minutes >= 60 || seconds >= 60) throw new PositionMistake(`the ${name}'s minutes and seconds must be under 60`);
  const magnitude = degrees + minutes / 60 + seconds / 3600;
  const limit = name === "latitude" ? 90 : 180;
  if (magnitude > limit) throw new PositionMistake(`the ${name} is over ${limit}°`);
  return magnitude > 0 && (negative || letter === "S" || letter === "W") ? -magnitude : magnitude;
}

function fromAngles(text: string): Position {
  const tokens = tidy(text).match(/[+-]?\d+(?:\.\d+)?|\S/g) ?? [];
  const stray = tokens.find((token) => !/\d|^[NSEW,;/]$/.test(token));
  if (stray) throw new PositionMistake(`"${stray}" has no place in it`);
  const pair = halves(tokens);
  const isLongitude = pair.map((half) => half.some((token) => token === "E" || token === "W"));
  if (tokens.some((token) => HEMISPHERE.test(token)) && isLongitude[0] === isLongitude[1]) {
    throw new PositionMistake("it needs one of N or S and one of E or W");
  }
  if (isLongitude[0]) pair.reverse();
  return { lat: angle(pair[0], "latitude"), lon: angle(pair[1], "longitude") };
}

function fromMgrs(reference: string): Position {
  try {
    const [lon, lat] = toPoint(reference);
    if (Math.abs(lat) <= 90 && Math.abs(lon) <= 180) return { lat, lon };
  } catch {
    // The library throws bare strings; the message below says enough.
  }
  throw new PositionMistake("there is no such MGRS square");
}

/** Decimal degrees, degrees and minutes, degrees, minutes and seconds, or MGRS. Whatever is ambiguous is refused. */
export function parsePosition(text: string): Position {
  const compact = text.toUpperCase().replace(/\s/g, "");
  try {
    return MGRS.test(compact) ? fromMgrs(compact) : fromAngles(text);
  } catch (error) {
    if (!(error instanceof PositionMistake)) throw error;
    throw new UserError(`Cannot read the position ${JSON.stringify(text.slice(0, 60))}: ${error.message}. ${FORMS}`);
  }
}
