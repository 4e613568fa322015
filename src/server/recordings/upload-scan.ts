// An uploaded recording is scanned by `safet scan`, in a process of its own. That has no log, alarm or relay to reach,
// gives way to the receiver, and takes nothing down with it.

import { writeFile } from "node:fs/promises";
import { freemem } from "node:os";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { type Coded, coded } from "../../common/coded.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { beaconIdOf, fixOf } from "../../tracking/observation.ts";
import type { FoundEvent, ScanState } from "../../views/recordings/scan.tsx";
import { describe, rowOf } from "../../words/events/describe.ts";
import { Tally } from "../../words/events/tally.ts";
import { LIMITS } from "../limits.ts";
import { spawnForPage } from "../page-command.ts";

// With less free than this, the system would start to page the receiver out.
const LEAST_FREE_BYTES = 40e6;
const WATCH_MS = 200;
const MOST_CAUTIONS = 30;
/** What the scan says as it goes. It ends with its length, or with why it was refused. */
export type ScanNews =
  | { event: LoggedEvent }
  | { caution: Coded }
  | Pick<ScanState, "assumptions">
  | Pick<ScanState, "progress" | "share">
  | NonNullable<ScanState["outcome"]>;

export class UploadScan {
  readonly state: ScanState;
  readonly ended: Promise<void>;
  private readonly child: Bun.Subprocess<"ignore", "pipe", "ignore">;
  private readonly findings = new Map<string, FoundEvent>();
  private stoppedFor: Coded | null = null;

  constructor(folder: string, name: string, flags: string[]) {
    const nothingYet = { share: null, assumptions: [], cautions: [], findings: [], unlisted: 0, outcome: null };
    this.state = { name, progress: coded("scan.starting"), found: new Tally(), ...nothingYet };
    this.child = spawnForPage(["scan", "--progress", ...flags, "--", name === "-" ? "./-" : name], folder);
    // If memory does run out, Linux ends this first.
    writeFile(`/proc/${this.child.pid}/oom_score_adj`, "1000").catch(() => {});
    this.ended = this.follow();
  }

  stop(reason: Coded): void {
    this.stoppedFor ??= reason;
    this.child.kill("SIGKILL");
  }

  private async follow(): Promise<void> {
    const { child, state } = this;
    const watch = setInterval(() => {
      if (freemem() < LEAST_FREE_BYTES) this.stop(coded("scan.noMemory"));
    }, WATCH_MS);
    const outcome = await this.read().catch(() => this.stop(coded("scan.unreadable")));
    await child.exited;
    clearInterval(watch);
    state.outcome = outcome ?? { fault: coded("scan.cutShort", { cause: this.stoppedFor ?? coded("scan.ended") }) };
  }

  private async read(): Promise<ScanState["outcome"]> {
    const { state } = this;
    for await (const line of createInterface({ input: Readable.from(this.child.stdout) })) {
      const news: ScanNews = JSON.parse(line);
      if ("fault" in news || "lengthS" in news) return news;
      if ("event" in news) this.list({ ...news.event, replayed: true } as LoggedEvent);
      else if ("caution" in news) state.cautions = [...state.cautions, news.caution].slice(0, MOST_CAUTIONS);
      else Object.assign(state, news);
    }
    return null;
  }

  private list(event: LoggedEvent): void {
    this.state.found.add(event);
    const fix = fixOf(event);
    const key = JSON.stringify([describe(event).title, beaconIdOf(event), fix?.lat, fix?.lon, rowOf(event)]);
    const known = this.findings.get(key);
    if (known) known.count++;
    else if (this.findings.size === LIMITS.findings) this.state.unlisted++;
    else {
      this.findings.set(key, { event, count: 1 });
      this.state.findings = [...this.findings.values()];
    }
  }
}
