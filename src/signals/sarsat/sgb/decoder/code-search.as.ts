// AssemblyScript: the loops of code-search.ts. Pointers are byte offsets.
// Whitened samples have a known size, so 16-bit fixed point will do, and one vector holds all eight lags.
// A point of a transform is 32 bytes: eight real parts, then eight imaginary.

// Transforms this small stay in the first-level cache, so their stages run one after another.
const CACHED_POINTS: i32 = 256;
const HYPOTHESES: i32 = 128;
const LAGS: i32 = 8;

/** a × b / 32768. The relaxed form is one instruction; machines differ only when both are -32768. */
function times(a: v128, b: v128): v128 {
  return i16x8.relaxed_q15mulr_s(a, b);
}

/** Stores a point times the conjugate of another. */
function storeProduct(at: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(at, i16x8.add_sat_s(times(re, cos), times(im, sin)));
  v128.store(at, i16x8.sub_sat_s(times(im, cos), times(re, sin)), 16);
}

/**
 * One radix-4 stage over blocks of 4 × `quarter` points. A block has one twiddle, stored with its square and cube.
 * The twiddles are halved, so that noise keeps its size through every stage.
 */
function forwardStage(data: usize, quarter: i32, blocks: i32, twiddles: usize): void {
  const step: usize = 32 * quarter;
  for (let at = data, w = twiddles, last = twiddles + 24 * blocks; w < last; w += 24, at += 3 * step) {
    for (const end = at + step; at < end; at += 32) {
      const atB = at + step;
      const atC = atB + step;
      const atD = atC + step;
      let re = v128.load(atB);
      let im = v128.load(atB, 16);
      let cos = v128.load32_splat(w);
      let sin = v128.load32_splat(w, 4);
      const bRe = i16x8.sub_sat_s(times(re, cos), times(im, sin));
      const bIm = i16x8.add_sat_s(times(re, sin), times(im, cos));
      re = v128.load(atD);
      im = v128.load(atD, 16);
      cos = v128.load32_splat(w, 16);
      sin = v128.load32_splat(w, 20);
      const dRe = i16x8.sub_sat_s(times(re, cos), times(im, sin));
      const dIm = i16x8.add_sat_s(times(re, sin), times(im, cos));
      const oddSumRe = i16x8.add_sat_s(bRe, dRe);
      const oddSumIm = i16x8.add_sat_s(bIm, dIm);
      const oddGapRe = i16x8.sub_sat_s(bRe, dRe);
      const oddGapIm = i16x8.sub_sat_s(bIm, dIm);
      re = v128.load(atC);
      im = v128.load(atC, 16);
      cos = v128.load32_splat(w, 8);
      sin = v128.load32_splat(w, 12);
      const cRe = i16x8.sub_sat_s(times(re, cos), times(im, sin));
      const cIm = i16x8.add_sat_s(times(re, sin), times(im, cos));
      re = i16x8.shr_s(v128.load(at), 1);
      im = i16x8.shr_s(v128.load(at, 16), 1);
      const sumRe = i16x8.add_sat_s(re, cRe);
      const sumIm = i16x8.add_sat_s(im, cIm);
      const gapRe = i16x8.sub_sat_s(re, cRe);
      const gapIm = i16x8.sub_sat_s(im, cIm);
      v128.store(at, i16x8.add_sat_s(sumRe, oddSumRe));
      v128.store(at, i16x8.add_sat_s(sumIm, oddSumIm), 16);
      v128.store(atB, i16x8.add_sat_s(gapRe, oddGapIm));
      v128.store(atB, i16x8.sub_sat_s(gapIm, oddGapRe), 16);
      v128.store(atC, i16x8.sub_sat_s(sumRe, oddSumRe));
      v128.store(atC, i16x8.sub_sat_s(sumIm, oddSumIm), 16);
      v128.store(atD, i16x8.sub_sat_s(gapRe, oddGapIm));
      v128.store(atD, i16x8.add_sat_s(gapIm, oddGapRe), 16);
    }
  }
}

