// One tuner, several bands. It lives on the first band and makes short looks at the others.
//
//   406 MHz  ────quiet────┐      ┌────quiet────┐      ┌──burst: stay──────────┐
//   121 MHz               └ look ┘             └ look ┘                       └ look
//
// A burst opens with 160 ms of carrier and 37 ms of ones. If the band was quiet when the tuner left, and the tuner
// is back within that time, no message is lost, even from a beacon never heard before.
import { clamp } from "../../common/numbers.ts";
import { Random } from "../../common/random.ts";
import type { Band } from "../../decoder/bands.ts";
import type { Expectations } from "./expectations.ts";

export type ScheduledBand = Pick<Band, "name" | "kind">;

/** What has been heard since the tuner came to the band that it is on. Times are those at which samples were taken. */
export interface Visit {
  heardS: number;
  heardUntilS: number;
  /** A burst seems to be under way from the first of these until the second. */
  busyFromS: number;
  busyUntilS: number;
  /** A carrier stands plainly above the noise. */
  carrier: boolean;
}

export interface TunerTiming {
  /** From ordering a retune to the first sample that can be trusted. */
  retuneS: number;
  /** From a sample being taken to its being seen. */
  lagS: number;
}

interface Look {
  band: ScheduledBand;
  /** When to order the retune that ends it. */
  untilS: number;
  /** The first look, which ends as soon as it has its answer. */
  opening?: boolean;
  /** The limit for staying with a burst. */
  latestS?: number;
}

/** The longest time away from a beacon band that loses nothing. */
export const BLIND_S = 0.195;
// The homer detector needs 36 ms at a time.
const SHORTEST_LOOK_S = 0.045;
// Enough for the homer detector to decide at once.
const LONG_LOOK_S = 1.4;
const LONG_LOOK_EVERY_S = 60;
const EMPTY_OPENING_S = 0.3;
// A carrier that has come or gone, unannounced, gets extra looks for this long; half-way, one long one.
const DOUBT_S = 6;
// Two bursts back to back are over by now: this is an interferer.
const PINNED_S = 2.2;
const PINNED_LOOK_S = 0.5;
// How long looks are given up for beacons that are due. A homer's end must be told within 8 s, and the windows
// of many beacons must not shut out the other bands.
const PATIENCE_S = { homerOn: 2.5, homerOff: 6.5, lossyLooks: 11.5 };
// A tuner too slow for lossless looks spaces them to lose this share of unannounced bursts, while it can.
const SLOW_LOSS = 0.035;
const SLOW_DWELL_S = { least: 0.15, homerOn: 2.2, homerOff: 4 };
// AIS gets one look in so many, and none until the homer has had its first seconds.
const AIS_TURN = { cued: 2, uncued: 6 };
const AIS_AFTER_S = 5;
const TRAINING_STAY_EVERY_S = 4;

/** Decides where one tuner should be. It has no clock and no radio: it is told the time and what was heard. */
export class Schedule {
  private readonly home: ScheduledBand;
  private readonly others: readonly ScheduledBand[];
  private readonly random = new Random(121);
  private readonly carriers = new Map<string, { present: boolean; sinceS: number }>();
  private look: Look | null = null;
  private startedS: number | null = null;
  private turn = 0;
  private turnsSinceAis = 0;
  // So that looks do not fall in step with a homer's sweep.
  private jitter = 0;
  private heldBackSinceS: number | null = null;
  private excusedUntilS = -Infinity;
  private longLookS = -Infinity;
  private trainingStayS = -Infinity;

  constructor(
    bands: readonly ScheduledBand[],
    private readonly expectations: Expectations,
  ) {
    [this.home, ...this.others] = bands;
  }

  /** When `steer` must next be called, even if no samples come. */
  get wakeS(): number | null {
    return this.look?.untilS ?? null;
  }

