// How one entry of a roll call compares with what was heard. The waveform's limits are the beacon check's affair.
import type { Fix } from "../../common/position.ts";
import type { Expected } from "../../signals/expected.ts";
import { type Crystal, compareFrequency, type FrequencyFinding } from "../../signals/sarsat/check/channels.ts";
import { positionError } from "../../signals/sarsat/check/position-error.ts";

/** Worst first. `no-go`: heard, and not as expected. `missing`: not heard in a fair listen. */
const VERDICTS = ["no-go", "missing", "unknown", "waiting", "go"] as const;

export type Verdict = (typeof VERDICTS)[number];

/** Each is absent where the list does not ask for it, and null where what was heard does not show it. */
export interface Findings {
  frequency?: FrequencyFinding | null;
  position?: { errorM: number; isRight: boolean } | null;
}

export function findingsOf(
  { frequencyHz, position }: Expected,
  heard: { frequencyHz: number | null; fix: Fix | null },
  crystal: Crystal,
): Findings {
  const findings: Findings = {};
  if (frequencyHz !== null) {
    findings.frequency = heard.frequencyHz === null ? null : compareFrequency(frequencyHz, heard.frequencyHz, crystal);
  }
  if (position) {
    const error = heard.fix && positionError(heard.fix, position);
    findings.position = error && { errorM: error.value, isRight: error.verdict !== "fail" };
  }
  return findings;
}

export function verdictOf(finding: { isRight: boolean } | null): Verdict {
  return finding ? (finding.isRight ? "go" : "no-go") : "waiting";
}

export function worstOf(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.find((each) => verdicts.includes(each)) ?? "go";
}
