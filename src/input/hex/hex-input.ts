import { type Coded, coded } from "../../common/coded.ts";
import { orRefusal, UserError } from "../../common/errors.ts";
import { decodeTyped, HEX_LENGTHS } from "../../signals/sarsat/decode.ts";
import type { DecodedMessage } from "../../signals/sarsat/shared/sheet.ts";
import {
  candidatesIn,
  checkedDigits,
  contentOf,
  digitsIn,
  hasProse,
  isHex,
  isNearMiss,
  isWhole,
  plainText,
} from "./hex-text.ts";
import { idColumn, isIdHeading } from "./id-table.ts";
import { otherNumber } from "./other-numbers.ts";

type HexResult = { message: DecodedMessage } | { error: Coded };

/** One message of a list, or why it could not be read. `line` counts lines, or arguments, from 1. */
export type HexEntry = { line: number; input: string } & HexResult;

/** Pieces, from the one at hand, that make one message. */
interface Joint {
  count: number;
  outcome: HexResult;
}

const MOST_DIGITS = Math.max(...HEX_LENGTHS);
const LONGEST_ECHO = 200;
/** A longer piece is a message with digits missing, not a group of digits. */
const LONGEST_GROUP = 12;
const ID_LABEL = /\b(?:hex(?: ?id)?|beacon ?id|uin)\b/i;
export const LINE_END = /\r\n|[\r\n\u0085\u2028\u2029]/;

export function linesOf(text: string): string[] {
  return text.split(LINE_END).map((line) => line.trim());
}

/** What an entry gives as its input. */
export function echoOf(texts: string[]): string {
  const input = texts.join(" ");
  return input.length > LONGEST_ECHO ? `${input.slice(0, LONGEST_ECHO)}…` : input;
}

function attempt(digits: string): HexResult {
  const message = orRefusal(() => decodeTyped(checkedDigits(digits)));
  return message instanceof UserError ? { error: message.fault } : { message };
}

/** Whether a message's own check and sync prove that its digits belong together. */
function isProven(outcome: HexResult): boolean {
  if ("error" in outcome) return false;
  const { bch, bch1, hex, selfTest } = outcome.message;
  return bch === "ok" || (bch1 === "ok" && (selfTest !== null || hex.length === 22 || hex.length === 30));
}

/** The longest run of pieces that is provably one message. */
function provenJoint(pieces: string[]): Joint | null {
  let joint: Joint | null = null;
  let digits = pieces[0];
  for (let count = 2; count <= pieces.length && isHex(digits) && digits.length < MOST_DIGITS; count++) {
    digits += pieces[count - 1];
    if (!isHex(pieces[count - 1])) break;
    const outcome = isWhole(digits) ? attempt(digits) : null;
    if (!outcome || !("message" in outcome) || !isProven(outcome)) continue;
    // What follows a message that is whole already must be its own second field or filler.
    const { bch, bch2 } = outcome.message;
    if (!isWhole(pieces[0]) || (bch ?? bch2) === "ok" || /(?:0{8}|F{8})$/i.test(digits)) joint = { count, outcome };
  }
  return joint;
}

/** Short groups that add up to one message or ID, as when the quotes were forgotten. */
function groupedJoint(pieces: string[]): Joint | null {
  const end = pieces.findIndex((piece) => piece === "" || piece.length > LONGEST_GROUP || hasProse(piece));
  const groups = end < 0 ? pieces : pieces.slice(0, end);
  const digits = groups.join("");
  if (groups.length < 2 || !isWhole(digits)) return null;
  const endsAnId = groups.some((_, index) => groups.slice(0, index).join("").length === 15);
  const error = coded("hex.twoIds");
  return { count: groups.length, outcome: digits.length === 30 && endsAnId ? { error } : attempt(digits) };
}

/** As `attempt`, for digits that nothing but their form marks as a beacon's. */
function cautiousAttempt(digits: string, content: string): HexResult {
  const outcome = attempt(digits);
  const other = "message" in outcome && !isProven(outcome) && otherNumber(digits, outcome.message);
  const isLabelled = other && content.split(ID_LABEL).some((rest, at) => at > 0 && digitsIn(rest).startsWith(digits));
  if (!other || isLabelled) return outcome;
  return { error: coded("hex.otherNumber", { other }) };
}

/** A row's number or a name can make up the length of a short ID, or of a phone number, and no check would show it. */
function chanceJoint(digits: string, content: string): HexResult | null {
  const words = digits.length === 15 ? content.split(/[\s,;|]+/).map(digitsIn) : [];
  const isOwnThing = (word: string): boolean =>
    word.length > LONGEST_GROUP || (/^\d{10,}$/.test(word) && !digits.startsWith(word));
  const part = words.find((word) => word.length < 15 && digits.includes(word) && isOwnThing(word));
  if (!part || words.includes(digits)) return null;
  return { error: coded("hex.chanceJoint", { part, count: part.length }) };
}