  /** The band to be on now. The caller goes there at once, and `visit` is of the band last returned. */
  steer(nowS: number, visit: Visit, timing: TunerTiming): string {
    if (this.startedS === null) {
      this.startedS = nowS;
      this.look = this.opening(nowS, timing);
    } else if (!this.look) {
      this.look = this.nextLook(nowS, visit, timing);
      if (this.look) this.noteCarrier(this.home, nowS, visit);
    } else if (this.isOver(this.look, nowS, visit)) {
      this.noteCarrier(this.look.band, nowS, visit);
      this.look = null;
      this.jitter = this.random.uniform();
    }
    return (this.look?.band ?? this.home).name;
  }

  private opening(nowS: number, timing: TunerTiming): Look | null {
    const band = this.others.find(({ kind }) => kind === "homer");
    const untilS = nowS + timing.retuneS + LONG_LOOK_S + timing.lagS;
    if (!band || this.expectations.hasHomer(band.name) || this.homeDue(nowS, untilS + timing.retuneS)) return null;
    return { band, untilS, opening: hasTimeForLooks(timing) };
  }

  private isOver(look: Look, nowS: number, visit: Visit): boolean {
    if (look.opening && this.expectations.hasHomer(look.band.name)) return true;
    if (look.opening && visit.heardS >= EMPTY_OPENING_S && !visit.carrier) return true;
    if (nowS < look.untilS) return false;
    if (nowS >= (look.latestS ?? 0) || visit.heardUntilS >= visit.busyUntilS) return true;
    this.trainingStayS = nowS;
    return false;
  }

  private nextLook(nowS: number, visit: Visit, timing: TunerTiming): Look | null {
    const band = this.choose(nowS, timing);
    if (!band || visit.heardS < this.dwellS(band, nowS, timing)) return null;
    const lasting = (heardS: number): number => nowS + timing.retuneS + heardS + timing.lagS;
    if (this.home.kind !== "beacon") return this.begin(band, nowS, lasting(slowLookS(timing, 0.2)));
    if (visit.heardUntilS < visit.busyUntilS) {
      const pinnedS = Math.min(visit.heardS, visit.heardUntilS - visit.busyFromS);
      return pinnedS > PINNED_S ? this.begin(band, nowS, lasting(PINNED_LOOK_S)) : null;
    }
    const fast = hasTimeForLooks(timing);
    const longUntilS = lasting(LONG_LOOK_S);
    if (this.wantsLongLook(band, nowS, fast) && !this.homeDue(nowS, longUntilS + timing.retuneS)) {
      this.longLookS = nowS;
      return this.begin(band, nowS, longUntilS);
    }
    const slowS = this.trainingDue(band, nowS, timing) ? LONG_LOOK_S : slowLookS(timing, 0.1);
    const untilS = fast ? visit.heardUntilS + BLIND_S - timing.retuneS : lasting(slowS);
    // Samples that come late leave less time: wait for fresher ones.
    if (untilS < lasting(SHORTEST_LOOK_S / 2)) return null;
    return this.mayLeave(nowS, untilS + timing.retuneS, fast) ? this.begin(band, nowS, untilS) : null;
  }

  private choose(nowS: number, timing: TunerTiming): ScheduledBand | undefined {
    const regular = this.others.filter(({ kind }) => kind !== "ais");
    const training = regular.find((band) => this.trainingDue(band, nowS, timing));
    // A band with a training beacon due takes every look, except that the rest get a few every 3 s.
    if (training && nowS % 3 > 0.5) return training;
    const ais = this.others.find(({ kind }) => kind === "ais");
    const cued = this.expectations.expectsAis(nowS);
    const aisAllowed =
      nowS - (this.startedS ?? 0) > AIS_AFTER_S &&
      !this.inDoubt(nowS) &&
      (cued || this.home.kind !== "beacon" || hasTimeForLooks(timing));
    const aisTurn = regular.length === 0 || this.turnsSinceAis >= AIS_TURN[cued ? "cued" : "uncued"] - 1;
    return ais && aisAllowed && aisTurn ? ais : regular[this.turn % regular.length];
  }

  private begin(band: ScheduledBand, nowS: number, untilS: number): Look {
    this.turnsSinceAis = band.kind === "ais" ? 0 : this.turnsSinceAis + 1;
    if (band.kind !== "ais") this.turn++;
    // Staying for a training beacon leaves the first band unguarded, and 433 MHz is full of other bursts.
    const mayStay = band.kind === "beacon" && nowS - this.trainingStayS > TRAINING_STAY_EVERY_S;
    const latestS = untilS + (mayStay && !this.homeDue(nowS, untilS + 1) ? 0.7 : 0);
    return { band, untilS, latestS };
  }

