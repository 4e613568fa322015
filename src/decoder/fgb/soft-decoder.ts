import type { BchCode } from "../../message/bch.ts";
import type { Bits } from "../../message/bits.ts";

/** The likeliest codeword. Chances are those that the soft bits alone give a word, among all words of its length. */
export interface SoftDecision {
  word: Bits;
  chance: number;
  /** Summed over every other codeword. */
  rivalsChance: number;
}

// Flips less likely than this share of the best word so far are not tried.
const NEGLIGIBLE = 1e-6;
const TABLE_BITS = 7;
const TABLE_MASK = 2 ** TABLE_BITS - 1;

/**
 * Tries up to three flips among the reliable bits, each of which fixes the rest: 38,000 words of BCH-1 at most. All its
 * figures are odds against the word as it was sliced.
 */
class Search {
  best = 0;
  bestMask = 0;
  /** Unused places are -1. */
  bestFlips = [-1, -1, -1];
  rivals = 0;
  /** The odds of the flips that were tried, summed. */
  explored = 0;

  /** `odds` is in falling order. */
  constructor(
    private readonly tables: Float64Array,
    private readonly masks: Int32Array,
    private readonly odds: Float64Array,
  ) {}

  run(syndrome: number): void {
    const { masks, odds } = this;
    this.weigh(syndrome, 1, -1, -1, -1);
    this.addLastFlip(syndrome, 1, -1, -1);
    for (let a = 0; a < odds.length && odds[a] > NEGLIGIBLE * this.best; a++) {
      this.addLastFlip(syndrome ^ masks[a], odds[a], -1, a);
      for (let b = a + 1; b < odds.length && odds[a] * odds[b] > NEGLIGIBLE * this.best; b++) {
        this.addLastFlip(syndrome ^ masks[a] ^ masks[b], odds[a] * odds[b], a, b);
      }
    }
  }

  private addLastFlip(mask: number, flipOdds: number, a: number, b: number): void {
    const { masks, odds } = this;
    for (let c = b + 1; c < odds.length && flipOdds * odds[c] > NEGLIGIBLE * this.best; c++) {
      this.weigh(mask ^ masks[c], flipOdds * odds[c], a, b, c);
    }
  }

  private weigh(mask: number, flipOdds: number, a: number, b: number, c: number): void {
    const { tables } = this;
    const wordOdds =
      flipOdds *
      tables[mask & TABLE_MASK] *
      tables[(1 << TABLE_BITS) + ((mask >> TABLE_BITS) & TABLE_MASK)] *
      tables[(2 << TABLE_BITS) + (mask >> (2 * TABLE_BITS))];
    this.explored += flipOdds;
    this.rivals += Math.min(wordOdds, this.best);
    if (wordOdds <= this.best) return;
    this.best = wordOdds;
    this.bestMask = mask;
    this.bestFlips = [a, b, c];
  }
}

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
    const search = new Search(
      this.tables,
      masks,
      Float64Array.from(free, (place) => odds[place]),
    );
    search.run(syndrome);
    for (const index of search.bestFlips) if (index >= 0) word[free[index]] ^= 1;
    for (const [row, place] of basis.entries()) word[place] ^= (search.bestMask >> row) & 1;
    const total = (places: number[]): number => places.reduce((product, place) => product * (1 + odds[place]), 1);
    // The words that were not tried are accounted for as if the code were random.
    const unexplored = Math.max(0, 1 - search.explored / total(free)) * 2 ** -basis.length;
    const all = total(free) * total(basis);
    return { word, chance: search.best / all, rivalsChance: search.rivals / all + unexplored };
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
