// Tells two-channel audio from I/Q. Plotted against each other, I and Q fill a circle, since any signal off the very
// centre keeps turning. Audio lies along a line: the same in both channels, opposite, or louder in one.
// Two unrelated radios fill a circle too, but each of their sounds lies along a line in its own band of the spectrum.

import { Fft } from "../dsp/fft.ts";
import { mean } from "../signals/measure/statistics.ts";
import type { ByteSource } from "./byte-source.ts";
import { bytesPerValue, type Encoding, silenceNonNumbers, toFloats } from "./encodings.ts";
import type { Segment } from "./facts.ts";

const WINDOW_S = 0.05;
const MAX_WINDOW_FRAMES = 8192;
const FILE_WINDOWS = 400;
// A live pipe is judged by its first second of sound, and waited for through ten of silence.
const PIPE_WINDOWS = 20;
const PIPE_PATIENCE_WINDOWS = 200;
const PIPE_PATIENCE_BYTES = 8 * 2 ** 20;
// 0 is a circle and 1 a line. A sound-card SDR's imbalance stays under 0.2.
const LINE_FLATNESS = 0.4;
const ONE_SOUND_SHARE = 0.9;
const LEAST_WINDOWS = 3;
const TWO_SOUNDS_SHARE = 0.25;
// Over this many bins, noise neither turns nor lies along a line by as much as `PLAIN`.
const BAND_BINS = 64;
const PLAIN = 0.7;
// De-emphasis leaves most of the lowest band's noise in a few bins.
const PLAIN_IN_RUMBLE = 0.95;
// Of a window's power. A weaker band may be hum, or the edge of a filter.
const LEAST_SOUND_SHARE = 0.1;
// Of all the power: a steady offset that is a homer's carrier at 0 Hz.
const CENTRED_SHARE = { underSound: 0.02, inNoise: 0.005 };
// Over this many windows, the noise in a single bin is as even as that in a band.
const CARRIER_WINDOWS = 20;

/** Second moments of one window, about its mean, and that mean. */
interface Moments {
  ll: number;
  rr: number;
  lr: number;
  meanL: number;
  meanR: number;
}

/** `centred` is a signal at exactly 0 Hz. `turning` and `apart` are circles with a band that turns, or that is a line. */
type Look = "line" | "centred" | "turning" | "apart" | "noise";

type Window = Moments & { look: Look };

/** The power at each frequency and at its mirror image, summed over the windows. */
type Mirrors = Record<"above" | "below", Float64Array>;

export interface TwoChannels {
  /** Undefined when all that was looked at is silence or noise. */
  content?: "iq" | "audio";
  isNoise: boolean;
  /** They lie along a line throughout, and not just while a signal is at 0 Hz. */
  oneSound: boolean;
  /** If audio: the weights of left and right in each stream to decode. */
  mixes: number[][];
}

function momentsOf(values: Float32Array): Moments {
  const frames = values.length >> 1;
  let [l, r, ll, rr, lr] = [0, 0, 0, 0, 0];
  for (let i = 0; i < 2 * frames; i += 2) {
    l += values[i];
    r += values[i + 1];
    ll += values[i] ** 2;
    rr += values[i + 1] ** 2;
    lr += values[i] * values[i + 1];
  }
  const [meanL, meanR] = [l / frames, r / frames];
  return { ll: ll / frames - meanL ** 2, rr: rr / frames - meanR ** 2, lr: lr / frames - meanL * meanR, meanL, meanR };
}

const flatness = (ll: number, rr: number, lr: number): number => Math.hypot(ll - rr, 2 * lr) / (ll + rr);

/** Whether it never passes through the origin, as the envelope of an AM signal does not. */
function staysAside(values: Float32Array, { meanL, meanR }: Moments): boolean {
  const least = -0.1 * (meanL ** 2 + meanR ** 2);
  return values.every((left, at) => at % 2 === 1 || left * meanL + values[at + 1] * meanR > least);
}

/** A signal tuned to exactly 0 Hz lies along a line too, but its carrier holds that line to one side of the origin. */
function lookOfLine(values: Float32Array, moments: Moments): Look {
  const { ll, rr, lr, meanL, meanR } = moments;
  const offsetPower = meanL ** 2 + meanR ** 2;
  const offsetRatio = offsetPower / (ll + rr);
  if (offsetRatio < 0.08) return "line";
  // Audio that was copied with its offset. A strong homer is nearly as flat, but has the radio's noise across it.
  const aboutOrigin = flatness(ll + meanL ** 2, rr + meanR ** 2, lr + meanL * meanR);
  const isCopy = offsetRatio < 10 && aboutOrigin > 0.9999;
  if (isCopy) return aboutOrigin < 1 - 1e-12 && staysAside(values, moments) ? "centred" : "line";
  // A message has 0.26 as much power in its carrier as in its data, at right angles to them.
  const shareAlongOffset = (ll * meanL ** 2 + 2 * lr * meanL * meanR + rr * meanR ** 2) / offsetPower / (ll + rr);
  return offsetRatio < 0.7 && shareAlongOffset < 0.3 ? "centred" : "turning";
}

