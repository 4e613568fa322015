import { withinDegOf } from "../../message/fgb/position.ts";
import type { Burst } from "../events.ts";
import { encodedFix, type Fix } from "../fix.ts";
import type { Claim } from "./claim.ts";

// T.001: 47.5-52.5 s. T.018 and ELT(DT) start at 5 s, and slow down to about two minutes.
const STEADY = { periodS: 50, longestPeriodS: 75 };
const SLOWING = { periodS: 5, longestPeriodS: 130 };
// A beacon refreshes its position every five minutes at first (T.018).
const FRESH_MINUTES = 5;
// Where a real beacon can turn up: at a receiver's intermediate frequency, on its own band, and on a satellite's downlink.
const REAL_RANGES_HZ = [
  [-Infinity, 100e6],
  [405e6, 407e6],
  [1543e6, 1546e6],
];

function stalenessOf({ fields, grade }: Burst): string | null {
  const { fixAgeMinutes: minutes, freshness } = fields;
  if (freshness === "over 60 s or default" && grade !== "valid") return "over 1 min old when sent";
  if (typeof minutes !== "number" || minutes <= FRESH_MINUTES) return null;
  return `${minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h`} old when sent`;
}

function fixOf(burst: Burst): Fix | null {
  const { lat, lon } = burst;
  if (lat === null || lon === null) return null;
  const stepDeg = burst.resolutionDeg ?? 0;
  return encodedFix({ lat, lon }, stepDeg, withinDegOf(stepDeg), stalenessOf(burst));
}

export function burstClaim(burst: Burst): Claim {
  const { hexId, category, generation, protocol, fields, frequencyHz } = burst;
  const rhythm = generation === 2 || protocol.includes("ELT(DT)") ? SLOWING : STEADY;
  return {
    identity: hexId,
    identityKey: "hexId",
    category,
    fix: fixOf(burst),
    // Every other burst of a return-link beacon leaves it out.
    fixAgeUntold: generation === 2 && !("fixAgeMinutes" in fields),
    channel: { signal: generation === 1 ? "fgb" : "sgb", kind: "beacon", frequencyHz },
    training: frequencyHz !== null && !REAL_RANGES_HZ.some(([low, high]) => low <= frequencyHz && frequencyHz <= high),
    periodS: category === "self-test" ? null : rhythm.periodS,
    longestPeriodS: rhythm.longestPeriodS,
    // T.018 bits 124-137 carry the last four digits of the beacon's own 974xxyyyy.
    aliases:
      typeof fields.aisLast4 === "number" ? [hexId.slice(0, 15), `974 ${fields.aisLast4}`] : [hexId.slice(0, 15)],
  };
}
