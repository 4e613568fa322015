import { fromDb, median } from "../../common/numbers.ts";
import { medianFloor } from "../../dsp/spectrum.ts";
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
// A second-generation burst is heard out through any fade or wave.
const SPREAD_STAY_S = 0.95;
// It may show a line first. Once half of its bins are this high, it is no carrier's splatter.
const BROAD_MEDIAN = 1.3;
// The decoders need a little of the quiet that follows.
const TAIL_S = 0.17;
// What has been there for all of the last six spells is background. No burst lasts that long.
const SPELL_S = 0.25;
const SPELL_FRAMES = 6;
const LINE_SPELLS = 6;
const SPREAD_SPELLS = 11;
// Lets an interferer fade by 6 dB without seeming new.
const BACKGROUND_MARGIN = 2;

/** With no branch, which noise would make the processor guess wrong half the time. */
const positivePart = (value: number): number => (value + Math.abs(value)) / 2;

interface Spell {
  startS: number;
  frames: number;
}

/** Returns the number of frames in the spell if this one ends it, and otherwise 0. */
function countFrame(spell: Spell, endS: number): number {
  if (spell.frames++ === 0) spell.startS = endS;
  const { frames, startS } = spell;
  if (frames < SPELL_FRAMES || endS - startS < SPELL_S) return 0;
  spell.frames = 0;
  return frames;
}

/**
 * What is always in each bin at one gain, in the converter's own units. Against the floor it would seem to vanish whenever a
 * strong burst raised that, and to be new afterwards.
 */
class Background {
  readonly levels: Float32Array;
  private readonly spells: Float32Array[];
  private readonly spell: Spell = { startS: Number.NaN, frames: 0 };

  /** It begins as that of another gain, if there is one, and errs low. */
  constructor(
    count: number,
    private readonly gainDb: number,
    like?: Background,
  ) {
    const scale = Math.min(1, fromDb(gainDb - (like?.gainDb ?? 0)));
    this.levels = like?.levels.map((level) => scale * level) ?? new Float32Array(count);
    this.spells = [new Float32Array(count), ...Array.from({ length: LINE_SPELLS }, () => this.levels.slice())];
  }

  /** Each bin's power so far in this spell, to which a frame is added before `endFrame`. */
  get sums(): Float32Array {
    return this.spells[0];
  }

  endFrame(endS: number): void {
    const frames = countFrame(this.spell, endS);
    if (frames === 0) return;
    const { spells, sums, levels } = this;
    for (let n = 0; n < sums.length; n++) sums[n] /= frames;
    const least = spells.splice(-1)[0].fill(Infinity);
    for (const means of spells) for (let n = 0; n < means.length; n++) least[n] = Math.min(least[n], means[n]);
    for (let n = 0; n < levels.length; n++) {
      // A drifting carrier is in the next bin by now.
      levels[n] = Math.max(least[Math.max(0, n - 1)], least[n], least[Math.min(n + 1, levels.length - 1)]);
    }
    spells.unshift(least.fill(0));
  }
}

/** Says, within a frame or two, whether a burst is under way in one band. Steady interferers are learned and ignored. */
export class BurstProbe {
  busyFromS = -Infinity;
  busyUntilS = -Infinity;
  private readonly evidence: Float32Array;
  private readonly backgrounds = new Map<number, Background>();
  private background?: Background;
  private readonly spreadLevels: number[] = [];
  private spreadEvidence = 0;
  private usualSpread = 1;
  private spreadSum = 0;
  private readonly spell: Spell = { startS: Number.NaN, frames: 0 };

  constructor(
    private readonly bins: BinRange,
    private readonly spreadBins: BinRange | null,
  ) {
    this.evidence = new Float32Array(bins[1] - bins[0]);
  }

  see(spectrum: FrameSpectrum, endS: number, gainDb: number): void {
    this.background = this.backgrounds.get(gainDb) ?? new Background(this.evidence.length, gainDb, this.background);
    this.backgrounds.set(gainDb, this.background);
    if (this.hasLine(spectrum, this.background)) this.hold(endS, LINE_STAY_S);
    if (this.spreadBins && this.hasSpread(spectrum, this.spreadBins)) {
      this.hold(endS, SPREAD_STAY_S);
      if (medianFloor(spectrum.power, ...this.spreadBins) > BROAD_MEDIAN * this.usualSpread)
        this.busyUntilS = Math.max(this.busyUntilS, this.busyFromS + SPREAD_STAY_S);
    }
    this.background.endFrame(endS);
    const frames = countFrame(this.spell, endS);
    if (frames > 0) this.learnSpread(frames);
  }

  private hold(nowS: number, stayS: number): void {
    const begins = nowS > this.busyUntilS;
    if (begins) this.busyFromS = nowS;
    this.busyUntilS = Math.max(this.busyUntilS, nowS + (begins ? stayS : TAIL_S));
  }

  private hasLine({ power, unit }: FrameSpectrum, { levels, sums }: Background): boolean {
    const { evidence } = this;
    const from = this.bins[0];
    const margin = BACKGROUND_MARGIN / unit;
    let found = false;
    for (let n = 0; n < evidence.length; n++) {
      sums[n] += unit * power[from + n];
      const usual = 1 + positivePart(margin * levels[n] - 2);
      const total = evidence[n] + power[from + n] / usual - LINE_DRIFT;
      evidence[n] = positivePart(total);
      if (total <= LINE_THRESHOLD) continue;
      found = true;
      evidence[n] = 0;
    }
    return found;
  }

  private hasSpread(spectrum: FrameSpectrum, [from, to]: BinRange): boolean {
    const level = spectrum.mean(from, to, SPREAD_CAP);
    this.spreadSum += level;
    const total = this.spreadEvidence + level / this.usualSpread - SPREAD_DRIFT;
    this.spreadEvidence = total > 0 && total <= SPREAD_THRESHOLD ? total : 0;
    return total > SPREAD_THRESHOLD;
  }

  private learnSpread(frames: number): void {
    if (this.spreadLevels.push(this.spreadSum / frames) > SPREAD_SPELLS) this.spreadLevels.shift();
    const unheard = Array<number>(SPREAD_SPELLS - this.spreadLevels.length).fill(1);
    this.usualSpread = Math.max(0.25, median([...unheard, ...this.spreadLevels]));
    this.spreadSum = 0;
  }
}
