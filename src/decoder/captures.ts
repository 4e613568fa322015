import { SampleRing } from "../dsp/sample-ring.ts";
import { quantize, SAMPLE_BYTES } from "../dsp/samples.ts";
import { sigmfMetadataText } from "../recording/sigmf-writer.ts";
import type { Chunk, Slice } from "../signals/decoding.ts";
import { signalNamed } from "../signals/list.ts";
import { CaptureFolder } from "./capture-folder.ts";
import type { Listener } from "./slice-runner.ts";

export interface CaptureOptions {
  folder: string;
  maxBytes: number;
  /** False where the computer's clock may be wrong: captures then carry no date. */
  trustClock?: boolean;
}

// Noise before the burst lets a decoder find its floor again. The longest burst lasts 1 s.
const BEFORE_S = 1;
const AFTER_START_S = 1.5;
// A moment that lies in the message of either generation, counted from the burst's start.
const IN_MESSAGE_S = 0.3;
// A decoder may report a burst some seconds late.
const HISTORY_S = 6;
// A wider slice is a whole recording with no centre frequency, whose history would take tens of megabytes.
const MAX_RATE_HZ = 500_000;
const METADATA_BYTES = 1000;

interface Stretch {
  fromS: number;
  toS: number;
}

interface WaitingCapture {
  name: string;
  summary: string;
  burstS: number;
  run: Stretch;
}

/** One listener's recent samples, and the captures that wait for more of them. */
interface RecentSamples {
  slice: Slice;
  ring: SampleRing;
  /** Stretches with no gap, oldest first. A capture keeps to one, so that it holds only what was received. */
  runs: Stretch[];
  /** The computer's clock when the stream's own time was 0. */
  originUtcMs: number;
  pending: WaitingCapture[];
}

/** Keeps the I/Q around each 406 MHz burst, readable or not, as SigMF. */
export class Captures {
  private readonly histories = new Map<Listener, RecentSamples>();
  private readonly folder: CaptureFolder;
  private readonly trustClock: boolean;

  constructor({ folder, maxBytes, trustClock = true }: CaptureOptions) {
    this.folder = new CaptureFolder(folder, maxBytes);
    this.trustClock = trustClock;
  }

  see(chunk: Chunk, listener: Listener): void {
    const { slice, signal } = listener;
    if (!slice || slice.rateHz > MAX_RATE_HZ) return;
    if (!signalNamed(signal).events.some(({ captured }) => captured)) return;
    let history = this.histories.get(listener);
    if (!history) {
      history = { slice, ring: new SampleRing(slice.rateHz, HISTORY_S), runs: [], originUtcMs: 0, pending: [] };
      this.histories.set(listener, history);
    }
    const { ring, runs } = history;
    // Before the ring moves on, since a long gap would wipe it.
    this.flush(history, chunk.afterGap ? Infinity : ring.endS);
    ring.write(chunk.samples, chunk.startS);
    if (chunk.afterGap || runs.length === 0) runs.push({ fromS: chunk.startS, toS: chunk.startS });
    runs[runs.length - 1].toS = ring.endS;
    while (runs[0].toS < ring.startS) runs.shift();
    history.originUtcMs = Date.now() - 1000 * ring.endS;
  }

  /** Returns the base name of the pair, which is written once the samples after the burst have come. */
  keep(summary: string, burstS: number, listener: Listener): string | undefined {
    const history = this.histories.get(listener);
    if (!history) return undefined;
    const run = history.runs.find(({ toS }) => toS > burstS + IN_MESSAGE_S);
    if (!run || burstS + IN_MESSAGE_S < history.ring.startS) return undefined;
    const bytes = (BEFORE_S + AFTER_START_S) * history.slice.rateHz * SAMPLE_BYTES.cs16 + METADATA_BYTES;
    const name = this.folder.reserve(bytes);
    if (name) history.pending.push({ name, summary, burstS, run });
    return name;
  }

  finish(): void {
    for (const history of this.histories.values()) this.flush(history, Infinity);
  }

  private flush(history: RecentSamples, nowS: number): void {
    if (history.pending.length === 0) return;
    const due = history.pending.filter(({ burstS }) => burstS + AFTER_START_S <= nowS);
    history.pending = history.pending.filter((capture) => !due.includes(capture));
    for (const capture of due) this.write(history, capture);
  }

  private write({ slice, ring, originUtcMs }: RecentSamples, { name, summary, burstS, run }: WaitingCapture): void {
    const fromS = Math.max(burstS - BEFORE_S, run.fromS, ring.startS);
    const toS = Math.min(burstS + AFTER_START_S, run.toS);
    const iq = new Float32Array(2 * Math.max(0, Math.floor((toS - fromS) * slice.rateHz)));
    ring.read(fromS, iq);
    // A slice's scale is arbitrary. Half of full scale keeps its peaks from reading as clipped.
    let peak = 1e-30;
    for (let i = 0; i < iq.length; i++) peak = Math.max(peak, Math.abs(iq[i]));
    for (let i = 0; i < iq.length; i++) iq[i] *= 0.5 / peak;
    const { rateHz, centerHz } = slice;
    const startUtcMs = this.trustClock ? originUtcMs + 1000 * fromS : null;
    const metadata = sigmfMetadataText({ format: "cs16", channels: 2, rateHz, centerHz, startUtcMs, summary });
    this.folder.write(name, quantize(iq, "cs16"), metadata);
  }
}
