import { OUTCOMES, type SearchRecord } from "../log/search-record.ts";
import { say } from "../words/say.ts";
import { typedTime } from "./request.ts";
import { cameBefore, lastOccurrence, timeOfDayMs } from "./time-of-day.ts";

const MOST_CHARACTERS = { name: 100, category: 100, people: 2000, notes: 5000 };
const TEXTS = ["name", "category", "people", "notes"] as const;
const TIMES = ["handedOverTime", "foundTime"] as const;

/** A record as its form shows it. */
export function recordTexts(record: SearchRecord): Record<string, string> {
  return Object.fromEntries([
    ...TEXTS.map((key) => [key, record[key]]),
    ...TIMES.map((key) => [key, record[key]?.slice(0, 19).replace("T", " ") ?? ""]),
    ["outcome", record.outcome ?? ""],
  ]);
}

/** A date and time, or a time of day that has come only once since the search began. Otherwise, what is wrong. */
function utcMsOf(field: string, text: string, nowUtcMs: number | null, beganTime: string | null): number | string {
  const ofDayMs = timeOfDayMs(text);
  if (ofDayMs === null) return typedTime(text)?.fromUtcMs ?? say("record.notATime", { field });
  if (nowUtcMs === null) return say("record.needsDate", { field });
  const utcMs = lastOccurrence(ofDayMs, nowUtcMs);
  if (beganTime === null || !cameBefore(utcMs, Date.parse(beganTime))) return utcMs;
  return say("record.twoDates", { field, time: text.trim(), date: beganTime.slice(0, 10) });
}

/** Fields that are absent keep their value. `now` names a time to be set from the clock. */
export function recordFromForm(
  form: Record<string, string>,
  current: SearchRecord,
  nowUtcMs: number | null,
  firstDetectionTime: string | null,
) {
  const texts = { ...recordTexts(current), ...form };
  const record = { ...current, outcome: OUTCOMES.find((outcome) => outcome === texts.outcome) ?? null };
  const errors: Record<string, string> = {};
  if (texts.outcome && !record.outcome) errors.outcome = say("record.unknownOutcome", { outcomes: OUTCOMES });
  for (const key of TEXTS) {
    const most = MOST_CHARACTERS[key];
    record[key] = texts[key].replace(/\r\n?/g, "\n").trim();
    if (record[key].length > most) errors[key] = say("record.tooLong", { field: say(`record.${key}`), most });
  }
  for (const key of TIMES) {
    const field = say(`record.${key}`);
    const beganTime = (key === "foundTime" && record.handedOverTime) || firstDetectionTime;
    const typed = texts[key].trim() ? utcMsOf(field, texts[key], nowUtcMs, beganTime) : null;
    const utcMs = form.now === key ? (nowUtcMs ?? say("record.mustBeTyped", { field })) : typed;
    record[key] = typeof utcMs === "number" ? new Date(utcMs).toISOString() : null;
    if (typeof utcMs === "string") errors[key] = utcMs;
  }
  return { record, errors };
}
