/** What a browser says of a phone's pose, in degrees. The last two are an iPhone's. */
export interface Pose {
  alpha: number | null;
  beta: number | null;
  absolute: boolean;
  webkitCompassHeading?: number;
  webkitCompassAccuracy?: number;
}

// Steeper than this, a small error of tilt is a large one of heading.
const STEEPEST_DEG = 55;
const WORST_ACCURACY_DEG = 30;

/** Where the phone's top edge points, from magnetic north, however it is rolled. Null if it has no compass. */
export function headingOf(pose: Pose): number | "steep" | "uncalibrated" | null {
  const { alpha, beta, absolute, webkitCompassHeading: appleDeg, webkitCompassAccuracy: accuracyDeg = 0 } = pose;
  const level = Math.cos(((beta ?? 0) * Math.PI) / 180);
  const leastLevel = Math.cos((STEEPEST_DEG * Math.PI) / 180);
  if (typeof appleDeg === "number") {
    if (appleDeg < 0 || accuracyDeg < 0 || accuracyDeg > WORST_ACCURACY_DEG) return "uncalibrated";
    // An iPhone's heading may flip once it is tipped onto its face.
    return level < leastLevel ? "steep" : appleDeg;
  }
  if (!absolute || alpha === null) return null;
  if (Math.abs(level) < leastLevel) return "steep";
  // Rolled past its side, it is described as pitched over, with alpha turned half round.
  return (720 - alpha + (level < 0 ? 180 : 0)) % 360;
}
