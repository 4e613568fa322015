import { Inspector } from "../check/inspector.ts";
import type { Signal } from "../common/signals.ts";
import { type Band, planBands } from "../decoder/bands.ts";
import { Decoder } from "../decoder/decoder.ts";
import type { SampleBlock } from "../dsp/samples.ts";
import { Captures } from "../recording/captures.ts";
import type { Settings } from "../settings/settings.ts";
import type { ReceiverStatus, Reception, Spectrum } from "./reports.ts";
import { Scope } from "./scope.ts";

export interface PipelineOptions {
  settings: Settings;
  /** Without one, no I/Q is kept. */
  captureFolder?: string;
  trustClock?: boolean;
  /** Whether to measure waveforms for the beacon check. It costs more than decoding them. */
  measure?: boolean;
  onReception(reception: Reception): void;
  onSpectrum?(spectrum: Spectrum): void;
}

export function bandsOf(settings: Settings): Band[] {
  return planBands(settings);
}

/** All that is done with samples, whether they come from a radio, a recording or the drill. */
export class Pipeline {
  spectraWanted = false;
  private readonly decoder: Decoder;
  private readonly inspector: Inspector | null;
  private readonly captures: Captures | null;
  private readonly scopes: Scope[];
  private replayed = false;
  private readonly replayListeners = new WeakSet<object>();

  constructor({ settings, captureFolder, trustClock, measure = true, onReception, onSpectrum }: PipelineOptions) {
    this.inspector = measure ? new Inspector() : null;
    const bands = bandsOf(settings);
    const maxBytes = settings.captureMegabytes * 1e6;
    this.captures =
      captureFolder && maxBytes > 0 ? new Captures({ folder: captureFolder, maxBytes, trustClock }) : null;
    this.scopes = onSpectrum ? bands.map((band) => new Scope(band, onSpectrum)) : [];
    this.decoder = new Decoder({
      bands,
      signals: settings.signals,
      allAis: settings.allAis,
      onChunk: (chunk, listener) => {
        if (this.replayed) this.replayListeners.add(listener);
        else this.replayListeners.delete(listener);
        this.inspector?.see(chunk, listener);
        this.captures?.see(chunk, listener);
      },
      onDetection: (detection, listener) => {
        const capture = this.captures?.keep(detection, listener);
        const mark = this.replayListeners.has(listener) && { replayed: true };
        onReception({
          ...detection,
          ...mark,
          ...this.inspector?.measure(detection, listener),
          ...(capture && { capture }),
        });
      },
    });
  }

  push(block: SampleBlock): void {
    this.replayed = block.replayed ?? false;
    this.decoder.push(block);
    if (block.kind === "iq" && this.spectraWanted) for (const scope of this.scopes) scope.push(block);
  }

  /** These signals are not looked for until it is told otherwise. */
  shed(signals: readonly Signal[]): void {
    this.decoder.shed = signals;
  }

  finish(): void {
    this.decoder.finish();
    this.captures?.finish();
  }

  homers(): ReceiverStatus["homers"] {
    return this.decoder
      .homers()
      .map((homer) => ({ ...homer, measured: this.inspector?.homer(homer.channelHz, homer.offsetHz) }));
  }

  rejections(): Record<string, number> {
    return this.decoder.rejections();
  }
}
