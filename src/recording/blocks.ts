import { type Coded, coded } from "../common/coded.ts";
import { type AudioMode, bytesOf, type SampleBlock } from "../dsp/samples.ts";
import type { ByteSource } from "./byte-source.ts";
import { bytesPerValue, type Encoding, nativeFormat, silenceNonNumbers, toFloats } from "./encodings.ts";
import { RecordingFault, type Segment } from "./facts.ts";
import { eachChannel } from "./two-channels.ts";

export interface IqShape {
  kind: "iq";
  rateHz: number;
  /** Of the first samples; a SigMF recording may retune. */
  centerHz: number | null;
  /** Its channels may be two radios' audio instead, so each block is followed by those as channels 1 and 2. */
  orAudio?: true;
}

export interface AudioShape {
  kind: "audio";
  rateHz: number;
  mode: AudioMode | null;
  /** For each stream to decode, the weight of each channel. */
  mixes: number[][];
}

export type Shape = IqShape | AudioShape;

/** All that it takes to turn a recording's bytes into samples. */
export interface Layout {
  name: Coded;
  shape: Shape;
  encoding: Encoding;
  channels: number;
  segments: Segment[];
}

export interface BlockOptions {
  /** The longest block. */
  blockS?: number;
  onWarning?(caution: Coded): void;
}

const MAX_BLOCK_BYTES = 2 ** 19;
// A time stamp this far ahead of the sample count marks a pause in the recording, not a recorder's jitter.
const PAUSE_S = 0.1;
// With this share of values or more that are no numbers, the bytes are not floats at all.
const HOPELESS_SHARE = 0.2;
const PROBES = 64;
const PROBE_VALUES = 4096;

export const frameBytesOf = ({ encoding, channels }: Layout): number => channels * bytesPerValue(encoding);

const notNumbers = (share: number): RecordingFault =>
  new RecordingFault("flags.notNumbers", { percent: Math.round(100 * share) });

/** Refuses at once a file of floats in which no stretch makes sense. A pipe can be judged only at its end. */
export async function refuseNonNumbers(source: ByteSource, layout: Layout): Promise<void> {
  const { encoding, segments } = layout;
  if (source.size === null || !encoding.type.startsWith("f")) return;
  const [{ offset, bytes }] = segments;
  const floats = new Float32Array(PROBE_VALUES);
  const size = bytesPerValue(encoding);
  const values = Math.floor(Math.min(bytes, source.size - offset) / size);
  let leastShare = 1;
  for (let probe = 0; probe < PROBES && leastShare >= HOPELESS_SHARE; probe++) {
    const first = Math.floor((probe * values) / PROBES);
    const stretch = await source.peek(offset + size * first, size * Math.min(PROBE_VALUES, values - first));
    const read = toFloats(stretch, encoding, floats);
    leastShare = Math.min(leastShare, silenceNonNumbers(read) / Math.max(1, read.length));
  }
  if (leastShare >= HOPELESS_SHARE) throw notNumbers(leastShare);
}

/** The first I and Q of each frame, gathered at the front. */
function firstPair(values: Float32Array, channels: number): Float32Array {
  if (channels === 2) return values;
  const frames = values.length / channels;
  for (let n = 0; n < frames; n++) values.copyWithin(2 * n, channels * n, channels * n + 2);
  return values.subarray(0, 2 * frames);
}

/** Streams a recording through buffers that every block reuses. */
export class BlockReader {
  private readonly frameBytes: number;
  private readonly bytes: Uint8Array;
  private readonly floats: Float32Array;
  private readonly mixed: Float32Array;
  private values = 0;
  private nonNumbers = 0;
  private warned = false;

  constructor(
    private readonly source: ByteSource,
    private readonly layout: Layout,
    private readonly options: BlockOptions,
  ) {
    this.frameBytes = frameBytesOf(layout);
    const wanted = (options.blockS ?? 0.1) * layout.shape.rateHz;
    const frames = Math.ceil(Math.min(wanted, MAX_BLOCK_BYTES / this.frameBytes));
    this.bytes = new Uint8Array(frames * this.frameBytes);
    this.floats = new Float32Array(frames * layout.channels);
    this.mixed = new Float32Array(layout.shape.kind === "audio" || layout.shape.orAudio ? frames : 0);
  }

