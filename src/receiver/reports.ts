import type { BurstPlots, Figures } from "../check/figures.ts";
import type { Signal } from "../common/signals.ts";
import type { Band } from "../decoder/bands.ts";
import type { LiveHomer } from "../decoder/decoder.ts";
import type { Detection } from "../decoder/detections.ts";
import type { IqBlock, SampleBlock } from "../dsp/samples.ts";
import type { Settings } from "../settings/settings.ts";

/** A detection, with what was measured and kept of its samples. */
export type Reception = Detection & {
  measured?: Figures;
  plots?: BurstPlots;
  /** The base name of its SigMF pair in the capture folder. */
  capture?: string;
};

export interface RadioChange {
  type: "radio";
  t: number;
  state: "ready" | "lost" | "overloaded";
  /** Which radio, such as "rtlsdr:0". */
  radio: string;
  /** One line: what happened and, for a fault, what to do. */
  detail: string;
}

export type Report = (Reception | RadioChange) & Pick<SampleBlock, "replayed">;

export interface RadioStatus {
  name: string;
  state: "starting" | RadioChange["state"];
  detail: string;
  /** The names of the bands that it serves. */
  bands: string[];
  droppedSamples: number;
  /** As measured; null until it has retuned. */
  retuneMs: number | null;
  /** Nothing has yet shown how long a network holds a retune back. */
  retuneAssumed: boolean;
  retunes: number;
  /** Orders that failed, and were given again. */
  retries: number;
  /** The share of beacons' first bursts that its looks at other bands lose; null while it makes none. */
  lostBurstShare: number | null;
}

export interface BandStatus extends Pick<Band, "name" | "kind" | "lowHz" | "highHz"> {
  /** False while no working radio visits it: the receiver is deaf there. */
  listening: boolean;
  /** Those that are being decoded in it. */
  signals: Signal[];
  /** The share of the recent past in which it was heard, 0 to 1. */
  heardShare: number;
  gainDb: number | null;
}

export interface ReceiverStatus {
  t: number;
  radios: RadioStatus[];
  bands: BandStatus[];
  /** The band that a hunt has asked the tuner to stay on. */
  heldBand: string | null;
  homers: (LiveHomer & { measured?: Figures })[];
  rejections: Record<string, number>;
  /** Lines for the screen. */
  warnings: string[];
}

/** One line of a band's waterfall, and its signal meter. */
export interface Spectrum {
  band: string;
  t: number;
  lowHz: number;
  highHz: number;
  /** Whole decibels above the noise floor, from `lowHz` to `highHz`. */
  binsDb: number[];
  /** The strongest signal's level with the tuner's gain taken out, so that it keeps rising as the gain steps down. */
  levelDb: number;
  /** The noise floor on the same scale. */
  floorDb: number;
  peakHz: number;
}

export interface ReceiverOptions {
  settings: Settings;
  /** Where I/Q around bursts is kept, when the settings ask for it. */
  captureFolder: string;
  /** False where the computer's clock may be wrong, so that kept I/Q carries no date. */
  trustClock?: boolean;
  onReport(report: Report): void;
  /** Comes at least twice a second, and only while the loop that processes samples is alive. */
  onStatus(status: ReceiverStatus): void;
  /** Comes about ten times a second for each band being heard, while spectra are wanted. */
  onSpectrum(spectrum: Spectrum): void;
  /** A driver has hung and keeps its radio, so that only a new process can use it. It has been reported as lost. */
  onStuck?(): void;
}

/** Radios and decoders at work in their own threads. Every `t` counts from the call that started it. */
export interface Receiver {
  /** Keeps a shared tuner on one band; null goes back to sharing. */
  hold(band: string | null): void;
  wantSpectra(wanted: boolean): void;
  /** The next unbroken run of a band's I/Q. A shared tuner gives one only while it is held there. */
  record(band: string, lengthS: number): Promise<IqBlock>;
  stop(): Promise<void>;
}
