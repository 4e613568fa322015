import { dot } from "../../../dsp/baseband.ts";
import { turnedSums } from "../../../dsp/rotator.ts";
import { peakOffset } from "../../../dsp/spectrum.ts";
import { AIS_BIT_RATE } from "../message/frame.ts";
import { MOST_BITS, RATE_HZ, SAMPLES_PER_BIT } from "./arrival.ts";
import { stripModulation } from "./iq-trellis.ts";

export interface CarrierFit {
  errorHz: number;
  /** How much later the bits are than supposed. */
  errorS: number;
  /** The signal's amplitude in one sample. */
  amplitude: number;
  /** The signal's share of all the power. */
  purity: number;
}

const carrier = new Float64Array(2 * MOST_BITS);
const blocks = new Float64Array(2 * MOST_BITS);

/** Sums the carrier in blocks while turning it back by `radPerBit`. Returns the count of blocks. */
function sumBlocks(bitCount: number, blockBits: number, radPerBit: number): number {
  const count = Math.floor(bitCount / blockBits);
  turnedSums(carrier, -radPerBit, blockBits, blocks.subarray(0, 2 * count));
  return count;
}

/** From the turn between neighbouring blocks. Each length of block leaves an error that the next can span. */
function turnPerBit(bitCount: number): number {
  let radPerBit = 0;
  for (const blockBits of [2, 6, 13, 32].filter((bits) => 2 * bits <= bitCount)) {
    let re = 0;
    let im = 0;
    for (let at = 2 * sumBlocks(bitCount, blockBits, radPerBit) - 2; at > 0; at -= 2) {
      re += blocks[at] * blocks[at - 2] + blocks[at + 1] * blocks[at - 1];
      im += blocks[at + 1] * blocks[at - 2] - blocks[at] * blocks[at - 1];
    }
    radPerBit += Math.atan2(im, re) / blockBits;
  }
  return radPerBit;
}

const COHERENT_BITS = 13;

function amplitudeOf(bitCount: number, radPerBit: number): number {
  const count = sumBlocks(bitCount, COHERENT_BITS, radPerBit);
  let sum = 0;
  for (let at = 0; at < 2 * count; at += 2) sum += Math.sqrt(blocks[at] ** 2 + blocks[at + 1] ** 2);
  return sum / (count * COHERENT_BITS * SAMPLES_PER_BIT);
}

/** How samples that hold these line levels differ from the ideal. */
export function fitCarrier(iq: Float32Array, levels: Int8Array): CarrierFit {
  const bitCount = levels.length - 2;
  stripModulation(iq, levels, 0, carrier);
  const radPerBit = turnPerBit(bitCount);
  const amplitude = amplitudeOf(bitCount, radPerBit);
  const [early, late] = [-1, 1].map((shift) => {
    stripModulation(iq, levels, shift, carrier);
    return amplitudeOf(bitCount, radPerBit);
  });
  const values = 2 * SAMPLES_PER_BIT * levels.length;
  return {
    errorHz: (radPerBit * AIS_BIT_RATE) / (2 * Math.PI),
    errorS: peakOffset(early, amplitude, late) / RATE_HZ,
    amplitude,
    purity: (amplitude * amplitude * values) / (2 * dot(iq, 0, iq, 0, values)),
  };
}
