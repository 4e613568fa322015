import type { Bits } from "../../../common/bits.ts";
import type { BchCode } from "./bch.ts";

/** The likeliest codeword. Chances are those that the soft bits alone give a word, among all words of its length. */
export interface SoftDecision {
  word: Bits;
  chance: number;
  /** Summed over every other codeword. */
  rivalsChance: number;
}

type Likely = Omit<SoftDecision, "rivalsChance">;

/** A word as it differs from the sliced one: in the basis, and among the reliable bits. */
interface Flipped {
  odds: number;
  low: number;
  high: number;
  flips: number[];
}

/** Up to 49 bits, as two numbers that stay small integers. The second is 0 for a code of up to 21 parity bits. */
type Wide = [low: number, high: number];

// Flips less likely than this share of the best word so far are not tried.
const NEGLIGIBLE = 1e-6;
const TABLE_BITS = 7;
const TABLE_MASK = 2 ** TABLE_BITS - 1;
const LOW_BITS = 3 * TABLE_BITS;

const widen = (value: bigint): Wide => [Number(BigInt.asUintN(LOW_BITS, value)), Number(value >> BigInt(LOW_BITS))];

/**
 * Tries flips among the reliable bits, each of which fixes the rest: with three, 38,000 words of BCH-1 at most. All its
 * figures are odds against the word as it was sliced.
 */
class Flips {
  best: Flipped = { odds: 0, low: 0, high: 0, flips: [] };
  /** Every word that had `listedShare` of the best one's odds when it was tried. */
  readonly listed: Flipped[] = [];
  rivals = 0;
  /** The odds of the flips that were tried, summed. */
  explored = 0;
  private readonly flips: number[] = [];

  /** `odds` is in falling order, and `masks` holds each one's two halves. */
  constructor(
    private readonly tables: Float64Array,
    private readonly masks: Int32Array,
    private readonly odds: Float64Array,
    private leastOdds: number,
    private readonly listedShare: number,
  ) {}

  /** Weighs a word, and those with up to `more` flips after the last. */
  explore(low: number, high: number, flipOdds: number, last: number, more: number): void {
    const { masks, odds, flips } = this;
    if (last < 0) this.weigh(low, high, flipOdds, last);
    for (let at = last + 1; at < odds.length && flipOdds * odds[at] > this.leastOdds; at++) {
      this.weigh(low ^ masks[2 * at], high ^ masks[2 * at + 1], flipOdds * odds[at], at);
    }
    for (let at = last + 1; more > 1 && at < odds.length && flipOdds * odds[at] > this.leastOdds; at++) {
      flips.push(at);
      this.explore(low ^ masks[2 * at], high ^ masks[2 * at + 1], flipOdds * odds[at], at, more - 1);
      flips.pop();
    }
  }

  private weigh(low: number, high: number, flipOdds: number, last: number): void {
    const { tables } = this;
    let odds =
      flipOdds *
      tables[low & TABLE_MASK] *
      tables[(1 << TABLE_BITS) + ((low >> TABLE_BITS) & TABLE_MASK)] *
      tables[(2 << TABLE_BITS) + (low >> (2 * TABLE_BITS))];
    for (let rest = high, table = 3; rest > 0; rest >>= TABLE_BITS, table++) {
      odds *= tables[(table << TABLE_BITS) + (rest & TABLE_MASK)];
    }
    this.explored += flipOdds;
    this.rivals += Math.min(odds, this.best.odds);
    if (odds <= this.listedShare * this.best.odds) return;
    const flipped = { odds, low, high, flips: last < 0 ? [] : [...this.flips, last] };
    this.listed.push(flipped);
    if (odds <= this.best.odds) return;
    this.best = flipped;
    this.leastOdds = Math.max(this.leastOdds, NEGLIGIBLE * odds);
  }
}

/** Ordered-statistics decoding, which also says how sure it is. `order` is how many reliable bits may be wrong. */
export class SoftDecoder {
  private readonly columns: Wide[];
  private readonly tables: Float64Array;

  constructor(
    readonly code: Pick<BchCode, "columns" | "parityBits" | "syndrome">,
    private readonly order = 3,
  ) {
    this.columns = code.columns.map(widen);
    this.tables = new Float64Array(Math.max(3, Math.ceil(code.parityBits / TABLE_BITS)) << TABLE_BITS);
  }

