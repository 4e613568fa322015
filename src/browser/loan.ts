// While its user says that this phone is with the case, gives the case its place and time, from whichever page is open.
import { byId, keep, kept } from "./dom.ts";
import { canLend, fixText } from "./gps.ts";

const REPORT_EVERY_MS = 2000;

/** The secret name under which it lends; empty while it does not. */
export const loanName = (): string => (canLend ? kept("loan") : "");

/** The body hears "loan". */
export function setLoan(name: string, whyEnded = ""): void {
  keep("loan", name);
  keep("loan ended", whyEnded);
  showEnd();
  document.body.dispatchEvent(new Event("loan"));
}

/** It stays up from page to page, until it is closed or the loan begins again. */
function showEnd(): void {
  const notice = byId("loan-ended");
  notice.hidden = !kept("loan ended");
  (notice.firstElementChild as HTMLElement).textContent = kept("loan ended");
}

let reportedMs = 0;
let isSending = false;

async function report(): Promise<void> {
  const phone = loanName();
  if (!phone || isSending || document.hidden || Math.abs(Date.now() - reportedMs) < REPORT_EVERY_MS) return;
  [isSending, reportedMs] = [true, Date.now()];
  const body = new URLSearchParams({ phone, fix: fixText(), utcMs: String(Date.now()) });
  // A report that was held up would pass for a fresh one.
  const answer = await fetch("/phone/fix", { method: "POST", body, signal: AbortSignal.timeout(2 * REPORT_EVERY_MS) })
    .then((response) => response.json() as Promise<{ ended: string | null }>)
    .catch(() => null);
  isSending = false;
  if (answer?.ended && phone === loanName()) setLoan("", answer.ended);
}

if (canLend) {
  document.body.addEventListener("gps", report);
  byId("loan-ended")
    .querySelector("button")
    ?.addEventListener("click", () => setLoan(loanName()));
  showEnd();
}
