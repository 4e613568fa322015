// AssemblyScript: the loops of wideband.ts, which see every sample or every bin. Pointers are byte offsets.

function sumOf(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

function mostOf(lanes: v128): f32 {
  const halves = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** Zeroes the samples whose power is over `ratio` times the mean of their block. Blocks are whole fours of samples. */
export function blank(from: usize, to: usize, blockBytes: usize, ratio: f32): void {
  for (let block = from; block < to; block += blockBytes) {
    const end = min(to, block + blockBytes);
    // A large impulse hides the smaller ones, and its own skirts, until it is gone.
    for (let round = 0; round < 4; round++) {
      let sum = f32x4.splat(0);
      let most = sum;
      for (let at = block; at < end; at += 32) {
        const i = v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
        const q = v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
        const power = f32x4.add(f32x4.mul(i, i), f32x4.mul(q, q));
        sum = f32x4.add(sum, power);
        most = f32x4.pmax(most, power);
      }
      const limit = (ratio * 8 * sumOf(sum)) / <f32>(end - block);
      if (mostOf(most) <= limit) break;
      for (let at = block; at < end; at += 16) {
        const pair = v128.load(at);
        const squares = f32x4.mul(pair, pair);
        const power = f32x4.add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
        v128.store(at, v128.and(pair, f32x4.le(power, f32x4.splat(limit))));
      }
    }
  }
}

/** For each block of powers, writes the mean of their base-2 logarithms and then the greatest. */
export function summarize(from: usize, blocks: i32, blockBytes: i32, out: usize): void {
  for (let block = 0; block < blocks; block++) {
    // Read as an integer, a float is its logarithm drawn in straight lines, which lie 0.0573 low on average.
    let logs = i32x4.splat(0);
    let most = f32x4.splat(0);
    const start = from + block * blockBytes;
    for (let at = start; at < start + blockBytes; at += 16) {
      logs = i32x4.add(logs, i32x4.shr_u(v128.load(at), 15));
      most = f32x4.pmax(most, v128.load(at));
    }
    store<f32>(out + 8 * block, sumOf(f32x4.convert_i32x4_s(logs)) / f32(blockBytes << 6) - 126.941);
    store<f32>(out + 8 * block, mostOf(most), 4);
  }
}
