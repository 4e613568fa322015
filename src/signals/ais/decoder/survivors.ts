import { workspace } from "../../../dsp/wasm.ts";
import { MOST_BITS } from "./arrival.ts";

/** A state of the trellis is the last three line levels, the newest in the lowest bit, with 1 for +1. */
export const STATES = 8;

export const lineLevelOf = (state: number): number => 2 * (state & 1) - 1;

/** The score of a path that contradicts the preamble. */
export const IMPOSSIBLE = -1e30;

/** Another way through the trellis for a few bits. */
export interface Detour {
  /** The levels that it inverts. */
  flips: number[];
  /** How much worse it scored. */
  margin: number;
}

/** The choices that the Viterbi algorithm made. */
class Survivors {
  /** For each bit and state: by how much the way from the state whose oldest level is +1 beat the other. */
  readonly margins = workspace.allocate(MOST_BITS * STATES);
  private readonly states = new Uint8Array(MOST_BITS);

  /** The levels along the best path. `paths` holds a record for each state, which begins with its score. */
  traceBack(paths: ArrayLike<number>, bitCount: number): Int8Array {
    const stride = paths.length / STATES;
    let state = 0;
    for (let other = 1; other < STATES; other++) if (paths[stride * other] > paths[stride * state]) state = other;
    const levels = new Int8Array(bitCount);
    for (let bit = bitCount - 1; bit >= 0; bit--) {
      this.states[bit] = state;
      levels[bit] = lineLevelOf(state);
      state = this.before(bit, state);
    }
    return levels;
  }

  /** The ways that lost to the best path by less than `widestMargin` on rejoining it between two bits, closest first. */
  detours(fromBit: number, toBit: number, widestMargin: number): Detour[] {
    const found: Detour[] = [];
    for (let rejoin = fromBit; rejoin < toBit; rejoin++) {
      const margin = Math.abs(this.margins[STATES * rejoin + this.states[rejoin]]);
      if (margin < widestMargin) found.push({ flips: this.flipsBefore(rejoin), margin });
    }
    return found.sort((a, b) => a.margin - b.margin);
  }

  private flipsBefore(rejoin: number): number[] {
    const flips: number[] = [];
    let state = this.states[rejoin - 1] ^ 4;
    for (let bit = rejoin - 1; bit > 0 && state !== this.states[bit]; state = this.before(bit--, state)) {
      if ((state ^ this.states[bit]) & 1) flips.push(bit);
    }
    return flips;
  }

  private before(bit: number, state: number): number {
    return (state >> 1) | (this.margins[STATES * bit + state] > 0 ? 4 : 0);
  }
}

/** Of the latest demodulation, whichever channel it was on. */
export const survivors = new Survivors();
