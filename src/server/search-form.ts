import { orRefusal, UserError } from "../common/errors.ts";
import { decimalDegrees } from "../common/format-position.ts";
import type { Place } from "../common/place.ts";
import { readHex } from "../input/hex/hex-input.ts";
import { parsePosition } from "../input/position.ts";
import { OUTCOMES, type SearchRecord } from "../log/search-record.ts";
import { frequencyTarget, TARGET } from "../tracking/hunt/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { dateAndTime, dateWords } from "../words/format.ts";
import { errorWords, say } from "../words/say.ts";
import { beaconId } from "./history-filter.ts";
import { typedTime } from "./request.ts";
import { cameBefore, likeliestOccurrence, timeOfDayMs } from "./time-of-day.ts";

const MOST_CHARACTERS = {
  name: 100,
  category: 100,
  people: 2000,
  notes: 5000,
  make: 100,
  model: 100,
  registration: 100,
  owner: 200,
};
const TEXTS = Object.keys(MOST_CHARACTERS) as (keyof typeof MOST_CHARACTERS)[];
export const TIMES = ["handedOverTime", "foundTime", "silencedTime"] as const;

/** A record as its form shows it. */
export function recordTexts(record: SearchRecord): Record<string, string> {
  return Object.fromEntries([
    ...TEXTS.map((key) => [key, record[key]]),
    ...TIMES.map((key) => [key, record[key]?.slice(0, 19).replace("T", " ") ?? ""]),
    ["outcome", record.outcome ?? ""],
    ["foundPlace", record.foundPlace ? decimalDegrees(record.foundPlace) : ""],
    ["foundId", record.foundId],
  ]);
}

/** A beacon's ID as its label or a screen gives it, or a homer's megahertz. Empty for none. */
export function foundIdOf(text: string): string {
  const id = beaconId(text).replace(/MHZ$/, "").replace(",", ".");
  if (/^\d{1,4}\.\d+$/.test(id)) return frequencyTarget(1e6 * Number(id));
  return /^(\d{9})?$/.test(id) || (id.startsWith("DRILL-") && TARGET.test(id)) ? id : readHex(id).hexId;
}

const foundPlaceOf = (text: string): Place | null =>
  text.trim() ? { ...parsePosition(text), source: "typed", ageS: 0 } : null;

/** A date and time, or a time of day that has come only once since the search began. Otherwise, what is wrong. */
function utcMsOf(field: string, text: string, nowUtcMs: number | null, beganTime: string | null): number | string {
  const ofDayMs = timeOfDayMs(text);
  if (ofDayMs === null) return typedTime(text)?.fromUtcMs ?? say("record.notATime", { field });
  if (nowUtcMs === null) return say("record.needsDate", { field });
  const utcMs = likeliestOccurrence(ofDayMs, nowUtcMs);
  if (beganTime === null || !cameBefore(utcMs, Date.parse(beganTime))) return utcMs;
  return say("record.twoDates", { field, time: text.trim(), date: dateWords(beganTime) });
}

/** A time that is typed to the minute or the second may be meant for a later instant within it. */
const isWithin = (typedUtcMs: number, utcMs: number): boolean =>
  utcMs - typedUtcMs < (typedUtcMs % 60_000 === 0 ? 60_000 : 1000);

/**
 * Fields that are absent keep their value. `now` names a time to be set from the clock. `yesterdays` are the times of
 * day that were taken to be yesterday's.
 */
export function recordFromForm(
  changed: Record<string, string | undefined>,
  current: SearchRecord,
  nowUtcMs: number | null,
  firstDetectionTime: string | null,
) {
  const record = { ...current };
  const errors: Record<string, string> = {};
  const yesterdays: string[] = [];
  if (changed.outcome !== undefined) record.outcome = OUTCOMES.find((outcome) => outcome === changed.outcome) ?? null;
  if (changed.outcome && !record.outcome) errors.outcome = say("record.unknownOutcome", { outcomes: OUTCOMES });
  for (const key of TEXTS) {
    const most = MOST_CHARACTERS[key];
    record[key] = changed[key]?.replace(/\r\n?/g, "\n").trim() ?? current[key];
    if (record[key].length > most) errors[key] = say("record.tooLong", { field: say(`record.${key}`), most });
  }
  for (const [key, read] of Object.entries({ foundId: foundIdOf, foundPlace: foundPlaceOf })) {
    const text = changed[key];
    const value = text === undefined ? undefined : orRefusal(() => read(text));
    if (value instanceof UserError) errors[key] = errorWords(value);
    else if (value !== undefined) Object.assign(record, { [key]: value });
  }
  const times = TIMES.filter((key) => changed[key] !== undefined || changed.now === key);
  const now = isoTime(nowUtcMs);
  for (const key of times) {
    const [field, text] = [say(`record.${key}`), changed.now === key ? "" : (changed[key] ?? "").trim()];
    const beganTime = (key !== "handedOverTime" && record.handedOverTime) || firstDetectionTime;
    const typed = text ? utcMsOf(field, text, nowUtcMs, beganTime) : null;
    const utcMs = changed.now === key ? (nowUtcMs ?? say("record.mustBeTyped", { field })) : typed;
    const time = typeof utcMs === "number" ? new Date(utcMs).toISOString() : null;
    if (typeof utcMs === "string") errors[key] = utcMs;
    else if (time && now && time > now) errors[key] = say("edit.future", { field, now: dateAndTime(now) });
    else record[key] = time;
    if (time && timeOfDayMs(text) !== null && time.slice(0, 10) !== now?.slice(0, 10)) yesterdays.push(key);
  }
  const { foundTime: found, handedOverTime: handedOver } = record;
  const last = times.findLast((key) => key !== "silencedTime");
  if (last && found && handedOver && found < handedOver && !TIMES.some((key) => key in errors)) {
    const shown = { found: dateAndTime(found), handedOver: dateAndTime(handedOver) };
    if (last === "foundTime" && isWithin(Date.parse(found), Date.parse(handedOver))) record.foundTime = handedOver;
    else errors[last] = say("edit.beforeHandOver", shown);
  }
  return { record, errors, yesterdays };
}
