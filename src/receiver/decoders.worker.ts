// The decoders' thread: takes queued samples through the pipeline.

import { collectGarbage } from "../common/garbage.ts";
import type { Signal } from "../common/signals.ts";
import type { IqBlock, SampleBlock } from "../dsp/samples.ts";
import { BandRecorder } from "./band-recorder.ts";
import { BlockQueue } from "./block-queue.ts";
import { cueOf, homersCue } from "./cues.ts";
import { bandsOf, Pipeline } from "./pipeline.ts";
import type { ReceiverOptions, ReceiverStatus, Reception, Spectrum } from "./reports.ts";
import type { Cue } from "./sharing/expectations.ts";
import { Shedding } from "./shedding.ts";

type PipelineSetup = Pick<ReceiverOptions, "settings" | "captureFolder" | "trustClock">;

export type DecodersStatus = Pick<ReceiverStatus, "homers" | "rejections"> & { shed: readonly Signal[] };

export type DecodersOrder =
  | { type: "start"; setup: PipelineSetup; memory: SharedArrayBuffer; restarted: boolean }
  | { type: "spectra"; wanted: boolean }
  | { type: "record"; band: string; lengthS: number }
  /** No more samples will come. */
  | { type: "finish" }
  | { type: "stop" };

export type DecodersNews =
  | { type: "reception"; reception: Reception }
  | { type: "spectrum"; spectrum: Spectrum }
  | { type: "cue"; cue: Cue }
  | { type: "status"; status: DecodersStatus }
  | { type: "recording"; block: IqBlock }
  | { type: "stopped" };

declare const self: Worker;

const POLL_MS = 20;
const STATUS_EVERY_MS = 250;
// Orders and status get their turn even when decoding cannot keep up.
const LONGEST_TURN_MS = 100;

const tell = (news: DecodersNews): void => self.postMessage(news);

function start({ setup, memory, restarted }: Extract<DecodersOrder, { type: "start" }>): void {
  const bands = bandsOf(setup.settings);
  const queue = new BlockQueue(memory);
  // What is waiting may be what brought down the last thread.
  if (restarted) queue.clear();
  const pipeline = new Pipeline({
    ...setup,
    onSpectrum: (spectrum) => tell({ type: "spectrum", spectrum }),
    onReception: (reception) => {
      tell({ type: "reception", reception });
      const cue = cueOf(reception, bands);
      if (cue) tell({ type: "cue", cue });
    },
  });
  const shedding = new Shedding(setup.settings.signals);
  let recorder: BandRecorder | null = null;
  const take = (block: SampleBlock): void => {
    pipeline.push(block);
    const recorded = recorder?.push(block);
    if (!recorded) return;
    recorder = null;
    tell({ type: "recording", block: recorded });
  };
  const drain = (forMs: number): void => {
    const fromMs = performance.now();
    while (queue.takeBlock(take) && performance.now() < fromMs + forMs);
    const nowMs = performance.now();
    shedding.note(nowMs / 1000, (nowMs - fromMs) / 1000, nowMs < fromMs + forMs ? 0 : queue.fullShare);
    pipeline.shed(shedding.shed);
  };
  const report = (): void => {
    const homers = pipeline.homers();
    tell({ type: "status", status: { homers, rejections: pipeline.rejections(), shed: shedding.shed } });
    tell({ type: "cue", cue: homersCue(homers, bands) });
    collectGarbage();
  };
  const polling = setInterval(() => drain(LONGEST_TURN_MS), POLL_MS);
  setInterval(report, STATUS_EVERY_MS);
  report();
  let finished = false;
  self.onmessage = ({ data }: MessageEvent<DecodersOrder>) => {
    if (data.type === "spectra") {
      pipeline.spectraWanted = data.wanted;
      return;
    }
    if (data.type === "record") {
      recorder = new BandRecorder(bands.find(({ name }) => name === data.band) ?? bands[0], data.lengthS);
      return;
    }
    if (!finished) {
      finished = true;
      clearInterval(polling);
      drain(Infinity);
      pipeline.finish();
    }
    if (data.type === "stop") tell({ type: "stopped" });
  };
}

self.onmessage = ({ data }: MessageEvent<DecodersOrder>) => data.type === "start" && start(data);
