import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { chain, coded } from "../../common/coded.ts";
import { fileError, onFile, UserError } from "../../common/errors.ts";
import { filesIn } from "../../common/folder.ts";
import type { Saved } from "../../decoder/band-saver.ts";
import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import type { BandRecordingState } from "../../views/recordings/band.tsx";
import { LIMITS } from "../limits.ts";
import type { Pages } from "../pages.ts";

// Files with other names are never touched.
const KEPT_FILE = /^safet-(DRILL-)?band-[\w.-]+\.sigmf$/;
const DRAFT = ".band-draft";
const LEAST_ROOM_BYTES = 10e6;

function outcomeOf(saved: Saved, title: string, spentS: number): BandRecordingState["outcome"] {
  if ("fault" in saved) return { good: false, fact: coded("saving.nothing", saved) };
  const { keptS, lostS } = saved;
  const facts = [coded("saving.kept", { keptS: Math.round(keptS), title })];
  if (keptS + lostS < spentS - 2) facts.push(coded("saving.gaps", { spentS: Math.round(spentS) }));
  if (lostS > 0) facts.push(coded("saving.lost", { lostS: Math.round(lostS) }));
  return { good: lostS === 0, fact: chain("chain.sentences", facts) };
}

/** The next minute of a band, saved beside the captures. The last one is kept until another is whole. */
export class BandRecording {
  private running: { title: string; fromS: number; stop(): void } | null = null;
  private outcome: BandRecordingState["outcome"] = null;
  private readonly folder: string;

  constructor(
    private readonly pages: Pages,
    private readonly roomBytes: () => number,
  ) {
    this.folder = pages.station.real.captureFolder;
  }

  get state(): BandRecordingState {
    const { running, outcome } = this;
    return {
      lengthS: LIMITS.bandRecordingS,
      running: running && { title: running.title, doneS: this.spentS(running.fromS) },
      outcome,
      kept: this.kept().at(0) ?? null,
    };
  }

  kept(): ReturnType<typeof filesIn> {
    return filesIn(this.folder, KEPT_FILE);
  }

  start(band: BandStatus): void {
    if (this.running) throw new UserError("saving.already", { title: this.running.title });
    const { station } = this.pages;
    const path = join(this.folder, DRAFT);
    onFile("write", this.folder, () => {
      mkdirSync(this.folder, { recursive: true });
      rmSync(path, { force: true });
    });
    const mostBytes = this.roomBytes();
    if (mostBytes < LEAST_ROOM_BYTES) throw new UserError("saving.noRoom");
    const { utcMs, monotonicS: fromS } = station.shown.logbook.now();
    const time = utcMs === null ? "undated" : new Date(utcMs).toISOString().replace(/[-:]|\.\d+/g, "");
    const name = this.pages.fileName(`band-${band.name}-${time}`);
    const { drill } = station.shown.logbook;
    const request = { band: band.name, lengthS: LIMITS.bandRecordingS, path, name, mostBytes, utcMs, drill };
    const { saved, stop } = station.shown.receiver.save(request);
    const title = bandTitle(band);
    this.running = { title, fromS, stop };
    this.outcome = null;
    void saved.then((result) => {
      this.outcome = outcomeOf(this.keep(result, path, `${name}.sigmf`), title, this.spentS(fromS));
      this.running = null;
    });
  }

  /** Ends it early, and keeps what there is. */
  stop(): void {
    this.running?.stop();
  }

  private spentS(fromS: number): number {
    return Math.min(LIMITS.bandRecordingS, this.pages.station.clock.monotonicS() - fromS);
  }

  private keep(saved: Saved, draft: string, name: string): Saved {
    try {
      if ("fault" in saved) rmSync(draft, { force: true });
      else {
        renameSync(draft, join(this.folder, name));
        for (const old of this.kept()) if (old.name !== name) rmSync(old.path);
      }
      return saved;
    } catch (error) {
      return "fault" in saved ? saved : { fault: fileError("write", this.folder, error).fault };
    }
  }
}
