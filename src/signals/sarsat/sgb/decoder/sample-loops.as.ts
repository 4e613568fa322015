// AssemblyScript: the per-sample loops of whitener.ts, excerpt.ts and confirm.ts.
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

/** Multiplies by an oscillator. `turns` holds its first `period` samples, and it turns by the angle given in each period. */
export function mix(
  samples: usize,
  count: i32,
  turns: usize,
  period: i32,
  stepCos: f64,
  stepSin: f64,
  out: usize,
): void {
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
      v128.store(
        out + 8 * first + at,
        times(v128.load(from + at), v128.shuffle<f32>(turn, turn, 0, 0, 2, 2), signedSin),
      );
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

/** Subtracts what one run of chips explains, given the sums that `despread` made of it. */
export function takeOut(samples: usize, chips: usize, runChips: i32, taps: i32, sums: usize): void {
  const share = f32x4.splat(1 / f32(runChips));
  for (let tap = 0; tap < taps; tap += 4) {
    const early = f32x4.mul(share, v128.load(sums + 8 * tap));
    const late = f32x4.mul(share, v128.load(sums + 8 * tap, 16));
    for (let chip = 0; chip < runChips; chip++) {
      const sign = v128.load32_splat(chips + 4 * chip);
      const at = samples + 32 * chip + 8 * tap;
      v128.store(at, f32x4.sub(v128.load(at), f32x4.mul(sign, early)));
      v128.store(at, f32x4.sub(v128.load(at, 16), f32x4.mul(sign, late)), 16);
    }
  }
}

const RUNS: i32 = 16;
const RUN_CHIPS: i32 = 16;
const SHIFTS: i32 = 10;

/** Writes the cosine and sine of each multiple of an angle. */
function tabulate(stepRad: f32, count: i32, out: usize): void {
  const stepCos = Mathf.cos(stepRad);
  const stepSin = Mathf.sin(stepRad);
  for (let n = 0, cos: f32 = 1, sin: f32 = 0; n < count; n++) {
    store<f32>(out + 8 * n, cos);
    store<f32>(out + 8 * n, sin, 4);
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
}

function timesJ(pairs: v128): v128 {
  return f32x4.mul(f32x4(-1, 1, -1, 1), v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

function addSquares(at: usize, values: v128): void {
  v128.store(at, f32x4.add(v128.load(at), f32x4.mul(values, values)));
}

function sumAt(at: usize): f32 {
  return load<f32>(at) + load<f32>(at, 4) + load<f32>(at, 8) + load<f32>(at, 12);
}

/**
 * Despreads both arms at one delay, turning `stepRad` a chip. Returns the energy of whole bits over that of their runs,
 * at the best of the frequencies that turn up to 9 × `shiftRad` more or less in a run. `room` has 4 kB.
 */
export function screen(
  samples: usize,
  chipsI: usize,
  chipsQ: usize,
  bits: i32,
  stepRad: f32,
  side: f32,
  shiftRad: f32,
  room: usize,
): f32 {
  const shifts = room + 8 * RUNS * RUN_CHIPS;
  const runs = shifts + 8 * RUNS * SHIFTS;
  const energies = runs + 16 * RUNS;
  const total = energies + 32 * SHIFTS;
  const sides = f32x4.splat(side);
  tabulate(stepRad, RUNS * RUN_CHIPS, room);
  tabulate(shiftRad, RUNS * SHIFTS, shifts);
  memory.fill(energies, 0, 32 * SHIFTS + 16);
  for (let bit = 0, chip = 0; bit < bits; bit++) {
    for (let run = 0, turn = room; run < RUNS; run++) {
      let byCos = f32x4.splat(0);
      let bySin = byCos;
      for (const end = chip + RUN_CHIPS; chip < end; chip++, turn += 8) {
        const from = samples + 32 * chip;
        const early = v128.load(from);
        const late = v128.load(from, 16);
        const around = f32x4.add(
          v128.shuffle<f32>(early, late, 0, 1, 4, 5),
          v128.shuffle<f32>(late, v128.load(from, 32), 0, 1, 4, 5),
        );
        const signs = v128.shuffle<f32>(v128.load(chipsI + 4 * chip), v128.load(chipsQ + 4 * chip), 0, 0, 4, 4);
        const both = f32x4.mul(signs, f32x4.add(v128.shuffle<f32>(early, late, 2, 3, 6, 7), f32x4.mul(sides, around)));
        byCos = f32x4.add(byCos, f32x4.mul(both, v128.load32_splat(turn)));
        bySin = f32x4.add(bySin, f32x4.mul(both, v128.load32_splat(turn, 4)));
      }
      const sum = f32x4.add(byCos, timesJ(bySin));
      v128.store(runs + 16 * run, sum);
      addSquares(total, sum);
    }
    for (let shift = 0; shift < SHIFTS; shift++) {
      let byCos = f32x4.splat(0);
      let bySin = byCos;
      for (let run = 0, turn = shifts; run < RUNS; run++, turn += 8 * shift) {
        const sum = v128.load(runs + 16 * run);
        byCos = f32x4.add(byCos, f32x4.mul(sum, v128.load32_splat(turn)));
        bySin = f32x4.add(bySin, f32x4.mul(sum, v128.load32_splat(turn, 4)));
      }
      addSquares(energies + 32 * shift, f32x4.add(byCos, timesJ(bySin)));
      addSquares(energies + 32 * shift + 16, f32x4.sub(byCos, timesJ(bySin)));
    }
  }
  let best: f32 = 0;
  for (let at = energies; at < total; at += 16) best = max(best, sumAt(at));
  return best / sumAt(total);
}
