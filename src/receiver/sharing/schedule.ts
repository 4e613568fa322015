// One tuner, several bands. It lives on the first band and makes short looks at the others.
//
//   406 MHz  ────quiet────┐      ┌────quiet────┐      ┌──burst: stay──────────┐
//   121 MHz               └ look ┘             └ look ┘                       └ look
//
// A burst opens with 160 ms of carrier and 37 ms of ones. If the band was quiet when the tuner left, and the tuner
// is back within that time, no message is lost, even from a beacon never heard before.
import { Random } from "../../common/random.ts";
import type { Band } from "../../decoder/bands.ts";
import type { Expectations } from "./expectations.ts";
import { type Doubt, HomerDoubts } from "./homer-doubts.ts";
import {
  BLIND_S,
  beaconDwellS,
  isFast,
  overheadS,
  SHORTEST_LOOK_S,
  slowLookS,
  type TunerTiming,
} from "./look-timing.ts";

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

interface Look {
  band: ScheduledBand;
  /** When to order the retune that ends it. */
  untilS: number;
  /** It ends as soon as what it shows agrees with what has been announced: always, or only for a homer. */
  untilSettled?: "always" | "if heard";
  /** The limit for staying with a burst. */
  latestS?: number;
}

/** All that one decision rests on. */
interface Moment extends TunerTiming {
  nowS: number;
  doubt: Doubt | null;
}

// Enough for the homer detector to decide in one look.
const LONG_LOOK_S = { start: 1.4, end: 2.8 };
// A long look can cost an unannounced burst, so it is a last resort unless short ones are dear too.
const LONG_LOOK = { nimble: { afterS: 3, everyS: 60 }, sluggish: { afterS: 0, everyS: 15 } };
// While the retune time is only a guess, a long look this often makes sure that a homer cannot go unheard.
const UNPROVEN_S = 60;
const SLUGGISH_OVERHEAD_S = 0.3;
const SETTLED_AFTER_S = 0.3;
// Two bursts back to back are over by now: this is an interferer.
const PINNED_S = 2.2;
const PINNED_LOOK_S = 0.8;
// How long looks are given up for beacons that are due. A homer's end must be told within 8 s, and the windows
// of many beacons must not shut out the other bands.
const PATIENCE_S = { homerOn: 2, homerOff: 6.5, lossyLooks: 11.5 };
// AIS gets one look in so many, and none until the homer has had its first seconds.
const AIS_TURN = { cued: 2, uncued: 6 };
const AIS_AFTER_S = 5;
// With no beacon band to guard, a tuner takes turns of this length.
const TURN_S = 0.2;
// Staying for a burst in a training band leaves the first band unguarded, and 433 MHz is full of other bursts.
const TRAINING_STAY = { longestS: 0.7, everyS: 4 };
// A band with a training beacon due takes every look for as long as one beacon's window lasts.
const TRAINING_TURN = { lengthS: 7.5, everyS: 10 };

/** Decides where one tuner should be. It has no clock and no radio: it is told the time and what was heard. */
export class Schedule {
  private readonly home: ScheduledBand;
  private readonly regular: readonly ScheduledBand[];
  private readonly ais: ScheduledBand | undefined;
  private readonly doubts: HomerDoubts;
  private readonly random = new Random(121);
  private look: Look | null = null;
  private startedS: number | null = null;
  private turn = 0;
  private turnsSinceAis = 1;
  private jitter = 0;
  private heldBackSinceS: number | null = null;
  private excusedUntilS = -Infinity;
  private longLookS = -Infinity;
  private noTrainingS = 0;
  private trainingStayS = -Infinity;

  constructor(
    [home, ...others]: readonly ScheduledBand[],
    private readonly expectations: Expectations,
  ) {
    this.home = home;
    this.regular = others.filter(({ kind }) => kind !== "ais");
    this.ais = others.find(({ kind }) => kind === "ais");
    this.doubts = new HomerDoubts(expectations);
  }

  /** When `steer` must next be called, even if no samples come. */
  get wakeS(): number | null {
    return this.look?.untilS ?? null;
  }

