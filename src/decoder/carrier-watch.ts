import { toDb } from "../common/numbers.ts";
import type { IqBlock } from "../dsp/samples.ts";
import { medianFloor, peakBin } from "../dsp/spectrum.ts";
import type { CarrierDetection } from "../signals/carrier.ts";
import { Glances } from "./glances.ts";
import type { Stream, WatchedRange } from "./slice-plan.ts";

/** What one glance shows of a line. */
interface Line {
  offsetHz: number;
  channelHz: number | null;
  cn0DbHz: number;
  modulated: boolean;
}

interface Followed extends Line {
  /** In the watch's own time, and with the count of glances since. */
  firstS: number;
  seenS: number;
  glances: number;
  misses: number;
  /** How many glances found it modulated, and when the last did. */
  spoken: number;
  spokenS: number;
  /** Where it was announced, which names it to its end. */
  announcedHz: number | null;
}

export type LiveCarrier = Omit<CarrierDetection, "type" | "t" | "state">;

const BIN_HZ = 125;
const EVERY_S = { usual: 0.5, whileNew: 0.1 };
// How much of a tuner's absence counts as listening.
const LONGEST_STEP_S = 1;
// A receiver's spurs and a training beacon's leak lie below the first.
const LEAST_DB_HZ = { toStart: 57, toHold: 51 };
// No call opens with a silence as long as the first, pauses for the second, or lasts for the third.
const LASTS_S = { bare: 5, fallenSilent: 20, modulated: 120 };
// Many a glance falls between two syllables, and a few are spoilt by something else.
const BARE = { glances: 16, spokenShare: 0.05 };
const END = { afterS: 4, misses: 4 };
// Two of a beacon's intervals.
const LEAK_S = 110;
const SAME_LINE_HZ = 400;
const LOBE_BINS = 2;
const SIDEBANDS = { widthHz: 3500, ofCarrier: 0.002, ofNoise: 1 };
const MOST_LINES = 8;
// Unequal I and Q mirror the strongest line, the tuner makes its odd multiples, and rounding makes spurs anywhere.
const IMAGE = { orders: [-1, 3, -3, 5, -5, 7, -7], belowDb: 8, anywhereBelowDb: 45 };
const CLIPPED_SHARE = 0.01;

function staysAt({ firstS, glances, spoken, spokenS }: Followed, nowS: number): boolean {
  const isBare = glances >= BARE.glances && spoken < BARE.spokenShare * glances;
  return nowS - spokenS >= LASTS_S.fallenSilent || nowS - firstS >= LASTS_S[isBare ? "bare" : "modulated"];
}

/** Glances at a stream for strong carriers that stay in its watched channels. */
export class CarrierWatch {
  private followed: Followed[] = [];
  private bursts: { offsetHz: number; atS: number }[] = [];
  private readonly glances: Glances;
  private latest: Line[] = [];
  private glancedS = Infinity;
  /** Counts only listening. */
  private nowS = 0;

  /** `homersHz` gives the offsets of the homers that are on. */
  constructor(
    private readonly ranges: readonly WatchedRange[],
    private readonly stream: Stream,
    private readonly homersHz: () => number[],
    private readonly emit: (found: CarrierDetection, block: IqBlock) => void,
  ) {
    this.glances = new Glances(stream.rateHz, BIN_HZ, 1);
  }

  get carriers(): LiveCarrier[] {
    return this.followed.filter(({ announcedHz }) => announcedHz !== null).map((each) => this.read(each));
  }

  /** A carrier beside a beacon's own bursts is its leak, for as long as they go on. */
  noteBurst(frequencyHz: number): void {
    const offsetHz = frequencyHz - (this.stream.centerHz ?? 0);
    this.bursts = this.bursts.filter(({ atS }) => this.nowS - atS < LEAK_S);
    if (Math.abs(offsetHz) < this.stream.rateHz / 2) this.bursts.push({ offsetHz, atS: this.nowS });
  }

  see(block: IqBlock): void {
    this.glances.take(block, this.note, (t) => {
      this.follow(this.latest, t, block);
      const isNew = this.followed.some(({ firstS, spoken }) => this.nowS - firstS < 2 * LASTS_S.bare && spoken < 3);
      return EVERY_S[isNew ? "whileNew" : "usual"];
    });
  }

  private readonly note = (powers: Float32Array): void => {
    this.latest = this.lines(powers);
  };

