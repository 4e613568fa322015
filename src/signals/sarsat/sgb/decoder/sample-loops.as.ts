// AssemblyScript: the per-sample loops of whitener.ts and despreader.ts.
// Pointers are byte offsets. I/Q is interleaved, and counts of it are multiples of 4.

/** Zeroes the I/Q pairs whose power is over `limit`, and returns the energy of the rest. */
export function blank(samples: usize, count: i32, limit: f32): f32 {
  const limits = f32x4.splat(limit);
  let total = f32x4.splat(0);
  for (let at = samples; at < samples + 8 * count; at += 16) {
    const pairs = v128.load(at);
    const squares = f32x4.mul(pairs, pairs);
    const powers = f32x4.add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
    const kept = f32x4.le(powers, limits);
    v128.store(at, v128.and(pairs, kept));
    total = f32x4.add(total, v128.and(powers, kept));
  }
  return f32x4.extract_lane(total, 0) + f32x4.extract_lane(total, 2);
}

/** Multiplies each I/Q pair by its own weight, then I by `scaleI` and Q by `scaleQ`. */
export function weigh(source: usize, weights: usize, count: i32, scaleI: f32, scaleQ: f32, out: usize): void {
  const scale = f32x4(scaleI, scaleQ, scaleI, scaleQ);
  for (let at = 0; at < 8 * count; at += 32) {
    const four = v128.load(weights + (at >> 1));
    const early = f32x4.mul(scale, v128.shuffle<f32>(four, four, 0, 0, 1, 1));
    const late = f32x4.mul(scale, v128.shuffle<f32>(four, four, 2, 2, 3, 3));
    v128.store(out + at, f32x4.mul(early, v128.load(source + at)));
    v128.store(out + at, f32x4.mul(late, v128.load(source + at, 16)), 16);
  }
}

/** Writes the power of each I/Q pair, and adds it to `totals`. */
export function addPowers(source: usize, count: i32, out: usize, totals: usize): void {
  for (let at = 0; at < 4 * count; at += 16) {
    const early = v128.load(source + 2 * at);
    const late = v128.load(source + 2 * at, 16);
    const i = v128.shuffle<f32>(early, late, 0, 2, 4, 6);
    const q = v128.shuffle<f32>(early, late, 1, 3, 5, 7);
    const power = f32x4.add(f32x4.mul(i, i), f32x4.mul(q, q));
    v128.store(out + at, power);
    v128.store(totals + at, f32x4.add(power, v128.load(totals + at)));
  }
}

/** Adds the conjugate of `source` to `target`. */
export function addConjugate(source: usize, count: i32, target: usize): void {
  const signs = f32x4(1, -1, 1, -1);
  for (let at = 0; at < 8 * count; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(signs, v128.load(source + at))));
  }
}

function times(pairs: v128, cos: v128, signedSin: v128): v128 {
  return f32x4.add(f32x4.mul(pairs, cos), f32x4.mul(v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2), signedSin));
}

/** Multiplies in place by an oscillator. `turns` holds its first `period` samples, and it turns by the angle given in each period. */
export function mix(samples: usize, count: i32, turns: usize, period: i32, stepCos: f64, stepSin: f64): void {
  const signs = f32x4(-1, 1, -1, 1);
  let cos: f64 = 1;
  let sin: f64 = 0;
  for (let first = 0; first < count; first += period) {
    const cosines = f32x4.splat(f32(cos));
    const sines = f32x4.mul(signs, f32x4.splat(f32(sin)));
    const from = samples + 8 * first;
    for (let at = 0, end = 8 * min(period, count - first); at < end; at += 16) {
      const turn = times(v128.load(turns + at), cosines, sines);
      const signedSin = f32x4.mul(signs, v128.shuffle<f32>(turn, turn, 1, 1, 3, 3));
      v128.store(from + at, times(v128.load(from + at), v128.shuffle<f32>(turn, turn, 0, 0, 2, 2), signedSin));
    }
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
}

/**
 * Correlates samples, four to a chip, with runs of chips. For each run it writes I/Q at `taps` successive delays;
 * `taps` is a multiple of 8.
 */
export function despread(samples: usize, chips: usize, runs: i32, runChips: i32, taps: i32, out: usize): void {
  for (let run = 0; run < runs; run++) {
    for (let tap = 0; tap < taps; tap += 8) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let chip = run * runChips; chip < (run + 1) * runChips; chip++) {
        const sign = v128.load32_splat(chips + 4 * chip);
        const from = samples + 32 * chip + 8 * tap;
        a = f32x4.add(a, f32x4.mul(sign, v128.load(from)));
        b = f32x4.add(b, f32x4.mul(sign, v128.load(from, 16)));
        c = f32x4.add(c, f32x4.mul(sign, v128.load(from, 32)));
        d = f32x4.add(d, f32x4.mul(sign, v128.load(from, 48)));
      }
      const to = out + 8 * (run * taps + tap);
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}
