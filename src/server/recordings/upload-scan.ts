// An uploaded recording is scanned by `safet scan`, in a process of its own. That has no log, alarm or relay to reach,
// gives way to the receiver, and takes nothing down with it.

import { writeFile } from "node:fs/promises";
import { freemem } from "node:os";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { ownCommand } from "../../own-command.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { beaconIdOf, fixOf } from "../../tracking/observation.ts";
import type { Finding, ScanState } from "../../views/recordings/scan.tsx";
import { describe, rowOf } from "../../words/events/describe.ts";
import { LIMITS } from "../limits.ts";

// With less free than this, the system would start to page the receiver out.
const LEAST_FREE_BYTES = 40e6;
const WATCH_MS = 200;
const MOST_NOTES = 30;
// From any niceness, this reaches the greatest.
const NICE = ["nice", "-n", "39"];

const linesOf = (stream: ReadableStream<Uint8Array>): AsyncIterable<string> =>
  createInterface({ input: Readable.from(stream) });

const noteOf = (line: string) => ({ words: line.replace(/^safet: /, ""), warning: line.startsWith("safet: ") });

export class UploadScan {
  readonly state: ScanState;
  readonly ended: Promise<void>;
  private readonly child: Bun.Subprocess<"ignore", "pipe", "pipe">;
  private readonly findings = new Map<string, Finding>();
  private stoppedFor: string | null = null;

  constructor(folder: string, name: string, flags: string[]) {
    this.state = { name, progress: "Starting", share: null, notes: [], findings: [], unlisted: 0, outcome: null };
    const command = [...ownCommand(), "scan", "--json", "--progress", ...flags, "--", name === "-" ? "./-" : name];
    this.child = Bun.spawn([...(Bun.which(NICE[0]) ? NICE : []), ...command], { cwd: folder, stderr: "pipe" });
    // If memory does run out, Linux ends this first.
    writeFile(`/proc/${this.child.pid}/oom_score_adj`, "1000").catch(() => {});
    this.ended = this.follow();
  }

  stop(reason: string): void {
    this.stoppedFor ??= reason;
    this.child.kill("SIGKILL");
  }

  private async follow(): Promise<void> {
    const { child, state } = this;
    const leave = (): void => child.kill("SIGKILL");
    process.on("exit", leave);
    const watch = setInterval(() => {
      if (freemem() < LEAST_FREE_BYTES) this.stop("The case ran short of memory, and reception comes first.");
    }, WATCH_MS);
    await Promise.all([this.readEvents(), this.readNotes()]).catch(() => this.stop("Its results could not be read."));
    const code = await child.exited;
    clearInterval(watch);
    process.off("exit", leave);
    const cutShort = `${this.stoppedFor ?? "The scan was ended."} The rest of the recording is not read.`;
    const words = child.signalCode ? cutShort : (state.notes.pop()?.words ?? cutShort);
    state.outcome = { good: code === 0, words };
  }

  private async readEvents(): Promise<void> {
    for await (const line of linesOf(this.child.stdout)) {
      const event: LoggedEvent = { ...JSON.parse(line), replayed: true };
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

  /** The last is the count of what was found, or the reason for a refusal. */
  private async readNotes(): Promise<void> {
    const { state } = this;
    for await (const line of linesOf(this.child.stderr)) {
      if (line.startsWith("Scanned ")) {
        const percent = /\((\d+) %\)/.exec(line)?.[1];
        Object.assign(state, { progress: line, share: percent ? Number(percent) / 100 : null });
      } else if (line.trim()) state.notes[Math.min(state.notes.length, MOST_NOTES)] = noteOf(line);
    }
  }
}
