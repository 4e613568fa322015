import { type Coded, coded } from "../common/coded.ts";
import { fileError } from "../common/errors.ts";
import { bytesOf, durationS, followsGap, type SampleBlock } from "../dsp/samples.ts";
import { ArchiveWriter } from "../recording/archive-writer.ts";
import { type RecordingNotes, type Run, sigmfMetadataText } from "../recording/sigmf-writer.ts";
import { type Band, bandTitle } from "../signals/signal.ts";
import { holdsBand } from "./band-recorder.ts";

export interface SaveRequest {
  band: string;
  lengthS: number;
  path: string;
  /** Of the pair inside the archive. */
  name: string;
  mostBytes: number;
  /** Null while the time is not set. */
  utcMs: number | null;
  drill: boolean;
}

/** Seconds that are in the file, and seconds that were heard but for which the disk was too slow or too full. */
export type Saved = { keptS: number; lostS: number } | { fault: Coded };

// The last samples are still on their way when the time is up.
const LATE_S = 0.5;

const tuningOf = (block: SampleBlock): string =>
  `${block.rateHz} ${block.kind === "iq" ? `${block.centerHz} ${block.format}` : (block.channel ?? 0)}`;

/** Saves a band as the radio gives it, gaps and all, so that a shared tuner goes on with its rounds. */
export class BandSaver {
  readonly saved: Promise<Saved>;
  private readonly ending = Promise.withResolvers<void>();
  private readonly writer: ArchiveWriter;
  private readonly runs: Run[] = [];
  private first: { tuning: string; startS: number; notes: RecordingNotes } | null = null;
  private nextS = -Infinity;
  private frames = 0;
  private lostS = 0;
  private ended = false;

  /** `fromS` is the receiver's time at the request's `utcMs`. */
  constructor(
    private readonly band: Band,
    private readonly request: SaveRequest,
    private readonly fromS: number,
  ) {
    this.writer = new ArchiveWriter(request.path);
    const timer = setTimeout(() => this.end(), 1000 * (request.lengthS + LATE_S));
    this.saved = this.ending.promise.then(() => {
      clearTimeout(timer);
      return this.finish();
    });
  }

  push(block: SampleBlock): void {
    const { startS, rateHz } = block;
    if (this.ended || startS < this.fromS || startS >= this.fromS + this.request.lengthS || !this.wants(block)) return;
    this.first ??= { tuning: tuningOf(block), startS, notes: this.notesOf(block) };
    if (tuningOf(block) !== this.first.tuning) return;
    const bytes = block.kind === "iq" ? block.bytes : bytesOf(block.samples);
    if (this.writer.bytes + bytes.length > this.request.mostBytes || !this.writer.push(bytes)) {
      this.lostS += durationS(block);
      return;
    }
    if (followsGap(block, this.nextS)) {
      this.runs.push({ firstFrame: this.frames, streamFrame: Math.round((startS - this.first.startS) * rateHz) });
    }
    this.frames += Math.round(durationS(block) * rateHz);
    this.nextS = startS + durationS(block);
  }

  end(): void {
    this.ended = true;
    this.ending.resolve();
  }

  private wants(block: SampleBlock): boolean {
    if (block.kind === "iq") return block.replayed ?? holdsBand(block, this.band);
    return this.band.audioModes.some((mode) => mode === (block.mode ?? mode));
  }

  private notesOf(block: SampleBlock): RecordingNotes {
    const { utcMs, drill } = this.request;
    const origin = drill ? "simulated in a drill" : block.replayed ? "played from a recording" : "as received";
    return {
      ...(block.kind === "iq"
        ? { format: block.format, channels: 2, centerHz: block.centerHz }
        : { format: "cf32", channels: 1, centerHz: null }),
      rateHz: block.rateHz,
      startUtcMs: utcMs === null ? null : utcMs + 1000 * (block.startS - this.fromS),
      summary: `The ${bandTitle(this.band)} band, ${origin}`,
    };
  }

  private async finish(): Promise<Saved> {
    const { name, path, utcMs } = this.request;
    const notes = this.first?.notes;
    try {
      await this.writer.finish(name, notes ? sigmfMetadataText(notes, this.runs) : "", utcMs ?? 0);
    } catch (error) {
      return { fault: fileError("write", path, error).fault };
    }
    if (!notes || this.frames === 0) return { fault: coded("receiver.nothingSaved") };
    return { keptS: this.frames / notes.rateHz, lostS: this.lostS };
  }
}
