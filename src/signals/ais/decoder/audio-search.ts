import type { SampleRing } from "../../../dsp/sample-ring.ts";
import { AIS_BIT_RATE } from "../message/frame.ts";
import { cutEachBit, type PreambleFinder, RATE_HZ, SAMPLES_PER_BIT } from "./arrival.ts";
import { AudioCandidate } from "./audio-candidate.ts";
import { findPreambles, KNOWN_SAMPLES, SEARCH_SAMPLES } from "./preamble.ts";

// From 0.5 up to this the off-air recording gives the same messages, in ever less time.
const LEAST_CORRELATION = 0.75;

const searched = new Float32Array(2 * (SEARCH_SAMPLES + SAMPLES_PER_BIT));
const turns = new Float32Array(SEARCH_SAMPLES);

function flatAudio(ring: SampleRing, startS: number, out: Float32Array): void {
  const middles = cutEachBit(ring, startS + 0.5 / AIS_BIT_RATE, 0, out.length);
  for (let bit = 0; bit < out.length; bit++) out[bit] = middles[2 * bit];
}

/** De-emphasis sums the frequency, so what comes out follows the phase. */
function deemphasisedAudio(ring: SampleRing, startS: number, out: Float32Array): void {
  const edges = cutEachBit(ring, startS, 0, out.length + 1);
  for (let bit = 0; bit < out.length; bit++) out[bit] = edges[2 * bit + 2] - edges[2 * bit];
}

/** The ring holds FM audio as its I. */
export function audioSearch(ring: SampleRing): PreambleFinder {
  const candidates = (sample: typeof flatAudio, fromS: number): AudioCandidate[] =>
    findPreambles(turns, LEAST_CORRELATION).map((preamble) => {
      const startS = fromS + preamble.at / RATE_HZ;
      return new AudioCandidate(startS, preamble, (out) => sample(ring, startS, out));
    });
  return (startS) => {
    const fromS = ring.read(startS - KNOWN_SAMPLES / RATE_HZ, searched);
    for (let n = 0; n < turns.length; n++) {
      turns[n] = (searched[2 * n] + searched[2 * n + 2] + searched[2 * n + 4] + searched[2 * n + 6]) / SAMPLES_PER_BIT;
    }
    const flat = candidates(flatAudio, fromS - 0.5 / RATE_HZ);
    for (let n = 0; n < turns.length; n++) turns[n] = searched[2 * (n + SAMPLES_PER_BIT)] - searched[2 * n];
    return [...flat, ...candidates(deemphasisedAudio, fromS)];
  };
}