  /**
   * Soft bits are positive for a one. None is believed beyond `limit`: interference flips more than noise would.
   * Flips with odds under `leastOdds` are not tried, which saves nearly all the work on a word that is far from any.
   * `rivals` lists those with at least `rivalShare` of the best word's chance.
   */
  decode(
    soft: ArrayLike<number>,
    limit: number,
    { leastOdds = 0, rivalShare = 1 } = {},
  ): SoftDecision & { rivals(): Likely[] } {
    const sliced = hardBits(soft);
    const odds = Array.from(soft, (value) => Math.exp(-Math.min(limit, Math.abs(value))));
    const { basis, free, masks, syndrome } = this.eliminate(sliced, odds);
    this.tabulate(basis.map((place) => odds[place]));
    const freeOdds = Float64Array.from(free, (place) => odds[place]);
    const tried = new Flips(this.tables, Int32Array.from(masks), freeOdds, leastOdds, rivalShare);
    tried.explore(...syndrome, 1, -1, this.order);
    const { best, listed, rivals, explored } = tried;
    const total = (places: number[]): number => places.reduce((product, place) => product * (1 + odds[place]), 1);
    // The words that were not tried are accounted for as if the code were random.
    const unexplored = Math.max(0, 1 - explored / total(free)) * 2 ** -basis.length;
    const all = total(free) * total(basis);
    const likely = ({ odds, low, high, flips }: Flipped): Likely => {
      const word = sliced.slice();
      for (const index of flips) word[free[index]] ^= 1;
      for (const [row, place] of basis.entries())
        word[place] ^= (row < LOW_BITS ? low >> row : high >> (row - LOW_BITS)) & 1;
      return { word, chance: odds / all };
    };
    return {
      ...likely(best),
      rivalsChance: rivals / all + unexplored,
      rivals: () => listed.filter((each) => each !== best && each.odds > rivalShare * best.odds).map(likely),
    };
  }

  /** Writes every column, and the syndrome, in terms of the least reliable independent columns. */
  private eliminate(word: Bits, odds: number[]): { basis: number[]; free: number[]; masks: number[]; syndrome: Wide } {
    const rows: { vector: Wide; mask: Wide }[] = [];
    const reduce = ([low, high]: Wide): { vector: Wide; mask: Wide } => {
      const mask: Wide = [0, 0];
      for (const { vector, mask: uses } of rows) {
        // A row's pivot is its lowest bit.
        if ((vector[0] ? low & vector[0] & -vector[0] : high & vector[1] & -vector[1]) === 0) continue;
        low ^= vector[0];
        high ^= vector[1];
        mask[0] ^= uses[0];
        mask[1] ^= uses[1];
      }
      return { vector: [low, high], mask };
    };
    const [basis, free, masks]: number[][] = [[], [], []];
    for (const place of [...odds.keys()].sort((a, b) => odds[b] - odds[a])) {
      const row = reduce(this.columns[place]);
      if (row.vector[0] === 0 && row.vector[1] === 0) {
        free.push(place);
        masks.push(...row.mask);
      } else {
        row.mask[Number(rows.length >= LOW_BITS)] |= 1 << (rows.length - (rows.length >= LOW_BITS ? LOW_BITS : 0));
        rows.push(row);
        basis.push(place);
      }
    }
    return { basis, free, masks, syndrome: reduce(widen(this.code.syndrome(word))).mask };
  }

  /** The odds of every pattern of errors in the basis, seven places to a table. */
  private tabulate(basisOdds: number[]): void {
    for (let at = 0; at < this.tables.length; at++) {
      const lowest = at & TABLE_MASK & -at;
      const row = TABLE_BITS * (at >> TABLE_BITS) + 31 - Math.clz32(lowest);
      this.tables[at] = lowest === 0 ? 1 : this.tables[at - lowest] * (basisOdds[row] ?? 0);
    }
  }
}

/** Each soft bit as the value that it leans to. */
export const hardBits = (soft: ArrayLike<number>): Bits => Uint8Array.from(soft, (value) => Number(value > 0));

/** The natural logarithm of the chance that soft bits give a word. */
export function logChance(soft: ArrayLike<number>, word: Bits, limit: number): number {
  let sum = 0;
  for (let place = 0; place < word.length; place++) {
    const value = Math.max(-limit, Math.min(limit, soft[place]));
    sum -= Math.log1p(Math.exp(word[place] ? -value : value));
  }
  return sum;
}
