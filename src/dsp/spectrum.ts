// Reading a power spectrum: its noise floor, and where a peak lies between its bins.

/** The mean of noise powers over their geometric mean. */
export const MEAN_OVER_GEOMETRIC = 1.781;

const roomByCount = new Map<number, Float32Array>();

/** Moves the value of a rank to that place, with none larger before it (Hoare's selection). A sort takes four times as long. */
function select(values: Float32Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const held = values[up];
      values[up++] = values[down];
      values[down--] = held;
    }
    if (down < rank) low = up;
    if (up > rank) high = down;
  }
  return values[rank];
}

/** The median of `count` powers, evenly spread between two bins. It suits spectra that are already averaged. */
export function medianFloor(powers: ArrayLike<number>, from = 0, to = powers.length, count = to - from): number {
  const room = roomByCount.get(count) ?? new Float32Array(count);
  roomByCount.set(count, room);
  for (let n = 0; n < count; n++) room[n] = powers[Math.floor(from + ((n + 0.5) * (to - from)) / count)];
  return (select(room, count >> 1) + select(room, (count - 1) >> 1)) / 2;
}

/** The mean noise power of one frame, by way of the geometric mean, which lines hardly move and which needs no sort. */
export function geometricFloor(powers: ArrayLike<number>, from: number, to: number, count = to - from): number {
  let logSum = 0;
  for (let n = 0; n < count; n++) logSum += Math.log(powers[Math.floor(from + ((n + 0.5) * (to - from)) / count)]);
  return MEAN_OVER_GEOMETRIC * Math.exp(logSum / count);
}

/** Where a parabola through three equally spaced values peaks, from -1 to 1. */
export function peakOffset(before: number, middle: number, after: number): number {
  const curvature = 2 * middle - before - after;
  return curvature > 0 ? Math.max(-1, Math.min(1, (after - before) / (2 * curvature))) : Math.sign(after - before);
}

/** The fractional bin of a line. Under a Hann window the logarithm of its power is nearly a parabola. */
export function peakBin(powers: ArrayLike<number>, bin: number): number {
  return bin + (peakOffset(Math.log(powers[bin - 1]), Math.log(powers[bin]), Math.log(powers[bin + 1])) || 0);
}
