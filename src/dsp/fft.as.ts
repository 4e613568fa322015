// AssemblyScript: a radix-4 Stockham FFT for powers of two from 16 up. Pointers are byte offsets.
// Between passes the data lie in groups of four real parts and then four imaginary parts.
// `twiddles` holds W^p, W^2p and W^3p in the same grouping, for p below size / 4.

function productRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
}

function productIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
}

function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  v128.store(to, v128.shuffle<f64>(lowAb, lowCd, 1, 3), 32);
  v128.store(to, v128.shuffle<f64>(highAb, highCd, 0, 2), 64);
  v128.store(to, v128.shuffle<f64>(highAb, highCd, 1, 3), 96);
}

/** Butterflies over `runBytes` of each quarter. The first pass has a twiddle for each lane, the others one for all. */
function butterflies(from: usize, quarter: usize, to: usize, runBytes: usize, twiddle: usize, first: bool): void {
  const cos1 = first ? v128.load(twiddle) : v128.load32_splat(twiddle);
  const sin1 = first ? v128.load(twiddle, 16) : v128.load32_splat(twiddle, 16);
  const cos2 = first ? v128.load(twiddle, 32) : v128.load32_splat(twiddle, 32);
  const sin2 = first ? v128.load(twiddle, 48) : v128.load32_splat(twiddle, 48);
  const cos3 = first ? v128.load(twiddle, 64) : v128.load32_splat(twiddle, 64);
  const sin3 = first ? v128.load(twiddle, 80) : v128.load32_splat(twiddle, 80);
  let at: usize = 0;
  do {
    const a = from + at;
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const sumAcRe = f32x4.add(v128.load(a), v128.load(c));
    const sumAcIm = f32x4.add(v128.load(a, 16), v128.load(c, 16));
    const gapAcRe = f32x4.sub(v128.load(a), v128.load(c));
    const gapAcIm = f32x4.sub(v128.load(a, 16), v128.load(c, 16));
    const sumBdRe = f32x4.add(v128.load(b), v128.load(d));
    const sumBdIm = f32x4.add(v128.load(b, 16), v128.load(d, 16));
    const gapBdRe = f32x4.sub(v128.load(b), v128.load(d));
    const gapBdIm = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
    const re0 = f32x4.add(sumAcRe, sumBdRe);
    const im0 = f32x4.add(sumAcIm, sumBdIm);
    let re = f32x4.add(gapAcRe, gapBdIm);
    let im = f32x4.sub(gapAcIm, gapBdRe);
    const re1 = inline.always(productRe(re, im, cos1, sin1));
    const im1 = inline.always(productIm(re, im, cos1, sin1));
    re = f32x4.sub(sumAcRe, sumBdRe);
    im = f32x4.sub(sumAcIm, sumBdIm);
    const re2 = inline.always(productRe(re, im, cos2, sin2));
    const im2 = inline.always(productIm(re, im, cos2, sin2));
    re = f32x4.sub(gapAcRe, gapBdIm);
    im = f32x4.add(gapAcIm, gapBdRe);
    const re3 = inline.always(productRe(re, im, cos3, sin3));
    const im3 = inline.always(productIm(re, im, cos3, sin3));
    if (first) {
      inline.always(storeTransposed(to, re0, re1, re2, re3));
      inline.always(storeTransposed(to + 16, im0, im1, im2, im3));
      return;
    }
    const out = to + at;
    v128.store(out, re0);
    v128.store(out, im0, 16);
    v128.store(out + runBytes, re1);
    v128.store(out + runBytes, im1, 16);
    v128.store(out + 2 * runBytes, re2);
    v128.store(out + 2 * runBytes, im2, 16);
    v128.store(out + 3 * runBytes, re3);
    v128.store(out + 3 * runBytes, im3, 16);
    at += 32;
  } while (at < runBytes);
}

function firstPass(size: usize, from: usize, to: usize, twiddles: usize): void {
  for (let at: usize = 0; at < 2 * size; at += 32) {
    inline.always(butterflies(from + at, 2 * size, to + 4 * at, 32, twiddles + 3 * at, true));
  }
}

function laterPass(size: usize, stride: usize, from: usize, to: usize, twiddles: usize): void {
  for (let at: usize = 0; at < 2 * size; at += 8 * stride) {
    inline.always(butterflies(from + at, 2 * size, to + 4 * at, 8 * stride, twiddles + 3 * at, false));
  }
}

function radixTwoPass(size: usize, data: usize): void {
  for (let at = data; at < data + 4 * size; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at + 4 * size);
    v128.store(at, f32x4.add(a, b));
    v128.store(at + 4 * size, f32x4.sub(a, b));
  }
}

/** Transforms `data` with the help of `spare`, and returns the one that holds the result. */
export function transform(size: usize, data: usize, spare: usize, twiddles: usize): usize {
  firstPass(size, data, spare, twiddles);
  let from = spare;
  let stride: usize = 4;
  for (; stride * 4 <= size; stride *= 4) {
    const to = data + spare - from;
    laterPass(size, stride, from, to, twiddles);
    from = to;
  }
  if (stride < size) radixTwoPass(size, from);
  return from;
}

/** Interleaved I/Q to groups, times a window unless that is 0. */
export function group(size: usize, from: usize, to: usize, window: usize): void {
  for (let at: usize = 0; at < 8 * size; at += 32) {
    const a = v128.load(from + at);
    const b = v128.load(from + at, 16);
    const gain = window ? v128.load(window + (at >> 1)) : f32x4.splat(1);
    v128.store(to + at, f32x4.mul(gain, v128.shuffle<f32>(a, b, 0, 2, 4, 6)));
    v128.store(to + at, f32x4.mul(gain, v128.shuffle<f32>(a, b, 1, 3, 5, 7)), 16);
  }
}

/** The same for a converter's values, which are unsigned bytes or 16-bit words, with their zero taken off. */
export function groupWhole(size: usize, from: usize, to: usize, window: usize, areBytes: bool): void {
  const zero = f32x4.splat(areBytes ? 127.5 : -0.5);
  for (let at: usize = 0; at < 4 * size; at += 16) {
    const pairs = areBytes ? v128.load8x8_u(from + (at >> 1)) : v128.load(from + at);
    const i = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16));
    const q = f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16));
    const gain = v128.load(window + at);
    v128.store(to + 2 * at, f32x4.mul(gain, f32x4.sub(i, zero)));
    v128.store(to + 2 * at, f32x4.mul(gain, f32x4.sub(q, zero)), 16);
  }
}

export function interleave(size: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < 8 * size; at += 32) {
    const re = v128.load(from + at);
    const im = v128.load(from + at, 16);
    v128.store(to + at, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    v128.store(to + at, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
  }
}

/** Squared magnitudes, from the most negative frequency up. */
export function powers(size: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < 4 * size; at += 16) {
    const re = v128.load(from + 2 * at);
    const im = v128.load(from + 2 * at, 16);
    v128.store(to + (at ^ (2 * size)), f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
  }
}

export function scale(from: usize, to: usize, by: f32): void {
  for (let at = from; at < to; at += 16) v128.store(at, f32x4.mul(f32x4.splat(by), v128.load(at)));
}

/** The sum of values, of which none counts for more than `cap`. */
export function cappedSum(from: usize, to: usize, cap: f32): f32 {
  let sums = f32x4.splat(0);
  let at = from;
  for (; at + 16 <= to; at += 16) sums = f32x4.add(sums, f32x4.pmin(v128.load(at), f32x4.splat(cap)));
  sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  let sum = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  for (; at < to; at += 4) sum += min(load<f32>(at), cap);
  return sum;
}
