// AssemblyScript: the loops of code-search.ts. Pointers are byte offsets.
// The four lanes of a vector hold four lags. A point of a transform is 32 bytes: four real parts, four imaginary.

// Transforms this small stay in the first-level cache, so their stages run one after another.
const CACHED_POINTS: i32 = 256;
const HYPOTHESES: i32 = 128;

/** One radix-4 stage over blocks of 4 × `quarter` points. A block has one twiddle, stored with its square and cube. */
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
      const bRe = f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
      const bIm = f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
      re = v128.load(atD);
      im = v128.load(atD, 16);
      cos = v128.load32_splat(w, 16);
      sin = v128.load32_splat(w, 20);
      const dRe = f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
      const dIm = f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
      const oddSumRe = f32x4.add(bRe, dRe);
      const oddSumIm = f32x4.add(bIm, dIm);
      const oddGapRe = f32x4.sub(bRe, dRe);
      const oddGapIm = f32x4.sub(bIm, dIm);
      re = v128.load(atC);
      im = v128.load(atC, 16);
      cos = v128.load32_splat(w, 8);
      sin = v128.load32_splat(w, 12);
      const cRe = f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
      const cIm = f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
      re = v128.load(at);
      im = v128.load(at, 16);
      const sumRe = f32x4.add(re, cRe);
      const sumIm = f32x4.add(im, cIm);
      const gapRe = f32x4.sub(re, cRe);
      const gapIm = f32x4.sub(im, cIm);
      v128.store(at, f32x4.add(sumRe, oddSumRe));
      v128.store(at, f32x4.add(sumIm, oddSumIm), 16);
      v128.store(atB, f32x4.add(gapRe, oddGapIm));
      v128.store(atB, f32x4.sub(gapIm, oddGapRe), 16);
      v128.store(atC, f32x4.sub(sumRe, oddSumRe));
      v128.store(atC, f32x4.sub(sumIm, oddSumIm), 16);
      v128.store(atD, f32x4.sub(gapRe, oddGapIm));
      v128.store(atD, f32x4.add(gapIm, oddGapRe), 16);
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
      const sumRe = f32x4.add(one, other);
      const gapRe = f32x4.sub(one, other);
      one = v128.load(at, 16);
      other = v128.load(atC, 16);
      const sumIm = f32x4.add(one, other);
      const gapIm = f32x4.sub(one, other);
      one = v128.load(atB);
      other = v128.load(atD);
      const oddSumRe = f32x4.add(one, other);
      const oddGapRe = f32x4.sub(one, other);
      one = v128.load(atB, 16);
      other = v128.load(atD, 16);
      const oddSumIm = f32x4.add(one, other);
      const oddGapIm = f32x4.sub(one, other);
      v128.store(at, f32x4.add(sumRe, oddSumRe));
      v128.store(at, f32x4.add(sumIm, oddSumIm), 16);
      let re = f32x4.sub(sumRe, oddSumRe);
      let im = f32x4.sub(sumIm, oddSumIm);
      let cos = v128.load32_splat(w, 8);
      let sin = v128.load32_splat(w, 12);
      v128.store(atC, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      v128.store(atC, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin)), 16);
      re = f32x4.sub(gapRe, oddGapIm);
      im = f32x4.add(gapIm, oddGapRe);
      cos = v128.load32_splat(w);
      sin = v128.load32_splat(w, 4);
      v128.store(atB, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      v128.store(atB, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin)), 16);
      re = f32x4.add(gapRe, oddGapIm);
      im = f32x4.sub(gapIm, oddGapRe);
      cos = v128.load32_splat(w, 16);
      sin = v128.load32_splat(w, 20);
      v128.store(atD, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      v128.store(atD, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin)), 16);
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
      correlate(spectrum + 32 * skip, packed + 8 * skip, out + 32 * skip, points / 4, twiddles, 4 * block + part);
    }
    inverseStage(out, points / 4, 1, twiddles + 24 * block);
    return;
  }
  for (let n = 0; n < points; n++) {
    const pairs = v128.load8x8_s(packed + 8 * n);
    const cos = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16));
    const sin = f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16));
    const re = v128.load(spectrum + 32 * n);
    const im = v128.load(spectrum + 32 * n, 16);
    v128.store(out + 32 * n, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin)));
    v128.store(out + 32 * n, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin)), 16);
  }
  for (let blocks = points / 4; blocks > 0; blocks /= 4) {
    inverseStage(out, points / blocks / 4, blocks, twiddles + 24 * block * blocks);
  }
}

