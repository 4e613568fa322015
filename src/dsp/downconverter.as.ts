// AssemblyScript: the per-sample loops of float-path.ts and byte-path.ts.
// Pointers are byte offsets. Each loop may read and write up to seven samples past `count`.

const CU8: i32 = 0;
const CS8: i32 = 1;
const CS16: i32 = 2;

// One step short of the rail, in the 8-bit formats and in a 12-bit converter's int16 alike.
const RAIL: f32 = 0.99;
// Far above any real recording's scale, and small enough that its square is finite.
const ABSURD: f32 = 1e12;

/** Samples to floats of full scale 1, I and Q apart. Returns how many values were at the rails. */
export function convert(format: i32, source: usize, count: i32, outI: usize, outQ: usize): i32 {
  let railed = i32x4.splat(0);
  const rail = f32x4.splat(RAIL);
  const left = i32x4(0, 1, 2, 3);
  for (let n = 0; n < count; n += 4) {
    let i = f32x4.splat(0);
    let q = i;
    if (format <= CS16) {
      let pairs = i32x4.splat(0);
      let zero = f32x4.splat(0);
      let scale = f32x4.splat(1.0 / 32768);
      if (format === CU8) {
        pairs = v128.load8x8_u(source + 2 * n);
        zero = f32x4.splat(127.5);
        scale = f32x4.splat(1.0 / 127.5);
      } else if (format === CS8) {
        pairs = v128.load8x8_s(source + 2 * n);
        scale = f32x4.splat(1.0 / 128);
      } else pairs = v128.load(source + 4 * n);
      i = f32x4.mul(f32x4.sub(f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16)), zero), scale);
      q = f32x4.mul(f32x4.sub(f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16)), zero), scale);
      const hit = i32x4.add(f32x4.gt(f32x4.abs(i), rail), f32x4.gt(f32x4.abs(q), rail));
      railed = i32x4.sub(railed, v128.and(hit, i32x4.lt_s(left, i32x4.splat(count - n))));
    } else {
      const a = v128.load(source + 8 * n);
      const b = v128.load(source + 8 * n, 16);
      i = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
      q = v128.shuffle<f32>(a, b, 1, 3, 5, 7);
      // One NaN would poison every filter after it.
      i = v128.and(i, f32x4.lt(f32x4.abs(i), f32x4.splat(ABSURD)));
      q = v128.and(q, f32x4.lt(f32x4.abs(q), f32x4.splat(ABSURD)));
    }
    v128.store(outI + 4 * n, i);
    v128.store(outQ + 4 * n, q);
  }
  return (
    i32x4.extract_lane(railed, 0) +
    i32x4.extract_lane(railed, 1) +
    i32x4.extract_lane(railed, 2) +
    i32x4.extract_lane(railed, 3)
  );
}

/** Multiplies in place by an oscillator. `phasor` holds its first four values: four cosines, then four sines. */
export function mix(atI: usize, atQ: usize, count: i32, phasor: usize, stepCos: f32, stepSin: f32): void {
  let cos = v128.load(phasor);
  let sin = v128.load(phasor, 16);
  const turnCos = f32x4.splat(stepCos);
  const turnSin = f32x4.splat(stepSin);
  for (let at = 0; at < 4 * count; at += 16) {
    const i = v128.load(atI + at);
    const q = v128.load(atQ + at);
    v128.store(atI + at, f32x4.sub(f32x4.mul(i, cos), f32x4.mul(q, sin)));
    v128.store(atQ + at, f32x4.add(f32x4.mul(i, sin), f32x4.mul(q, cos)));
    const nextCos = f32x4.sub(f32x4.mul(cos, turnCos), f32x4.mul(sin, turnSin));
    sin = f32x4.add(f32x4.mul(cos, turnSin), f32x4.mul(sin, turnCos));
    cos = nextCos;
  }
}

/** An FIR filter evaluated at every `step`th sample, written as interleaved I/Q. `tapCount` is a multiple of 8. */
export function decimate(
  atI: usize,
  atQ: usize,
  taps: usize,
  tapCount: i32,
  step: i32,
  outCount: i32,
  out: usize,
): void {
  for (let n = 0; n < outCount; n++) {
    const fromI = atI + 4 * n * step;
    const fromQ = atQ + 4 * n * step;
    let i0 = f32x4.splat(0);
    let i1 = i0;
    let q0 = i0;
    let q1 = i0;
    for (let at = 0; at < 4 * tapCount; at += 32) {
      const first = v128.load(taps + at);
      const second = v128.load(taps + at, 16);
      i0 = f32x4.add(i0, f32x4.mul(first, v128.load(fromI + at)));
      q0 = f32x4.add(q0, f32x4.mul(first, v128.load(fromQ + at)));
      i1 = f32x4.add(i1, f32x4.mul(second, v128.load(fromI + at, 16)));
      q1 = f32x4.add(q1, f32x4.mul(second, v128.load(fromQ + at, 16)));
    }
    const i = f32x4.add(i0, i1);
    const q = f32x4.add(q0, q1);
    const halves = f32x4.add(v128.shuffle<f32>(i, q, 0, 4, 1, 5), v128.shuffle<f32>(i, q, 2, 6, 3, 7));
    v128.store64_lane(out + 8 * n, f32x4.add(halves, v128.shuffle<f32>(halves, halves, 2, 3, 0, 1)), 0);
  }
}

