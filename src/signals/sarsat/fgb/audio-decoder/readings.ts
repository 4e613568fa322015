// The ways of laying the frame over the bits that were heard. The codes are cyclic, so a frame one bit out of place can
// pass its check: the near alternatives go to the judge as rivals.
import { median } from "../../../../common/numbers.ts";
import { FIRST_FIELD_END, SYNC_BITS, SYNC_SIGNS } from "../decoder/frame.ts";
import type { Course } from "../decoder/slips.ts";
import type { SoftReading } from "../decoder/trust.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { FIRST_USED_BIT } from "./sync-search.ts";

export const MOST_SHIFT_BITS = 3;
// No bit is surer than this to have escaped a click.
const SURE_ODDS = 8;
const RIVAL_MARGIN = 14;
// Hiss or silence after a short burst leaves odds far below this.
const PRESENT_ODDS = 0.5;
const SUREST_PRESENCE = 4;
const LAST_BIT_SHARE = 0.02;
// Near the FM threshold a click can turn a bit and leave it log-odds of 21, which must not pass for sure.
const UNCODED_SHARE = 1 / 3;

export interface BitsHeard extends Pick<Course, "presenceAt"> {
  /** The natural logarithm of each bit's odds of being a one. */
  logOdds: Float32Array;
}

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

function courseOf(heard: Float32Array, presence: (place: number) => number): Course {
  const field = Array.from({ length: FIRST_FIELD_END - SYNC_BITS }, (_, bit) => presence(SYNC_BITS + bit));
  // As often as a click hides a bit of the first field, it may hide any other.
  const hiddenShare = field.filter((each) => each < 0).length / field.length;
  const faintOdds = LAST_BIT_SHARE * median(heard.subarray(SYNC_BITS, FIRST_FIELD_END).map(Math.abs));
  return {
    presenceAt(place) {
      // The clock was found from the sync, whose run of ones fits half a bit away as well.
      if (place < SYNC_BITS && !Number.isInteger(place)) return -SURE_ODDS;
      const size = Math.abs(heard[Math.round(place)]);
      // A narrow filter rings on, like one bit more.
      if (!size || (place > LONG_BITS - 0.5 && place < LONG_BITS + 1 && presence(place) > 0)) return 0;
      // The sound of a transmitter turning off spoils the last bit, but for what it leaves in the one before.
      if (presence(place) < 0 && presence(place - 1) > 0 && size > faintOdds) return 0;
      return Math.log(Math.exp(Math.min(SUREST_PRESENCE, presence(place))) + hiddenShare);
    },
    softBits: (count) => Float32Array.from({ length: count }, (_, bit) => heard[bit] ?? 0),
  };
}

function frame({ logOdds, presenceAt }: BitsHeard, shiftBits: number, sense: number): Framed {
  const heard = Float32Array.from(
    { length: logOdds.length - shiftBits },
    (_, bit) => sense * (logOdds[bit + shiftBits] ?? 0),
  );
  const course = courseOf(heard, (place) => presenceAt(place + shiftBits));
  const soft = course.softBits(LONG_BITS);
  const isLong = median(soft.subarray(SHORT_BITS).map(Math.abs)) > PRESENT_ODDS;
  const bitCount = isLong ? LONG_BITS : SHORT_BITS;
  soft.fill(0, bitCount);
  return { soft, score: syncOdds(soft), uncodedShare: UNCODED_SHARE, shiftBits, bitCount, course };
}

/** Best first. */
export function framings(heard: BitsHeard): Framed[] {
  const all = Array.from({ length: 2 * MOST_SHIFT_BITS + 1 }, (_, index) => index - MOST_SHIFT_BITS)
    .flatMap((shiftBits) => [frame(heard, shiftBits, 1), frame(heard, shiftBits, -1)])
    .sort((a, b) => b.score - a.score);
  return all.filter(({ score }) => score > all[0].score - RIVAL_MARGIN);
}
