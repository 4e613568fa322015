import { type Fix, type Position, rangeAndBearing } from "../../../common/position.ts";
import { judge, type Measurement } from "../../measure/measurement.ts";

// Ten times what type-approved beacons show, so that only a wrong position fails.
const MOST_ERROR_M = 500;

/** How far an encoded position is from the true one. What the encoding leaves open is the uncertainty. */
export function positionError(sent: Fix, truth: Position): Measurement {
  const figure = { value: rangeAndBearing(truth, sent).rangeM, uncertainty: sent.radiusM };
  return judge("positionErrorM", { unit: "m", max: MOST_ERROR_M }, figure).positionErrorM;
}
