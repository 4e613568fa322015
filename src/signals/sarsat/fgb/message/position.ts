import { coded, verbatim } from "../../../../common/coded.ts";
import { round } from "../../../../common/numbers.ts";
import type { Position } from "../../../../common/position.ts";
import { term } from "../../shared/field-readers.ts";
import type { Sheet } from "../../shared/sheet.ts";

/** A flag or sign, then one or two numbers. The entries are the first bit of each, and the last bit of all. */
type Coordinate = readonly [flagBit: number, majorBit: number, minorBit: number, lastBit: number];

/** Where a family of protocols keeps its position (T.001 Annex A3.3). */
export interface PositionLayout {
  coarse: readonly [lat: Coordinate, lon: Coordinate];
  /** The step of the coarse position. With two numbers, the first is degrees and the second has this step. */
  stepArcsec: number;
  /** The coarse bits of a beacon that has no position. */
  none: string;
  /** Minutes, then seconds in fours. */
  offsets?: readonly [lat: Coordinate, lon: Coordinate];
}

export const USER_POSITION: PositionLayout = {
  coarse: [
    [108, 109, 116, 119],
    [120, 121, 129, 132],
  ],
  stepArcsec: 240,
  none: "0 1111111 0000 0 11111111 0000",
};

export const STANDARD_POSITION: PositionLayout = {
  coarse: [
    [65, 66, 66, 74],
    [75, 76, 76, 85],
  ],
  stepArcsec: 900,
  none: "0 111111111 0 1111111111",
  offsets: [
    [113, 114, 119, 122],
    [123, 124, 129, 132],
  ],
};

export const NATIONAL_POSITION: PositionLayout = {
  coarse: [
    [59, 60, 67, 71],
    [72, 73, 81, 85],
  ],
  stepArcsec: 120,
  none: "0 1111111 00000 0 11111111 00000",
  offsets: [
    [113, 114, 116, 119],
    [120, 121, 123, 126],
  ],
};

/** Of the RLS and ELT(DT) protocols. */
export const HALF_DEGREE_POSITION: PositionLayout = {
  coarse: [
    [67, 68, 68, 75],
    [76, 77, 77, 85],
  ],
  stepArcsec: 1800,
  none: "0 11111111 0 111111111",
  offsets: [
    [115, 116, 120, 123],
    [124, 125, 129, 132],
  ],
};

const LAYOUTS_WITH_OFFSETS = [STANDARD_POSITION, NATIONAL_POSITION, HALF_DEGREE_POSITION];
const AXES = [
  { code: "latitude", hemispheres: "NS", limitArcsec: 90 * 3600 },
  { code: "longitude", hemispheres: "EW", limitArcsec: 180 * 3600 },
] as const;
const OFFSET_STEP_ARCSEC = 4;
const NO_OFFSET_SECONDS = 0b1111;
const LARGEST_OFFSET_MINUTES = 30;

/**
 * How far each way a beacon may be from a position of this step. That is half a step, unless the offsets are missing:
 * older beacons do not choose the nearest coarse position, and use the offsets' whole range.
 */
export function withinDegOf(resolutionDeg: number): number {
  const { offsets } =
    LAYOUTS_WITH_OFFSETS.find(({ stepArcsec }) => stepArcsec === Math.round(3600 * resolutionDeg)) ?? {};
  if (!offsets) return resolutionDeg / 2;
  const [[, firstMinuteBit, firstSecondBit]] = offsets;
  return (Math.min(2 ** (firstSecondBit - firstMinuteBit) - 1, LARGEST_OFFSET_MINUTES) + 1) / 60;
}

function numbersOf(sheet: Sheet, [flagBit, majorBit, minorBit, lastBit]: Coordinate): [number, number, number] {
  return [sheet.number(flagBit), sheet.number(majorBit, minorBit - 1), sheet.number(minorBit, lastBit)];
}

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** The coarse magnitude in arcseconds, or NaN where its minutes exceed 59. */
function readCoarse(sheet: Sheet, layout: PositionLayout, axis: number, isDefault: boolean): number {
  const { code, hemispheres, limitArcsec } = AXES[axis];
  const coordinate = layout.coarse[axis];
  const [flag, degrees, steps] = numbersOf(sheet, coordinate);
  const hasDegrees = coordinate[2] > coordinate[1];
  const minorArcsec = steps * layout.stepArcsec;
  const arcsec = hasDegrees && minorArcsec >= 3600 ? Number.NaN : degrees * 3600 + minorArcsec;
  const angle = `${Math.floor(arcsec / 3600)}° ${twoDigits((arcsec % 3600) / 60)}′`;
  const inRange = arcsec <= limitArcsec;
  const says = inRange ? coded("meaning.angle", { angle, hemisphere: hemispheres[flag] }) : term("outOfRange");
  sheet.describe(
    coordinate[0],
    coordinate[3],
    code,
    isDefault ? { says: term("noPosition") } : { says, faulty: !inRange },
  );
  return arcsec;
}

/** The change of magnitude in arcseconds, or null for none. */
function readOffset(sheet: Sheet, coordinate: Coordinate, axis: number): number | null {
  const [plus, minutes, fours] = numbersOf(sheet, coordinate);
  const seconds = fours * OFFSET_STEP_ARCSEC;
  const absent = fours === NO_OFFSET_SECONDS;
  const isDefault = absent && plus === 1 && minutes === 0;
  const says = absent ? term("outOfRange") : verbatim(`${plus ? "+" : "-"}${minutes}′ ${twoDigits(seconds)}″`);
  const meaning = isDefault ? { says: term("noOffset") } : { says, faulty: absent || minutes > LARGEST_OFFSET_MINUTES };
  sheet.describe(coordinate[0], coordinate[3], `${AXES[axis].code}Offset`, meaning);
  return absent ? null : (plus ? 1 : -1) * (minutes * 60 + seconds);
}

/** Reads a message's position, or notes in `fields.position` why it has none. */
export function readPosition(sheet: Sheet, layout: PositionLayout, withOffsets = true): Position | null {
  const [[firstBit], [, , , lastBit]] = layout.coarse;
  if (lastBit > sheet.lastBit) return null;
  const isDefault = sheet.holds(firstBit, layout.none);
  const coarse = [0, 1].map((axis) => readCoarse(sheet, layout, axis, isDefault));
  const sent = withOffsets && sheet.lastBit >= 132 ? (layout.offsets ?? []) : [];
  const offsets = sent.map((coordinate, axis) => readOffset(sheet, coordinate, axis)).filter((each) => each !== null);
  // An ID names a beacon; whatever a tester left in its position bits is not a report.
  if (sheet.lastBit <= 85) return null;
  const isFine = offsets.length === 2;
  const magnitudes = coarse.map((arcsec, axis) => arcsec + (isFine ? offsets[axis] : 0));
  if (!magnitudes.every((arcsec, axis) => arcsec <= AXES[axis].limitArcsec)) {
    sheet.fields.position = isDefault ? "default" : "out of range";
    return null;
  }
  sheet.fields.resolutionArcsec = isFine ? OFFSET_STEP_ARCSEC : layout.stepArcsec;
  // The offset changes the magnitude, and the hemisphere is applied last.
  const [lat, lon] = magnitudes.map((arcsec, axis) =>
    round((sheet.number(layout.coarse[axis][0]) ? -arcsec : arcsec) / 3600, 6),
  );
  return { lat, lon };
}
