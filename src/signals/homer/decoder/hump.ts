import { medianFloor } from "../../../dsp/spectrum.ts";

/** Power that is spread over some kilohertz, as that of pulses with no common carrier is. */
export interface Hump {
  /** Of its middle. */
  bin: number;
  /** Summed over its bins, less the floor and any lines. */
  power: number;
}

/** Of the floor. Noise passes this in one bin of 500, and an ELT at 40 dB-Hz in most of those of its hump. */
export const RAISED = 2;
/** The longest legal pulses fill this much, and the skirts of a carrier do not. */
export const NARROWEST_HUMP_HZ = 1500;
// The median of a block this wide leaves out a line.
const BLOCK_HZ = 500;
const BLOCK_SAMPLES = 5;
const SIDE_BLOCKS = 2;
const REACH_BLOCKS = 12;

/** The highest hump in a mean spectrum. It must fall on both sides, which the skirt of a signal elsewhere does not. */
export function findHump(mean: Float32Array, binHz: number, floor: number): Hump | null {
  const size = Math.round(BLOCK_HZ / binHz);
  const blocks = Array.from(
    { length: Math.floor(mean.length / size) },
    (_, block) => medianFloor(mean, block * size, (block + 1) * size, BLOCK_SAMPLES) - floor,
  );
  const smooth = blocks.map((_, block) =>
    medianFloor(blocks, Math.max(0, block - SIDE_BLOCKS), Math.min(blocks.length, block + SIDE_BLOCKS + 1)),
  );
  const height = Math.max(...smooth);
  const top = smooth.indexOf(height);
  const isLow = (level: number): boolean => level < height / 2;
  if (height < (RAISED - 1) * floor || !smooth.slice(0, top).some(isLow) || !smooth.slice(top).some(isLow)) return null;
  let [sum, moment] = [0, 0];
  for (const [block, level] of blocks.entries()) {
    if (Math.abs(block - top) > REACH_BLOCKS || level < 0) continue;
    sum += level;
    moment += level * (block + 0.5);
  }
  return { bin: (size * moment) / sum, power: size * sum };
}
