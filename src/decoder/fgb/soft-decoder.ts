import type { BchCode } from "../../message/bch.ts";
import type { Bits } from "../../message/bits.ts";

/** The likeliest codeword. Chances are those that the soft bits alone give a word, among all words of its length. */
export interface SoftDecision {
  word: Bits;
  chance: number;
  /** Summed over every other codeword. */
  rivalsChance: number;
}

// Order 3 tries 38,000 words of BCH-1 at most; the words beyond it are accounted for as if the code were random.
const ORDER = 3;
const NEGLIGIBLE = 1e-8;
const TABLE_BITS = 7;
const TABLE_MASK = 2 ** TABLE_BITS - 1;

/** Ordered-statistics decoding of a code of up to 21 parity bits, which also says how sure it is. */
export class SoftDecoder {
  private readonly columns: Int32Array;
  private readonly tables = new Float64Array(3 << TABLE_BITS);

  constructor(readonly code: BchCode) {
    this.columns = Int32Array.from(code.columns, Number);
  }

  /** No bit is believed beyond `limit`: interference flips bits more often than Gaussian noise would. */
  decode(soft: Float32Array, limit: number): SoftDecision {
    const word = Uint8Array.from(soft, (value) => Number(value > 0));
    const odds = Array.from(soft, (value) => Math.exp(-Math.min(limit, Math.abs(value))));
    const { basis, free, masks, syndrome } = this.eliminate(word, odds);
    this.tabulate(basis.map((place) => odds[place]));
    const { tables } = this;
    const freeOdds = Float64Array.from(free, (place) => odds[place]);
    const path: number[] = [];
    const best = { odds: 0, mask: 0, path: [0] };
    let rivals = 0;
    let explored = 0;
    const visit = (from: number, mask: number, pathOdds: number): void => {
      const wordOdds =
        pathOdds *
        tables[mask & TABLE_MASK] *
        tables[(1 << TABLE_BITS) + ((mask >> TABLE_BITS) & TABLE_MASK)] *
        tables[(2 << TABLE_BITS) + (mask >> (2 * TABLE_BITS))];
      explored += pathOdds;
      rivals += Math.min(wordOdds, best.odds);
      if (wordOdds > best.odds) Object.assign(best, { odds: wordOdds, mask, path: [...path] });
      for (let next = from; next < freeOdds.length && path.length < ORDER; next++) {
        if (pathOdds * freeOdds[next] < NEGLIGIBLE * best.odds) break;
        path.push(next);
        visit(next + 1, mask ^ masks[next], pathOdds * freeOdds[next]);
        path.pop();
      }
    };
    visit(0, syndrome, 1);
    for (const index of best.path) word[free[index]] ^= 1;
    for (const [row, place] of basis.entries()) word[place] ^= (best.mask >> row) & 1;
    const total = (places: number[]): number => places.reduce((product, place) => product * (1 + odds[place]), 1);
    const unexplored = Math.max(0, 1 - explored / total(free)) * 2 ** -basis.length;
    const all = total(free) * total(basis);
    return { word, chance: best.odds / all, rivalsChance: rivals / all + unexplored };
  }

  /** Writes every column, and the syndrome, in terms of the least reliable independent columns. */
  private eliminate(
    word: Bits,
    odds: number[],
  ): { basis: number[]; free: number[]; masks: Int32Array; syndrome: number } {
    const rows: { vector: number; mask: number }[] = [];
    const reduce = (column: number): { vector: number; mask: number } => {
      let vector = column;
      let mask = 0;
      for (const row of rows) {
        if ((vector & row.vector & -row.vector) === 0) continue;
        vector ^= row.vector;
        mask ^= row.mask;
      }
      return { vector, mask };
    };
    const basis: number[] = [];
    const free: number[] = [];
    const masks: number[] = [];
    let syndrome = 0;
    for (const place of [...odds.keys()].sort((a, b) => odds[b] - odds[a])) {
      if (word[place]) syndrome ^= this.columns[place];
      const { vector, mask } = reduce(this.columns[place]);
      if (vector === 0) {
        free.push(place);
        masks.push(mask);
      } else {
        rows.push({ vector, mask: mask | (1 << basis.length) });
        basis.push(place);
      }
    }
    return { basis, free, masks: Int32Array.from(masks), syndrome: reduce(syndrome).mask };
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

/** The natural logarithm of the chance that soft bits give a word. */
export function logChance(soft: Float32Array, word: Bits, limit: number): number {
  let sum = 0;
  for (let place = 0; place < word.length; place++) {
    const value = Math.max(-limit, Math.min(limit, soft[place]));
    sum -= Math.log1p(Math.exp(word[place] ? -value : value));
  }
  return sum;
}
