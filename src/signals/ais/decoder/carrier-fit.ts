import { dot } from "../../../dsp/baseband.ts";
import { turnedSums } from "../../../dsp/rotator.ts";
import { peakOffset } from "../../../dsp/spectrum.ts";
import { AIS_BIT_RATE } from "../message/frame.ts";
import { MOST_BITS, RATE_HZ, SAMPLES_PER_BIT } from "./arrival.ts";
import { samples, stripModulation } from "./iq-trellis.ts";

export interface CarrierFit {
  errorHz: number;
  /** How much later the bits are than supposed. */
  errorS: number;
  /** The signal's amplitude in one sample. */
  amplitude: number;
  /** The signal's share of all the power. */
  purity: number;
}

const BLOCKS_BITS = [2, 6, 13, 32];
const blocks = new Float64Array(2 * MOST_BITS);

/** Sums the carrier in blocks while turning it back by `radPerBit`. Returns the count of blocks. */
function sumBlocks(carrier: Float32Array, bitCount: number, blockBits: number, radPerBit: number): number {
  const count = Math.floor(bitCount / blockBits);
  turnedSums(carrier, -radPerBit, blockBits, blocks.subarray(0, 2 * count));
  return count;
}

/** From the turn between neighbouring blocks. Each length of block leaves an error that the next can span. */
function turnPerBit(carrier: Float32Array, bitCount: number): number {
  let radPerBit = 0;
  for (const blockBits of BLOCKS_BITS) {
    if (2 * blockBits > bitCount) break;
    let re = 0;
    let im = 0;
    for (let at = 2 * sumBlocks(carrier, bitCount, blockBits, radPerBit) - 2; at > 0; at -= 2) {
      re += blocks[at] * blocks[at - 2] + blocks[at + 1] * blocks[at - 1];
      im += blocks[at + 1] * blocks[at - 2] - blocks[at] * blocks[at - 1];
    }
    radPerBit += Math.atan2(im, re) / blockBits;
  }
  return radPerBit;
}

const COHERENT_BITS = 13;

function amplitudeOf(carrier: Float32Array, bitCount: number, radPerBit: number): number {
  const count = sumBlocks(carrier, bitCount, COHERENT_BITS, radPerBit);
  let sum = 0;
  for (let at = 0; at < 2 * count; at += 2) sum += Math.sqrt(blocks[at] ** 2 + blocks[at + 1] ** 2);
  return sum / (count * COHERENT_BITS * SAMPLES_PER_BIT);
}

/** How `samples`, which hold these line levels, differ from the ideal. */
export function fitCarrier(levels: Int8Array): CarrierFit {
  const bitCount = levels.length - 2;
  const carrier = stripModulation(levels, 0);
  const radPerBit = turnPerBit(carrier, bitCount);
  const amplitude = amplitudeOf(carrier, bitCount, radPerBit);
  const early = amplitudeOf(stripModulation(levels, -1), bitCount, radPerBit);
  const late = amplitudeOf(stripModulation(levels, 1), bitCount, radPerBit);
  const values = 2 * SAMPLES_PER_BIT * levels.length;
  return {
    errorHz: (radPerBit * AIS_BIT_RATE) / (2 * Math.PI),
    errorS: peakOffset(early, amplitude, late) / RATE_HZ,
    amplitude,
    purity: (amplitude * amplitude * values) / (2 * dot(samples, 0, samples, 0, values)),
  };
}
