import type { AisDetection } from "../../decoder/detections.ts";
import { STEPS_PER_DEG } from "../../message/ais/layout.ts";
import { encodedFix } from "../fix.ts";
import type { Claim } from "./claim.ts";

// A distress device sends one group of messages a minute.
const PERIOD_S = 60;

export function aisClaim({ mmsi, category, lat, lon, fixLost, hexId, frequencyHz }: AisDetection): Claim {
  const staleness = fixLost ? "its last before it lost its fix" : null;
  return {
    identity: mmsi,
    identityKey: "mmsi",
    category,
    fix:
      lat === null || lon === null ? null : encodedFix({ lat, lon }, 1 / STEPS_PER_DEG, 0.5 / STEPS_PER_DEG, staleness),
    channel: { signal: "ais", kind: "ais", frequencyHz },
    periodS: PERIOD_S,
    partner: hexId,
    likelyPartner: mmsi.startsWith("974") ? `974 ${Number(mmsi.slice(-4))}` : null,
  };
}
