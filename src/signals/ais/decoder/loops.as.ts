// AssemblyScript: the loops that see every sample or bit of a transmission. Pointers are byte offsets.
// A bit is four samples of interleaved I/Q.

const BIT_BYTES: usize = 32;
const IMPOSSIBLE: f32 = -1e30;

function sizeOf(re: v128, im: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
}

/** The states before four neighbouring ones: each of two, twice. */
function before(values: v128, upper: bool): v128 {
  return upper ? v128.shuffle<f32>(values, values, 2, 2, 3, 3) : v128.shuffle<f32>(values, values, 0, 0, 1, 1);
}

/**
 * One step for four states, the upper or the lower. `paths` holds the eight scores, then the real parts of their
 * carriers, and then the imaginary parts.
 */
function step(
  paths: usize,
  next: usize,
  upper: bool,
  re: v128,
  im: v128,
  decay: f32,
  barred: v128,
  margins: usize,
): void {
  const lowRe = f32x4.add(before(v128.load(paths, 32), upper), re);
  const lowIm = f32x4.add(before(v128.load(paths, 64), upper), im);
  const highRe = f32x4.add(before(v128.load(paths, 48), upper), re);
  const highIm = f32x4.add(before(v128.load(paths, 80), upper), im);
  const lowSize = sizeOf(lowRe, lowIm);
  const highSize = sizeOf(highRe, highIm);
  const low = before(v128.load(paths), upper);
  const high = before(v128.load(paths, 16), upper);
  const margin = f32x4.add(f32x4.sub(high, low), f32x4.sub(highSize, lowSize));
  const isHigh = f32x4.gt(margin, f32x4.splat(0));
  // A score is kept less the size of its carrier, so that a step adds only what the new bit brings.
  const gain = f32x4.mul(v128.bitselect(highSize, lowSize, isHigh), f32x4.splat(1 - decay));
  const score = f32x4.add(v128.bitselect(high, low, isHigh), gain);
  const turn = f32x4.splat(upper ? decay : -decay);
  const half: usize = upper ? 16 : 0;
  v128.store(margins + half, margin);
  v128.store(next + half, v128.bitselect(f32x4.splat(IMPOSSIBLE), score, barred));
  v128.store(next + half, f32x4.neg(f32x4.mul(turn, v128.bitselect(highIm, lowIm, isHigh))), 32);
  v128.store(next + half, f32x4.mul(turn, v128.bitselect(highRe, lowRe, isHigh)), 64);
}

/**
 * Runs the trellis of iq-trellis.ts between two sets of paths, the first of them zero, and returns the one that it ends in.
 * For each sample of a bit, `waves` has the cosines and then the sines of the first four runs. The others are their conjugates.
 */
export function runTrellis(
  iq: usize,
  bits: i32,
  known: usize,
  knownBits: i32,
  decay: f32,
  waves: usize,
  paths: usize,
  next: usize,
  margins: usize,
): usize {
  // The level of a bit shapes the samples of the bit before it.
  for (let bit = 1; bit < bits; bit++, iq += BIT_BYTES) {
    let iCos = f32x4.splat(0);
    let iSin = iCos;
    let qCos = iCos;
    let qSin = iCos;
    for (let at: usize = 0; at < BIT_BYTES; at += 8) {
      const i = v128.load32_splat(iq + at);
      const q = v128.load32_splat(iq + at, 4);
      const cos = v128.load(waves + 4 * at);
      const sin = v128.load(waves + 4 * at, 16);
      iCos = f32x4.add(iCos, f32x4.mul(i, cos));
      iSin = f32x4.add(iSin, f32x4.mul(i, sin));
      qCos = f32x4.add(qCos, f32x4.mul(q, cos));
      qSin = f32x4.add(qSin, f32x4.mul(q, sin));
    }
    const barred = i32x4.eq(i32x4.splat(bit < knownBits ? load<i8>(known + bit) : 0), i32x4(1, -1, 1, -1));
    const row = margins + 32 * bit;
    inline.always(step(paths, next, false, f32x4.add(iCos, qSin), f32x4.sub(qCos, iSin), decay, barred, row));
    let re = f32x4.sub(iCos, qSin);
    let im = f32x4.add(qCos, iSin);
    re = v128.shuffle<f32>(re, re, 3, 2, 1, 0);
    im = v128.shuffle<f32>(im, im, 3, 2, 1, 0);
    inline.always(step(paths, next, true, re, im, decay, barred, row));
    const spare = paths;
    paths = next;
    next = spare;
  }
  return paths;
}

