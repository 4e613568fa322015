import { UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { errorWords } from "../words/say.ts";
import { plainSigns } from "./position-forms/angle-words.ts";
import { readAngles } from "./position-forms/angles.ts";
import { readGrid } from "./position-forms/grids.ts";
import { readLink } from "./position-forms/links.ts";
import { PositionMistake, type Reading } from "./position-forms/reading.ts";

// Read here, strictly, because lenient coordinate parsers guess: one takes "10.50, 20.30" for degrees and minutes.

const FORMS = "Type it as 38.9989, -76.8411 or 38°59.93'N 76°50.47'W, or as UTM, MGRS or a map's link.";
const MOST_CHARACTERS = 1000;

/** What stands around a position, and the notations of programs. */
const WRAPPINGS: [RegExp, string][] = [
  [/^(?:POS(?:ITION)?|PSN|GPS|COORDINATES?|COORDS?|LOCATION|UTM|MGRS|USNG)\b[ :=]*/, ""],
  [/[ ,]*\(?(?:±|\+\/-) ?\d+(?:\.\d+)? ?(?:M|FT)\)?$/, ""],
  // With three decimals, as a plotter shows them, the last part cannot be seconds.
  [/(?<![\d.])(\d{1,3})\.(\d\d\.\d{3})(?= ?'? ?[NSEW])/g, "$1 $2"],
  [/[ ,]*\(?\bWGS[ -]?84\)?/, ""],
  [/(?<=[^\d.,])[.,;]$|(?<=\.\d+)[.,;]$/, ""],
  [/^POINT ?\((\S+) (\S+)\)$/, "LON $1 LAT $2"],
  [/^\(([^()]*)\)$|^\{(.*)\}$|^"([^"]*)"$/, "$1$2$3"],
  [/^@([^,]+,[^,]+)(?:,[\d.]+[ZM])?$/, "$1"],
];

/** ISO 6709: +48.39-004.49/ or +4823.4-00429.4/. */
function withoutIsoSigns(text: string): string {
  const [, north, lat, east, lon] = /^([+-])((?:\d\d)+(?:\.\d+)?)([+-])(\d(?:\d\d)+(?:\.\d+)?)\/?$/.exec(text) ?? [];
  return lat ? `${lat}${north === "+" ? "N" : "S"} ${lon}${east === "+" ? "E" : "W"}` : text;
}

function read(typed: string): Reading {
  if (typed.length > MOST_CHARACTERS) throw new PositionMistake("it is too long");
  const link = readLink(typed.trim());
  const plain = plainSigns(link?.angles ?? typed).toUpperCase();
  const text = WRAPPINGS.reduce((each, [pattern, inner]) => each.replace(pattern, inner).trim(), plain);
  if (text.startsWith("[")) {
    throw new PositionMistake(
      "in square brackets the longitude may come first. Take them off, and put the latitude first",
    );
  }
  const reading = readGrid(text) ?? readAngles(withoutIsoSigns(text));
  return { ...reading, note: reading.note ?? link?.note };
}

/** Angles, UTM, MGRS or a link; docs/messages.md lists the forms. Whatever has two readings is a `UserError`. */
export function readPosition(text: string): Reading {
  try {
    const { doubt, ...reading } = read(text);
    if (doubt) throw new PositionMistake(doubt);
    return reading;
  } catch (error) {
    if (!(error instanceof PositionMistake)) throw error;
    throw new UserError(
      `Cannot read the position ${JSON.stringify(text.slice(0, 60))}: ${errorWords(error)}. ${FORMS}`,
    );
  }
}

/** What is only doubted was read by version 0.1, so a file that holds it must keep its place. */
export function doubtedPosition(text: string): Reading | null {
  try {
    const reading = read(text);
    return reading.doubt ? reading : null;
  } catch {
    return null;
  }
}

export function parsePosition(text: string): Position {
  return readPosition(text).position;
}
