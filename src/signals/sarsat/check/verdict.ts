import { type Coded, coded } from "../../../common/coded.ts";
import type { Measurements } from "../../measure/measurement.ts";
import type { CheckReport } from "./report.ts";

/** A report in one word. `untold`: nothing failed, but too little could be measured to say that it passed. */
export interface CheckVerdict {
  outcome: "passed" | "failed" | "untold";
  words: Coded;
  /** The limits that failed, what stood in the way, or what a pass rests on. */
  why: Coded;
}

// A pass needs these. The rest may stay in doubt: the frequency always does, and edges need a very strong signal.
const WAVEFORM = ["bitRate", "phasePositiveRad", "phaseNegativeRad"];
const CODING = ["syncErrors", "bch1Errors", "bch2Errors"];
// Below this, a phase's uncertainty takes up over half of its tolerance.
const STRONG_DB_HZ = 49;

/** Limits that are named together, as the parts of one. */
const FAMILIES: Partial<Record<string, "phase" | "repetition">> = {
  phasePositiveRad: "phase",
  phaseNegativeRad: "phase",
  repetitionS: "repetition",
  repetitionLeastS: "repetition",
  repetitionGreatestS: "repetition",
  repetitionDeviationS: "repetition",
};

function failedLimits(measurements: Measurements): Coded[] {
  const failed = Object.keys(measurements).filter((name) => measurements[name].verdict === "fail");
  const limit = (name: string, parts: Coded[] = []): Coded => coded("check.limit", { name, parts });
  return [...Map.groupBy(failed, (name) => FAMILIES[name] ?? name)].map(([name, all]) =>
    limit(
      name,
      all.map((part) => limit(part)),
    ),
  );
}

function verdictOf(outcome: CheckVerdict["outcome"], why: Coded): CheckVerdict {
  return { outcome, words: coded(`check.${outcome}`), why };
}

type Latest = { generation: 1 | 2; cn0DbHz: number | null };

function judged(measurements: Measurements, latest: Latest): CheckVerdict {
  const failed = failedLimits(measurements);
  if (failed.length > 0) return verdictOf("failed", coded("check.outOfLimits", { failed }));
  if (latest.generation === 2) return verdictOf("passed", coded("check.messageOnly"));
  const rows = [...WAVEFORM, ...CODING.filter((name) => measurements[name]?.value > 0)].map(
    (name) => measurements[name],
  );
  const unsettled = rows.filter((row) => row?.verdict !== "pass");
  if (unsettled.length === 0) return verdictOf("passed", coded("check.withinLimits"));
  if ((latest.cn0DbHz ?? STRONG_DB_HZ) < STRONG_DB_HZ) {
    return { outcome: "untold", words: coded("check.tooWeak"), why: coded("check.bringNearer") };
  }
  const { label, note } = unsettled.find((each) => each?.note) ?? {};
  if (!label || !note) return verdictOf("untold", coded("check.notMeasured"));
  return verdictOf("untold", coded("check.inDoubt", { label, cause: note.values?.cause ?? note }));
}

/** `latest` is the last of the bursts that the report is of. */
export function checkVerdict({ measurements, failedBefore }: CheckReport, latest: Latest): CheckVerdict {
  const verdict = judged(measurements, latest);
  // A fault that comes and goes looks like one that was mended.
  const isInDoubt = failedBefore && verdict.outcome !== "failed";
  return isInDoubt ? { ...verdict, why: coded("check.failedBefore", { why: verdict.why }) } : verdict;
}