/** Compares each frequency with its mirror image. I/Q has a signal in just one, and a single channel has it in both. */
function lookOfCircle(values: Float32Array, { meanL, meanR }: Moments, mirrors: Mirrors): Look {
  const size = 2 ** Math.floor(Math.log2(values.length / 2));
  if (size < 4 * BAND_BINS) return "noise";
  const fft = Fft.of(size);
  for (let at = 0; at < 2 * size; at++) fft.input[at] = values[at] - (at % 2 ? meanR : meanL);
  const spectrum = fft.hannSpectrum();
  const bands = Array.from({ length: size / 2 / BAND_BINS }, (_, band) => {
    let [above, below, re, im] = [0, 0, 0, 0];
    for (let bin = band * BAND_BINS + 1; bin <= (band + 1) * BAND_BINS; bin++) {
      const [a, b] = [2 * bin, 2 * (size - bin)];
      const [upper, lower] = [spectrum[a] ** 2 + spectrum[a + 1] ** 2, spectrum[b] ** 2 + spectrum[b + 1] ** 2];
      above += upper;
      below += lower;
      mirrors.above[bin] += upper;
      mirrors.below[bin] += lower;
      re += spectrum[a] * spectrum[b] - spectrum[a + 1] * spectrum[b + 1];
      im += spectrum[a] * spectrum[b + 1] + spectrum[a + 1] * spectrum[b];
    }
    const power = above + below;
    return { power, turning: Math.abs(above - below) / power, flat: (2 * Math.hypot(re, im)) / power };
  });
  if (bands.some(({ turning }, band) => turning > (band === 0 ? PLAIN_IN_RUMBLE : PLAIN))) return "turning";
  const leastPower = LEAST_SOUND_SHARE * bands.reduce((sum, { power }) => sum + power, 0);
  const sound = bands.some(({ flat, power }) => flat > PLAIN && power > leastPower);
  return sound ? "apart" : "noise";
}

function lookOf(values: Float32Array, moments: Moments, mirrors: Mirrors): Look {
  const isLine = flatness(moments.ll, moments.rr, moments.lr) >= LINE_FLATNESS;
  return isLine ? lookOfLine(values, moments) : lookOfCircle(values, moments, mirrors);
}

/** A weak homer shows only by its carrier. Searched as audio too, one near 0 Hz would be found twice. */
const hasCarrier = ({ above, below }: Mirrors): boolean =>
  above.some((upper, bin) => Math.abs(upper - below[bin]) > PLAIN * (upper + below[bin]));

/** Mixes that each take one channel alone. */
export const eachChannel = (length: number): number[][] =>
  Array.from({ length }, (_, one) => Array.from({ length }, (_, each) => Number(each === one)));

/** Channels that carry the same sound are added in the proportion and sign that suit it. Others are heard apart. */
function mixesOf(windows: Moments[]): number[][] {
  const [ll, rr, lr] = (["ll", "rr", "lr"] as const).map((key) => windows.reduce((sum, each) => sum + each[key], 0));
  if (lr ** 2 <= 0.25 * ll * rr) return eachChannel(2);
  const angleRad = Math.atan2(2 * lr, ll - rr) / 2;
  const [left, right] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [[left, right].map((weight) => weight / (left + Math.abs(right)))];
}

/** The power of the offset that all the windows have in common, over that of the rest. */
function offsetShareOf(windows: Moments[]): number {
  const average = (key: keyof Moments): number => mean(windows.map((each) => each[key]));
  return (average("meanL") ** 2 + average("meanR") ** 2) / (average("ll") + average("rr"));
}

function judged(windows: Window[], mirrors: Mirrors): Omit<TwoChannels, "mixes"> {
  if (windows.length === 0) return { isNoise: false, oneSound: false };
  const count = (...wanted: Look[]): number => windows.filter(({ look }) => wanted.includes(look)).length;
  const least = Math.min(LEAST_WINDOWS, windows.length);
  const [lines, sounds, iq] = [count("line"), count("line", "apart"), count("centred", "turning")];
  const offsetShare = offsetShareOf(windows);
  const hasLines = lines >= least && lines > count("centred");
  const hasTwoSounds = sounds >= Math.max(least, TWO_SOUNDS_SHARE * windows.length) && sounds > iq;
  if (hasLines || (hasTwoSounds && offsetShare < CENTRED_SHARE.underSound))
    return { content: "audio", isNoise: false, oneSound: lines >= ONE_SOUND_SHARE * windows.length };
  const isIq =
    iq >= least || offsetShare > CENTRED_SHARE.inNoise || (count("noise") >= CARRIER_WINDOWS && hasCarrier(mirrors));
  return { content: isIq ? "iq" : undefined, isNoise: !isIq, oneSound: false };
}

export async function examineTwoChannels(
  source: ByteSource,
  data: Segment,
  encoding: Encoding,
  rateHz: number,
  live: boolean,
): Promise<TwoChannels> {
  const values = new Float32Array(2 * Math.min(MAX_WINDOW_FRAMES, Math.round(WINDOW_S * rateHz)));
  const windowBytes = values.length * bytesPerValue(encoding);
  const piped = source.size === null;
  const available = Math.ceil(Math.min(data.bytes, (source.size ?? PIPE_PATIENCE_BYTES) - data.offset) / windowBytes);
  const count = Math.min(available, piped ? PIPE_PATIENCE_WINDOWS : FILE_WINDOWS);
  const mirrors = { above: new Float64Array(values.length), below: new Float64Array(values.length) };
  const windows: Window[] = [];
  for (let index = 0; index < count && !(live && windows.length === PIPE_WINDOWS); index++) {
    const from = windowBytes * (piped ? index : Math.floor((index * available) / count));
    const window = toFloats(
      await source.peek(data.offset + from, Math.min(windowBytes, data.bytes - from)),
      encoding,
      values,
    );
    silenceNonNumbers(window);
    const moments = momentsOf(window);
    if (moments.ll + moments.rr > 1e-12 * (moments.meanL ** 2 + moments.meanR ** 2))
      windows.push({ ...moments, look: lookOf(window, moments, mirrors) });
  }
  return { ...judged(windows, mirrors), mixes: mixesOf(windows) };
}
