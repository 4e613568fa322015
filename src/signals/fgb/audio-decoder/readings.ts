// The ways of laying the frame over the bits that were heard. The codes are cyclic, so a frame one bit out of place can
// pass its check: the near alternatives go to the judge as rivals.
import { median } from "../../../common/numbers.ts";
import { SYNC_BITS, SYNC_SIGNS } from "../decoder/frame.ts";
import type { Reading } from "../decoder/trust.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { FIRST_USED_BIT } from "./sync-search.ts";

export const MOST_SHIFT_BITS = 3;
// No bit is surer than this to have escaped a click.
const SURE_ODDS = 8;
const RIVAL_MARGIN = 14;
// Hiss or silence after a short burst leaves odds far below this.
const PRESENT_ODDS = 0.5;

export interface Framed extends Reading {
  /** How many bits later than first thought the message begins. */
  shiftBits: number;
  bitCount: number;
}

/** The log-likelihood that the bits open with a sync word, against random bits. */
export function syncOdds(soft: Float32Array): number {
  const odds = SYNC_SIGNS.map((signs) => {
    let sum = 0;
    for (let bit = FIRST_USED_BIT; bit < SYNC_BITS; bit++) {
      sum += Math.LN2 - Math.log1p(Math.exp(Math.min(SURE_ODDS, -signs[bit] * soft[bit])));
    }
    return sum;
  });
  return Math.max(...odds);
}

function frame(logOdds: Float32Array, shiftBits: number, sense: number): Framed {
  const soft = Float32Array.from({ length: LONG_BITS }, (_, bit) => sense * (logOdds[bit + shiftBits] ?? 0));
  const isLong = median(soft.subarray(SHORT_BITS).map(Math.abs)) > PRESENT_ODDS;
  if (!isLong) soft.fill(0, SHORT_BITS);
  return { soft, score: syncOdds(soft), shiftBits, bitCount: isLong ? LONG_BITS : SHORT_BITS };
}

/** Best first. */
export function framings(logOdds: Float32Array): Framed[] {
  const all = Array.from({ length: 2 * MOST_SHIFT_BITS + 1 }, (_, index) => index - MOST_SHIFT_BITS)
    .flatMap((shiftBits) => [frame(logOdds, shiftBits, 1), frame(logOdds, shiftBits, -1)])
    .sort((a, b) => b.score - a.score);
  return all.filter(({ score }) => score > all[0].score - RIVAL_MARGIN);
}
