// The radios' thread. It only moves and glances at samples, so that heavy decoding never makes a tuner late.
import { messageOf } from "../common/errors.ts";
import type { Signal } from "../common/signals.ts";
import { planBands } from "../decoder/bands.ts";
import { wantedRadios } from "../radio/spec.ts";
import type { Settings } from "../settings/settings.ts";
import { BlockQueue } from "./block-queue.ts";
import { Rack, type RackStatus } from "./rack.ts";
import type { RadioChange } from "./reports.ts";
import type { Cue } from "./sharing/expectations.ts";

export type RadiosOrder =
  /** `t` and `utcMs` are one instant: each thread's monotonic clock has an origin of its own. */
  | { type: "start"; settings: Settings; driverWorkerUrl: string; memory: SharedArrayBuffer; t: number; utcMs: number }
  | { type: "hold"; band: string | null }
  | { type: "shed"; signals: readonly Signal[] }
  | { type: "cue"; cue: Cue }
  | { type: "stop" };

export type RadiosNews =
  | RadioChange
  | { type: "status"; status: RackStatus }
  | { type: "ended" | "stuck" | "stopped" }
  | { type: "crashed"; cause: string };

declare const self: Worker;

// Longer than a thread takes to start: the calendar was set meanwhile.
const LONGEST_START_S = 5;

const tell = (news: RadiosNews): void => self.postMessage(news);
let rack: Rack | undefined;

function start({ settings, driverWorkerUrl, memory, t, utcMs }: Extract<RadiosOrder, { type: "start" }>): Rack {
  const startingS = (Date.now() - utcMs) / 1000;
  const originS = performance.now() / 1000 - t - (startingS >= 0 && startingS < LONGEST_START_S ? startingS : 0);
  return new Rack({
    specs: wantedRadios(settings.radios),
    context: { settings, driverWorkerUrl, bands: planBands(settings), nowS: () => performance.now() / 1000 - originS },
    queue: new BlockQueue(memory),
    onChange: tell,
    onStatus: (status) => tell({ type: "status", status }),
    onStuck: () => tell({ type: "stuck" }),
    onEnd: () => tell({ type: "ended" }),
  });
}

async function stop(news: RadiosNews): Promise<void> {
  await rack?.stop();
  tell(news);
}

// A dongle that was left open could not be opened by the thread that replaces this one.
for (const event of ["uncaughtException", "unhandledRejection"]) {
  process.on(event, (error) => void stop({ type: "crashed", cause: messageOf(error) }));
}

self.onmessage = ({ data }: MessageEvent<RadiosOrder>) => {
  if (data.type === "start") rack = start(data);
  else if (data.type === "hold") rack?.hold(data.band);
  else if (data.type === "shed") rack?.shed(data.signals);
  else if (data.type === "cue") rack?.expectations.take(data.cue);
  else void stop({ type: "stopped" });
};
