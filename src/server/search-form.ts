import { OUTCOMES, type SearchRecord } from "../log/search-record.ts";
import { TIME_FORM_HINT, typedTime } from "./request.ts";
import { cameBefore, lastOccurrence, timeOfDayMs } from "./time-of-day.ts";

const TEXTS = [
  { key: "name", label: "The name", most: 100 },
  { key: "category", label: "The category", most: 100 },
  { key: "people", label: "The list of people", most: 2000 },
  { key: "notes", label: "The notes", most: 5000 },
] as const;

const TIMES = [
  { key: "handedOverTime", label: "The time of hand-over" },
  { key: "foundTime", label: "The time of finding" },
] as const;

/** A record as its form shows it. */
export function recordTexts(record: SearchRecord): Record<string, string> {
  return Object.fromEntries([
    ...TEXTS.map(({ key }) => [key, record[key]]),
    ...TIMES.map(({ key }) => [key, record[key]?.slice(0, 19).replace("T", " ") ?? ""]),
    ["outcome", record.outcome ?? ""],
  ]);
}

/** A date and time, or a time of day that has come only once since the search began. Otherwise, what is wrong. */
function utcMsOf(text: string, nowUtcMs: number | null, beganTime: string | null): number | string {
  const ofDayMs = timeOfDayMs(text);
  if (ofDayMs === null) return typedTime(text)?.fromUtcMs ?? `${TIME_FORM_HINT}, or a time of day such as 12:00`;
  if (nowUtcMs === null) return "needs its date, since the case's time is not set";
  const utcMs = lastOccurrence(ofDayMs, nowUtcMs);
  if (beganTime === null || !cameBefore(utcMs, Date.parse(beganTime))) return utcMs;
  return `needs its date, since it has been ${text.trim()} more than once since ${beganTime.slice(0, 10)}`;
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
  if (texts.outcome && !record.outcome) errors.outcome = `The outcome must be one of: ${OUTCOMES.join(", ")}.`;
  for (const { key, label, most } of TEXTS) {
    record[key] = texts[key].replace(/\r\n?/g, "\n").trim();
    if (record[key].length > most) errors[key] = `${label} must be ${most} characters or fewer.`;
  }
  for (const { key, label } of TIMES) {
    const beganTime = (key === "foundTime" && record.handedOverTime) || firstDetectionTime;
    const typed = texts[key].trim() ? utcMsOf(texts[key], nowUtcMs, beganTime) : null;
    const utcMs = form.now === key ? (nowUtcMs ?? "must be typed, since the case's time is not set") : typed;
    record[key] = typeof utcMs === "number" ? new Date(utcMs).toISOString() : null;
    if (typeof utcMs === "string") errors[key] = `${label} ${utcMs}.`;
  }
  return { record, errors };
}
