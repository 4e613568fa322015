import type { Position } from "../../../common/position.ts";
import { homerReport } from "../../homer/measure/limits.ts";
import { cellsOf, type Figures } from "../../measure/measurement.ts";
import { decodeMessage } from "../decode.ts";
import { CHANNEL_STEP_HZ } from "../facts.ts";
import { channelText, type Expected, positionError } from "./expected.ts";
import { type CheckVerdict, failedLimits } from "./verdict.ts";

/** `waiting`: what would settle it has not been heard, or the receiver cannot tell. */
export type Go = "go" | "no-go" | "waiting";

export interface GoItem {
  label: string;
  verdict: Go;
  detail: string;
}

export interface GoNoGo {
  verdict: Go;
  items: GoItem[];
}

export interface HeardBeacon {
  id: string;
  state: "radiating" | "silent" | "unknown";
  latest: { type: string; frequencyHz: number | null; selfTest?: boolean | null };
  fix: (Position & { resolutionDeg: number }) | null;
  verdict?: CheckVerdict;
}

export interface HomerOnAir {
  state: "present" | "ceased" | "not heard" | "unknown";
  channelHz: number | null;
  frequencyHz: number | null;
  measured?: Figures | null;
  outOfLimits?: string;
}

type Comparison = [verdict: Go, detail: string];

const LIMITS = "Limits";
const HOMER_WITHIN_HZ = 15_000;
const WORST_CRYSTAL_PPM = 60;

/** An ID that was copied with position bits in it is heard with their defaults. */
function asHeard(hexId: string): string {
  try {
    return hexId.length === 15 && hexId < "8" ? decodeMessage(hexId).hexId : hexId;
  } catch {
    return hexId;
  }
}

function identity(hexId: string | null, beacon: HeardBeacon | undefined): Comparison {
  if (!beacon) return ["waiting", `${hexId ?? "A beacon"} has not been heard yet.`];
  if (hexId && !beacon.id.startsWith(hexId)) return ["no-go", `Heard ${beacon.id}, expected ${hexId}.`];
  if (beacon.state === "unknown") return ["waiting", `${beacon.id} was heard, but the receiver cannot tell now.`];
  // A self-test is one burst, so that silence after it is right.
  if (beacon.state === "silent" && !beacon.latest.selfTest) return ["no-go", `${beacon.id} has fallen silent.`];
  return ["go", `Heard ${beacon.id}.`];
}

function frequency(expectedHz: number, beacon: HeardBeacon | undefined): Comparison {
  const heardHz = beacon?.latest.frequencyHz ?? null;
  if (heardHz === null) {
    return ["waiting", beacon ? "This input does not show the frequency." : `Expecting ${channelText(expectedHz)}.`];
  }
  // Channel B may be set 2 kHz off. Elsewhere the nearest channel must be the right one.
  const withinHz = expectedHz === 406_025_000 ? 2000 : CHANNEL_STEP_HZ / 2;
  if (Math.abs(heardHz - expectedHz) <= withinHz) return ["go", `Heard on ${channelText(heardHz)}.`];
  const ppm = Math.abs(1e6 * (heardHz / expectedHz - 1));
  const excuse =
    ppm < WORST_CRYSTAL_PPM ? ` A radio ${ppm.toFixed(0)} ppm off would show the same: check its ppm setting.` : "";
  return ["no-go", `Heard on ${channelText(heardHz)}, expected ${channelText(expectedHz)}.${excuse}`];
}

function homer(expectedHz: number, homers: readonly HomerOnAir[]): Comparison {
  const name = channelText(expectedHz);
  const hertzOf = ({ frequencyHz, channelHz }: HomerOnAir): number => frequencyHz ?? channelHz ?? Number.NaN;
  const states = homers
    .filter((each) => Math.abs(hertzOf(each) - expectedHz) <= HOMER_WITHIN_HZ)
    .map(({ state }) => state);
  if (states.includes("present")) return ["go", `Sweeping on ${name}.`];
  if (states.includes("unknown")) return ["waiting", `The receiver cannot hear ${name} now.`];
  if (states.includes("ceased")) return ["no-go", `The homer on ${name} has ceased.`];
  const other = homers.find(({ state }) => state === "present");
  if (!other) return ["waiting", `No homer has been heard on ${name} yet.`];
  if (Number.isNaN(hertzOf(other)))
    return ["waiting", "A homer is sweeping, but this input does not show its frequency."];
  return ["no-go", `Sweeping on ${channelText(hertzOf(other))}, expected ${name}.`];
}

function position(truth: Position, beacon: HeardBeacon | undefined): Comparison {
  if (!beacon?.fix) return ["waiting", "No position has been received yet."];
  const error = positionError(beacon.fix, beacon.fix.resolutionDeg, truth);
  return [error.verdict === "fail" ? "no-go" : "go", `${cellsOf(error).value} from the true position.`];
}

/** Whatever is heard counts, since a GO beside any failed limit would be read as passing it. */
function limits(
  beacon: HeardBeacon | undefined,
  heard: HeardBeacon[],
  homers: readonly HomerOnAir[],
): Comparison | null {
  const ofBeacons = heard.flatMap((each) => {
    const name = each === beacon ? each.id : `Another beacon, ${each.id},`;
    return each.verdict?.outcome === "failed" ? `${name} failed. ${each.verdict.why}.` : [];
  });
  const ofHomers = homers.flatMap(({ channelHz, measured, outOfLimits }) => {
    const failed = failedLimits(homerReport(measured ?? {})).join(", ") || outOfLimits;
    return failed ? `The homer${channelHz ? ` on ${channelText(channelHz)}` : ""} is out of limits: ${failed}.` : [];
  });
  const failures = [...ofBeacons, ...ofHomers];
  return failures.length > 0 ? ["no-go", failures.join(" ")] : null;
}

/** The word for one item. Beside a failed limit, not even a part is called GO. */
export function itemWord({ items }: GoNoGo, { verdict }: GoItem): string {
  return verdict === "go" && items.some(({ label }) => label === LIMITS) ? "As expected" : verdict.toUpperCase();
}

/** Compares what is heard with what was expected; null if nothing was. Beacons come most important first. */
export function goNoGo(
  expected: Expected,
  beacons: readonly HeardBeacon[],
  homers: readonly HomerOnAir[],
): GoNoGo | null {
  const { frequencyHz, homerHz, position: truth } = expected;
  const hexId = expected.hexId && asHeard(expected.hexId);
  const heard = beacons.filter(({ latest }) => latest.type === "burst");
  const beacon =
    heard.find(({ id }) => hexId !== null && id.startsWith(hexId)) ??
    heard.find(({ state }) => state === "radiating") ??
    heard[0];
  const findings: [string, Comparison | null][] = [
    ["Beacon", hexId || frequencyHz || truth ? identity(hexId, beacon) : null],
    ["Frequency", frequencyHz === null ? null : frequency(frequencyHz, beacon)],
    ["Homer", homerHz === null ? null : homer(homerHz, homers)],
    ["Position", truth && position(truth, beacon)],
  ];
  if (findings.some(([, found]) => found)) findings.push([LIMITS, limits(beacon, heard, homers)]);
  const items = findings.flatMap(([label, found]) => (found ? [{ label, verdict: found[0], detail: found[1] }] : []));
  const verdict = (["no-go", "waiting", "go"] as const).find((each) => items.some((item) => item.verdict === each));
  return verdict ? { verdict, items } : null;
}
