import type { Measurements } from "../../measure/measurement.ts";
import type { CheckReport } from "./report.ts";

/** A report in one word. `untold`: nothing failed, but too little could be measured to say that it passed. */
export interface CheckVerdict {
  outcome: "passed" | "failed" | "untold";
  /** Such as `Passed` or `Too weak to tell`. */
  words: string;
  /** The limits that failed, what stood in the way, or what a pass rests on. */
  why: string;
}

// A pass needs these. The rest may stay in doubt: the frequency always does, and edges need a very strong signal.
const WAVEFORM = ["bitRate", "phasePositiveRad", "phaseNegativeRad"];
const CODING = ["syncErrors", "bch1Errors", "bch2Errors"];
// Below this, a phase's uncertainty takes up over half of its tolerance.
const STRONG_DB_HZ = 49;

/** Such as `bit rate` and `phase (positive, negative)`. */
function failedLimits(measurements: Measurements): string[] {
  const labels = Object.values(measurements)
    .filter(({ verdict }) => verdict === "fail")
    .map(({ label }) => label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()).split(", "));
  return [...Map.groupBy(labels, ([name]) => name)].map(([name, all]) => {
    const parts = all.flatMap(([, part]) => part ?? []);
    return parts.length > 0 ? `${name} (${parts.join(", ")})` : name;
  });
}

/** `latest` is the last of the bursts that the report is of. */
export function checkVerdict(
  { measurements }: CheckReport,
  latest: { generation: 1 | 2; cn0DbHz: number | null },
): CheckVerdict {
  const failed = failedLimits(measurements);
  if (failed.length > 0) return { outcome: "failed", words: "Failed", why: `Out of limits: ${failed.join(", ")}` };
  if (latest.generation === 2) {
    return { outcome: "passed", words: "Passed", why: "Its message is right. Its waveform is not measured" };
  }
  const rows = [...WAVEFORM, ...CODING.filter((name) => measurements[name]?.value > 0)].map(
    (name) => measurements[name],
  );
  const unsettled = rows.filter((row) => row?.verdict !== "pass");
  if (unsettled.length === 0) return { outcome: "passed", words: "Passed", why: "Nothing is out of limits" };
  if ((latest.cn0DbHz ?? STRONG_DB_HZ) < STRONG_DB_HZ) {
    return { outcome: "untold", words: "Too weak to tell", why: "Bring it nearer, and test it again" };
  }
  const row = unsettled.find((each) => each?.note);
  const why = row ? `${row.label}: ${row.note?.replace(/\.$/, "")}` : "Its waveform could not be measured";
  return { outcome: "untold", words: "Cannot tell", why };
}
