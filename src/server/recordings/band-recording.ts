import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { chain, coded } from "../../common/coded.ts";
import { attempt, fileError, onFile, UserError } from "../../common/errors.ts";
import { filesIn } from "../../common/folder.ts";
import { freeName } from "../../common/text.ts";
import type { Saved } from "../../decoder/band-saver.ts";
import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import type { BandRecordingState } from "../../views/recordings/band.tsx";
import { LIMITS } from "../limits.ts";
import type { Pages } from "../pages.tsx";

// Files with other names are never touched.
const KEPT_FILE = /^safet-(DRILL-)?band-[\w.-]+\.sigmf$/;
// One that was stopped sooner than this is kept, but takes the place of no longer one.
const SHORT = { underS: 10, ending: "-short", file: /-short(-\d+)?\.sigmf$/ };
const DRAFT = ".band-draft";
const LEAST_ROOM_BYTES = 10e6;

const isDrills = (name: string): boolean => name.startsWith("safet-DRILL-");

function outcomeOf(saved: Saved, title: string, spentS: number): BandRecordingState["outcome"] {
  if ("fault" in saved) return { good: false, fact: coded("saving.nothing", saved) };
  const { keptS, lostS } = saved;
  const facts = [coded("saving.kept", { keptS: Math.round(keptS), title })];
  if (keptS + lostS < spentS - 2) facts.push(coded("saving.gaps", { spentS: Math.round(spentS) }));
  if (lostS > 0) facts.push(coded("saving.lost", { lostS: Math.round(lostS) }));
  return { good: lostS === 0, fact: chain("chain.sentences", facts) };
}

/** The next minute of a band, saved beside the captures. The last good one before it is kept too. */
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
      kept: this.kept(),
    };
  }

  /** The latest first. */
  kept(): ReturnType<typeof filesIn> {
    const writtenMs = ({ path }: { path: string }): number => attempt(() => statSync(path).mtimeMs) ?? 0;
    return filesIn(this.folder, KEPT_FILE).sort((a, b) => writtenMs(b) - writtenMs(a));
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
      const spentS = this.spentS(fromS);
      const kept = this.keep(result, path, spentS < SHORT.underS ? name + SHORT.ending : name);
      this.outcome = outcomeOf(kept, title, spentS);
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
        const earlier = this.kept().filter((old) => isDrills(old.name) === isDrills(name));
        const spared =
          earlier.find((old) => !SHORT.file.test(old.name)) ?? earlier.toSorted((a, b) => b.bytes - a.bytes)[0];
        const pathOf = (stem: string): string => join(this.folder, `${stem}.sigmf`);
        renameSync(draft, pathOf(freeName(name, (stem) => existsSync(pathOf(stem)))));
        for (const old of earlier) if (old !== spared) rmSync(old.path);
      }
      return saved;
    } catch (error) {
      return "fault" in saved ? saved : { fault: fileError("write", this.folder, error).fault };
    }
  }
}
