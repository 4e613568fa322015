// The ways of laying the frame over the bits that were heard. The codes are cyclic, so a frame one bit out of place can
// pass its check: the near alternatives go to the judge as rivals.
import { median } from "../../../../common/numbers.ts";
import { FIRST_FIELD_END, SYNC_BITS, SYNC_SIGNS } from "../decoder/frame.ts";
import type { Course } from "../decoder/slips.ts";
import type { SoftReading } from "../decoder/trust.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { FIRST_USED_BIT } from "./sync-search.ts";
import type { BitsHeard } from "./trellis.ts";

export const MOST_SHIFT_BITS = 3;
// No bit is surer than this to have escaped a click.
const SURE_ODDS = 8;
const RIVAL_MARGIN = 14;
// Hiss or silence after a short burst leaves odds far below this.
const PRESENT_ODDS = 0.5;
const SUREST_PRESENCE = 4;
const LAST_BIT_SHARE = 0.02;

export interface Framed extends SoftReading {
  /** How many bits later than first thought the message begins. */
  shiftBits: number;
  bitCount: number;
  course: Course;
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

/** A bit that is off the clock is heard as no bit, so only the message's length can show a slip. */
function courseOf(heard: Float32Array, presence: (bit: number) => number): Course {
  const field = Array.from({ length: FIRST_FIELD_END - SYNC_BITS }, (_, bit) => presence(SYNC_BITS + bit));
  // As often as a click hides a bit of the first field, it may hide any other.
  const hiddenShare = field.filter((each) => each < 0).length / field.length;
  const faintOdds = LAST_BIT_SHARE * median(heard.subarray(SYNC_BITS, FIRST_FIELD_END).map(Math.abs));
  return {
    presenceAt(place) {
      if (!Number.isInteger(place)) return -SURE_ODDS;
      // A narrow filter rings on, like one bit more.
      if (!heard[place] || (place === LONG_BITS && presence(place) > 0)) return 0;
      // The sound of a transmitter turning off spoils the last bit, but for what it leaves in the one before.
      if (presence(place) < 0 && presence(place - 1) > 0 && Math.abs(heard[place]) > faintOdds) return 0;
      return Math.log(Math.exp(Math.min(SUREST_PRESENCE, presence(place))) + hiddenShare);
    },
    softBits: (count) => Float32Array.from({ length: count }, (_, bit) => heard[bit] ?? 0),
  };
}

function frame({ logOdds, presence }: BitsHeard, shiftBits: number, sense: number): Framed {
  const heard = Float32Array.from(
    { length: logOdds.length - shiftBits },
    (_, bit) => sense * (logOdds[bit + shiftBits] ?? 0),
  );
  const course = courseOf(heard, (bit) => presence[bit + shiftBits] ?? 0);
  const soft = course.softBits(LONG_BITS);
  const isLong = median(soft.subarray(SHORT_BITS).map(Math.abs)) > PRESENT_ODDS;
  if (!isLong) soft.fill(0, SHORT_BITS);
  return { soft, score: syncOdds(soft), shiftBits, bitCount: isLong ? LONG_BITS : SHORT_BITS, course };
}

/** Best first. */
export function framings(heard: BitsHeard): Framed[] {
  const all = Array.from({ length: 2 * MOST_SHIFT_BITS + 1 }, (_, index) => index - MOST_SHIFT_BITS)
    .flatMap((shiftBits) => [frame(heard, shiftBits, 1), frame(heard, shiftBits, -1)])
    .sort((a, b) => b.score - a.score);
  return all.filter(({ score }) => score > all[0].score - RIVAL_MARGIN);
}