/** How many of `count` bytes are at the rails. XOR with `flip` makes them signed. */
export function countRailed(source: usize, count: i32, flip: i32): i32 {
  const flips = i8x16.splat(<i8>flip);
  // Adding `top` wraps the values at the upper rail round to just below those at the lower one.
  const top = flip ? 2 : 1;
  const tops = i8x16.splat(<i8>top);
  const limits = i8x16.splat(<i8>(top - 126));
  let railed = 0;
  // Most pieces hold none, and seeing that is much quicker than counting.
  let least = limits;
  for (let n = 0; n < count; n += 16)
    least = i8x16.min_s(least, i8x16.add(v128.xor(v128.load(source + n), flips), tops));
  if (!v128.any_true(i8x16.lt_s(least, limits))) return 0;
  for (let n = 0; n < count; n += 16) {
    const shifted = i8x16.add(v128.xor(v128.load(source + n), flips), tops);
    const hits = i8x16.bitmask(i8x16.lt_s(shifted, limits));
    railed += popcnt(count - n < 16 ? hits & ((1 << (count - n)) - 1) : hits);
  }
  return railed;
}

/** a × b / 32768. The relaxed form is one instruction; machines differ only when both are -32768. */
function times(a: v128, b: v128): v128 {
  return i16x8.relaxed_q15mulr_s(a, b);
}

/**
 * 8-bit samples times a tabulated oscillator, to 16-bit planes in which a step of the converter is 128. For each eight
 * samples the table holds their cosines and then their sines, with 16384 for 1. XOR with `flip` makes the bytes signed,
 * and also says that their zero lies half a step lower.
 */
export function mixBytes(source: usize, count: i32, flip: i32, table: usize, outI: usize, outQ: usize): void {
  const flips = i16x8.splat(<i16>(flip * 0x101));
  const highBytes = i16x8.splat(<i16>0xff00);
  for (let at = 0; at < 2 * count; at += 16) {
    const pairs = v128.load(source + at);
    const i = v128.xor(i16x8.shl(pairs, 8), flips);
    const q = v128.xor(v128.and(pairs, highBytes), flips);
    const cos = v128.load(table + 2 * at);
    const sin = v128.load(table + 2 * at, 16);
    v128.store(outI + at, i16x8.sub(times(i, cos), times(q, sin)));
    v128.store(outQ + at, i16x8.add(times(i, sin), times(q, cos)));
  }
}

function dot16(sum: v128, at: usize, first: v128, second: v128): v128 {
  return i32x4.add(
    sum,
    i32x4.add(i32x4.dot_i16x8_s(first, v128.load(at)), i32x4.dot_i16x8_s(second, v128.load(at, 16))),
  );
}

function foldPair(i: v128, q: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(i, q, 0, 4, 1, 5), v128.shuffle<i32>(i, q, 2, 6, 3, 7));
}

/** As `decimate`, on 16-bit planes and taps, two outputs at a time and each times (cos, sin). `tapCount` is a multiple of 16. */
export function decimateWords(
  atI: usize,
  atQ: usize,
  taps: usize,
  tapCount: i32,
  step: i32,
  outCount: i32,
  out: usize,
  cos: f32,
  sin: f32,
): void {
  const cosines = f32x4.splat(cos);
  const sines = f32x4.mul(f32x4.splat(sin), f32x4(-1, 1, -1, 1));
  const toQ = atQ - atI;
  const toNext: usize = 2 * step;
  const tapsEnd = taps + 2 * tapCount;
  for (let n = 0; n < outCount; n += 2) {
    let i0 = i32x4.splat(0);
    let q0 = i0;
    let i1 = i0;
    let q1 = i0;
    let at = atI + 2 * n * step;
    let tap = taps;
    do {
      const first = v128.load(tap);
      const second = v128.load(tap, 16);
      i0 = inline.always(dot16(i0, at, first, second));
      q0 = inline.always(dot16(q0, at + toQ, first, second));
      i1 = inline.always(dot16(i1, at + toNext, first, second));
      q1 = inline.always(dot16(q1, at + toNext + toQ, first, second));
      at += 32;
      tap += 32;
    } while (tap < tapsEnd);
    const one = inline.always(foldPair(i0, q0));
    const two = inline.always(foldPair(i1, q1));
    const iq = f32x4.convert_i32x4_s(i32x4.add(v128.shuffle<i64>(one, two, 0, 2), v128.shuffle<i64>(one, two, 1, 3)));
    const swapped = v128.shuffle<f32>(iq, iq, 1, 0, 3, 2);
    v128.store(out + 8 * n, f32x4.add(f32x4.mul(iq, cosines), f32x4.mul(swapped, sines)));
  }
}