  /** The band to be on now. The caller goes there at once, and `visit` is of the band last returned. */
  steer(nowS: number, visit: Visit, timing: TunerTiming): string {
    const before = this.look?.band ?? this.home;
    const moment = { ...timing, nowS, doubt: this.doubts.current(nowS) };
    if (this.startedS === null) this.look = this.opening(moment);
    else if (!this.look) this.look = this.nextLook(moment, visit);
    else if (this.isOver(this.look, nowS, visit)) this.look = null;
    this.startedS ??= nowS;
    const band = this.look?.band ?? this.home;
    if (band !== before) {
      if (before.kind === "homer" && visit.heardS > 0) this.doubts.note(before.name, visit.carrier, nowS);
      this.turnsSinceAis = band === this.ais ? 0 : this.turnsSinceAis + Number(band !== this.home);
      this.turn += Number(this.regular.includes(band));
      this.jitter = this.random.uniform();
    }
    return band.name;
  }

  /** A burst missed now is no worse than switching on a second later, and the homer is wanted at once. */
  private opening(moment: Moment): Look | null {
    const band = this.regular.find(({ kind }) => kind === "homer");
    return band && !this.expectations.hasHomer(band.name) ? this.longLook(band, LONG_LOOK_S.start, moment) : null;
  }

  private longLook(band: ScheduledBand, lengthS: number, moment: Moment): Look | null {
    const untilS = endOf(lengthS, moment);
    if (this.homeDue(moment.nowS, untilS + moment.retuneS)) return null;
    return { band, untilS, untilSettled: moment.guessed && !moment.doubt ? "if heard" : "always" };
  }

  private isOver(look: Look, nowS: number, visit: Visit): boolean {
    const settled = visit.heardS >= SETTLED_AFTER_S && visit.carrier === this.expectations.hasHomer(look.band.name);
    if (settled && (look.untilSettled === "always" || (look.untilSettled && visit.carrier))) return true;
    if (nowS < look.untilS) return false;
    // A carrier that the opening look could not explain needs no second one.
    if (look.untilSettled) this.longLookS = nowS;
    if (nowS >= (look.latestS ?? 0) || visit.heardUntilS >= visit.busyUntilS) return true;
    this.trainingStayS = nowS;
    return false;
  }

  private nextLook(moment: Moment, visit: Visit): Look | null {
    const { nowS, retuneS } = moment;
    const band = this.choose(moment);
    if (!band || visit.heardS < this.dwellS(band, moment)) return null;
    if (this.home.kind !== "beacon") return this.shortLook(band, endOf(slowLookS(moment, TURN_S), moment), nowS);
    if (visit.heardUntilS < visit.busyUntilS) {
      const pinnedS = Math.min(visit.heardS, visit.heardUntilS - visit.busyFromS);
      const other = this.regular[this.turn % this.regular.length];
      return other && pinnedS > PINNED_S ? { band: other, untilS: endOf(PINNED_LOOK_S, moment) } : null;
    }
    const longLook = this.lookToSettle(band, moment);
    if (longLook) return longLook;
    const slowS = this.isTrainingDue(band, moment) ? LONG_LOOK_S.start : slowLookS(moment);
    const untilS = isFast(moment) ? visit.heardUntilS + BLIND_S - retuneS : endOf(slowS, moment);
    // Samples that come late leave less time: wait for fresher ones.
    if (untilS < endOf(SHORTEST_LOOK_S / 2, moment)) return null;
    return this.mayLeave(untilS + retuneS, moment) ? this.shortLook(band, untilS, nowS) : null;
  }

  private shortLook(band: ScheduledBand, untilS: number, nowS: number): Look {
    const { longestS, everyS } = TRAINING_STAY;
    const mayStay = nowS - this.trainingStayS > everyS && !this.homeDue(nowS, untilS + longestS);
    return { band, untilS, latestS: untilS + (band.kind === "beacon" && mayStay ? longestS : 0) };
  }

