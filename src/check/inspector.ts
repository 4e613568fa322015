import type { BurstDetection, Detection, HomerDetection } from "../decoder/detections.ts";
import type { Chunk } from "../decoder/signal-module.ts";
import type { Listener } from "../decoder/slice-runner.ts";
import { BurstGauge } from "./burst-gauge.ts";
import type { BurstPlots, Figures } from "./figures.ts";
import { HomerGauge } from "./homer-gauge.ts";
import { tidy } from "./measurement.ts";

export interface Inspection {
  measured?: Figures;
  plots?: BurstPlots;
}

interface WatchedHomer {
  listener: Listener;
  /** From the centre of the stream. */
  offsetHz: number | null;
  gauge: HomerGauge;
}

// Below this a half bit's phase is too noisy to unwrap.
const MEASURABLE_DB_HZ = 39;
// A measurement takes about 10 ms. Six in a row are allowed, and then two a second.
const MEASUREMENTS_PER_S = 2;
const RESERVE = 6;
const MIRRORED = "The spectrum is mirrored, as by swapped I and Q, so this may lie on the other side of the centre.";

/** Moves `offsetHz` from the slice to the stream, adds the frequency where it is known, and rounds. */
function finished({ offsetHz, ...rest }: Figures, { slice, offsetHz: sliceHz }: Listener): Figures {
  const from = (originHz: number) => ({ ...offsetHz, value: originHz + offsetHz.value });
  const centerHz = slice?.centerHz ?? null;
  const place = offsetHz && (centerHz === null ? { offsetHz: from(sliceHz) } : { frequencyHz: from(centerHz) });
  return Object.fromEntries(
    Object.entries({ ...place, ...rest })
      .filter(([, { value, uncertainty }]) => Number.isFinite(value + uncertainty))
      .map(([name, figure]) => [name, tidy(figure)]),
  );
}

function unmeasured({ bitRate }: BurstDetection, doubt: string): Inspection {
  return { measured: { bitRate: tidy({ value: bitRate, uncertainty: 0.5, doubt }) } };
}

/** Measures the first-generation bursts and the homers that the decoders find. */
export class Inspector {
  private readonly burstGauges = new Map<Listener, BurstGauge>();
  private homers: WatchedHomer[] = [];
  private allowance = RESERVE;
  private measuredS = 0;

  see(chunk: Chunk, listener: Listener): void {
    if (listener.signal === "homer") {
      for (const homer of this.homers) if (homer.listener === listener) homer.gauge.see(chunk);
    } else if (listener.signal === "fgb" && listener.slice) {
      const gauge = this.burstGauges.get(listener) ?? new BurstGauge(listener.slice);
      this.burstGauges.set(listener, gauge);
      gauge.see(chunk);
    }
  }

  measure(detection: Detection, listener: Listener): Inspection {
    if (detection.type === "homer") return this.follow(detection, listener);
    return detection.type === "burst" && detection.generation === 1 ? this.measureBurst(detection, listener) : {};
  }

  /** What is known so far of a homer that is on. */
  homer(channelHz: number | null, offsetHz: number | null = null): Figures | undefined {
    const homer = this.nearest(({ listener }) => listener.channelHz === channelHz, offsetHz);
    return homer && finished(homer.gauge.figures(), homer.listener);
  }

  private nearest(fits: (homer: WatchedHomer) => boolean, offsetHz: number | null): WatchedHomer | undefined {
    const distance = (homer: WatchedHomer): number => Math.abs((homer.offsetHz ?? 0) - (offsetHz ?? 0));
    return this.homers.filter(fits).sort((a, b) => distance(a) - distance(b))[0];
  }

  private follow({ state, offsetHz }: HomerDetection, listener: Listener): Inspection {
    if (state === "on") {
      const gauge = new HomerGauge(listener.slice, listener.rateHz, (offsetHz ?? 0) - listener.offsetHz);
      this.homers.push({ listener, offsetHz, gauge });
      return {};
    }
    const ended = this.nearest((homer) => homer.listener === listener, offsetHz);
    this.homers = this.homers.filter((homer) => homer !== ended);
    return ended ? { measured: finished(ended.gauge.figures(), listener) } : {};
  }

  private measureBurst(burst: BurstDetection, listener: Listener): Inspection {
    const gauge = this.burstGauges.get(listener);
    if (!gauge || burst.offsetHz === null) return unmeasured(burst, "A receiver's audio does not keep the waveform.");
    if (burst.combined > 1 || (burst.cn0DbHz ?? 0) < MEASURABLE_DB_HZ)
      return unmeasured(burst, "The signal is too weak.");
    this.allowance = Math.min(RESERVE, this.allowance + MEASUREMENTS_PER_S * Math.max(0, burst.t - this.measuredS));
    this.measuredS = burst.t;
    if (this.allowance < 1) return unmeasured(burst, "The band was too busy to measure this burst.");
    this.allowance--;
    const result = gauge.measure(burst, burst.offsetHz - listener.offsetHz);
    if (!result) return unmeasured(burst, "The burst's plain carrier was not heard.");
    if (burst.inverted) result.measured.offsetHz.doubt = MIRRORED;
    return { measured: finished(result.measured, listener), plots: result.plots };
  }
}
