// A rescue centre's alert, pasted whole. Centres differ in numbering and wording, so only the labels are relied on.

import { type Coded, coded } from "../../common/coded.ts";
import { orRefusal, UserError } from "../../common/errors.ts";
import { SGB_ID } from "../../signals/sarsat/decode.ts";
import type { DecodedMessage } from "../../signals/sarsat/shared/sheet.ts";
import { plainSigns } from "../position-forms/angle-words.ts";
import { type CenterPosition, centerPositions } from "./center-positions.ts";
import { readHex } from "./hex-input.ts";

/** What the centre says. None of it was heard here. */
export interface CenterAlert {
  /** Such as `DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT`. */
  title: string | null;
  /** The time of detection, in the centre's words. */
  detected: string | null;
  frequencyHz: number | null;
  positions: CenterPosition[];
  /** Whatever looks like a position and could not be read as one. */
  unread: string[];
  /** The centre's own warnings. */
  cautions: Coded[];
}

export type AlertResult = { message: DecodedMessage; alert: CenterAlert } | { error: Coded };

const TITLE =
  /\b(?:DISTRESS(?: TRACKING)?|SHIP SECURITY|(?:ALERTE (?:DE )?)?DETRESSE) COSPAS[ /-]*SARSAT\b[A-Z ()/-]{0,70}|(?<=\*\* ?)406 BEACON [A-Z ()/-]{1,70}/;
const MAIL_SUBJECT = /^(?:SUBJECT|SUBJ|OBJET|RE|FWD?|TR) ?:/;
const END = /END OF MESSAGE|FIN D[EU] MESSAGE|^\/ENDMSG/;
const ID_LABEL =
  /\b(?:HEX(?:A|ADECIMAL)?[ -]?(?:ID|CODE)|(?:ID|CODE) HEXA?|BEACON ID|UIN)\b[ :=-]*\n?(?=[A-Z]*\d|[A-F]{4})(.*)/g;
const OTHER_LABEL = /\b(?:REF(?: NO)?|HEX MSG)[ :]*([\dA-F]{15,63})\b/g;
const POSITION_LABEL = /^(?:\d\d?\. ?)?(?:DOPPLER [AB]|DOA|GNSS|ENCODED|MCC REFERENCE|CONFIRMED|RESOLVED) ?[:-]/;
const DETECTED = /\bDETECTED\sAT[\s:]*(\d[\dA-Z\s:]{5,30}?UTC)|\d[EW] (\d\d \d{4,6} [A-Z]{3})\b/;
const FREQUENCY = /\bFREQUENCY[ :]*(406[.,]\d+)/;
const CAUTIONS = [
  [/SARSAT[A-Z ]* CANCELLATION|BEACON[A-Z ]* CANCELLATION \*/, "centerAlert.cancelled"],
  [/NOT RELIABLE|UNRELIABLE|\bSUSPECT\b/, "centerAlert.doubted"],
  [/ERROR[\s:]*OVER\b/, "centerAlert.furtherOut"],
  [/POSITION CONFLICT/, "centerAlert.conflict"],
] as const;

/** `08 JAN 26 035456 UTC`, to the minute, since some give no more. NaN in any other form. */
export function detectedMs({ detected }: CenterAlert): number {
  const [, day, month, year, hour, minute] =
    /^(\d\d?) ([A-Z]{3}) (?:20)?(\d\d) (\d\d):?(\d\d):?(?:\d\d)? ?UTC/.exec(detected ?? "") ?? [];
  return day ? Date.parse(`${day} ${month} 20${year} ${hour}:${minute} UTC`) : Number.NaN;
}

export const isCancelled = ({ cautions }: Pick<CenterAlert, "cautions">): boolean =>
  cautions.some((caution) => caution.coded === "centerAlert.cancelled");

/** In capitals, without accents or the marks of a quoted mail. */
function plainLine(line: string): string {
  return plainSigns(line)
    .normalize("NFD")
    .replace(/\p{M}|^(?:> ?)+/gu, "")
    .toUpperCase();
}

/** An ID is printed whole, or in groups, with other words after it. */
function idAtStart(text: string): string {
  const words = text.split(/[ -]/).slice(0, 8);
  const joins = words.map((_, at) =>
    words
      .slice(0, at + 1)
      .join("")
      .replace(/[.,;]$/, ""),
  );
  const whole = joins.findLast(
    (digits) => /^([\dA-F]{15}|[\dA-F]{23})$/.test(digits) && (digits.length === 15 || SGB_ID.test(digits)),
  );
  return whole ?? joins.find((digits) => digits.length >= 13) ?? words[0];
}

function beaconOf(text: string): DecodedMessage {
  const labelled = [...text.matchAll(ID_LABEL)].map(([, rest]) => idAtStart(rest));
  const others = [...text.matchAll(OTHER_LABEL)].map(([, digits]) => digits).filter((digits) => /[A-F]/.test(digits));
  const ids = [...labelled, ...others.filter((digits) => labelled.length === 0 || [15, 23].includes(digits.length))];
  if (ids.length === 0) throw new UserError("centerAlert.noId");
  const [first, ...rest] = ids.map(readHex).sort((a, b) => b.hexId.length - a.hexId.length);
  // A second-generation beacon also goes by the first 15 digits of its ID.
  const other = rest.find(({ hex, hexId }) => hexId !== first.hexId && !first.hexId.startsWith(hex));
  if (other) throw new UserError("centerAlert.twoIds", { first: first.hexId, other: other.hexId });
  return readHex(first.hexId);
}

function readAlert(text: string): AlertResult {
  const title = TITLE.exec(text)?.[0].trim() ?? null;
  const [, detected, detectedInTable] = DETECTED.exec(text) ?? [];
  const megahertz = Number(FREQUENCY.exec(text)?.[1].replace(",", "."));
  const message = orRefusal(() => beaconOf(text));
  if (message instanceof UserError) return { error: coded("centerAlert.unusable", { cause: message.fault }) };
  const alert = {
    title,
    detected: detected?.replaceAll("\n", " ") ?? detectedInTable ?? null,
    frequencyHz: Math.round(1e6 * megahertz) || null,
    ...centerPositions(text),
    cautions: CAUTIONS.flatMap(([words, caution]) => (words.test(text) ? coded(caution) : [])),
  };
  return { message, alert };
}

/** An alert among some lines, with the indices of its first and last. */
export interface FoundAlert {
  first: number;
  last: number;
  result: AlertResult;
}

export function findAlerts(typedLines: string[]): FoundAlert[] {
  if (!typedLines.some((line) => /SARSAT|406 BEACON|DOPPLER|DOA|GNSS|ENCODED|MCC|END OF MESSAGE/i.test(line)))
    return [];
  const lines = typedLines.map(plainLine);
  const firsts = [...lines.keys()].filter((at) => TITLE.test(lines[at]) && !MAIL_SUBJECT.test(lines[at]));
  // One whose top was not copied.
  const isHeadless =
    lines.some((line) => POSITION_LABEL.test(line) || END.test(line)) && lines.join("\n").search(ID_LABEL) >= 0;
  if (firsts.length === 0 && isHeadless) firsts.push(0);
  return firsts.flatMap((first, index) => {
    const span = lines.slice(first, firsts[index + 1]);
    const count = span.findIndex((line) => END.test(line)) + 1 || span.length;
    const text = span.slice(0, count).filter(Boolean).join("\n");
    const result = readAlert(text);
    const isOnlyTitle = "error" in result && index + 1 < firsts.length && !/\bMSG NO|SITE ID/.test(text);
    return isOnlyTitle ? [] : { first, last: first + count - 1, result };
  });
}
