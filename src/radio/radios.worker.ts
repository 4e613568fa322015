// The radios' thread. It only moves and glances at samples, so that heavy decoding never makes a tuner late.

import type { Coded } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
import { compileSparingly } from "../common/garbage.ts";
import { BlockQueue } from "./block-queue.ts";
import type { HearingWish, Yardsticks } from "./hearing/hearing.ts";
import type { RadioContext } from "./radio.ts";
import { createRadio, type Learned, Radios } from "./radios.ts";
import type { AirNews } from "./sharing/expectations.ts";
import { wantedRadios } from "./spec.ts";
import type { RadioChange, RadiosStatus } from "./status.ts";

/** `t` and `utcMs` are one instant: each thread's monotonic clock has an origin of its own. */
type Start = {
  type: "start";
  context: Omit<RadioContext, "nowS">;
  yardsticks: Yardsticks;
  memory: SharedArrayBuffer;
  t: number;
  utcMs: number;
};

export type RadiosOrder =
  | Start
  | { type: "hold"; band: string | null }
  | { type: "shed"; signals: readonly string[] }
  | { type: "expect"; news: AirNews }
  | { type: "hearing"; wish: HearingWish }
  | { type: "stop" };

export type RadiosNews =
  | RadioChange
  | { type: "status"; status: RadiosStatus }
  | ({ type: "learned" } & Learned)
  | { type: "ended" | "stuck" | "stopped" }
  | { type: "crashed"; cause: Coded };

declare const self: Worker;
compileSparingly();

// Longer than a thread takes to start: the calendar was set meanwhile.
const LONGEST_START_S = 5;

const tell = (news: RadiosNews): void => self.postMessage(news);
let radios: Radios | undefined;

function start({ context, yardsticks, memory, t, utcMs }: Start): Radios {
  const startingS = (Date.now() - utcMs) / 1000;
  const originS = performance.now() / 1000 - t - (startingS >= 0 && startingS < LONGEST_START_S ? startingS : 0);
  return new Radios({
    specs: wantedRadios(context.settings.radios),
    context: { ...context, nowS: () => performance.now() / 1000 - originS },
    queue: new BlockQueue(memory),
    createRadio,
    yardsticks,
    onLearned: (learned) => tell({ type: "learned", ...learned }),
    onChange: tell,
    onStatus: (status) => tell({ type: "status", status }),
    onStuck: () => tell({ type: "stuck" }),
    onEnd: () => tell({ type: "ended" }),
  });
}

async function stop(news: RadiosNews): Promise<void> {
  await radios?.stop();
  tell(news);
}

// A dongle that was left open could not be opened by the thread that replaces this one.
for (const event of ["uncaughtException", "unhandledRejection"]) {
  process.on(event, (error) => void stop({ type: "crashed", cause: faultOf(error) }));
}

self.onmessage = ({ data }: MessageEvent<RadiosOrder>) => {
  if (data.type === "start") radios = start(data);
  else if (data.type === "hold") radios?.hold(data.band);
  else if (data.type === "shed") radios?.shed(data.signals);
  else if (data.type === "expect") radios?.expectations.take(data.news);
  else if (data.type === "hearing") radios?.grant(data.wish);
  else void stop({ type: "stopped" });
};
