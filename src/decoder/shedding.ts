import { type Coded, chain, coded } from "../common/coded.ts";
import { SIGNALS } from "../signals/list.ts";

// Least important first. The signals that the case exists for are never given up.
const SHED_ORDER = SIGNALS.flatMap(({ name, spare }) =>
  spare === undefined ? [] : { signal: name, order: spare },
).sort((a, b) => a.order - b.order);
// Longer than the pauses of a start-up, an export or the just-in-time compiler.
const BEHIND_S = 2;
// A signal is tried again after so long with time to spare. The wait doubles each time that it proves too much.
const RETRY = { firstS: 30, longestS: 480, busyShare: 0.6 };

export function sheddingWarning(shed: readonly string[]): Coded[] {
  const signals = shed.map((signal) => coded("receiver.spare", { signal }));
  return shed.length > 0 ? [coded("receiver.shedding", { signals: chain("chain.or", signals) })] : [];
}

/** Decides which signals to give up while decoding cannot keep up with the radios. */
export class Shedding {
  shed: readonly string[] = [];
  private readonly spare: string[];
  private behind: { sinceS: number; backlog: number } | null = null;
  private spell = { sinceS: 0, busyS: 0 };
  private retryS = RETRY.firstS;
  private restoredS = -Infinity;

  constructor(signals: readonly string[]) {
    const spare = SHED_ORDER.map(({ signal }) => signal).filter((signal) => signals.includes(signal));
    this.spare = spare.slice(0, signals.length - 1);
  }

  /** After each turn of decoding. `backlog` is the share of the queue that is still full. */
  note(nowS: number, busyS: number, backlog: number): void {
    this.spell.busyS += busyS;
    this.behind = backlog > 0 ? (this.behind ?? { sinceS: nowS, backlog }) : null;
    if (this.behind && nowS - this.behind.sinceS >= BEHIND_S) {
      const gaining = backlog < Math.min(this.behind.backlog, 0.5);
      this.behind = null;
      if (gaining || this.shed.length === this.spare.length) return;
      if (nowS - this.restoredS < this.retryS) this.retryS = Math.min(RETRY.longestS, 2 * this.retryS);
      this.restoredS = -Infinity;
      this.change(this.shed.length + 1, nowS);
    } else if (nowS - this.spell.sinceS >= this.retryS) {
      const restores = this.shed.length > 0 && this.spell.busyS < RETRY.busyShare * this.retryS;
      if (restores) this.restoredS = nowS;
      this.change(this.shed.length - Number(restores), nowS);
    }
  }

  private change(count: number, nowS: number): void {
    if (count !== this.shed.length) this.shed = this.spare.slice(0, count);
    this.spell = { sinceS: nowS, busyS: 0 };
  }
}
