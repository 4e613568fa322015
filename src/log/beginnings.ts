// When each run and each search began, which no event says.
import type { Now } from "../tracking/moment.ts";
import type { Beginnings, Start } from "../tracking/score/score.ts";
import type { Log } from "./log.ts";

type Began = Pick<Now, "boot" | "monotonicS">;

const startsKey = (boot: number): string => `starts:${boot}`;
const beganKey = (search: number): string => `began:${search}`;

const startsIn = (log: Log, boot: number): Start[] => log.recall<Start[]>(startsKey(boot)) ?? [];

export function noteStart(log: Log, boot: number, start: Start): void {
  const starts = startsIn(log, boot);
  if (!Bun.deepEquals(starts.at(-1), start)) log.remember(startsKey(boot), [...starts, start]);
}

export function noteSearchBegan(log: Log, search: number, { boot, monotonicS }: Began): void {
  log.remember(beganKey(search), { boot, monotonicS } satisfies Began);
}

export function beginningsOf(log: Log, search: number): Beginnings {
  const starts = new Map<number, Start[]>();
  const began = log.recall<Began>(beganKey(search));
  let beforeId: number | undefined;
  return {
    starts(boot) {
      if (!starts.has(boot)) starts.set(boot, startsIn(log, boot));
      return starts.get(boot) as Start[];
    },
    searchBeganS(boot, afterS) {
      if (began) return began.boot === boot && began.monotonicS > afterS ? began.monotonicS : null;
      if (search === 1) return null;
      // Release 0.2 did not note it. An earlier search that was still logging shows that this one came later.
      beforeId ??= log.extent(search).firstId;
      const [earlier] = log.events({ boot, beforeId }, 1, "newest first");
      return earlier && earlier.monotonicS >= afterS ? "unknown" : null;
    },
  };
}
