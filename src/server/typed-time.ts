const FORM = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?)?\s*(?:Z|UTC)?$/i;

export const TIME_FORM_HINT = "must be a UTC date and time such as 2026-01-31 12:00";

/** The span of UTC that a typed time covers: a whole day, minute or second. Null if it is no such time. */
export function typedTime(text: string): { fromUtcMs: number; toUtcMs: number } | null {
  const match = FORM.exec(text.trim());
  if (!match) return null;
  const [, date, minute, second, fraction] = match;
  const whole = `${date}T${minute ?? "00:00"}${second ?? ":00"}`;
  const fromUtcMs = Date.parse(`${whole}${fraction ?? ""}Z`);
  // Date.parse turns 30 February into a day in March.
  if (Number.isNaN(fromUtcMs) || !new Date(fromUtcMs).toISOString().startsWith(whole)) return null;
  const spanMs = fraction ? 1 : second ? 1000 : minute ? 60_000 : 86_400_000;
  return { fromUtcMs, toUtcMs: fromUtcMs + spanMs - 1 };
}
