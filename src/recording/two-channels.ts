// Tells two-channel audio from I/Q. Plotted against each other, I and Q fill a circle, since any signal off the very
// centre keeps turning. Audio lies along a line: the same in both channels, opposite, or louder in one.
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

/** Second moments of one window, about its mean, and that mean. */
interface Moments {
  ll: number;
  rr: number;
  lr: number;
  meanL: number;
  meanR: number;
}

export interface TwoChannels {
  /** Undefined when all that was looked at is silent. */
  content?: "iq" | "audio";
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

/** A beacon tuned to exactly 0 Hz lies along a line too, but its carrier holds that line to one side of the origin. */
function shapeOf({ ll, rr, lr, meanL, meanR }: Moments): "line" | "beacon" | "other" {
  if (flatness(ll, rr, lr) < LINE_FLATNESS) return "other";
  const offsetPower = meanL ** 2 + meanR ** 2;
  const offsetRatio = offsetPower / (ll + rr);
  const exactCopy = offsetRatio < 10 && flatness(ll + meanL ** 2, rr + meanR ** 2, lr + meanL * meanR) > 0.9999;
  if (offsetRatio < 0.08 || exactCopy) return "line";
  // A message has 0.26 as much power in its carrier as in its data, at right angles to them.
  const shareAlongOffset = (ll * meanL ** 2 + 2 * lr * meanL * meanR + rr * meanR ** 2) / offsetPower / (ll + rr);
  return offsetRatio < 0.7 && shareAlongOffset < 0.3 ? "beacon" : "other";
}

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

async function soundingWindows(
  source: ByteSource,
  data: Segment,
  encoding: Encoding,
  rateHz: number,
  live: boolean,
): Promise<Moments[]> {
  const values = new Float32Array(2 * Math.min(MAX_WINDOW_FRAMES, Math.round(WINDOW_S * rateHz)));
  const windowBytes = values.length * bytesPerValue(encoding);
  const piped = source.size === null;
  const available = Math.ceil(Math.min(data.bytes, (source.size ?? PIPE_PATIENCE_BYTES) - data.offset) / windowBytes);
  const count = Math.min(available, piped ? PIPE_PATIENCE_WINDOWS : FILE_WINDOWS);
  const windows: Moments[] = [];
  for (let index = 0; index < count && !(live && windows.length === PIPE_WINDOWS); index++) {
    const from = windowBytes * (piped ? index : Math.floor((index * available) / count));
    const window = toFloats(
      await source.peek(data.offset + from, Math.min(windowBytes, data.bytes - from)),
      encoding,
      values,
    );
    silenceNonNumbers(window);
    const moments = momentsOf(window);
    if (moments.ll + moments.rr > 1e-12 * (moments.meanL ** 2 + moments.meanR ** 2)) windows.push(moments);
  }
  return windows;
}

export async function examineTwoChannels(
  source: ByteSource,
  data: Segment,
  encoding: Encoding,
  rateHz: number,
  live: boolean,
): Promise<TwoChannels> {
  const windows = await soundingWindows(source, data, encoding, rateHz, live);
  const shapes = windows.map(shapeOf);
  const count = (shape: string): number => shapes.filter((each) => each === shape).length;
  const audio = count("line") > count("beacon") && count("line") >= Math.min(3, windows.length);
  const oneSound = audio && count("line") >= ONE_SOUND_SHARE * windows.length;
  return { content: windows.length === 0 ? undefined : audio ? "audio" : "iq", oneSound, mixes: mixesOf(windows) };
}
