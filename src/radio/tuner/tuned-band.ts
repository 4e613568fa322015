import type { Band } from "../../signals/signal.ts";
import type { Tuner } from "../radio.ts";
import { centerOf } from "../tuning-plan.ts";
import { BurstProbe } from "./burst-probe.ts";
import type { BinRange, FrameSpectrum } from "./frame-spectrum.ts";
import { GainControl } from "./gain-control.ts";

// A beacon's gain stays down from one burst to the next, even a minute later. A homer's outlasts a pause of 2 s, and is back before a
// homer that has only weakened could be taken to have ended.
const GAIN_HOLD_S: Record<Band["traffic"], number> = { bursts: 63, steady: 2.2, messages: 56 };
// Of a frame's noise floor. The first is beyond noise, and the second is sure to be seen again in every frame.
const CARRIER_POWER = 15;
const MARK_POWER = 40;
const MARK_FRAMES = 3;

/** What one tuner has learned of one band. */
export class TunedBand {
  readonly centerHz: number;
  readonly gain: GainControl;
  /** Only a band of bursts has one. */
  readonly probe: BurstProbe | null;
  private readonly channelBins: BinRange[];
  private readonly lastPower: Float32Array;
  private peakBin = 0;
  private markFrames = 0;
  private visit = { frames: 0, carrierFrames: 0 };

  constructor(
    readonly band: Band,
    tuner: Tuner,
    private readonly spectrum: FrameSpectrum,
  ) {
    this.centerHz = centerOf(tuner.plan, band);
    this.gain = new GainControl(tuner.gainsDb, tuner.fullGainDb, GAIN_HOLD_S[band.traffic]);
    const bins = (middleHz: number, reachHz: number): BinRange =>
      spectrum.binsOf(middleHz - reachHz - this.centerHz, middleHz + reachHz - this.centerHz);
    this.channelBins = band.channels.map(({ centerHz, spanHz }) => bins(centerHz, spanHz / 2));
    const spread = band.channels.find(({ spreadHz }) => spreadHz);
    const spreadBins = spread?.spreadHz ? bins(spread.centerHz, spread.spreadHz / 2) : null;
    this.probe = band.traffic === "bursts" ? new BurstProbe(this.channelBins[0], spreadBins) : null;
    this.lastPower = new Float32Array(spectrum.size);
  }

  /** Whether most of this visit has shown a carrier. */
  get carrier(): boolean {
    return 2 * this.visit.carrierFrames > this.visit.frames;
  }

  arrive(): void {
    this.visit = { frames: 0, carrierFrames: 0 };
  }

  /** Takes in the frame that the spectrum now holds. */
  see(endS: number, gainDb: number): void {
    const { spectrum } = this;
    const peakBin = spectrum.peak(this.channelBins);
    const steady = spectrum.power[peakBin] > MARK_POWER && Math.abs(peakBin - this.peakBin) <= 1;
    this.markFrames = steady ? this.markFrames + 1 : 0;
    this.peakBin = peakBin;
    this.lastPower.set(spectrum.power);
    this.visit.frames++;
    if (spectrum.power[peakBin] > CARRIER_POWER) this.visit.carrierFrames++;
    this.probe?.see(spectrum, endS, gainDb);
  }

  /** The bin of a steady carrier that tells this band's samples from the other's, if there is one. */
  markAgainst(other: TunedBand): number | null {
    const shared = other.lastPower
      .subarray(this.peakBin - 1, this.peakBin + 2)
      .some((power) => power > CARRIER_POWER / 3);
    return this.markFrames >= MARK_FRAMES && !shared ? this.peakBin : null;
  }
}
