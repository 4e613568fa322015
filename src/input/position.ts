import { coded } from "../common/coded.ts";
import { orRefusal, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { plainSigns } from "./position-forms/angle-words.ts";
import { readAngles } from "./position-forms/angles.ts";
import { readGrid } from "./position-forms/grids.ts";
import { readLink } from "./position-forms/links.ts";
import { readLocator } from "./position-forms/locator.ts";
import type { TypedPosition } from "./position-forms/typed-position.ts";

// Read here, strictly, because lenient coordinate parsers guess: one takes "10.50, 20.30" for degrees and minutes.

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

function read(typed: string): TypedPosition {
  if (typed.length > MOST_CHARACTERS) throw new UserError("position.tooLong");
  const link = readLink(typed.trim());
  const plain = plainSigns(link?.angles ?? typed).toUpperCase();
  const text = WRAPPINGS.reduce((each, [pattern, inner]) => each.replace(pattern, inner).trim(), plain);
  if (text.startsWith("[")) throw new UserError("position.squareBrackets");
  const reading = readGrid(text) ?? readLocator(text) ?? readAngles(withoutIsoSigns(text));
  return { ...reading, note: reading.note ?? link?.note };
}

/** Angles, a grid or a link; docs/manual/messages.md lists the forms. Whatever has two readings is a `UserError`. */
export function readPosition(text: string): TypedPosition {
  const reading = orRefusal(() => read(text));
  if (!(reading instanceof UserError)) return reading;
  throw new UserError("position.unreadable", {
    text: JSON.stringify(text.slice(0, 60)),
    mistake: reading.fault,
    advice: coded("position.forms"),
  });
}

export function parsePosition(text: string): Position {
  return readPosition(text).position;
}