  /** How long to listen at home before a look. */
  private dwellS(band: ScheduledBand, nowS: number, timing: TunerTiming): number {
    const stretch = 1 + this.jitter;
    if (this.home.kind !== "beacon") {
      const rare = band.kind === "ais" && !this.expectations.expectsAis(nowS);
      return stretch * slowLookS(timing, 0.2) * (rare ? AIS_TURN.uncued : 1);
    }
    const eager = this.inDoubt(nowS) || this.trainingDue(band, nowS, timing);
    if (hasTimeForLooks(timing)) return stretch * (eager ? 0.05 : 0.09);
    const awayS = 2 * timing.retuneS + timing.lagS + slowLookS(timing, 0.1);
    if (eager) return stretch * Math.max(SLOW_DWELL_S.least, awayS / 2);
    const homerOn = this.others.some(({ name }) => this.expectations.hasHomer(name));
    const longestS = SLOW_DWELL_S[homerOn ? "homerOn" : "homerOff"];
    return (0.8 + 0.4 * this.jitter) * clamp((awayS - BLIND_S) / SLOW_LOSS, SLOW_DWELL_S.least, longestS);
  }

  /** No looks while a known beacon is due, unless the other bands have waited too long. */
  private mayLeave(nowS: number, backS: number, fast: boolean): boolean {
    const due = this.homeDue(nowS, backS);
    const lossless = fast && due !== "weak";
    if (!due || nowS < this.excusedUntilS || (lossless && this.inDoubt(nowS))) {
      this.heldBackSinceS = null;
      return true;
    }
    this.heldBackSinceS ??= nowS;
    const homerOn = this.others.some(({ name }) => this.expectations.hasHomer(name));
    const patienceS = PATIENCE_S[lossless ? (homerOn ? "homerOn" : "homerOff") : "lossyLooks"];
    if (nowS - this.heldBackSinceS > patienceS) this.excusedUntilS = nowS + (lossless ? 0.5 : 2);
    return false;
  }

  private wantsLongLook(band: ScheduledBand, nowS: number, fast: boolean): boolean {
    const carrier = this.carriers.get(band.name);
    if (!carrier?.present || this.expectations.hasHomer(band.name)) return false;
    const ageS = nowS - carrier.sinceS;
    return ageS > (fast ? DOUBT_S / 2 : 0) && ageS < DOUBT_S && nowS - this.longLookS > LONG_LOOK_EVERY_S;
  }

  private noteCarrier(band: ScheduledBand, nowS: number, { carrier, heardS }: Visit): void {
    if (band.kind !== "homer" || heardS === 0 || carrier === (this.carriers.get(band.name)?.present ?? false)) return;
    this.carriers.set(band.name, { present: carrier, sinceS: nowS });
  }

  private inDoubt(nowS: number): boolean {
    for (const [name, { present, sinceS }] of this.carriers) {
      if (present !== this.expectations.hasHomer(name) && nowS - sinceS < DOUBT_S) return true;
    }
    return false;
  }

  private homeDue(fromS: number, toS: number): "strong" | "weak" | null {
    return this.expectations.due(this.home.name, fromS, toS);
  }

  private trainingDue({ name }: ScheduledBand, nowS: number, { retuneS }: TunerTiming): boolean {
    return this.expectations.due(name, nowS, nowS + 2 * retuneS) !== null;
  }
}

/** Whether a useful look fits into a burst's opening. */
export function hasTimeForLooks({ retuneS, lagS }: TunerTiming): boolean {
  return 2 * (retuneS + lagS) + SHORTEST_LOOK_S <= BLIND_S;
}

/** Where a look cannot be lossless anyway, it is made long enough to be worth its retunes. */
function slowLookS({ retuneS, lagS }: TunerTiming, leastS: number): number {
  return clamp(retuneS + lagS, leastS, 0.8);
}
