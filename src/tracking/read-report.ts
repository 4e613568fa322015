import { round } from "../common/numbers.ts";
import { decodeMessage } from "../message/decode.ts";
import { summarize } from "../message/summary.ts";
import type { Report } from "../receiver/reports.ts";
import type { BeaconEvent, EventBody } from "./events.ts";

function rounded(value: number | null, decimals: number): number | null {
  return value === null ? null : round(value, decimals);
}

// An AIS device's test is one group of eight messages, 2 s apart.
const AIS_GROUP_S = 20;

/** Reads a receiver's report into what is logged. `recentOf` gives a beacon's latest events, oldest first. */
export function bodyOf(report: Report, recentOf: (id: string) => readonly BeaconEvent[]): EventBody {
  const t = round(report.t, 4);
  if (report.type === "radio") return { ...report, t };
  const heard = {
    t,
    frequencyHz: rounded(report.frequencyHz, 1),
    offsetHz: rounded(report.offsetHz, 1),
    cn0DbHz: rounded(report.cn0DbHz, 1),
  };
  if (report.type === "homer") return { ...report, ...heard, heardT: round(report.heardT, 3) };
  if (report.type === "ais" && report.hexId !== null) {
    // A text that is only an ID does not say whether it is a test. The rest of its group does.
    const before = recentOf(report.mmsi).at(-1);
    if (before?.category === "test" && Math.abs(t - before.t) < AIS_GROUP_S)
      return { ...report, ...heard, category: "test" };
  }
  if (report.type !== "burst") return { ...report, ...heard };
  const message = decodeMessage(report.hex);
  const { category, resolutionDeg } = summarize(message);
  // A combined message is made of the earlier bursts, so it is no second opinion on them.
  const repeated =
    report.combined === 1 && recentOf(message.hexId).some((old) => old.type === "burst" && old.hex === message.hex);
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
