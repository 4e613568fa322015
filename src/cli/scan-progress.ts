import { note } from "./options.ts";

const QUIET_MS = 2000;
const TERMINAL_EVERY_MS = 500;
const LOGGED_EVERY_MS = 10_000;
const ERASE_LINE = "\r\x1b[K";

/** Shows on standard error how far a long job has come: in place on a terminal, and otherwise a line now and then. */
export class Progress {
  private readonly startedMs = performance.now();
  private dueMs: number;
  private shown = false;

  constructor(
    private readonly verb: string,
    private readonly lengthS: number | null,
    /** From the start and often, wherever it goes. */
    private readonly eager = false,
  ) {
    this.dueMs = this.startedMs + (eager ? 0 : QUIET_MS);
  }

  reach(doneS: number): void {
    const nowMs = performance.now();
    if (nowMs < this.dueMs) return;
    const line = `${this.verb} ${doneS.toFixed(0)} s${this.remainder(doneS, (nowMs - this.startedMs) / 1000)}`;
    this.shown = process.stderr.isTTY;
    this.dueMs = nowMs + (this.shown || this.eager ? TERMINAL_EVERY_MS : LOGGED_EVERY_MS);
    if (this.shown) process.stderr.write(ERASE_LINE + line);
    else note(line);
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.shown) process.stderr.write(ERASE_LINE);
    this.shown = false;
  }

  private remainder(doneS: number, spentS: number): string {
    if (this.lengthS === null || doneS === 0) return "";
    const share = Math.min(1, doneS / this.lengthS);
    const leftS = Math.ceil(spentS / share - spentS);
    return ` of ${this.lengthS.toFixed(0)} s (${Math.floor(100 * share)} %), about ${leftS} s to go`;
  }
}
