// The layout of the satellite's envelope, MAMES, is not known. So a message is searched for what could be inside it.
import { decodeText } from "../../../common/text.ts";
import { ALERT_TEXTS, type Bulletin, byKey, INFO_TERMS, INFO_WORDS, inBrief, printable } from "./bulletin.ts";
import { readCap } from "./read-cap.ts";

const ALERT_START = /<\?xml\s|<!DOCTYPE\s|<([\w.-]{1,40}:)?alert[\s>]/;
const ALERT_END = /(?<=<\/(?:[\w.-]{1,40}:)?alert\s{0,8}>)/;

// Runs of printable characters, in bytes that are read as Latin-1. In that encoding an accent stands beside a letter.
const UTF8_RUN =
  /(?:[\t\n\r -~]|\xc2[\xa0-\xbf]|[\xc3-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+/g;
const LATIN_RUN = /(?:[\t\n\r -~]|(?<=[\w ])[\x91-\x97\xa0-\xfe]{1,2}(?=[ -~]|$))+/g;
const LEAST_TEXT_BYTES = 12;
/** A text must be at least half of its message, or leave no more than this for an envelope. Zeros are padding. */
const ENVELOPE_BYTES = 64;
const LEAST_LETTER_SHARE = 0.55;

function longest(bytes: string, run: RegExp): string {
  return (bytes.match(run) ?? []).reduce((best, each) => (each.length > best.length ? each : best), "");
}

/** Words, and not the names and numbers that telemetry holds. */
function isProse(text: string): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const hasWords = count(/(?<=^|\s)[\p{L}\p{M}]{2,}[.,:;!?]*(?=\s|$)/gu) >= 2 || count(/\p{Lo}/gu) >= 6;
  return hasWords && count(/[\p{L}\p{M}]/gu) >= LEAST_LETTER_SHARE * count(/\S/gu) && new Set(text).size > 6;
}

function plainText(bytes: string): Bulletin[] {
  const [utf8, latin] = [longest(bytes, UTF8_RUN), longest(bytes, LATIN_RUN)];
  const run = latin.length > utf8.length && !/[\x80-\xff]/.test(utf8) ? latin : utf8;
  const description = printable(decodeText(Buffer.from(run, "latin1"))).trim();
  const fills = bytes.replaceAll("\0", "").length - run.length <= Math.max(ENVELOPE_BYTES, run.length);
  if (run.length < LEAST_TEXT_BYTES || !fills || !isProse(description)) return [];
  const headline = inBrief(description, 100);
  const unsaid = byKey([...INFO_WORDS, ...INFO_TERMS], () => null);
  const unnamed = byKey(ALERT_TEXTS, () => null);
  const info = [{ language: "und", ...unsaid, headline, description, areas: [] }];
  return [{ format: "text", ...unnamed, references: [], headline, info, cautions: [], authenticated: false }];
}

/** Its CAP alerts or, with none, its text. Throws a UserError for CAP that cannot be read. */
export function bulletinsIn(message: Uint8Array): Bulletin[] {
  const bytes = Buffer.from(message).toString("latin1");
  if (!ALERT_START.test(bytes)) return plainText(bytes);
  return bytes.split(ALERT_END).flatMap((part) => {
    const start = part.search(ALERT_START);
    return start < 0 ? [] : readCap(Buffer.from(part.slice(start), "latin1"));
  });
}