/** Everything on one line that is meant as a message; nothing for a heading or a blank. */
function readLine(line: string, isId = false): HexResult[] {
  const content = contentOf(line);
  const digits = digitsIn(content);
  const read = (some: string): HexResult =>
    chanceJoint(some, content) ?? (isId && some === digits ? attempt(some) : cautiousAttempt(some, content));
  const asOne = isWhole(digits) ? read(digits) : null;
  if (asOne && isProven(asOne) && !/[,;|]/.test(content)) return [asOne];
  const candidates = candidatesIn(content);
  // Tabs may part the groups of one message as well as columns.
  if (asOne && isHex(digits) && !candidates.some(isWhole)) return [asOne];
  if (candidates.length === 0) return digits === "" || hasProse(content) ? [] : [read(digits)];
  const outcomes = candidates.map(read);
  const meant = outcomes.filter(
    (outcome, at) => "message" in outcome || (isNearMiss(candidates[at]) && "error" in attempt(candidates[at])),
  );
  return meant.length > 0 ? meant : outcomes.slice(0, 1);
}

function refusal(text: string): HexResult {
  const digits = digitsIn(plainText(text));
  const outcome = attempt(digits);
  const isSentence = hasProse(text) && /\S\s+\S/.test(text) && !candidatesIn(text).some(isNearMiss);
  if (digits !== "" && !isSentence && "error" in outcome) return outcome;
  return { error: coded("hex.noMessage") };
}

/** Reads texts in order. `join` may take several as one message, and `read` has each of the rest. */
function readEach(
  texts: string[],
  join: (pieces: string[]) => Joint | null,
  read: (text: string, isFirst: boolean) => HexResult[],
): HexEntry[] {
  const pieces = texts.map((text) => digitsIn(plainText(text)));
  const entries: HexEntry[] = [];
  for (let index = 0; index < texts.length; ) {
    const joint = join(pieces.slice(index, index + MOST_DIGITS + 1));
    const count = joint?.count ?? 1;
    const input = echoOf(texts.slice(index, index + count));
    for (const outcome of joint ? [joint.outcome] : read(texts[index], entries.length === 0)) {
      entries.push({ line: index + 1, input, ...outcome });
    }
    index += count;
  }
  return entries;
}

function readLines(lines: string[], areIds: boolean): HexEntry[] {
  const read = (line: string, mayBeHeading: boolean): HexResult[] => {
    const outcomes = readLine(line, areIds);
    if (mayBeHeading && outcomes.every((outcome) => "error" in outcome) && isTitle(line)) return [];
    return outcomes.length > 0 || mayBeHeading || digitsIn(contentOf(line)) === "" ? outcomes : [refusal(line)];
  };
  const entries = readEach(lines, provenJoint, read);
  // With no message under it, a heading was a bad line after all.
  return entries.length > 0 ? entries : readEach(lines, provenJoint, (line) => read(line, false));
}

/** Words, with at most a date or a phone number among them. */
function isTitle(line: string): boolean {
  const content = contentOf(line);
  const isNumber = (digits: string): boolean =>
    !isNearMiss(digits) && !isWhole(digits) && !/[a-f].*[a-f]/i.test(digits);
  return hasProse(content) && candidatesIn(content).every(isNumber);
}

const holdsMessage = (text: string): boolean => readLine(text, true).some((outcome) => "message" in outcome);

/**
 * A list as it was saved or pasted. Where a heading names the column of IDs, only that is read. Elsewhere blank lines,
 * comments, labels, other columns and the heading above the first message are passed over. Any other line that cannot
 * be read says why, and does not stop the rest. `areIds` says that a line of plain digits is meant as an ID.
 */
export function readHexList(text: string, areIds = false): HexEntry[] {
  const lines = text.split(LINE_END);
  const column = idColumn(lines, holdsMessage);
  if (!column) return readLines(linesOf(text), areIds || isIdHeading(text.trim().split(LINE_END, 1)[0]));
  return column.cells.flatMap(({ line, text: cell }) => {
    const outcomes = readLine(cell, column.isSure);
    return (outcomes.length > 0 ? outcomes : [refusal(cell)]).map((each) => ({ line, input: echoOf([cell]), ...each }));
  });
}

/** Command-line arguments: at least one entry for each, except where several are the groups of one message. */
export function readHexArguments(args: string[]): HexEntry[] {
  return readEach(
    args,
    (pieces) => provenJoint(pieces) ?? groupedJoint(pieces),
    (arg) => {
      const outcomes = readHexList(arg, !LINE_END.test(arg)).map(({ line, input, ...outcome }) => outcome);
      return outcomes.length > 0 ? outcomes : [refusal(arg)];
    },
  );
}

/** One message or ID as it was typed. Throws a `UserError` that says what is wrong. */
export function readHex(text: string): DecodedMessage {
  const [entry, ...others] = readHexArguments([text]);
  if ("error" in entry) throw new UserError(entry.error);
  if (others.length > 0) throw new UserError("hex.several");
  return entry.message;
}