  async *blocks(): AsyncGenerator<SampleBlock> {
    const { segments, shape } = this.layout;
    const { bytes, frameBytes } = this;
    let frames = 0;
    let nowS = 0;
    for (const segment of segments) {
      const stampedS = ((segment.startUtcMs ?? Number.NaN) - (segments[0].startUtcMs ?? Number.NaN)) / 1000;
      const rateHz = segment.rateHz ?? shape.rateHz;
      if (segment.missedFrames) nowS += segment.missedFrames / rateHz;
      else if (stampedS > nowS + PAUSE_S) nowS = stampedS;
      const [fromS, fromFrames] = [nowS, frames];
      // A read may end inside a sample. Its start waits here for the rest, and is dropped if none comes.
      for (let done = 0, held = 0; done < segment.bytes; ) {
        const room = bytes.subarray(held, Math.min(bytes.length, held + segment.bytes - done));
        const count = await this.source.readInto(room, segment.offset + done);
        if (count === 0) break;
        done += count;
        held += count;
        const whole = held - (held % frameBytes);
        if (whole === 0) continue;
        yield* this.convert(bytes.subarray(0, whole), nowS, segment);
        frames += whole / frameBytes;
        nowS = fromS + (frames - fromFrames) / rateHz;
        bytes.copyWithin(0, whole, held);
        held -= whole;
      }
    }
    if (frames === 0) throw new RecordingFault("recording.noSamples");
    if (this.nonNumbers > 0 && !this.warned) throw notNumbers(this.nonNumbers / this.values);
  }

  private *convert(bytes: Uint8Array, startS: number, segment: Segment): Generator<SampleBlock> {
    const { shape, encoding, channels } = this.layout;
    const rateHz = segment.rateHz ?? shape.rateHz;
    if (shape.kind === "iq") {
      const place = { kind: "iq", rateHz, centerHz: segment.centerHz ?? shape.centerHz, startS } as const;
      const format = (channels === 2 && nativeFormat(encoding)) || "cf32";
      const pairs = format === "cf32" ? bytesOf(firstPair(this.floatsOf(bytes, startS), channels)) : bytes;
      yield { ...place, format, bytes: pairs };
      if (!shape.orAudio) return;
    }
    const floats = this.floatsOf(bytes, startS);
    const [mixes, mode, first] = shape.kind === "audio" ? [shape.mixes, shape.mode, 0] : [eachChannel(2), null, 1];
    for (const [index, weights] of mixes.entries()) {
      yield { kind: "audio", samples: this.mix(floats, weights), rateHz, mode, startS, channel: first + index };
    }
  }

  private floatsOf(bytes: Uint8Array, startS: number): Float32Array {
    const { encoding, name } = this.layout;
    const floats =
      nativeFormat(encoding) === "cf32"
        ? new Float32Array(bytes.buffer, 0, bytes.length / 4)
        : toFloats(bytes, encoding, this.floats);
    if (!encoding.type.startsWith("f")) return floats;
    this.values += floats.length;
    this.nonNumbers += silenceNonNumbers(floats);
    if (!this.warned && this.nonNumbers > 0 && this.nonNumbers < HOPELESS_SHARE * this.values) {
      this.warned = true;
      this.options.onWarning?.(coded("recording.someNotNumbers", { name, startS }));
    }
    return floats;
  }

  private mix(floats: Float32Array, weights: number[]): Float32Array {
    const channels = weights.length;
    if (channels === 1) return floats;
    const mixed = this.mixed.subarray(0, floats.length / channels).fill(0);
    for (const [channel, weight] of weights.entries()) {
      for (let n = 0; n < mixed.length; n++) mixed[n] += weight * floats[n * channels + channel];
    }
    return mixed;
  }
}
