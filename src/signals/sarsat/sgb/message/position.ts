import { round } from "../../../../common/numbers.ts";
import type { Position } from "../../../../common/position.ts";
import type { Sheet } from "../../coding/sheet.ts";

export const STEPS_PER_DEG = 32768;

/** Bits 44-90 of a beacon that has no fix yet. */
export const NO_FIX = "0 1111111 000001111100000 0 11111111 111110000011111";
const NO_RECEIVER = "1 1111111 000001111100000 1 11111111 111110000011111";

const AXES = [
  { name: "Latitude", flagBit: 44, lastBit: 66, hemispheres: "NS", limitDeg: 90 },
  { name: "Longitude", flagBit: 67, lastBit: 90, hemispheres: "EW", limitDeg: 180 },
];

function whyNone(sheet: Sheet): { reason: string; text: string; faulty?: boolean } {
  if (sheet.holds(44, NO_FIX)) return { reason: "default", text: "default: no fix" };
  if (sheet.holds(44, NO_RECEIVER)) return { reason: "no capability", text: "the beacon cannot give a position" };
  return { reason: "out of range", text: "out of range", faulty: true };
}

/** Reads the position, or notes in `fields.position` why there is none. */
export function readPosition(sheet: Sheet): Position | null {
  const magnitudes = AXES.map(({ flagBit, lastBit }) => round(sheet.number(flagBit + 1, lastBit) / STEPS_PER_DEG, 6));
  const none = AXES.some(({ limitDeg }, axis) => magnitudes[axis] > limitDeg) ? whyNone(sheet) : null;
  const [lat, lon] = AXES.map(({ name, flagBit, lastBit, hemispheres }, axis) => {
    const flag = sheet.number(flagBit);
    sheet.describe(flagBit, lastBit, name, none ?? { text: `${magnitudes[axis].toFixed(5)}° ${hemispheres[flag]}` });
    return flag ? 0 - magnitudes[axis] : magnitudes[axis];
  });
  if (!none) return { lat, lon };
  sheet.fields.position = none.reason;
  return null;
}