function inverseStage(data: usize, quarter: i32, blocks: i32, twiddles: usize): void {
  const step: usize = 32 * quarter;
  for (let at = data, w = twiddles, last = twiddles + 24 * blocks; w < last; w += 24, at += 3 * step) {
    for (const end = at + step; at < end; at += 32) {
      const atB = at + step;
      const atC = atB + step;
      const atD = atC + step;
      let one = v128.load(at);
      let other = v128.load(atC);
      const sumRe = i16x8.add_sat_s(one, other);
      const gapRe = i16x8.sub_sat_s(one, other);
      one = v128.load(at, 16);
      other = v128.load(atC, 16);
      const sumIm = i16x8.add_sat_s(one, other);
      const gapIm = i16x8.sub_sat_s(one, other);
      one = v128.load(atB);
      other = v128.load(atD);
      const oddSumRe = i16x8.add_sat_s(one, other);
      const oddGapRe = i16x8.sub_sat_s(one, other);
      one = v128.load(atB, 16);
      other = v128.load(atD, 16);
      const oddSumIm = i16x8.add_sat_s(one, other);
      const oddGapIm = i16x8.sub_sat_s(one, other);
      v128.store(at, i16x8.shr_s(i16x8.add_sat_s(sumRe, oddSumRe), 1));
      v128.store(at, i16x8.shr_s(i16x8.add_sat_s(sumIm, oddSumIm), 1), 16);
      storeProduct(
        atC,
        i16x8.sub_sat_s(sumRe, oddSumRe),
        i16x8.sub_sat_s(sumIm, oddSumIm),
        v128.load32_splat(w, 8),
        v128.load32_splat(w, 12),
      );
      storeProduct(
        atB,
        i16x8.sub_sat_s(gapRe, oddGapIm),
        i16x8.add_sat_s(gapIm, oddGapRe),
        v128.load32_splat(w),
        v128.load32_splat(w, 4),
      );
      storeProduct(
        atD,
        i16x8.add_sat_s(gapRe, oddGapIm),
        i16x8.sub_sat_s(gapIm, oddGapRe),
        v128.load32_splat(w, 16),
        v128.load32_splat(w, 20),
      );
    }
  }
}

/** An FFT in place, of a power of 4. It leaves the bins in digit-reversed order, which a correlation never undoes. */
export function forward(data: usize, points: i32, twiddles: usize, block: i32): void {
  if (points <= CACHED_POINTS) {
    for (let blocks = 1; blocks < points; blocks *= 4) {
      forwardStage(data, points / blocks / 4, blocks, twiddles + 24 * block * blocks);
    }
    return;
  }
  forwardStage(data, points / 4, 1, twiddles + 24 * block);
  for (let part = 0; part < 4; part++) forward(data + 8 * points * part, points / 4, twiddles, 4 * block + part);
}

/** Multiplies a spectrum by the conjugate of a packed one, and transforms the product back into `out`. */
export function correlate(spectrum: usize, packed: usize, out: usize, points: i32, twiddles: usize, block: i32): void {
  if (points > CACHED_POINTS) {
    for (let part = 0; part < 4; part++) {
      const skip = (points / 4) * part;
      correlate(spectrum + 32 * skip, packed + 16 * skip, out + 32 * skip, points / 4, twiddles, 4 * block + part);
    }
    inverseStage(out, points / 4, 1, twiddles + 24 * block);
    return;
  }
  for (let n = 0; n < points; n++) {
    const both = v128.load(packed + 16 * n);
    const from = spectrum + 32 * n;
    storeProduct(out + 32 * n, v128.load(from), v128.load(from, 16), both, i16x8.shl(both, 8));
  }
  for (let blocks = points / 4; blocks > 0; blocks /= 4) {
    inverseStage(out, points / blocks / 4, blocks, twiddles + 24 * block * blocks);
  }
}

/** Packs each value of a spectrum into 16 bits: a sixteenth of its real part above, and of its imaginary part below. */
export function pack(spectrum: usize, points: i32, out: usize): void {
  for (let n = 0; n < points; n++) {
    const re = i16x8.shr_s(v128.load(spectrum + 32 * n), 4);
    const im = times(v128.load(spectrum + 32 * n, 16), i16x8.splat(2048));
    const bytes = i8x16.narrow_i16x8_s(im, re);
    v128.store(out + 16 * n, i8x16.shuffle(bytes, bytes, 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15));
  }
}

/** Filters I/Q at four samples a chip down to two. Writes four planes: real and imaginary, on the chip and between. */
export function matchChips(source: usize, chips: i32, centre: f32, side: f32, planes: usize, planeBytes: usize): void {
  const centres = f32x4.splat(centre);
  const sides = f32x4.splat(side);
  for (let chip = 0; chip < chips; chip++) {
    const from = source + 32 * chip;
    const early = v128.load(from);
    const late = v128.load(from, 16);
    const around = f32x4.add(
      v128.shuffle<f32>(early, late, 0, 1, 4, 5),
      v128.shuffle<f32>(late, v128.load(from, 32), 0, 1, 4, 5),
    );
    const sum = f32x4.add(f32x4.mul(centres, v128.shuffle<f32>(early, late, 2, 3, 6, 7)), f32x4.mul(sides, around));
    const whole = i32x4.trunc_sat_f32x4_s(sum);
    const narrow = i16x8.narrow_i32x4_s(whole, whole);
    const to = planes + 2 * chip;
    v128.store16_lane(to, narrow, 0);
    v128.store16_lane(to + planeBytes, narrow, 1);
    v128.store16_lane(to + 2 * planeBytes, narrow, 2);
    v128.store16_lane(to + 3 * planeBytes, narrow, 3);
  }
}

