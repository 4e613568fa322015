// The decoders' thread: takes queued samples through the decoders.

import { collectGarbage, compileSparingly } from "../common/garbage.ts";
import type { IqBlock, SampleBlock } from "../dsp/samples.ts";
import { BlockQueue } from "../radio/block-queue.ts";
import type { AirNews } from "../radio/sharing/expectations.ts";
import type { Detection } from "../signals/list.ts";
import type { Band } from "../signals/signal.ts";
import { BandRecorder } from "./band-recorder.ts";
import { BandSaver, type Saved, type SaveRequest } from "./band-saver.ts";
import { BlockJoiner } from "./block-joiner.ts";
import { Captures } from "./captures.ts";
import { newsOfDetection, newsOfHomers } from "./cues.ts";
import { Decoder } from "./decoder.ts";
import { Instruments, type MeterNews } from "./instruments.ts";
import type { Lock } from "./meter.ts";
import type { ReceiverOptions, ReceiverStatus } from "./receiver.ts";
import type { Spectrum } from "./scope.ts";
import { Shedding } from "./shedding.ts";

type Setup = Pick<ReceiverOptions, "settings" | "captureFolder" | "trustClock">;

export type DecodersStatus = Pick<ReceiverStatus, "homers" | "carriers" | "rejections"> & { shed: readonly string[] };

export type DecodersOrder =
  | { type: "start"; setup: Setup; memory: SharedArrayBuffer; restarted: boolean }
  | { type: "spectra"; wanted: boolean }
  | { type: "zeros"; zerosDb: Record<string, number> }
  | { type: "locks"; locks: readonly Lock[] }
  | { type: "record"; band: string; lengthS: number }
  /** A null request ends the saving early. */
  | { type: "save"; request: SaveRequest | null; t: number }
  /** No more samples will come. */
  | { type: "finish" }
  | { type: "stop" };

export type DecodersNews =
  | { type: "detection"; detection: Detection }
  | { type: "spectrum"; spectrum: Spectrum }
  | { type: "meter"; news: MeterNews }
  | { type: "expect"; news: AirNews }
  | { type: "status"; status: DecodersStatus }
  | { type: "recording"; block: IqBlock }
  | { type: "saved"; saved: Saved }
  | { type: "stopped" };

declare const self: Worker;
compileSparingly();

// Each waking costs as much as decoding 10 ms of samples.
const POLL_MS = 40;
const STATUS_EVERY_MS = 250;
// Orders and status get their turn even when decoding cannot keep up.
const LONGEST_TURN_MS = 100;

const tell = (news: DecodersNews): void => self.postMessage(news);

function start({ setup, memory, restarted }: Extract<DecodersOrder, { type: "start" }>): void {
  const { settings, captureFolder: folder, trustClock } = setup;
  const queue = new BlockQueue(memory);
  // What is waiting may be what brought down the last thread.
  if (restarted) queue.clear();
  const maxBytes = settings.captureMegabytes * 1e6;
  const decoder: Decoder = new Decoder({
    settings,
    measure: true,
    captures: maxBytes > 0 ? new Captures({ folder, maxBytes, trustClock }) : undefined,
    onDetection: (detection) => {
      tell({ type: "detection", detection });
      const news = newsOfDetection(detection, decoder.bands);
      if (news) tell({ type: "expect", news });
    },
  });
  const { bands } = decoder;
  const instruments = new Instruments({
    bands,
    fullGainDb: settings.gainDb,
    onSpectrum: (spectrum) => tell({ type: "spectrum", spectrum }),
    onMeter: (news) => tell({ type: "meter", news }),
  });
  const shedding = new Shedding(settings.signals);
  let recorder: BandRecorder | null = null;
  let saver: BandSaver | null = null;
  const joiner = new BlockJoiner((block) => decoder.push(block));
  const take = (block: SampleBlock): void => {
    joiner.push(block);
    if (block.kind === "iq") instruments.push(block);
    saver?.push(block);
    const recorded = recorder?.push(block);
    if (!recorded) return;
    recorder = null;
    tell({ type: "recording", block: recorded });
  };
  const drain = (forMs: number): void => {
    const fromMs = performance.now();
    while (queue.takeBlock(take) && performance.now() < fromMs + forMs);
    joiner.flush();
    const nowMs = performance.now();
    shedding.note(nowMs / 1000, (nowMs - fromMs) / 1000, nowMs < fromMs + forMs ? 0 : queue.fullShare);
    decoder.shed = shedding.shed;
  };
  let toldOfHomers: AirNews | null = null;
  const report = (): void => {
    const homers = decoder.homers();
    tell({
      type: "status",
      status: { homers, carriers: decoder.carriers(), rejections: decoder.rejections(), shed: shedding.shed },
    });
    const news = newsOfHomers(decoder);
    if (!Bun.deepEquals(news, toldOfHomers)) tell({ type: "expect", news });
    toldOfHomers = news;
    collectGarbage();
  };
  const polling = setInterval(() => drain(LONGEST_TURN_MS), POLL_MS);
  setInterval(report, STATUS_EVERY_MS);
  report();
  const bandNamed = (wanted: string): Band => bands.find(({ name }) => name === wanted) ?? bands[0];
  const save = (request: SaveRequest | null, t: number): void => {
    saver?.end();
    if (!request) return;
    saver = new BandSaver(bandNamed(request.band), request, t);
    void saver.saved.then((saved) => {
      saver = null;
      tell({ type: "saved", saved });
    });
  };
  let finished = false;
  const finish = (thenStop: boolean): void => {
    if (!finished) {
      finished = true;
      clearInterval(polling);
      drain(Infinity);
      decoder.finish();
    }
    saver?.end();
    if (thenStop) void Promise.resolve(saver?.saved).then(() => tell({ type: "stopped" }));
  };

  self.onmessage = ({ data }: MessageEvent<DecodersOrder>) => {
    if (data.type === "spectra") instruments.spectraWanted = data.wanted;
    else if (data.type === "zeros") instruments.zerosDb = data.zerosDb;
    else if (data.type === "locks") instruments.lockOn(data.locks);
    else if (data.type === "record") recorder = new BandRecorder(bandNamed(data.band), data.lengthS);
    else if (data.type === "save") save(data.request, data.t);
    else finish(data.type === "stop");
  };
}

self.onmessage = ({ data }: MessageEvent<DecodersOrder>) => data.type === "start" && start(data);