/** Scales points and packs each into four pairs of bytes. A value too large for a byte keeps its phase. */
export function pack(data: usize, points: i32, scale: f32, out: usize): void {
  const wanted = f32x4.splat(scale);
  const limit = f32x4.splat(127);
  // Adding 1.5 × 2²³ leaves the rounded value in the low bits.
  const rounder = f32x4.splat(12582912);
  for (let n = 0; n < points; n++) {
    const re = v128.load(data + 32 * n);
    const im = v128.load(data + 32 * n, 16);
    const gain = f32x4.pmin(wanted, f32x4.div(limit, f32x4.pmax(f32x4.abs(re), f32x4.abs(im))));
    const wholeRe = f32x4.add(f32x4.mul(re, gain), rounder);
    const wholeIm = f32x4.add(f32x4.mul(im, gain), rounder);
    const bytes = i8x16.shuffle(wholeRe, wholeIm, 0, 16, 4, 20, 8, 24, 12, 28, 0, 0, 0, 0, 0, 0, 0, 0);
    v128.store64_lane(out + 8 * n, bytes, 0);
  }
}

/** Filters I/Q at four samples a chip down to two. Writes four planes: real and imaginary, on the chip and between. */
export function matchChips(source: usize, chips: i32, side: f32, planes: usize, planeBytes: usize): void {
  for (let n = 0; n < 2 * chips; n++) {
    const from = source + 16 * n;
    const to = planes + 2 * planeBytes * (n & 1) + 4 * (n >> 1);
    store<f32>(to, load<f32>(from, 8) + side * (load<f32>(from) + load<f32>(from, 16)));
    store<f32>(to + planeBytes, load<f32>(from, 12) + side * (load<f32>(from, 4) + load<f32>(from, 20)));
  }
}

/** Multiplies the conjugate of each sample by the samples `firstLag` to `firstLag` + 3 chips later. */
export function multiplyDelayed(planes: usize, planeBytes: usize, chips: i32, firstLag: i32, out: usize): void {
  for (let n = 0; n < 2 * chips; n++) {
    const from = planes + 2 * planeBytes * (n & 1) + 4 * (n >> 1);
    const cos = v128.load32_splat(from);
    const sin = v128.load32_splat(from + planeBytes);
    const re = v128.load(from + 4 * firstLag);
    const im = v128.load(from + planeBytes + 4 * firstLag);
    v128.store(out + 32 * n, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin)));
    v128.store(out + 32 * n, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin)), 16);
  }
}

/** Four lags' correlations at a half step: the sum of the two positions around it, or twice the one under it. */
function atHalfStep(packed: usize, half: i32): v128 {
  return i16x8.add(v128.load8x8_s(packed + 8 * (half >> 1)), v128.load8x8_s(packed + 8 * ((half + 1) >> 1)));
}

/** The energy over all lags at each half step, scaled alike for noise. Returns its mean. */
export function measure(packed: usize, groups: i32, groupBytes: usize, halves: i32, out: usize): f32 {
  let total: i32 = 0;
  for (let half = 0; half < halves; half++) {
    let sum = i32x4.splat(0);
    for (let group = 0; group < groups; group++) {
      const pairs = atHalfStep(packed + group * groupBytes, half);
      sum = i32x4.add(sum, i32x4.dot_i16x8_s(pairs, pairs));
    }
    sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
    const energy = (i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1)) >> (2 - (half & 1));
    store<i32>(out + 4 * half, energy);
    total += energy;
  }
  return f32(total) / f32(halves);
}

/** Adds the lags in phase for every frequency. Returns the largest sum, with its frequency's number in the low bits. */
export function steer(packed: usize, groups: i32, groupBytes: usize, half: i32, steering: usize, scratch: usize): i32 {
  for (let group = 0; group < groups; group++) {
    v128.store(scratch + 16 * group, atHalfStep(packed + group * groupBytes, half));
  }
  const high = i32x4.splat(-HYPOTHESES);
  const four = i32x4.splat(4);
  let numbers = i32x4(0, 1, 2, 3);
  let best = i32x4.splat(0);
  for (let first = 0; first < HYPOTHESES; first += 16) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let lag = 0; lag < 4 * groups; lag++) {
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
