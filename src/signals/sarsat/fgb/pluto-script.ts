// What the script that imitates a beacon on an ADALM-Pluto sends. It smooths ±1.1 rad with a moving sum and does not scale
// that back, so its 16-bit samples wrap: to ±1.647 rad, 4.3 dB above the plain carrier, with noise at each edge.

const RATE_HZ = 680_000;
const HALF_BIT_SAMPLES = 850;
const SUMMED_SAMPLES = 132;
const UNIT = 2 ** 14;
const DEVIATION_RAD = 1.1;

export const PLUTO_PERIOD_S = 5;
/** Below the message. The script does not set it: it is usual for such a transmitter. */
export const PLUTO_LEAK_DB = 40;
/** The sum goes on for this long after the last bit. */
export const PLUTO_TAIL_S = SUMMED_SAMPLES / RATE_HZ;

const wrapped = (sum: number): number => ((UNIT * sum) << 16) >> 16;
const [COS, SIN] = [Math.cos(DEVIATION_RAD), Math.sin(DEVIATION_RAD)];
const MESSAGE_SIZE = Math.hypot(wrapped(SUMMED_SAMPLES * COS), wrapped(SUMMED_SAMPLES * SIN));

/** The mean over `spanS` of a burst, with its message's amplitude as 1. `signs` has ±1 for each half bit, which begin at 0 s. */
export function plutoSample(signs: ArrayLike<number>, timeS: number, spanS: number): { gain: number; rad: number } {
  const count = Math.ceil(spanS * RATE_HZ);
  const first = Math.round(timeS * RATE_HZ - count / 2);
  let [i, q] = [0, 0];
  for (let n = first; n < first + count; n++) {
    const half = Math.floor(n / HALF_BIT_SAMPLES);
    const late = Math.min(SUMMED_SAMPLES, n - half * HALF_BIT_SAMPLES + 1);
    const [early, before, now] = [SUMMED_SAMPLES - late, signs[half - 1] ?? 0, signs[half] ?? 0];
    i += n < 0 ? UNIT : wrapped(COS * (early * before ** 2 + late * now ** 2));
    q += wrapped(SIN * (early * before + late * now));
  }
  return { gain: Math.hypot(i, q) / (count * MESSAGE_SIZE), rad: Math.atan2(q, i) };
}
