// Checks a radio's steps of gain against its noise floor, which a signal that comes and goes does not move.
//
// The floor follows the last stage exactly, once the converter's own noise is taken off. It falls by less than a signal
// when an earlier stage is cut, so there it can only show that a step is larger than its label.
import { toDb } from "../../common/numbers.ts";
import { FrameSpectrum } from "../tuner/frame-spectrum.ts";
import { levelOf } from "../tuner/gain-control.ts";
import type { GainStep } from "./models.ts";

export const FRAME_SAMPLES = 16_384;
// A label that is this close stands, so that what has been learned at that gain is found again after a restart.
const CLOSE_DB = 1;
// The floor at the least gain is not all the converter's. At this ratio of powers, taking it off errs by under 1 dB.
const CLEAR_OF_CONVERTER = 5;
// Noise of under one of the converter's steps is not measured truly, and repeats its values this often.
const COARSE_SHARE = 0.3;

/** Sets a gain, and gives a frame that was taken at it. Null if none came. */
type Listen = (step: GainStep) => Int16Array | null;

const lastStageOf = (step: GainStep): number => step[step.length - 1];

/** How far the floor falls at each step from the first. NaN where that cannot be told. */
function measureFallsDb(falling: readonly GainStep[], listen: Listen): number[] {
  const spectrum = new FrameSpectrum(FRAME_SAMPLES, 1);
  const floorAt = (step: GainStep, mayBeCoarse = false): number => {
    const values = listen(step);
    if (!values) return Number.NaN;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const repeats = values.reduce((sum, value, at) => sum + Number(value === values[at + 2]), 0);
    if (levelOf(bytes, "cs16").clippedShare > 0) return Number.NaN;
    if (repeats > COARSE_SHARE * values.length && !mayBeCoarse) return Number.NaN;
    spectrum.measure(bytes, "cs16");
    return spectrum.unit;
  };
  const [full] = falling;
  const fullFloor = floorAt(full);
  const converter = fullFloor && floorAt(falling[falling.length - 1], true);
  const fallDb = (floor: number): number =>
    floor > CLEAR_OF_CONVERTER * converter ? toDb((fullFloor - converter) / (floor - converter)) : Number.NaN;
  const lastDb = { early: fallDb(fullFloor), late: fallDb(fullFloor) };
  return falling.map((step, at) => {
    if (at === 0) return 0;
    const stage = lastStageOf(step) === lastStageOf(falling[at - 1]) ? "early" : "late";
    // An earlier stage is tried with the last one at its full gain, clear of the converter's noise.
    const tried = stage === "late" ? step : (step.with(-1, lastStageOf(full)) as unknown as GainStep);
    if (!Number.isNaN(lastDb[stage])) lastDb[stage] = fallDb(floorAt(tried));
    return lastDb[stage];
  });
}

function relabel(falling: readonly GainStep[], fallsDb: readonly number[]): GainStep[] {
  let gainDb = falling[0][0];
  let fromDb = gainDb;
  return falling.map((step, at) => {
    if (at === 0) return step;
    const isLate = lastStageOf(step) !== lastStageOf(falling[at - 1]);
    const labelledDb = gainDb - (falling[at - 1][0] - step[0]);
    const measuredDb = Math.round(2 * ((isLate ? falling[0][0] : fromDb) - fallsDb[at])) / 2;
    const isWrong = measuredDb < labelledDb - CLOSE_DB || (isLate && measuredDb > labelledDb + CLOSE_DB);
    gainDb = isWrong && measuredDb < gainDb ? measuredDb : labelledDb;
    if (isLate) fromDb = gainDb;
    return [gainDb, ...step.slice(1)];
  });
}

/** The rising steps, with the gains that they prove to have. The last keeps its own. */
export function measureSteps(steps: readonly GainStep[], listen: Listen): readonly GainStep[] {
  const falling = steps.toReversed();
  const firstDb = measureFallsDb(falling, listen);
  if (Bun.deepEquals(relabel(falling, firstDb), falling)) return steps;
  // The noise itself may have changed meanwhile, so only what is seen twice is believed.
  const agreedDb = measureFallsDb(falling, listen).map((db, at) =>
    Math.abs(db - firstDb[at]) < CLOSE_DB ? db : Number.NaN,
  );
  return relabel(falling, agreedDb).toReversed();
}
