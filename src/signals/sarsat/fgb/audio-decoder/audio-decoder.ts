// First-generation bursts in an FM receiver's audio. A discriminator turns each phase step into a pulse; de-emphasis,
// voice filters and the recorder then reshape it, differently in every radio. So nothing is assumed of a bit's sound
// but that a zero is the negative of a one, and the rest is learnt from each burst.
import { median } from "../../../../common/numbers.ts";
import { dot } from "../../../../dsp/baseband.ts";
import type { Chunk, SignalDecoder } from "../../../decoding.ts";
import type { EmitBurst } from "../../shared/facts.ts";
import type { BurstReading } from "../decoder/demodulate.ts";
import { CARRIER_BITS, FIRST_FIELD_END, SYNC_BITS } from "../decoder/frame.ts";
import { Reporter } from "../decoder/reporter.ts";
import { trustUnslipped } from "../decoder/slips.ts";
import { type BitGrid, MAX_RATE_ERROR, startOfBit } from "./bit-clock.ts";
import { type Demodulated, demodulate, READ_BITS } from "./demodulate.ts";
import { type Framed, framings } from "./readings.ts";
import { ANCHOR_BIT, type SyncCandidate, SyncSearch } from "./sync-search.ts";
import { NOMINAL_BIT_SAMPLES, VOICE_RATE_HZ, VoiceBand } from "./voice-band.ts";

const SLOWEST_BIT_SAMPLES = (1 + MAX_RATE_ERROR) * NOMINAL_BIT_SAMPLES;
// What is cut out around a sync's anchor: the plain carrier before, and a long message after.
const BEFORE_SAMPLES = Math.ceil((CARRIER_BITS + ANCHOR_BIT) * SLOWEST_BIT_SAMPLES);
const AFTER_SAMPLES = Math.ceil((READ_BITS + 1 - ANCHOR_BIT) * SLOWEST_BIT_SAMPLES);
const PIECE_S = 0.05;
const RING_SAMPLES = 2 * VOICE_RATE_HZ;
const LEAST_SYNC = 2;
// A carrier quiets an FM receiver. Only then is a sync with no message behind it worth reporting as unreadable.
const QUIETED_SHARE = 0.7;

function usualPower(audio: Float32Array, clock: BitGrid, fromBit: number, toBit: number): number {
  const [from, to] = [fromBit, toBit].map((bit) => Math.round(startOfBit(clock, bit)));
  const powers = Array.from({ length: Math.floor((to - from) / NOMINAL_BIT_SAMPLES) }, (_, bit) => {
    const at = from + bit * NOMINAL_BIT_SAMPLES;
    return dot(audio, at, audio, at, NOMINAL_BIT_SAMPLES);
  });
  return median(powers);
}

/** `audio` begins at `startS`. Audio shows neither frequency nor C/N0. */
function readingsOf(audio: Float32Array, startS: number, heard: Demodulated): (BurstReading & Framed)[] {
  const { logOdds, clock } = heard;
  const power = usualPower(audio, clock, SYNC_BITS, FIRST_FIELD_END);
  const quieted = usualPower(audio, clock, -CARRIER_BITS / 2, 0) < QUIETED_SHARE * power;
  const sureBits = logOdds
    .subarray(SYNC_BITS, FIRST_FIELD_END)
    .reduce((sum, odds) => sum + Math.tanh(odds / 2) ** 2, 0);
  return framings(heard).map((framed) => ({
    ...framed,
    firstBitS: startS + startOfBit(clock, framed.shiftBits) / VOICE_RATE_HZ,
    bitRate: VOICE_RATE_HZ / clock.bitSamples,
    inverted: false,
    offsetHz: 0,
    cn0DbHz: 0,
    power,
    modulation: quieted ? sureBits : 0,
    sync: framed.score,
  }));
}

/** One unbroken run of audio. */
class AudioRun {
  readonly search = new SyncSearch();
  private readonly band: VoiceBand;
  private readonly ring = new Float32Array(RING_SAMPLES);
  private readonly piece = new Float32Array(PIECE_S * VOICE_RATE_HZ + 4);
  count = 0;
  /** Sync patterns before this sample are part of a message that has been read. */
  readUntil = -Infinity;

  constructor(
    rateHz: number,
    readonly startS: number,
  ) {
    this.band = new VoiceBand(rateHz);
  }

  add(samples: Float32Array): void {
    const voice = this.piece.subarray(0, this.band.push(samples, this.piece));
    for (let n = 0; n < voice.length; n++) this.ring[this.count++ % RING_SAMPLES] = voice[n];
    this.search.push(voice);
  }

  /** Silence stands for what lies outside the run. */
  cut(from: number, length: number): Float32Array {
    const audio = new Float32Array(length);
    for (let n = Math.max(0, from); n < Math.min(this.count, from + length); n++)
      audio[n - from] = this.ring[n % RING_SAMPLES];
    return audio;
  }
}

export class FgbAudioDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly reporter: Reporter;
  private run: AudioRun | null = null;

  constructor(
    private readonly rateHz: number,
    emit: EmitBurst,
  ) {
    this.reporter = new Reporter((found) => emit({ ...found, offsetHz: null, cn0DbHz: null }));
  }

  push({ samples, startS, afterGap }: Chunk): void {
    if (afterGap) this.finish();
    this.run ??= new AudioRun(this.rateHz, startS);
    const pieceSamples = Math.floor(PIECE_S * this.rateHz);
    for (let from = 0; from < samples.length; from += pieceSamples) {
      this.run.add(samples.subarray(from, from + pieceSamples));
      this.readCandidates(this.run, this.run.count - AFTER_SAMPLES);
    }
  }

  finish(): void {
    if (this.run) this.readCandidates(this.run, Infinity);
    this.run = null;
  }

  private readCandidates(run: AudioRun, lastAnchor: number): void {
    const { candidates } = run.search;
    while (candidates.length > 0 && candidates[0].anchor <= lastAnchor) {
      const [candidate] = candidates.splice(0, 1);
      const reason = candidate.anchor < run.readUntil ? null : this.read(run, candidate);
      if (reason) this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
    }
  }

  /** Returns why nothing was decoded, or null. */
  private read(run: AudioRun, candidate: SyncCandidate): string | null {
    const from = Math.round(candidate.anchor) - BEFORE_SAMPLES;
    const audio = run.cut(from, BEFORE_SAMPLES + AFTER_SAMPLES);
    const heard = demodulate(audio, { ...candidate, anchor: candidate.anchor - from });
    if (!heard) return "no sync word";
    // A bit of which the end is missing says nothing.
    const { anchor, bitSamples } = heard.clock;
    heard.logOdds.fill(0, Math.max(0, Math.floor((run.count - from - anchor) / bitSamples + ANCHOR_BIT + 0.25)));
    const readings = readingsOf(audio, run.startS + from / VOICE_RATE_HZ, heard);
    if (readings[0].sync < LEAST_SYNC) return "no sync word";
    const reason = this.reporter.report({ readings, verdict: trustUnslipped(readings, ({ course }) => course) });
    if (reason === null) run.readUntil = from + startOfBit(heard.clock, FIRST_FIELD_END);
    return reason;
  }
}
