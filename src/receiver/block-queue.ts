import { type AudioMode, bytesOf, SAMPLE_FORMATS, type SampleBlock } from "../dsp/samples.ts";
import { SharedQueue } from "../radio/shared-queue.ts";

// Four seconds of one dongle.
export const BLOCK_QUEUE_BYTES = 8 << 20;

const AUDIO_MODES: readonly (AudioMode | null)[] = [null, "fm", "am"];

/** Sample blocks on their way from the radios' thread to the decoders'. */
export class BlockQueue extends SharedQueue {
  putBlock(block: SampleBlock): boolean {
    const { startS, rateHz } = block;
    const replayed = Number(block.replayed ?? false);
    if (block.kind === "audio") {
      const code = SAMPLE_FORMATS.length + AUDIO_MODES.indexOf(block.mode);
      return this.put(bytesOf(block.samples), [code, startS, rateHz, block.channel ?? 0, 0, replayed]);
    }
    const code = SAMPLE_FORMATS.indexOf(block.format);
    return this.put(block.bytes, [code, startS, rateHz, block.centerHz ?? Number.NaN, block.gainDb ?? 0, replayed]);
  }

  takeBlock(use: (block: SampleBlock) => void): boolean {
    return this.take((bytes, notes) => {
      const [code, startS, rateHz, place, gainDb, replayed] = notes;
      const mark = replayed ? { replayed: true as const } : {};
      if (code < SAMPLE_FORMATS.length) {
        const centerHz = Number.isNaN(place) ? null : place;
        return use({ kind: "iq", bytes, format: SAMPLE_FORMATS[code], startS, rateHz, centerHz, gainDb, ...mark });
      }
      const samples = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
      use({
        kind: "audio",
        samples,
        startS,
        rateHz,
        mode: AUDIO_MODES[code - SAMPLE_FORMATS.length],
        channel: place,
        ...mark,
      });
    });
  }
}
