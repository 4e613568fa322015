import { round } from "../common/numbers.ts";
import { decodeMessage } from "../message/decode.ts";
import { summarize } from "../message/summary.ts";
import type { Report } from "../receiver/reports.ts";
import type { Happening } from "./events.ts";

function rounded(value: number | null, decimals: number): number | null {
  return value === null ? null : round(value, decimals);
}

/** Reads a receiver's report into what is logged. `heardBefore` says whether a beacon has sent this message already. */
export function happeningOf(report: Report, heardBefore: (hexId: string, hex: string) => boolean): Happening {
  const t = round(report.t, 4);
  if (report.type === "radio") return { ...report, t };
  const heard = {
    t,
    frequencyHz: rounded(report.frequencyHz, 1),
    offsetHz: rounded(report.offsetHz, 1),
    cn0DbHz: rounded(report.cn0DbHz, 1),
  };
  if (report.type === "homer") return { ...report, ...heard, heardT: round(report.heardT, 3) };
  if (report.type !== "burst") return { ...report, ...heard };
  const message = decodeMessage(report.hex);
  const { category, resolutionDeg } = summarize(message);
  // A combined message is made of the earlier bursts, so it is no second opinion on them.
  const repeated = report.combined === 1 && heardBefore(message.hexId, message.hex);
  return {
    type: "burst",
    ...heard,
    ...message,
    grade: !report.complete ? "valid" : repeated ? "confirmed" : "complete",
    combined: report.combined,
    category,
    resolutionDeg,
    rawHex: report.rawHex,
    ...(report.measured && { measured: report.measured }),
    ...(report.capture && { capture: report.capture }),
  };
}
