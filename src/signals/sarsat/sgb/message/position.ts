import { coded } from "../../../../common/coded.ts";
import { round } from "../../../../common/numbers.ts";
import type { Position } from "../../../../common/position.ts";
import { term } from "../../shared/field-readers.ts";
import type { Meaning, Sheet } from "../../shared/sheet.ts";

export const STEPS_PER_DEG = 32768;

/** Bits 44-90 of a beacon that has no fix yet. */
export const NO_FIX = "0 1111111 000001111100000 0 11111111 111110000011111";
const NO_RECEIVER = "1 1111111 000001111100000 1 11111111 111110000011111";

const AXES = [
  { code: "latitude", flagBit: 44, lastBit: 66, hemispheres: "NS", limitDeg: 90 },
  { code: "longitude", flagBit: 67, lastBit: 90, hemispheres: "EW", limitDeg: 180 },
] as const;

function whyNone(sheet: Sheet): Meaning & { reason: string } {
  if (sheet.holds(44, NO_FIX)) return { reason: "default", says: term("defaultFix") };
  if (sheet.holds(44, NO_RECEIVER)) return { reason: "no capability", says: term("noReceiver") };
  return { reason: "out of range", says: term("outOfRange"), faulty: true };
}

/** Reads the position, or notes in `fields.position` why there is none. */
export function readPosition(sheet: Sheet): Position | null {
  const magnitudes = AXES.map(({ flagBit, lastBit }) => round(sheet.number(flagBit + 1, lastBit) / STEPS_PER_DEG, 6));
  const none = AXES.some(({ limitDeg }, axis) => magnitudes[axis] > limitDeg) ? whyNone(sheet) : null;
  const [lat, lon] = AXES.map(({ code, flagBit, lastBit, hemispheres }, axis) => {
    const flag = sheet.number(flagBit);
    const says = coded("meaning.angle", { angle: `${magnitudes[axis].toFixed(5)}°`, hemisphere: hemispheres[flag] });
    sheet.describe(flagBit, lastBit, code, none ?? { says });
    return flag ? 0 - magnitudes[axis] : magnitudes[axis];
  });
  if (!none) return { lat, lon };
  sheet.fields.position = none.reason;
  return null;
}
