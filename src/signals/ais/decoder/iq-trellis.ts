import { workspace } from "../../../dsp/wasm.ts";
import { turnedShare } from "../message/gmsk.ts";
import { MOST_BITS, SAMPLES_PER_BIT } from "./arrival.ts";
import { loops } from "./loops.ts";
import { lineLevelOf, STATES, survivors } from "./survivors.ts";

/** One bit's samples for each run of three levels around it, from the phase that the earlier levels leave. */
const WAVES = workspace.allocate(2 * STATES * SAMPLES_PER_BIT);
for (const index of WAVES.keys()) {
  const run = Math.floor(index / (2 * SAMPLES_PER_BIT));
  const fromMiddle = (((index >> 1) % SAMPLES_PER_BIT) + 0.5) / SAMPLES_PER_BIT - 0.5;
  const quarterTurns =
    lineLevelOf(run >> 2) * turnedShare(fromMiddle + 1) +
    lineLevelOf(run >> 1) * turnedShare(fromMiddle) +
    lineLevelOf(run) * turnedShare(fromMiddle - 1);
  WAVES[index] = (index & 1 ? Math.sin : Math.cos)((quarterTurns * Math.PI) / 2);
}

/** The first four of those, side by side. */
const FOUR_WAVES = workspace.allocate(WAVES.length / 2);
for (const index of FOUR_WAVES.keys()) FOUR_WAVES[index] = WAVES[2 * SAMPLES_PER_BIT * (index & 3) + (index >> 2)];

/** Where a candidate's I/Q is put, to be worked on here. */
export const samples = workspace.allocate(2 * SAMPLES_PER_BIT * MOST_BITS);
const carrier = workspace.allocate(2 * MOST_BITS);
const levelsRoom = new Int8Array(workspace.octets.buffer, 4 * workspace.reserve(MOST_BITS / 4), MOST_BITS);
/** Before and after a step. */
const PATHS = [workspace.allocate(3 * STATES), workspace.allocate(3 * STATES)];

/**
 * Takes the modulation off `samples`: gives one phasor of the bare carrier for each level but the first and the last.
 * `shift` moves the bits later by that many samples.
 */
export function stripModulation(levels: Int8Array, shift: number): Float32Array {
  levelsRoom.set(levels);
  loops.strip(
    samples.byteOffset + 8 * shift,
    levelsRoom.byteOffset,
    levels.length,
    WAVES.byteOffset,
    carrier.byteOffset,
  );
  return carrier;
}

/**
 * The likeliest line levels in `samples`, which begin with `known`. Each surviving path carries its own fading memory of the
 * carrier's phase: a long memory is nearly coherent, and a short one bears a wrong frequency or deviation.
 */
export function demodulateIq(bitCount: number, known: Int8Array, memoryBits: number): Int8Array {
  levelsRoom.set(known);
  const endsAt = loops.runTrellis(
    samples.byteOffset,
    bitCount,
    levelsRoom.byteOffset,
    known.length,
    1 - 1 / memoryBits,
    FOUR_WAVES.byteOffset,
    PATHS[0].fill(0).byteOffset,
    PATHS[1].byteOffset,
    survivors.margins.byteOffset,
  );
  return survivors.traceBack(workspace.floats.subarray(endsAt / 4, endsAt / 4 + STATES), bitCount);
}
