import { type AudioMode, bytesOf, SAMPLE_FORMATS, type SampleBlock } from "../dsp/samples.ts";

// Four seconds of one dongle.
export const BLOCK_QUEUE_BYTES = 8 << 20;

const AUDIO_MODES: readonly (AudioMode | null)[] = [null, "fm", "am"];

const WRITE_AT = 0;
const READ_AT = 1;
const CONTROL_BYTES = 8;
const WRAP = -1;
const NOTE_COUNT = 6;
// A record is its length, its notes and its bytes, padded to a multiple of 8.
const HEADER_BYTES = 8 * (1 + NOTE_COUNT);

const recordBytes = (length: number): number => HEADER_BYTES + 8 * Math.ceil(length / 8);

function notesOf(block: SampleBlock): number[] {
  const [code, place, gain] =
    block.kind === "iq"
      ? [SAMPLE_FORMATS.indexOf(block.format), block.centerHz ?? Number.NaN, block.gainDb ?? Number.NaN]
      : [SAMPLE_FORMATS.length + AUDIO_MODES.indexOf(block.mode), block.channel ?? 0, 0];
  return [code, block.startS, block.rateHz, place, gain, Number(block.replayed ?? false)];
}

function blockOf(bytes: Uint8Array, [code, startS, rateHz, place, gain, replayed]: Float64Array): SampleBlock {
  const common = { startS, rateHz, ...(replayed ? { replayed: true as const } : {}) };
  if (code < SAMPLE_FORMATS.length) {
    const centerHz = Number.isNaN(place) ? null : place;
    const gainDb = Number.isNaN(gain) ? undefined : gain;
    return { kind: "iq", bytes, format: SAMPLE_FORMATS[code], centerHz, gainDb, ...common };
  }
  const samples = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  return { kind: "audio", samples, mode: AUDIO_MODES[code - SAMPLE_FORMATS.length], channel: place, ...common };
}

/** Sample blocks on their way from the radios' thread to the decoders'. Neither ever waits. */
export class BlockQueue {
  private readonly cursors: Int32Array;
  private readonly bothCursors: BigInt64Array;
  private readonly numbers: Float64Array;
  private readonly bytes: Uint8Array;

  static allocate(capacityBytes: number): SharedArrayBuffer {
    return new SharedArrayBuffer(CONTROL_BYTES + capacityBytes);
  }

  constructor(memory: SharedArrayBuffer) {
    this.cursors = new Int32Array(memory, 0, 2);
    this.bothCursors = new BigInt64Array(memory, 0, 1);
    this.numbers = new Float64Array(memory, CONTROL_BYTES);
    this.bytes = new Uint8Array(memory, CONTROL_BYTES);
  }

  get empty(): boolean {
    return Atomics.load(this.cursors, READ_AT) === Atomics.load(this.cursors, WRITE_AT);
  }

  /** From 0 to 1. */
  get fullShare(): number {
    const { length } = this.bytes;
    return ((Atomics.load(this.cursors, WRITE_AT) - Atomics.load(this.cursors, READ_AT) + length) % length) / length;
  }

  /** False when there is no room: the reader is behind. */
  putBlock(block: SampleBlock): boolean {
    const bytes = block.kind === "iq" ? block.bytes : bytesOf(block.samples);
    const size = recordBytes(bytes.length);
    const readAt = Atomics.load(this.cursors, READ_AT);
    const writeAt = Atomics.load(this.cursors, WRITE_AT);
    // An empty queue starts again from the front, so that its far pages cost memory only once they are needed.
    const rewinds = readAt === writeAt && size < this.bytes.length;
    const wraps = !rewinds && writeAt + size >= this.bytes.length;
    const at = rewinds || wraps ? 0 : writeAt;
    const behindReader = writeAt < readAt;
    if ((wraps && behindReader) || ((wraps || behindReader) && at + size >= readAt)) return false;
    if (wraps) this.numbers[writeAt / 8] = WRAP;
    this.numbers[at / 8] = bytes.length;
    this.numbers.set(notesOf(block), at / 8 + 1);
    this.bytes.set(bytes, at + HEADER_BYTES);
    // One store moves both cursors, so the reader never sees one without the other.
    if (rewinds) Atomics.store(this.bothCursors, 0, BigInt(size));
    else Atomics.store(this.cursors, WRITE_AT, at + size);
    return true;
  }

  /** Hands over the oldest block, which is valid only during the call. False when there is none. */
  takeBlock(use: (block: SampleBlock) => void): boolean {
    if (this.empty) return false;
    let at = Atomics.load(this.cursors, READ_AT);
    if (this.numbers[at / 8] === WRAP) at = 0;
    const length = this.numbers[at / 8];
    const from = at + HEADER_BYTES;
    use(blockOf(this.bytes.subarray(from, from + length), this.numbers.subarray(at / 8 + 1, from / 8)));
    Atomics.store(this.cursors, READ_AT, at + recordBytes(length));
    return true;
  }

  /** For the reader: forgets all that is waiting. */
  clear(): void {
    while (this.takeBlock(() => {}));
  }
}
