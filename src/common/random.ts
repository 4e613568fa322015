/** Seeded random numbers (xorshift128), so that simulations, tests and benchmarks repeat exactly. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    let mixed = seed | 0;
    for (let i = 0; i < 4; i++) {
      mixed = (mixed + 0x9e3779b9) | 0;
      const a = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
      const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
      this.state[i] = b ^ (b >>> 16);
    }
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const oldest = state[0] ^ (state[0] << 11);
    const newest = state[3];
    state[0] = state[1];
    state[1] = state[2];
    state[2] = newest;
    state[3] = newest ^ (newest >>> 19) ^ oldest ^ (oldest >>> 8);
    // The multiplication hides the generator's linearity from the low bits.
    const scrambled = Math.imul(state[3], 0x2c9277b5);
    return scrambled ^ (scrambled >>> 15);
  }

  uniform(low = 0, high = 1): number {
    return low + (high - low) * (((this.bits() >>> 0) + 0.5) / 2 ** 32);
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