  private lines(powers: Float32Array): Line[] {
    const { binHz, bins: size } = this.glances;
    const sum = (from: number, to: number): number =>
      powers.subarray(Math.max(0, from), Math.max(0, to + 1)).reduce((total, power) => total + power, 0);
    const sideBins = Math.round(SIDEBANDS.widthHz / binHz);
    const lines: Line[] = [];
    for (const { lowHz, highHz, channelHz } of this.ranges) {
      const from = Math.max(LOBE_BINS, Math.ceil(lowHz / binHz) + size / 2);
      const to = Math.min(size - LOBE_BINS, Math.floor(highHz / binHz) + size / 2);
      if (to - from < sideBins) continue;
      const floor = medianFloor(powers, from, to, 64) / Math.LN2;
      const least = (floor * 10 ** (LEAST_DB_HZ.toHold / 10)) / binHz;
      for (let bin = from; bin < to; bin++) {
        const peak = powers[bin];
        if (peak <= least / 2 || peak < powers[bin - 1] || peak <= powers[bin + 1]) continue;
        const power = sum(bin - LOBE_BINS, bin + LOBE_BINS);
        const sides = [sum(bin - sideBins, bin - LOBE_BINS - 1), sum(bin + LOBE_BINS + 1, bin + sideBins)];
        const noise = floor * (sideBins - LOBE_BINS);
        const offsetHz = (peakBin(powers, bin) - size / 2) * binHz;
        if (power < least || power < Math.min(...sides) || this.isOurOwn(powers, offsetHz, peak)) continue;
        const modulated = Math.min(...sides) - noise > Math.max(SIDEBANDS.ofCarrier * power, SIDEBANDS.ofNoise * noise);
        lines.push({ offsetHz, channelHz, cn0DbHz: toDb((power / floor) * binHz), modulated });
      }
    }
    return lines.sort((a, b) => b.cn0DbHz - a.cn0DbHz).slice(0, MOST_LINES);
  }

  /** The DC spike, the converter's own clock at each quarter of the rate, or a copy of a stronger signal. */
  private isOurOwn(powers: Float32Array, offsetHz: number, peak: number): boolean {
    const { rateHz } = this.stream;
    const isAt = (hz: number, everyHz: number, withinHz: number): boolean =>
      Math.abs(offsetHz - hz - everyHz * Math.round((offsetHz - hz) / everyHz)) < withinHz;
    if (isAt(0, rateHz / 4, this.glances.binHz / 4)) return true;
    let top = 1;
    for (let bin = 2; bin < powers.length - 1; bin++) if (powers[bin] > powers[top]) top = bin;
    const belowDb = toDb(powers[top] / peak);
    if (belowDb < IMAGE.belowDb) return false;
    if (belowDb > IMAGE.anywhereBelowDb || this.glances.clippedShare > CLIPPED_SHARE) return true;
    const topHz = (peakBin(powers, top) - powers.length / 2) * this.glances.binHz;
    return IMAGE.orders.some((order) => isAt(order * topHz, rateHz, SAME_LINE_HZ));
  }

  private follow(lines: Line[], t: number, block: IqBlock): void {
    const stepS = Math.min(Math.max(0, t - this.glancedS), LONGEST_STEP_S);
    this.glancedS = t;
    this.nowS += stepS;
    const { nowS } = this;
    const homersHz = lines.length > 0 ? this.homersHz() : [];
    for (const each of this.followed) each.misses++;
    for (const line of lines) {
      const isSame = (hz: number): boolean => Math.abs(hz - line.offsetHz) < SAME_LINE_HZ;
      if (homersHz.some(isSame) || this.bursts.some(({ offsetHz, atS }) => isSame(offsetHz) && nowS - atS < LEAK_S))
        continue;
      const known = this.followed.find(({ offsetHz }) => isSame(offsetHz));
      if (!known) {
        this.followed.push({
          ...line,
          firstS: nowS,
          seenS: nowS,
          glances: 1,
          misses: 0,
          spoken: 0,
          spokenS: nowS,
          announcedHz: null,
        });
      } else if (known.misses > 0) {
        known.cn0DbHz += (line.cn0DbHz - known.cn0DbHz) / Math.min(++known.glances, 16);
        if (line.modulated) Object.assign(known, { spoken: known.spoken + 1, spokenS: nowS });
        Object.assign(known, { offsetHz: line.offsetHz, seenS: nowS, misses: 0 });
      }
    }
    this.followed = this.followed.filter((each) => {
      const tell = (state: "on" | "off"): void => this.emit({ type: "carrier", state, t, ...this.read(each) }, block);
      if (each.announcedHz !== null) {
        const ended = each.misses >= END.misses && nowS - each.seenS >= END.afterS;
        if (ended) tell("off");
        return !ended;
      }
      if (staysAt(each, nowS) && each.cn0DbHz >= LEAST_DB_HZ.toStart) {
        each.announcedHz = each.offsetHz;
        tell("on");
      }
      // A gap between two calls starts the count again.
      return each.misses === 0 || each.announcedHz !== null;
    });
  }

  private read({ announcedHz, offsetHz, channelHz, cn0DbHz }: Followed): LiveCarrier {
    const hz = announcedHz ?? offsetHz;
    return { frequencyHz: (this.stream.centerHz ?? 0) + hz, offsetHz: hz, cn0DbHz, channelHz };
  }
}