/** Writes a phasor for each level but the first and the last. `waves` has a bit's I/Q for each of the eight runs. */
export function strip(iq: usize, levels: usize, bits: i32, waves: usize, out: usize): void {
  let quarterTurns = 0;
  for (let bit = 1; bit < bits - 1; bit++, out += 8) {
    const last: i32 = load<i8>(levels + bit - 1);
    const run = 2 * (last + 1) + (load<i8>(levels + bit) + 1) + ((load<i8>(levels + bit, 1) + 1) >> 1);
    const a = v128.load(iq + BIT_BYTES * bit);
    const b = v128.load(iq + BIT_BYTES * bit, 16);
    const waveA = v128.load(waves + BIT_BYTES * run);
    const waveB = v128.load(waves + BIT_BYTES * run, 16);
    let along = f32x4.add(f32x4.mul(a, waveA), f32x4.mul(b, waveB));
    let across = f32x4.add(
      f32x4.mul(v128.shuffle<f32>(a, a, 1, 0, 3, 2), waveA),
      f32x4.mul(v128.shuffle<f32>(b, b, 1, 0, 3, 2), waveB),
    );
    along = f32x4.add(along, v128.shuffle<f32>(along, along, 2, 3, 0, 1));
    across = f32x4.add(across, v128.shuffle<f32>(across, across, 2, 3, 0, 1));
    const re = f32x4.extract_lane(along, 0) + f32x4.extract_lane(along, 1);
    const im = f32x4.extract_lane(across, 0) - f32x4.extract_lane(across, 1);
    // Each level before this one has turned the carrier a quarter. An odd count of them swaps its parts.
    const sign: f32 = 1 - f32(quarterTurns & 2);
    store<f32>(out, sign * (bit & 1 ? re : im));
    store<f32>(out, sign * (bit & 1 ? im : -re), 4);
    quarterTurns += last;
  }
}

/** Divides values by the largest of their sizes, so that their squares neither overflow nor vanish. Returns that size. */
export function normalize(from: usize, to: usize): f32 {
  let most = f32x4.splat(1e-36);
  for (let at = from; at < to; at += 16) most = f32x4.pmax(most, f32x4.abs(v128.load(at)));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  for (let at = from; at < to; at += 16) v128.store(at, f32x4.div(v128.load(at), most));
  return f32x4.extract_lane(most, 0);
}

/**
 * For each of `count` places: the correlations of one turn in each bit with two shapes, which are interleaved and have no
 * mean and unit energy, and those turns' mean and spread. These are four rows of `out`. Returns whether any passes `least`.
 */
export function correlate(turns: usize, count: i32, shapes: usize, bits: i32, least: f32, out: usize): bool {
  const row: usize = 4 * count;
  let passed = i32x4.splat(0);
  for (let at: usize = 0; at < row; at += 16) {
    // Counted from the first, so that a bias costs no precision.
    const origin = v128.load(turns + at);
    let sum = f32x4.splat(0);
    let squares = sum;
    let first = sum;
    let second = sum;
    for (let bit = 1; bit < bits; bit++) {
      const turn = f32x4.sub(v128.load(turns + at + 16 * bit), origin);
      sum = f32x4.add(sum, turn);
      squares = f32x4.add(squares, f32x4.mul(turn, turn));
      first = f32x4.add(first, f32x4.mul(turn, v128.load32_splat(shapes + 8 * bit)));
      second = f32x4.add(second, f32x4.mul(turn, v128.load32_splat(shapes + 8 * bit, 4)));
    }
    const offset = f32x4.div(sum, f32x4.splat(f32(bits)));
    const mean = f32x4.add(origin, offset);
    const spread = f32x4.sub(squares, f32x4.mul(sum, offset));
    // A steady input leaves only rounding error, which correlates with anything.
    const moves = f32x4.gt(spread, f32x4.mul(f32x4.mul(mean, mean), f32x4.splat(1e-6 * f32(bits))));
    const norm = v128.and(f32x4.div(f32x4.splat(1), f32x4.sqrt(spread)), moves);
    first = f32x4.mul(first, norm);
    second = f32x4.mul(second, norm);
    v128.store(out + at, first);
    v128.store(out + at + row, second);
    v128.store(out + at + 2 * row, mean);
    v128.store(out + at + 3 * row, spread);
    passed = v128.or(passed, f32x4.ge(f32x4.pmax(f32x4.abs(first), f32x4.abs(second)), f32x4.splat(least)));
  }
  return v128.any_true(passed);
}
