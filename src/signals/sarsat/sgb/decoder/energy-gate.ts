// Says where a burst may be, so that the costly search can rest. One of 29 dB-Hz lifts the middle of the spectrum by
// 1.5 %, which shows in two ways over its second: the whole level rises, and the middle rises over the band beside it.
// The first is spoilt by a gain that drifts, so each counts by how steady it has lately been.
import { fromDb, median } from "../../../../common/numbers.ts";
import { Framer } from "../../../../dsp/framer.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";
import { medianFloor } from "../../../../dsp/spectrum.ts";
import { BIT_SAMPLES, BURST_SAMPLES, CHANNEL_WIDTH_HZ, WORK_RATE_HZ } from "./timing.ts";

const SIZE = 512;
// Frames overlap by their tapers alone, so that each sample is transformed about once and all count alike.
const TAPER = SIZE / 8;
const WINDOW_POWER = SIZE - 1.25 * TAPER;
const SPELL_SAMPLES = 16 * BIT_SAMPLES;
const LEAST_FRAMES = 4;
const HELD_SPELLS = 40;
// What is usual is the median of so many runs of spells: 25 s.
const USUAL = { spells: 5, least: 5, most: 47 };
// A burst's spectrum, blurred by the doubt in its carrier, is about a Gaussian this wide.
const SPREAD_HZ = 21_000;
const FAINTEST_LIFT = fromDb(29) / (SPREAD_HZ * Math.sqrt(2 * Math.PI));
// How many standard deviations that burst gives in steady noise.
const FAINTEST_RISE = 2.4;
// In standard deviations of noise: a bin that holds a line, and a fall that shows the usual to be out of date.
const LINE = 4.5;
const FALL = 3;
// Frames whose powers have this many times the variance of noise hold clicks, which only the whitener sees through.
const RESTLESS = 8;
// Of the medians' own error in the variance of what is usual.
const VARIANCE_SLACK = 1.6;
const GAUSSIAN_MEDIAN_DEVIATION = 0.6745;

interface Spell {
  from: number;
  heardS: number;
  /** The logarithm of the level, and how far the middle stands over the rest. */
  signs: number[];
  /** Noise power per hertz. */
  density: number;
  restless: boolean;
}

export class EnergyGate {
  private readonly framer = new Framer(2 * SIZE, 2 * TAPER);
  private readonly widthHz: number;
  /** For each bin in that width: the powers of this spell, and a burst's spectrum less its mean. */
  private readonly powers: Float64Array;
  private readonly profile: Float64Array;
  /** For each sign: how far it moves for a lift of 1, and its variance in noise for one second and one hertz. */
  private readonly responses: { slope: number; variance: number }[];
  private readonly spells: Spell[] = [];
  private runs: Pick<Spell, "from" | "heardS" | "signs">[] = [];
  private usual: { value: number; drift: number }[] = [];
  private open = { from: 0, frames: 0, sum: 0, squares: 0 };
  private sinceRun = 0;

  constructor(private readonly rateHz: number) {
    const bins = 2 * Math.floor((SIZE / 2) * Math.min(CHANNEL_WIDTH_HZ / rateHz, 0.85));
    this.widthHz = (bins * rateHz) / SIZE;
    this.powers = new Float64Array(bins);
    const spectrum = this.powers.map((_, bin) =>
      Math.exp(-((((bin - bins / 2) * rateHz) / SIZE / SPREAD_HZ) ** 2) / 2),
    );
    const mean = Math.sumPrecise(spectrum) / bins;
    this.profile = spectrum.map((value) => value - mean);
    const variance = Math.sumPrecise(this.profile.map((value) => value ** 2)) / bins;
    this.responses = [
      { slope: mean, variance: 1 },
      { slope: variance, variance },
    ];
  }

  /** All before this sample has been judged. */
  get end(): number {
    return this.open.from;
  }

  /** `from` counts samples at the working rate. */
  push(iq: Float32Array, from: number): void {
    this.framer.push(iq, (frame, taken) => {
      this.passTo(from + (taken * WORK_RATE_HZ) / (2 * this.rateHz));
      this.addFrame(frame);
    });
  }

  /** Nothing was heard until this sample. */
  skipTo(sample: number): void {
    this.framer.reset();
    this.passTo(sample);
  }

  /**
   * The evidence so far of a burst that starts between two samples, in standard deviations. Where the noise is unsteady
   * it is raised, so that a threshold goes on passing the same share of bursts, and more of the noise.
   */
  rise(from: number, to: number): number {
    if (this.usual.length === 0) return Infinity;
    let level = 0;
    let middle = 0;
    let weightS = 0;
    let squaresS = 0;
    for (const spell of this.spells) {
      const centre = spell.from + SPELL_SAMPLES / 2;
      const covered = Math.min(1, Math.min(centre - from, to + BURST_SAMPLES - centre) / (to - from));
      if (covered <= 0) continue;
      if (spell.restless) return Infinity;
      level += covered * spell.heardS * spell.signs[0];
      middle += covered * spell.heardS * spell.signs[1];
      weightS += covered * spell.heardS;
      squaresS += covered * covered * spell.heardS;
    }
    if (weightS === 0) return -Infinity;
    // With no gaps, this is the share of the weights that a burst fills.
    const filled = 1 - (to - from) / (3 * BURST_SAMPLES);
    return this.weigh([level / weightS, middle / weightS], (weightS * weightS) / squaresS, filled);
  }

