import { type Coded, coded } from "../../common/coded.ts";
import { codeOf, faultOf } from "../../common/errors.ts";
import { clamp } from "../../common/numbers.ts";
import type { Warnings } from "../../common/warnings.ts";
import type { Log } from "../../log/log.ts";
import type { Alert } from "../alerts/alert.ts";

/** Another system that is told of what this station hears. It never waits and never throws. */
export interface Output {
  /** People read it, so it is also sent what names no beacon. */
  takesNews?: true;
  send(alert: Alert): void;
  close(): void;
}

export interface OutputContext {
  station: string;
  /** What a server must be told each time that it is reached, since it may have missed or forgotten it. */
  sendStanding(send: Output["send"]): void;
  /** What is wrong, or null once nothing is. It holds no key. */
  report(problem: Coded | null): void;
  /** For what must outlast a restart. */
  log: Log;
  hotspotAddress?(): string | null;
  /** The first wait before another try. */
  retryMs?: number;
}

/** Starts an output afresh, with the call by which it warns. One that cannot start warns of that, and is left out. */
export function started<Started>(
  warnings: Warnings,
  output: string,
  start: (report: OutputContext["report"]) => Started,
): Started | null {
  warnings.set(output, null);
  try {
    return start((problem) => warnings.set(output, problem && coded("output.problem", { output, problem })));
  } catch (error) {
    warnings.set(output, coded("output.notStarted", { output, fault: faultOf(error) }));
    return null;
  }
}

export const RETRY_MS = 5000;
export const ANSWER_MS = 10_000;

// A system that draws only a point would make a coarse position look exact. A user-location message is within this.
const WIDEST_POINT_M = 6000;

export const pointOf = ({ fix }: Alert): Alert["fix"] => (fix && fix.radiusM <= WIDEST_POINT_M ? fix : null);

export interface Failure {
  /** It does not hold the URL, which holds a key. */
  problem: Coded;
  /** How long the server asked to be left alone. */
  waitMs?: number;
}

// A mistaken header must not hold a distress back for days.
const LONGEST_ASKED_MS = 3_600_000;

/** RFC 9110, 10.2.3: seconds, or a date, which is by the server's own clock. */
function askedWaitMs(headers: Headers): number {
  const asked = headers.get("Retry-After") ?? "";
  const waitMs = /^\d+$/.test(asked)
    ? 1000 * Number(asked)
    : Date.parse(asked) - (Date.parse(headers.get("Date") ?? "") || Date.now());
  return clamp(waitMs || 0, 0, LONGEST_ASKED_MS);
}

/** Null if the server took it. */
export async function request(url: string, options: RequestInit = {}): Promise<Failure | null> {
  try {
    const { ok, status, headers, body } = await fetch(url, {
      ...options,
      redirect: "manual",
      signal: AbortSignal.timeout(ANSWER_MS),
    });
    await body?.cancel();
    if (ok) return null;
    const waitMs = askedWaitMs(headers);
    if (waitMs > 0) return { problem: coded("output.askedToWait", { seconds: Math.ceil(waitMs / 1000) }), waitMs };
    return { problem: coded(status === 429 || status >= 500 ? "output.busy" : "output.refused", { status }) };
  } catch (error) {
    return { problem: coded("output.unreachable", { fault: codeOf(error) ?? coded("output.noAnswer") }) };
  }
}
