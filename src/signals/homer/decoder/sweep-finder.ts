import { type Coded, coded } from "../../../common/coded.ts";
import { median } from "../../../common/numbers.ts";
import { type Glimpse, glimpse, holdGlides, showsWholeCycle } from "./glides.ts";
import { isShallow, isTwoWay } from "./lookalikes.ts";
import { rangeHz } from "./sawtooth.ts";
import { fitSweep, type Sounding, type Sweep, trust } from "./sweep-fit.ts";
import type { Tone } from "./tone-meter.ts";

// Homers that restart their sweep or wander in rate need the short windows, and weak or slow ones the long.
// Only a shared tuner's looks reach back far enough to fill the longest.
const WINDOWS_S = [0.9, 1.6, 3, 6, 12, 24];
// Of frames: 4.6 s of listening, or five of the slowest sweeps.
const KEPT_TONES = 400;
// A long window changes little until this share of it is new.
const REFIT_SHARE = 0.06;
// Short looks at a homer that is on a third of the time need the first of these.
const GLIDES_S = { toAnnounce: 12, toHold: 1.6 };
// Set between what carriers in noise and homers at 28 dB-Hz give; bench/homer.bench.ts shows both sides.
const EVIDENCE_TO_ANNOUNCE = 36;
const EVIDENCE_TO_HOLD = 14;
// Once a sound has stopped, a window holds less and less of it, and that little must not pass where the whole did not.
const FRESH = { tones: 40, looks: 4 };
// A bare carrier's frames have a mean trust of 0.21, and those of the shallowest homer at 32 dB-Hz 0.47.
const SOME_TONE = { frames: 40, trust: 0.32, surplus: 1.5 };
// A homer that a short window has heard this lately needs no longer one.
const JUST_HEARD_S = 0.3;
// A homer's rate and range are the medians of so many fits, made at least this often.
const SHAPES = { kept: 5, everyS: 3 };
// How far the rate of an analogue sweep wanders.
const SAME_RATE = 0.06;
// A fit of less than this may have seen only a part of the range.
const SETTLED = { sweeps: 2, evidence: 60 };
// Slower than any yelp. Such a sweep's own flyback can be slow enough to follow.
const DYING_PER_S = 1.45;
// ICAO's 2 to 4 sweeps a second over 700 Hz, less what the fit of a weak homer may be out by.
const LIMITS = { slowestPerS: 1.85, fastestPerS: 4.25, narrowestHz: 640 };

function isSettled({ firstS, lastS, sweepsPerS, evidence }: Sweep): boolean {
  return (lastS - firstS) * sweepsPerS > SETTLED.sweeps && evidence > SETTLED.evidence;
}

/** Keeps one track's recent tones, and finds a homer's sweep in them. */
export class SweepFinder {
  readonly tones: Tone[] = [];
  private readonly fittedS = WINDOWS_S.map(() => -Infinity);
  private readonly shapes: Sweep[] = [];
  /** What short looks last showed, while no homer was believed in. */
  glimpse: Glimpse | null = null;

  /** When a homer was last heard. `believed` lowers the bar, for one already announced, and `covered` for one beneath a station. */
  find(nowS: number, believed: boolean, covered: boolean): Sounding | null {
    const { tones, fittedS } = this;
    const indexAt = (ageS: number): number => tones.findLastIndex(({ t }) => t <= nowS - ageS) + 1;
    const since = (ageS: number): Tone[] => tones.slice(indexAt(ageS));
    tones.splice(0, Math.max(tones.length - KEPT_TONES, indexAt(WINDOWS_S[WINDOWS_S.length - 1])));
    const needed = believed ? EVIDENCE_TO_HOLD : EVIDENCE_TO_ANNOUNCE;
    const unbroken = tones[0]?.look === tones.at(-1)?.look;
    this.glimpse = unbroken || believed ? null : glimpse(since(GLIDES_S.toAnnounce));
    let best = believed && !unbroken ? holdGlides(since(GLIDES_S.toHold)) : (this.glimpse?.heard ?? null);
    for (const [index, windowS] of WINDOWS_S.entries()) {
      const shaped = nowS - (this.shapes.at(-1)?.lastS ?? -Infinity) < SHAPES.everyS;
      if (believed && shaped && best && best.lastS > nowS - JUST_HEARD_S) break;
      // The last window held all that there is.
      if (index > 0 && !(tones[0]?.t <= nowS - WINDOWS_S[index - 1])) break;
      if (nowS - fittedS[index] < REFIT_SHARE * windowS) continue;
      fittedS[index] = nowS;
      const recent = since(windowS);
      if (recent.reduce((sum, tone) => sum + trust(tone), 0) < needed / 2) continue;
      const sweep = fitSweep(recent);
      if (!sweep) continue;
      const later = recent.filter(({ t }) => t > sweep.lastS);
      const looksLater = isSettled(sweep) ? new Set(later.map(({ look }) => look)).size : 0;
      const fresh = later.length < FRESH.tones && looksLater < FRESH.looks;
      const run = recent.filter(({ t }) => t >= sweep.firstS && t <= sweep.lastS);
      const whole = believed || showsWholeCycle(run, sweep.sweepsPerS, covered);
      if (sweep.evidence < needed) continue;
      const holds = believed && this.keepsRate(sweep, run);
      // Proof costs as much as the fit, and a homer that holds needs it only to renew its shape.
      const isKnown = holds && shaped && this.shapes.length === SHAPES.kept;
      const sure = !isKnown && fresh && whole && sweep.evidence >= EVIDENCE_TO_ANNOUNCE && sweep.isConvincing();
      if (sure && (!believed || isSettled(sweep)) && this.shapes.push(sweep) > SHAPES.kept) this.shapes.shift();
      if (!(sure || holds)) continue;
      best = {
        firstS: Math.min(sweep.firstS, best?.firstS ?? Infinity),
        lastS: Math.max(sweep.lastS, best?.lastS ?? -Infinity),
      };
    }
    const isDying =
      this.shapes.filter((shape) => isSettled(shape) && shape.sweepsPerS < DYING_PER_S).length === SHAPES.kept;
    return best && (believed || isDying || !isTwoWay(tones)) ? best : null;
  }

  forget(untilS: number): void {
    this.tones.splice(0, this.tones.findLastIndex(({ t }) => t < untilS) + 1);
  }

  /** Whether the latest frames have some tone in them, swept or not. */
  get hasTone(): boolean {
    return (
      this.tones.slice(-SOME_TONE.frames).reduce((sum, tone) => sum + trust(tone) - SOME_TONE.trust, 0) >
      SOME_TONE.surplus
    );
  }

  /** Speech fits some sawtooth or other well enough to hold a homer, but seldom at the homer's own rate. */
  private keepsRate({ sweepsPerS }: Sweep, run: readonly Tone[]): boolean {
    if (this.shapes.length === 0) return !isShallow(run);
    return this.shapes.some((shape) => Math.abs(sweepsPerS / shape.sweepsPerS - 1) < SAME_RATE);
  }

  /** The ways in which the sweep breaks the rules, in plain words. */
  faults(): Coded[] {
    const { shapes } = this;
    const settled = shapes.filter(isSettled);
    const rateOf = ({ sweepsPerS }: Sweep): number => sweepsPerS;
    return [
      median(shapes.map(rateOf)) < LIMITS.slowestPerS && coded("homer.slowSweep"),
      median(settled.map(rateOf)) > LIMITS.fastestPerS && coded("homer.fastSweep"),
      median(settled.map(rangeHz)) < LIMITS.narrowestHz && coded("homer.narrowRange"),
    ].filter((fault) => fault !== false);
  }
}
