// Audio for the FM-audio decoder's tests and benchmark: bursts as a handheld plays them, and sounds that hold none.
import { Random } from "../../src/common/random.ts";
import { bytesOf } from "../../src/dsp/samples.ts";
import type { InSlice } from "../../src/signals/decoding.ts";
import type { Detection } from "../../src/signals/list.ts";
import { FgbAudioDecoder } from "../../src/signals/sarsat/fgb/audio-decoder/audio-decoder.ts";
import { encodeStandardLocation } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { ReceiverAudio, type ReceiverAudioOptions } from "../../src/signals/simulator/receiver-audio.ts";
import { type Emitter, Scene } from "../../src/signals/simulator/scene.ts";

export const HANDHELD_RATE_HZ = 24_000;

export function hear(samples: Float32Array, rateHz: number, chunkSamples = 4096): InSlice<Detection>[] {
  const found: InSlice<Detection>[] = [];
  const decoder = new FgbAudioDecoder(rateHz, (detection) => found.push(detection));
  for (let from = 0; from < samples.length; from += chunkSamples) {
    const chunk = samples.subarray(from, from + chunkSamples);
    decoder.push({ samples: chunk, startS: from / rateHz, afterGap: false, gainChanged: false, clippedShare: 0 });
  }
  decoder.finish();
  return found;
}

/** Emitters near 0 Hz, as a handheld radio with its squelch open plays them. */
export function handheld(
  emitters: Emitter[],
  lengthS: number,
  { seed, ...options }: Partial<ReceiverAudioOptions> & { seed?: number } = {},
): Float32Array {
  const { rateHz = HANDHELD_RATE_HZ } = options;
  const iq = new Float32Array(2 * Math.round(lengthS * rateHz));
  new Scene({ emitters, seed }).render(iq, { startS: 0, rateHz, centerHz: 0 });
  return new ReceiverAudio({ mode: "fm", rateHz, ...options }).demodulate(iq);
}

export function randomMessage(random: Random): string {
  const place = { lat: random.uniform(-89, 89), lon: random.uniform(-179, 179) };
  return encodeStandardLocation({ countryCode: 368, serial: random.below(16_384), ...place });
}

/** A file, or samples at a rate, through sox's effects to one channel at `rateHz`. */
export function sox(input: string | [Float32Array, number], rateHz: number, effects = ""): Float32Array {
  const source = typeof input === "string" ? [input] : ["-t", "f32", "-c", "1", "-r", `${input[1]}`, "-"];
  const { stdout, stderr, success } = Bun.spawnSync(
    [
      "sox",
      "-R",
      "-V1",
      ...source,
      "-t",
      "f32",
      "-c",
      "1",
      "-r",
      `${rateHz}`,
      "-",
      ...effects.split(" ").filter(Boolean),
    ],
    { stdin: typeof input === "string" ? "ignore" : bytesOf(input[0]) },
  );
  if (!success) throw new Error(stderr.toString());
  return new Float32Array(new Uint8Array(stdout).buffer);
}

/** Random bits as a data radio sends them, smoothed and in noise. Biphase at 400 bit/s is a beacon's own line code. */
export function dataSignal(lengthS: number, bitRate: number, biphase: boolean, seed: number): Float32Array {
  const random = new Random(seed);
  const bits = Array.from({ length: Math.ceil(lengthS * bitRate) + 1 }, () => random.pick([-1, 1]));
  let level = 0;
  return Float32Array.from({ length: lengthS * HANDHELD_RATE_HZ }, (_, n) => {
    const position = (n * bitRate) / HANDHELD_RATE_HZ;
    level += 0.3 * (bits[Math.floor(position)] * (biphase && position % 1 >= 0.5 ? -1 : 1) - level);
    return 0.3 * level + 0.05 * random.gaussian();
  });
}