  /** Keeps a burst that was found out of what is usual. */
  forget(start: number): void {
    const earliest = start - USUAL.spells * SPELL_SAMPLES;
    this.runs = this.runs.filter(({ from }) => from < earliest || from > start + BURST_SAMPLES);
  }

  /** The noise density outside a span, or null if none was heard. Other bursts raise it, so a low value is taken. */
  densityOutside(from: number, to: number): number | null {
    const outside = this.spells.filter((spell) => spell.from + SPELL_SAMPLES <= from || spell.from >= to);
    return outside.map(({ density }) => density).sort((a, b) => a - b)[outside.length >> 2] ?? null;
  }

  /** The signs, as averaged over so long, in one figure. */
  private weigh(signs: number[], overS: number, filled: number): number {
    let score = 0;
    let information = 0;
    let wholeInformation = 0;
    for (let n = 0; n < signs.length; n++) {
      const { slope, variance } = this.responses[n];
      const { value, drift } = this.usual[n];
      const change = signs[n] - value;
      const thermal = variance / (this.widthHz * overS);
      const unsteady = change < -FALL * Math.sqrt(thermal + drift) ? (FALL * change) ** 2 : drift;
      score += (slope * change) / (thermal + unsteady);
      information += slope ** 2 / (thermal + unsteady);
      wholeInformation += slope ** 2 / ((variance * filled) / this.widthHz + unsteady);
    }
    const faintest = FAINTEST_LIFT * filled * Math.sqrt(wholeInformation);
    return score / Math.sqrt(information) + Math.max(0, FAINTEST_RISE - faintest);
  }

  private addFrame(frame: Float32Array): void {
    const { powers, open } = this;
    const fft = SimdFft.of(SIZE);
    fft.input.set(frame);
    const latest = fft.hannPowers(TAPER);
    const first = (SIZE - powers.length) >> 1;
    for (let bin = 0; bin < powers.length; bin++) powers[bin] += latest[first + bin];
    const sum = fft.sumPowers(first, first + powers.length);
    open.frames++;
    open.sum += sum;
    open.squares += sum * sum;
  }

  private passTo(sample: number): void {
    if (sample < this.open.from + SPELL_SAMPLES) return;
    if (this.open.frames >= LEAST_FRAMES && this.open.sum > 0 && this.open.sum < Infinity) this.closeSpell();
    this.powers.fill(0);
    this.open = { from: SPELL_SAMPLES * Math.floor(sample / SPELL_SAMPLES), frames: 0, sum: 0, squares: 0 };
  }

  private closeSpell(): void {
    const { powers, profile, spells } = this;
    const { from, frames, sum, squares } = this.open;
    const floor = medianFloor(powers, 0, powers.length, powers.length >> 2);
    const limit = floor * (1 + LINE / Math.sqrt(frames) + LINE / frames);
    let level = 0;
    let middle = 0;
    for (let bin = 0; bin < powers.length; bin++) {
      const power = powers[bin] > limit ? floor : powers[bin];
      level += power / powers.length;
      middle += (profile[bin] * power) / powers.length;
    }
    const density = level / (frames * WINDOW_POWER * this.rateHz);
    spells.push({
      from,
      heardS: (frames * (SIZE - TAPER)) / this.rateHz,
      signs: [Math.log(density), middle / level],
      density,
      restless: ((squares * frames) / sum ** 2 - 1) * powers.length > RESTLESS,
    });
    if (spells.length > HELD_SPELLS) spells.shift();
    if (++this.sinceRun % USUAL.spells === 0) this.learn(spells.slice(-USUAL.spells));
  }

  private learn(spells: readonly Spell[]): void {
    const { runs } = this;
    const heardS = Math.sumPrecise(spells.map((spell) => spell.heardS));
    const meanOf = (n: number): number => Math.sumPrecise(spells.map((each) => each.heardS * each.signs[n])) / heardS;
    if (runs.push({ from: spells[0].from, heardS, signs: [meanOf(0), meanOf(1)] }) > USUAL.most) runs.shift();
    if (runs.length < USUAL.least) return;
    const usualS = median(runs.map((run) => run.heardS));
    this.usual = this.responses.map(({ variance }, n) => {
      const value = median(runs.map(({ signs }) => signs[n]));
      const scatter = (median(runs.map(({ signs }) => Math.abs(signs[n] - value))) / GAUSSIAN_MEDIAN_DEVIATION) ** 2;
      const thermal = variance / (this.widthHz * usualS);
      // The median's own error counts as drift.
      return { value, drift: Math.max(0, scatter - VARIANCE_SLACK * thermal) + (1.5 * thermal) / runs.length };
    });
  }
}
