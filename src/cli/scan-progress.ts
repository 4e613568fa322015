import { coded } from "../common/coded.ts";
import { say } from "../words/say.ts";
import { note } from "./options.ts";
import { toPage } from "./to-page.ts";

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
    private readonly verb: "scan.scanned" | "scan.wrote",
    private readonly lengthS: number | null,
    /** From the start and often, wherever it goes. */
    private readonly eager = false,
  ) {
    this.dueMs = this.startedMs + (eager ? 0 : QUIET_MS);
  }

  reach(doneS: number): void {
    const nowMs = performance.now();
    if (nowMs < this.dueMs) return;
    const share = this.lengthS === null || doneS === 0 ? null : Math.min(1, doneS / this.lengthS);
    let progress = coded(this.verb, { doneS: Math.round(doneS) });
    if (share !== null) {
      const spentS = (nowMs - this.startedMs) / 1000;
      const [lengthS, leftS] = [Math.round(this.lengthS ?? 0), Math.ceil(spentS / share - spentS)];
      progress = coded("scan.remainder", { done: progress, lengthS, percent: Math.floor(100 * share), leftS });
    }
    toPage?.({ progress, share });
    this.shown = process.stderr.isTTY;
    this.dueMs = nowMs + (this.shown || this.eager ? TERMINAL_EVERY_MS : LOGGED_EVERY_MS);
    if (this.shown) process.stderr.write(ERASE_LINE + say(progress));
    else note(say(progress));
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.shown) process.stderr.write(ERASE_LINE);
    this.shown = false;
  }
}
