import { median } from "../../../../common/numbers.ts";
import type { Integrals } from "../../../../dsp/baseband.ts";
import type { BurstReading } from "./demodulate.ts";
import { FIRST_FIELD_END, SYNC_BITS } from "./frame.ts";
import type { Course } from "./slips.ts";

// Beyond this ratio of a bit's energy to the noise, what hides a bit is not that noise.
const MOST_SNR = 12;
const SUREST = 6;
// A bit may have faded, but only as far as this many times the noise, and this share of the usual amplitude.
const FAINTEST = { overNoise: 4, share: 0.1 };
const LAST_BITS = 4;
// A bit seems to be missing below these log-odds. Echoes at 75 Hz do that to one in twelve.
const HIDDEN = 3;
const MOST_HIDDEN_SHARE = 0.1;

/** ln I0(x), the likelihood of a sine of unknown phase. */
function logBessel(x: number): number {
  return x < 2 ? Math.log(1 + x ** 2 / 4 + x ** 4 / 64) : x - Math.log(2 * Math.PI * x) / 2 + 1 / (8 * x);
}

/** Whether a bit lies at each place of a burst. It needs no carrier phase, which a slip breaks too. */
export function presenceIn(
  { i, q }: Integrals,
  { firstBitS, bitRate, bitCount }: BurstReading,
  noiseDensity: number,
  mayLackCarrier = false,
): Course["presenceAt"] {
  const bitS = 1 / bitRate;
  const noise = noiseDensity * bitRate;
  const powersAt = (place: number): { data: number; total: number } => {
    const fromS = firstBitS + place * bitS;
    const [carrierI, carrierQ] = [i.mean(fromS, bitS), q.mean(fromS, bitS)];
    const [dataI, dataQ] = [i.biphase(fromS, bitS), q.biphase(fromS, bitS)];
    const [carrier, data] = [carrierI ** 2 + carrierQ ** 2, dataI ** 2 + dataQ ** 2];
    // A transmitter that is turning off looks like a bit too, but in phase with its carrier. Where there may be none, what
    // is far smaller than the data is no carrier.
    const inPhase =
      (dataI * carrierI + dataQ * carrierQ) ** 2 /
      (Math.max(carrier, mayLackCarrier ? data : 0) + FAINTEST.overNoise * noise);
    return { data: data - inPhase, total: carrier + data };
  };
  const message = Array.from({ length: bitCount }, (_, bit) => powersAt(bit));
  const usual = Math.max(noise, median(message.map(({ data }) => data)) - noise);
  const dataShare = usual / Math.max(usual, median(message.map(({ total }) => total)) - 2 * noise);
  const faintest = Math.max(FAINTEST.overNoise ** 2 * noise, FAINTEST.share ** 2 * usual);
  // What follows a burst is its own only if it goes on at the same level.
  const last = Math.min(...message.slice(-LAST_BITS).map(({ data }) => data));
  const logOdds = (place: number, { data, total }: (typeof message)[number]): number => {
    const expected = Math.min(usual, Math.max(dataShare * total, faintest, place >= bitCount ? last : 0));
    const snr = Math.min(MOST_SNR, expected / noise);
    return Math.min(SUREST, logBessel(2 * snr * Math.sqrt(data / expected)) - snr);
  };
  // As often as fading hides a bit of the first field, it may hide any other.
  const field = message.slice(SYNC_BITS, FIRST_FIELD_END);
  const hiddenShare = field.filter((powers) => logOdds(0, powers) < -HIDDEN).length / field.length;
  return (place) =>
    i.holds(firstBitS + place * bitS, bitS)
      ? Math.log(Math.exp(logOdds(place, powersAt(place))) + Math.min(MOST_HIDDEN_SHARE, hiddenShare))
      : 0;
}