  private lookToSettle(band: ScheduledBand, moment: Moment): Look | null {
    const { doubt, nowS } = moment;
    const sluggish = overheadS(moment) > SLUGGISH_OVERHEAD_S;
    const { afterS, everyS } = LONG_LOOK[sluggish ? "sluggish" : "nimble"];
    const sinceS = nowS - this.longLookS;
    const doubtful = doubt?.band === band.name && doubt.ageS >= afterS && (sluggish || doubt.about === "start");
    const unproven =
      moment.guessed && band.kind === "homer" && Math.min(sinceS, nowS - (this.startedS ?? 0)) > UNPROVEN_S;
    if (!unproven && !(doubtful && sinceS >= everyS)) return null;
    const look = this.longLook(band, LONG_LOOK_S[doubt?.about ?? "start"], moment);
    if (look) this.longLookS = nowS;
    return look;
  }

  private choose(moment: Moment): ScheduledBand | undefined {
    const { regular, turn } = this;
    const { nowS, doubt } = moment;
    const training = regular.find((band) => this.isTrainingDue(band, moment));
    if (!training) this.noTrainingS = nowS;
    else if ((nowS - this.noTrainingS) % TRAINING_TURN.everyS < TRAINING_TURN.lengthS) return training;
    const doubted = regular.find(({ name }) => name === doubt?.band);
    if (doubt) return (turn % 2 === 0 && doubted) || regular[(turn >> 1) % regular.length];
    const cued = this.expectations.expectsAis(nowS);
    const aisIsSafe =
      nowS - (this.startedS ?? 0) > AIS_AFTER_S && (cued || this.home.kind !== "beacon" || isFast(moment));
    const aisTurn = regular.length === 0 || this.turnsSinceAis >= AIS_TURN[cued ? "cued" : "uncued"] - 1;
    return (aisIsSafe && aisTurn && this.ais) || regular[turn % regular.length];
  }

  /** How long to listen at home before a look. */
  private dwellS(band: ScheduledBand, moment: Moment): number {
    if (this.home.kind !== "beacon") {
      const rare = band === this.ais && !this.expectations.expectsAis(moment.nowS);
      return (1 + this.jitter) * slowLookS(moment, TURN_S) * (rare ? AIS_TURN.uncued : 1);
    }
    // When looks go to other bands too, they come sooner, so that the homer's stay close together.
    const shared = isFast(moment) && (band === this.ais || this.turnsSinceAis === 0 || this.regular.length > 1);
    // The shortest dwell lets the tuner be back in time for a burst's opening in either band.
    if (this.isTrainingDue(band, moment)) return beaconDwellS(moment, "eager", 0);
    return beaconDwellS(moment, shared || moment.doubt ? "eager" : this.homerState(), this.jitter);
  }

  /** No looks while a known beacon is due, unless the other bands have waited too long. */
  private mayLeave(backS: number, moment: Moment): boolean {
    const { nowS, doubt } = moment;
    const due = this.homeDue(nowS, backS);
    const lossless = isFast(moment) && due !== "weak";
    if (!due || nowS < this.excusedUntilS || (lossless && doubt)) {
      this.heldBackSinceS = null;
      return true;
    }
    this.heldBackSinceS ??= nowS;
    const patienceS = PATIENCE_S[lossless ? this.homerState() : "lossyLooks"];
    if (nowS - this.heldBackSinceS > patienceS) this.excusedUntilS = nowS + (lossless ? 0.5 : 2);
    return false;
  }

  private homerState(): "homerOn" | "homerOff" {
    return this.regular.some(({ name }) => this.expectations.hasHomer(name)) ? "homerOn" : "homerOff";
  }

  private homeDue(fromS: number, toS: number): "strong" | "weak" | null {
    return this.expectations.due(this.home.name, fromS, toS);
  }

  private isTrainingDue({ name }: ScheduledBand, { nowS, retuneS }: Moment): boolean {
    return this.expectations.due(name, nowS, nowS + 2 * retuneS) !== null;
  }
}

/** When a look that starts now has heard this much. */
function endOf(lengthS: number, { nowS, retuneS, lagS }: Moment): number {
  return nowS + retuneS + lengthS + lagS;
}
