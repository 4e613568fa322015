import { median } from "../../common/numbers.ts";
import type { BinRange, FrameSpectrum } from "./frame-spectrum.ts";

// Both tests are cumulative sums, so a strong burst trips one in its first frame and a weak one in a few.
// A carrier: each bin's power, less this drift, must add up to the threshold. Noise does so about once a minute.
const LINE_DRIFT = 2.5;
const LINE_THRESHOLD = 20;
// A second-generation burst: the mean power of its bins, as a share of what is usual. One frame scatters by 7 %.
const SPREAD_DRIFT = 1.08;
const SPREAD_THRESHOLD = 0.4;
// Keeps carriers out of that mean.
const SPREAD_CAP = 6;
// A weak burst is only seen while its carrier is plain, so its first sign holds the tuner for all of it.
const LINE_STAY_S = 0.6;
const SPREAD_STAY_S = 0.3;
// The decoders need a little of the quiet that follows.
const TAIL_S = 0.17;
// What has been there for all of the last six spells is background. No burst lasts that long.
const SPELL_S = 0.25;
const SPELL_FRAMES = 6;
const LINE_SPELLS = 6;
const SPREAD_SPELLS = 11;
// Lets an interferer fade by 6 dB without seeming new.
const BACKGROUND_MARGIN = 2;

/** Says, within a frame or two, whether a burst is under way in one band. Steady interferers are learned and ignored. */
export class BurstProbe {
  busyFromS = -Infinity;
  busyUntilS = -Infinity;
  private readonly evidence: Float32Array;
  private readonly weights: Float32Array;
  private readonly spells: Float32Array[];
  private readonly spreadLevels: number[] = [];
  private spreadEvidence = 0;
  private usualSpread = 1;
  private spell = { index: 0, startS: Number.NaN, frames: 0, spreadSum: 0 };

  constructor(
    private readonly bins: BinRange,
    private readonly spreadBins: BinRange | null,
  ) {
    const count = bins[1] - bins[0];
    this.evidence = new Float32Array(count);
    this.weights = new Float32Array(count).fill(1);
    this.spells = Array.from({ length: LINE_SPELLS + 1 }, () => new Float32Array(count));
  }

  see({ power }: FrameSpectrum, endS: number): void {
    if (this.hasLine(power)) this.hold(endS, LINE_STAY_S);
    if (this.hasSpread(power)) this.hold(endS, SPREAD_STAY_S);
    if (this.spell.frames++ === 0) this.spell.startS = endS;
    if (this.spell.frames >= SPELL_FRAMES && endS - this.spell.startS >= SPELL_S) this.learn();
  }

  private hold(nowS: number, stayS: number): void {
    const begins = nowS > this.busyUntilS;
    if (begins) this.busyFromS = nowS;
    this.busyUntilS = Math.max(this.busyUntilS, nowS + (begins ? stayS : TAIL_S));
  }

  private hasLine(power: Float32Array): boolean {
    const { evidence, weights } = this;
    const sums = this.spells[this.spell.index];
    const from = this.bins[0];
    let found = false;
    for (let n = 0; n < evidence.length; n++) {
      sums[n] += power[from + n];
      const total = evidence[n] + power[from + n] * weights[n] - LINE_DRIFT;
      found ||= total > LINE_THRESHOLD;
      evidence[n] = total > 0 && total <= LINE_THRESHOLD ? total : 0;
    }
    return found;
  }

  private hasSpread(power: Float32Array): boolean {
    if (!this.spreadBins) return false;
    const [from, to] = this.spreadBins;
    let sum = 0;
    for (let bin = from; bin < to; bin++) sum += Math.min(SPREAD_CAP, power[bin]);
    const level = sum / (to - from);
    this.spell.spreadSum += level;
    const total = this.spreadEvidence + level / this.usualSpread - SPREAD_DRIFT;
    this.spreadEvidence = total > 0 && total <= SPREAD_THRESHOLD ? total : 0;
    return total > SPREAD_THRESHOLD;
  }

  private learn(): void {
    const { index, frames, spreadSum } = this.spell;
    const { spells, weights } = this;
    for (let n = 0; n < weights.length; n++) spells[index][n] /= frames;
    const next = (index + 1) % spells.length;
    const background = spells[next].fill(Infinity);
    for (const means of spells) {
      if (means === background) continue;
      for (let n = 0; n < means.length; n++) background[n] = Math.min(background[n], means[n]);
    }
    for (let n = 0; n < weights.length; n++) {
      // A drifting carrier is in the next bin by now.
      const level = Math.max(
        background[Math.max(0, n - 1)],
        background[n],
        background[Math.min(n + 1, weights.length - 1)],
      );
      weights[n] = 1 / Math.max(1, BACKGROUND_MARGIN * level - 1);
    }
    background.fill(0);
    if (this.spreadLevels.push(spreadSum / frames) > SPREAD_SPELLS) this.spreadLevels.shift();
    const unheard = Array<number>(SPREAD_SPELLS - this.spreadLevels.length).fill(1);
    this.usualSpread = Math.max(0.25, median([...unheard, ...this.spreadLevels]));
    this.spell = { index: next, startS: Number.NaN, frames: 0, spreadSum: 0 };
  }
}
