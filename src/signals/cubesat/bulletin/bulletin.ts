// A bulletin is somebody's alert to the public. Its keys are those of CAP (OASIS Common Alerting Protocol 1.2).
import type { Coded } from "../../../common/coded.ts";
import { DAY_MS, isoUtcMs } from "../../../common/time.ts";
import type { Area } from "./area.ts";

export const INFO_WORDS = ["event", "headline", "description", "instruction", "senderName"] as const;
export const INFO_TERMS = ["urgency", "severity", "certainty", "effective", "onset", "expires"] as const;
export const ALERT_TEXTS = ["identifier", "sender", "sent", "status", "msgType", "scope", "note"] as const;

type Texts<Keys extends readonly string[]> = Record<Keys[number], string | null>;

export function byKey<Key extends string, Value>(keys: readonly Key[], of: (key: Key) => Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, of(key)])) as Record<Key, Value>;
}

/** What is said in one language, of one hazard. Times are as they were written. */
export interface Info extends Texts<typeof INFO_WORDS | typeof INFO_TERMS> {
  language: string;
  /** When the hazard ends, where that is given apart from `expires`, by which the message is then due for renewal. */
  ends?: string;
  areas: Area[];
}

export interface Reference {
  sender: string;
  identifier: string;
  sent: string | null;
}

/** Plain text has no identifier, sender, time, status or type. */
export interface Bulletin extends Texts<typeof ALERT_TEXTS> {
  format: "cap" | "text";
  references: Reference[];
  /** In English if it has any, and otherwise in its first language. */
  headline: string | null;
  info: Info[];
  /** What could not be read, or had to be mended. */
  cautions: Coded[];
  authenticated: false;
}

/** Without what could command a terminal, or turn the words about it backwards. */
export function printable(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, "");
}

/** For a row or a label. */
export function inBrief(text: string, length = 200): string {
  const line = text.replace(/\s+/g, " ");
  return line.length > length ? `${line.slice(0, length - 1).toWellFormed()}…` : line;
}

const primary = (language: string): string => language.toLowerCase().split(/[-_]/)[0];

/** The parts in the first of the reader's languages that it has; failing that in English, or else in its own first. */
export function infoFor(info: readonly Info[], languages: readonly string[] = []): Info[] {
  for (const wanted of [...languages, "en", info[0]?.language ?? ""]) {
    const exact = info.filter(({ language }) => language.toLowerCase() === wanted.toLowerCase().replace("_", "-"));
    const near = info.filter(({ language }) => primary(language) === primary(wanted));
    if (near.length > 0) return exact.length > 0 ? exact : near;
  }
  return [];
}

export function headlineOf(info: readonly Info[], languages: readonly string[] = []): string | null {
  const [first] = infoFor(info, languages);
  return first?.headline ?? first?.event ?? null;
}

// XML Schema lets a day end at 24:00.
const END_OF_DAY = /(?<=[T ])24(?=:00(?!:(?!00)))/i;
// Thailand's weather service has dated its alerts in the Buddhist era.
const BUDDHIST = { firstYear: 2543, lastYear: 2700, aheadYears: 543 };

/** Null if it cannot be read, or if it names no zone and `zone` gives none to assume. */
export function utcMsOf(time: string | null, zone?: string): number | null {
  if (time === null) return null;
  const year = Number(time.slice(0, 4));
  const isBuddhist = year >= BUDDHIST.firstYear && year <= BUDDHIST.lastYear;
  const common = isBuddhist ? `${year - BUDDHIST.aheadYears}${time.slice(4)}` : time;
  const utcMs = isoUtcMs(common.replace(END_OF_DAY, "00"), zone);
  return utcMs ? utcMs + (END_OF_DAY.test(common) ? DAY_MS : 0) : null;
}
