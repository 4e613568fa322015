/** Filters interleaved I/Q at `count` places, each with the row of taps for its fraction of a sample. Taps are doubled. */
export function resample(
  source: usize,
  first: f64,
  step: f64,
  count: i32,
  taps: usize,
  tapCount: i32,
  phases: i32,
  out: usize,
): void {
  const rowBytes = 8 * tapCount;
  // In fixed point, which is quicker to split.
  const stride = u64(step * 4294967296);
  for (let n = 0, position = u64(first * 4294967296); n < count; n++, position += stride) {
    const from = source + 8 * usize(position >> 32);
    const row = taps + rowBytes * i32(((position & 0xffffffff) * phases) >> 32);
    let early = f32x4.splat(0);
    let late = early;
    for (let at = 0; at < rowBytes; at += 32) {
      early = f32x4.add(early, f32x4.mul(v128.load(row + at), v128.load(from + at)));
      late = f32x4.add(late, f32x4.mul(v128.load(row + at, 16), v128.load(from + at, 16)));
    }
    const sum = f32x4.add(early, late);
    v128.store64_lane(out + 8 * n, f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1)), 0);
  }
}

/** The same at every sample, with one row of taps that are not doubled. It makes eight samples at a time. */
export function filter(source: usize, count: i32, taps: usize, tapCount: i32, out: usize): void {
  for (let at: usize = 0; at < usize(8 * count); at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, from = source + at; tap < taps + 4 * tapCount; tap += 4, from += 8) {
      const weight = v128.load32_splat(tap);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
}
