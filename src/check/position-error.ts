import type { Position } from "../geo/position.ts";
import { boxRadiusM, rangeAndBearing } from "../geo/range.ts";
import { withinDegOf } from "../message/fgb/position.ts";
import { judge, type Measurement } from "./measurement.ts";

// Ten times what type-approved beacons show, so that only a wrong position fails.
const MOST_ERROR_M = 500;

/** How far an encoded position is from the true one. What the encoding leaves open is the uncertainty. */
export function positionError(sent: Position, resolutionDeg: number, truth: Position): Measurement {
  return judge(
    { label: "Position error", unit: "m", max: MOST_ERROR_M },
    { value: rangeAndBearing(truth, sent).rangeM, uncertainty: boxRadiusM(sent, withinDegOf(resolutionDeg)) },
  );
}
