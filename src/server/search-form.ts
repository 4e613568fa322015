import { OUTCOMES, type SearchRecord } from "../log/search-record.ts";
import { TIME_FORM_HINT, typedTime } from "./request.ts";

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
    ...TIMES.map(({ key }) => [key, record[key]?.slice(0, 19) ?? ""]),
    ["outcome", record.outcome ?? ""],
  ]);
}

/** Fields that are absent keep their value. `now` names a time to be set from the clock. */
export function recordFromForm(form: Record<string, string>, current: SearchRecord, nowUtcMs: number | null) {
  const texts = { ...recordTexts(current), ...form };
  const record = { ...current, outcome: OUTCOMES.find((outcome) => outcome === texts.outcome) ?? null };
  const errors: Record<string, string> = {};
  if (texts.outcome && !record.outcome) errors.outcome = `The outcome must be one of: ${OUTCOMES.join(", ")}.`;
  for (const { key, label, most } of TEXTS) {
    record[key] = texts[key].replace(/\r\n?/g, "\n").trim();
    if (record[key].length > most) errors[key] = `${label} must be ${most} characters or fewer.`;
  }
  for (const { key, label } of TIMES) {
    const isNow = form.now === key;
    const utcMs = isNow ? nowUtcMs : (typedTime(texts[key])?.fromUtcMs ?? null);
    record[key] = utcMs === null ? null : new Date(utcMs).toISOString();
    if (utcMs === null && isNow) errors[key] = `${label} must be typed, since the case's time is not set.`;
    else if (utcMs === null && texts[key].trim()) errors[key] = `${label} ${TIME_FORM_HINT}.`;
  }
  return { record, errors };
}
