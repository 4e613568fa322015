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