/** Multiplies the conjugate of each sample by the samples 1 to 8 chips later. */
export function multiplyDelayed(planes: usize, planeBytes: usize, chips: i32, out: usize): void {
  for (let n = 0; n < 2 * chips; n++) {
    const re = planes + 2 * planeBytes * (n & 1) + (n & ~1);
    const im = re + planeBytes;
    storeProduct(out + 32 * n, v128.load(re, 2), v128.load(im, 2), v128.load16_splat(re), v128.load16_splat(im));
  }
}

/** One part of the correlations at a half step: the sum of the two points around it, or twice the one under it. */
function atHalfStep(points: usize, half: i32): v128 {
  return i16x8.add_sat_s(v128.load(points + 32 * (half >> 1)), v128.load(points + 32 * ((half + 1) >> 1)));
}

/** The energy over all lags at each half step, scaled alike for noise. Returns its mean. */
export function measure(points: usize, halves: i32, energies: usize): f64 {
  let total: u64 = 0;
  for (let half = 0; half < halves; half++) {
    const re = atHalfStep(points, half);
    const im = atHalfStep(points + 16, half);
    let sum = i32x4.add(i32x4.dot_i16x8_s(re, re), i32x4.dot_i16x8_s(im, im));
    sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
    const energy = u32(i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1)) >> (2 - (half & 1));
    store<u32>(energies + 4 * half, energy);
    total += energy;
  }
  return f64(total) / halves;
}

/** Adds the lags in phase for every frequency. Returns the largest sum, with its frequency's number in the low bits. */
function steer(points: usize, half: i32, steering: usize, scratch: usize): i32 {
  const re = atHalfStep(points, half);
  const im = atHalfStep(points + 16, half);
  v128.store(scratch, v128.shuffle<i16>(re, im, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(scratch, v128.shuffle<i16>(re, im, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  const high = i32x4.splat(-HYPOTHESES);
  const four = i32x4.splat(4);
  let numbers = i32x4(0, 1, 2, 3);
  let best = i32x4.splat(0);
  for (let first = 0; first < HYPOTHESES; first += 16) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let lag = 0; lag < LAGS; lag++) {
      const pair = v128.load32_splat(scratch + 4 * lag);
      const row = steering + 4 * (lag * HYPOTHESES + first);
      a = i32x4.add(a, i32x4.dot_i16x8_s(pair, v128.load(row)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(pair, v128.load(row, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(pair, v128.load(row, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(pair, v128.load(row, 48)));
    }
    best = i32x4.max_s(best, v128.or(v128.and(a, high), numbers));
    numbers = i32x4.add(numbers, four);
    best = i32x4.max_s(best, v128.or(v128.and(b, high), numbers));
    numbers = i32x4.add(numbers, four);
    best = i32x4.max_s(best, v128.or(v128.and(c, high), numbers));
    numbers = i32x4.add(numbers, four);
    best = i32x4.max_s(best, v128.or(v128.and(d, high), numbers));
    numbers = i32x4.add(numbers, four);
  }
  best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
  return max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1));
}

/** Steers at each half step whose energy passes the gate. Returns the best, and leaves its sum and frequency in `scratch`. */
export function steerAbove(
  points: usize,
  halves: i32,
  energies: usize,
  gate: u32,
  steering: usize,
  scratch: usize,
): i32 {
  let bestHalf = 0;
  let bestSum: f32 = 0;
  let frequency = 0;
  for (let half = 0; half < halves; half++) {
    if (load<u32>(energies + 4 * half) < gate) continue;
    const found = steer(points, half, steering, scratch);
    // Noise is larger in a point taken twice than in two points.
    const sum = f32(found) * (half & 1 ? 1 : Mathf.SQRT1_2);
    if (sum <= bestSum) continue;
    bestHalf = half;
    bestSum = sum;
    frequency = found % HYPOTHESES;
  }
  store<f32>(scratch, bestSum);
  store<f32>(scratch, f32(frequency), 4);
  return bestHalf;
}
