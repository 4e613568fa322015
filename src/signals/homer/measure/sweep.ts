import { median } from "../../../common/numbers.ts";
import { doubtOf, type Figure, type Figures } from "../../measure/measurement.ts";
import { COVERAGE, pool, regress, student } from "../../measure/statistics.ts";
import { liesOn, pitchHz, placeInSweep } from "../decoder/sawtooth.ts";
import { fitSweep, type Sweep } from "../decoder/sweep-fit.ts";
import type { Tone } from "../decoder/tone-meter.ts";

const WINDOWS_S = [3, 1.6, 0.9];
const LEAST_EVIDENCE = 30;
const METHOD_HZ = 8;
// The fit also misses in proportion to the pitch. `npm run bench -- check` shows the coverage that this gives.
const METHOD_SHARE = 0.008;
const KEPT_FITS = 12;

/** Where the flyback really is, as a place in the fitted sweep, and how far off that may be. */
function flyback(tones: readonly Tone[], sweep: Sweep): Figure {
  const [startHz, endHz] = [pitchHz(sweep, -1), pitchHz(sweep, 1)];
  const near = tones
    .map(({ t, hz }) => {
      const place = placeInSweep(sweep, t);
      const side = Math.abs(hz - startHz) < 150 ? 1 : Math.abs(hz - endHz) < 150 ? -1 : 0;
      return { place: place - Math.sign(place), side };
    })
    .filter(({ place, side }) => side !== 0 && Math.abs(place) < 0.25)
    .sort((a, b) => a.place - b.place);
  let [sum, least, last] = [0, 0, -1];
  near.forEach(({ side }, index) => {
    sum += side;
    if (sum < least) [least, last] = [sum, index];
  });
  const [before, after] = [near[last]?.place ?? -0.1, near[last + 1]?.place ?? 0.1];
  // A frame that straddles the flyback may show either end.
  return { value: (before + after) / 2, uncertainty: (after - before) / 2 + 0.002 * sweep.sweepsPerS };
}

/** What the tones near one end say against the polynomial, which overshoots where a real sweep levels off. */
function misfitAt(tones: readonly Tone[], sweep: Sweep, end: number, shift: number): Figure {
  // A frame centred closer to the flyback than this has some of the other end in it.
  const margin = 0.016 * sweep.sweepsPerS;
  const near = tones
    .map(({ t, hz }) => {
      const place = placeInSweep(sweep, t);
      return { inside: end * (end + shift - place), missHz: hz - pitchHz(sweep, place) };
    })
    .filter(({ inside, missHz }) => inside > margin && inside < margin + 0.2 && Math.abs(missHz) < 150);
  if (near.length < 4) return { value: 0, uncertainty: 30 };
  const fit = regress(
    near.map(({ inside }) => [1, inside]),
    near.map(({ missHz }) => missHz),
  );
  return { value: fit.coefficients[0], uncertainty: student(near.length - 2) * fit.noise * fit.spread([1, 0]) };
}

function figuresOf(tones: readonly Tone[], sweep: Sweep): Figures {
  const run = tones.filter(({ t }) => t >= sweep.firstS && t <= sweep.lastS);
  const fitted = run.filter((tone) => liesOn(sweep, tone) && Math.abs(placeInSweep(sweep, tone.t)) < 0.9);
  const powers = (place: number): number[] => [0, 1, 2, 3, 4].map((power) => place ** power);
  const slopeHz = (place: number): number => 100 * (pitchHz(sweep, place + 0.005) - pitchHz(sweep, place - 0.005));
  const misfit = regress(
    fitted.map(({ t }) => [
      ...powers(placeInSweep(sweep, t)),
      2 * slopeHz(placeInSweep(sweep, t)) * (t - sweep.startS),
    ]),
    fitted.map(({ t, hz }) => hz - pitchHz(sweep, placeInSweep(sweep, t))),
  );
  // Frames overlap by half.
  const rateUncertainty = Math.SQRT2 * COVERAGE * misfit.noise * misfit.spread([0, 0, 0, 0, 0, 1]);
  const shift = flyback(run, sweep);
  const [start, end] = [-1, 1].map((place) => {
    const fitHz = pitchHz(sweep, place + shift.value);
    const correction = misfitAt(run, sweep, place, shift.value);
    const flybackHz = slopeHz(place) * shift.uncertainty;
    return {
      value: fitHz + correction.value,
      uncertainty: Math.hypot(flybackHz, correction.uncertainty, correction.value / 2, METHOD_HZ, METHOD_SHARE * fitHz),
    };
  });
  const upward = end.value > start.value;
  return {
    sweepLowHz: upward ? start : end,
    sweepHighHz: upward ? end : start,
    sweepRangeHz: {
      value: Math.abs(end.value - start.value),
      uncertainty: Math.hypot(start.uncertainty, end.uncertainty),
    },
    sweepsPerS: { value: sweep.sweepsPerS, uncertainty: Math.max(0.001, rateUncertainty) },
    sweepDirection: { value: upward ? 1 : -1, uncertainty: 0 },
  };
}

/** Gathers a homer's sweep: from whole sweeps where it can, and otherwise from the pieces that short looks show. */
export class HomerSweep {
  private readonly fits: Figures[] = [];
  private readonly pieces: Tone[] = [];

  glimpse(tone: Tone): void {
    if (this.pieces.push(tone) > 500) this.pieces.shift();
  }

  /** `tones` are those of one unbroken look, newest last. */
  fit(tones: readonly Tone[]): void {
    for (const windowS of WINDOWS_S) {
      const recent = tones.filter(({ t }) => t > tones[tones.length - 1].t - windowS);
      const sweep = fitSweep(recent);
      if (!sweep?.isConvincing() || sweep.evidence < LEAST_EVIDENCE) continue;
      if (this.fits.push(figuresOf(recent, sweep)) > KEPT_FITS) this.fits.shift();
      return;
    }
  }

  figures(): Figures {
    const latest = this.fits.at(-1);
    if (!latest) return this.fromPieces();
    const alike = this.fits.filter(({ sweepDirection }) => sweepDirection.value === latest.sweepDirection.value);
    const pooled = Object.keys(latest).map((name) => [name, pool(alike.map((fit) => fit[name]))]);
    return { ...Object.fromEntries(pooled), sweepDirection: latest.sweepDirection };
  }

  private fromPieces(): Figures {
    if (this.pieces.length < 10) return {};
    const pitchesHz = this.pieces.map(({ hz }) => hz);
    const [lowHz, highHz] = [Math.min(...pitchesHz), Math.max(...pitchesHz)];
    const looks = new Set(this.pieces.map(({ look }) => look)).size;
    const seen = (value: number, ends: number): Figure => ({
      value,
      uncertainty: ends * (30 + (3 * (highHz - lowHz)) / looks),
      doubt: doubtOf("glimpsed"),
    });
    return {
      sweepLowHz: seen(lowHz, 1),
      sweepHighHz: seen(highHz, 1),
      sweepRangeHz: seen(highHz - lowHz, 1.5),
      sweepDirection: { value: Math.sign(median(this.pieces.map(({ slopeHzPerS }) => slopeHzPerS))), uncertainty: 0 },
    };
  }
}
