// One tuner, several bands. It lives on the first band and makes short looks at the others.
//
//   406 MHz  ────quiet────┐      ┌────quiet────┐      ┌──burst: stay──────────┐
//   121 MHz               └ look ┘             └ look ┘                       └ look
//
// A burst opens with 160 ms of carrier and 60 ms of known bits. If the band was quiet when the tuner left, and the tuner
// is back within that time, no message is lost, even from a beacon never heard before. Three rules follow:
//
// 1. Look when the home band is quiet, as often as what a look may lose allows.
// 2. A look that finds something unfinished stays for it, now and then.
// 3. Whatever is in the way, a homer band that has waited too long gets a long look.
import { Random } from "../../common/random.ts";
import type { Band } from "../../signals/signal.ts";
import { type Doubt, type Expectations, HomerDoubts } from "./expectations.ts";
import { awayS, lookLengthS, lossS, SHORTEST_LOOK_S, type TunerTiming, usualDwellS } from "./look-timing.ts";

export type ScheduledBand = Pick<Band, "name" | "traffic" | "ownTuner">;

/** What has been heard since the tuner came to the band that it is on. Times are those at which samples were taken. */
export interface Visit {
  heardS: number;
  heardUntilS: number;
  /** A burst seems to be under way from the first of these until the second. */
  busyFromS: number;
  busyUntilS: number;
  /** A carrier stands plainly above the noise. */
  carrier: boolean;
  /** Whether the tuner has done all that it does at home before a look at that band. */
  isReadyFor(band: string): boolean;
}

interface Look {
  band: ScheduledBand;
  /** When to order the retune that ends it, and how long that may be put off under rule 2. */
  untilS: number;
  latestS: number;
  isErrand?: true;
}

/** All that one decision rests on. */
interface Situation extends TunerTiming {
  nowS: number;
  doubt: Doubt | null;
  /** The tuner has been getting ready for a look. */
  isLeaving: boolean;
}

// Rule 1. While a known beacon is due, looks are rare even if lossless, since a busy processor can make any one late.
const DUE = { dwellS: 1.4, loss: 0.003 };
// While a homer is in doubt, looks may lose this many times more, and come this soon. With less jitter they would keep
// step with a sweep of 3.5 to 4 a second, and show the same piece of it each time.
const IN_DOUBT = { losses: 10, dwellS: 0.05, jitterS: 0.12 };
// A look that is this late for its aim still goes, and so does one that has missed it time after time.
const AIM = { withinS: 0.015, mostWaitS: 0.35 };
// A weak burst is spoilt by a look anywhere in its length.
const BURST_S = 0.52;
// A band of messages gets one look in so many, each longer than a message, and none until the homer has had its first seconds.
const MESSAGES = { turn: { cued: 2, uncued: 6 }, lookS: 0.06, afterS: 5, mostUncuedLossS: 0.05 };
// With no beacon band to guard, a tuner takes turns of this length.
const TURN_S = 0.2;

// An errand keeps this far from a known beacon's window, and yields to a band of messages that has waited so long.
const ERRAND = { clearS: 1, yieldsFromS: 3, yieldsUntilS: 15 };

// Rule 2. Enough for the homer detector to decide, or for a training beacon's burst, in one look.
const STAY_S = { start: 1.4, end: 2.8, burst: 0.7 };
// A stay can cost an unannounced burst, so a homer gets none where short looks will do. Those of a cramped tuner are too
// short to show a weak one, and those of a sluggish tuner are dear too.
const STAY = { cramped: { afterS: 3, everyS: 60 }, sluggish: { afterS: 0, everyS: 15 }, burstEveryS: 4 };
const ROOMY_LOOK_S = 0.04;
const SLUGGISH_LOSS_S = 0.2;

// Rule 3. Two bursts back to back are over within the first, and a beacon's usual window within the second.
const OVERDUE_S = { busy: 2.2, waiting: 7 };
const LONG_LOOK_S = { opening: 0.3, overdue: 0.8 };
// While the retune time is only a guess, a look this often is long enough to hear a homer however wrong that is.
const UNPROVEN = { everyS: 60, lookS: 1.4 };

/** Decides where one tuner should be. It has no clock and no radio: it is told the time and what was heard. */
export class Schedule {
  /** The band that it would now look at, if the tuner were ready. */
  leavingFor: string | null = null;
  /** For how long it will stay where it is, whatever is heard, as of the last `steer`. */
  settledForS = 0;
  /** Somewhere else that wants a short look. It gets at most every other one, and none while anything is expected. */
  errand: ScheduledBand | null = null;
  private readonly home: ScheduledBand;
  private readonly regular: readonly ScheduledBand[];
  private readonly occasional: readonly ScheduledBand[];
  private readonly doubts: HomerDoubts;
  private readonly random = new Random(121);
  /** When each band's last look ended. */
  private readonly leftS = new Map<ScheduledBand, number>();
  private readonly stayedS = { steady: -Infinity, bursts: -Infinity, messages: -Infinity };
  private look: Look | null = null;
  private startedS: number | null = null;
  private provedS = -Infinity;
  private turnsSinceMessages = 1;
  private ranErrand = false;
  private jitter = 0;

  constructor(
    [home, ...others]: readonly ScheduledBand[],
    private readonly expectations: Expectations,
  ) {
    this.home = home;
    this.regular = others.filter(({ traffic }) => traffic !== "messages");
    this.occasional = others.filter(({ traffic }) => traffic === "messages");
    this.doubts = new HomerDoubts(expectations);
  }

  /** When `steer` must next be called, even if no samples come. Null at home. */
  get wakeS(): number | null {
    return this.look?.untilS ?? null;
  }

  /** The band to be on now. The caller goes there at once, and `visit` is of the band last returned. */
  steer(nowS: number, visit: Visit, timing: TunerTiming): string {
    const situation = { ...timing, nowS, doubt: this.doubts.current(nowS), isLeaving: this.leavingFor !== null };
    this.leavingFor = null;
    this.settledForS = this.look ? this.look.untilS - nowS : 0;
    if (this.startedS === null) this.open(situation);
    else if (this.look) this.review(this.look, nowS, visit);
    else if (visit.heardUntilS > -Infinity) {
      const look = this.overdueLook(situation, visit) ?? this.shortLook(situation, visit);
      if (look && !visit.isReadyFor(look.band.name)) this.leavingFor = look.band.name;
      else if (look) this.begin(look, situation);
    }
    return (this.look?.band ?? this.home).name;
  }

  /** A burst missed now is no worse than switching on a second later, and the homer is wanted at once. */
  private open(situation: Situation): void {
    const { nowS } = situation;
    this.startedS = nowS;
    const band = this.regular.find(({ traffic }) => traffic === "steady");
    const look = band && lookAt(band, LONG_LOOK_S.opening, STAY_S.start, situation);
    if (look && !this.expectations.hasHomer(band.name) && !this.homeDue(nowS, look.latestS))
      this.begin(look, situation);
  }

  private begin(look: Look, situation: Situation): void {
    const { nowS, guessed } = situation;
    this.ranErrand = look.isErrand ?? false;
    this.look = look;
    if (look.isErrand) return;
    const proof = lookAt(look.band, UNPROVEN.lookS, STAY_S.end, situation);
    const unproven = guessed && look.band.traffic === "steady" && nowS - this.provedS > UNPROVEN.everyS;
    this.look = unproven && !this.homeDue(nowS, proof.latestS) ? proof : look;
    if (this.look === proof) this.provedS = nowS;
    this.turnsSinceMessages = look.band.traffic === "messages" ? 0 : this.turnsSinceMessages + 1;
    this.jitter = this.random.uniform();
  }

  private review({ band, untilS, latestS, isErrand }: Look, nowS: number, visit: Visit): void {
    if (nowS < untilS) return;
    if (isErrand) {
      this.look = null;
      return;
    }
    if (band.traffic === "steady" && visit.heardS > 0) this.doubts.note(band.name, visit.carrier, nowS);
    const busy = visit.heardUntilS < visit.busyUntilS;
    const unfinished = busy || visit.heardS === 0 || this.doubts.current(nowS)?.band === band.name;
    if (unfinished && nowS < latestS) {
      // The opening look uses up no ration.
      if (this.leftS.size > 0) this.stayedS[band.traffic] = nowS;
      return;
    }
    this.leftS.set(band, nowS);
    this.look = null;
  }

  private overdueLook(situation: Situation, visit: Visit): Look | null {
    const band = this.longestUnheard(this.regular.filter(({ traffic }) => traffic === "steady")) ?? this.regular[0];
    if (!band) return null;
    const waitedS = situation.nowS - this.lastLeftS(band) - usualDwellS(lossS(situation), this.homerIsOn());
    const busyS =
      visit.heardUntilS < visit.busyUntilS ? Math.min(visit.heardS, visit.heardUntilS - visit.busyFromS) : 0;
    // A burst that has begun is heard out, but not one after another.
    const overdue = busyS > OVERDUE_S.busy || (waitedS > OVERDUE_S.waiting && busyS === 0);
    return overdue ? lookAt(band, Math.max(LONG_LOOK_S.overdue, lookLengthS(situation)), STAY_S.end, situation) : null;
  }

  private shortLook(situation: Situation, visit: Visit): Look | null {
    const { nowS, lagS } = situation;
    const errand = this.errandNow(situation);
    const band = errand ?? this.choose(situation);
    if (!band) {
      this.settledForS = Infinity;
      return null;
    }
    const asErrand = errand && { ...lookAt(errand, lookLengthS(situation), 0, situation), isErrand: true as const };
    if (this.home.traffic !== "bursts") {
      const lookS = Math.max(TURN_S, lookLengthS(situation));
      const turns =
        band.traffic === "messages" && !this.expectations.isWoken(band.name, nowS) ? MESSAGES.turn.uncued : 1;
      this.settledForS = (1 + this.jitter) * turns * lookS - visit.heardS;
      return this.settledForS > 0 ? null : (asErrand ?? lookAt(band, lookS, lookS, situation));
    }
    // Quiet that is no longer news says nothing of a burst that has begun since.
    if (visit.heardUntilS < Math.max(visit.busyUntilS, nowS - lagS)) return null;
    const lookS = lookLengthS(situation, band.traffic === "messages" ? MESSAGES.lookS : SHORTEST_LOOK_S);
    this.settledForS = this.dwellS(band, lookS, situation) - visit.heardS;
    const mayAim = !situation.isLeaving && -this.settledForS < AIM.mostWaitS;
    if (this.settledForS > 0 || (mayAim && waitsForAim(band, lookS, situation))) return null;
    return asErrand ?? lookAt(band, lookS, this.stayS(band, situation), situation);
  }

  private errandNow(situation: Situation): ScheduledBand | null {
    const { nowS, doubt } = situation;
    if (!this.errand || doubt || (this.ranErrand && this.choose(situation))) return null;
    const backS = nowS + awayS(situation, lookLengthS(situation));
    const isDue = ({ name }: ScheduledBand): boolean =>
      this.expectations.due(name, nowS - ERRAND.clearS, backS + ERRAND.clearS) !== null;
    const waits = (band: ScheduledBand): boolean =>
      nowS - this.lastLeftS(band) > ERRAND.yieldsFromS && nowS - this.lastLeftS(band) < ERRAND.yieldsUntilS;
    return [this.home, ...this.regular].some(isDue) || this.occasional.some(waits) ? null : this.errand;
  }

  /** How long to listen at home before a look. Jitter keeps looks out of step with a homer's sweep. */
  private dwellS(band: ScheduledBand, lookS: number, situation: Situation): number {
    const { nowS, doubt } = situation;
    const due = this.homeDue(nowS, nowS + awayS(situation, lookS));
    const lostS = due === "weak" ? BURST_S : lossS(situation, lookS);
    const usualS = usualDwellS(lostS, this.homerIsOn());
    const urgent = doubt !== null || this.isTrainingDue(band, situation);
    // A beacon that was plainly heard is most likely seen at a low gain too.
    const riskedS = due ? (due === "weak" ? lostS : lossS({ ...situation, regainS: 0 }, lookS)) / DUE.loss : usualS;
    if (urgent)
      return Math.max(
        IN_DOUBT.dwellS + (doubt && !doubt.aim ? IN_DOUBT.jitterS * this.jitter : 0),
        riskedS / IN_DOUBT.losses,
      );
    // When looks go to other bands too, they come sooner, so that the homer's stay close together.
    const shared =
      lostS === 0 && (band.traffic === "messages" || this.turnsSinceMessages === 0 || this.regular.length > 1);
    return due
      ? Math.max(DUE.dwellS, riskedS)
      : (shared ? IN_DOUBT.dwellS : usualS) + this.jitter * Math.min(usualS, 0.3);
  }

  /** How long a short look may stay, if it finds something unfinished. */
  private stayS(band: ScheduledBand, situation: Situation): number {
    const { nowS, doubt } = situation;
    const { afterS, everyS } = STAY[lossS(situation) > SLUGGISH_LOSS_S ? "sluggish" : "cramped"];
    const sinceS = nowS - this.stayedS[band.traffic];
    const lengthS =
      STAY_S[band.traffic === "bursts" ? "burst" : this.expectations.hasHomer(band.name) ? "end" : "start"];
    const isCramped = lookLengthS(situation) < ROOMY_LOOK_S;
    const needed = afterS === 0 || (isCramped && doubt?.about === "start" && doubt.ageS >= afterS);
    const allowed =
      band.traffic === "bursts" ? sinceS > STAY.burstEveryS : band.traffic === "steady" && needed && sinceS > everyS;
    return allowed && !this.homeDue(nowS, nowS + awayS(situation, lengthS)) ? lengthS : 0;
  }

  private choose(situation: Situation): ScheduledBand | undefined {
    const { nowS, doubt } = situation;
    const urgent = this.regular.find((band) => this.isTrainingDue(band, situation) || band.name === doubt?.band);
    if (urgent) return urgent;
    const woken = this.occasional.filter(({ name }) => this.expectations.isWoken(name, nowS));
    const cued = woken.length > 0;
    const guarded = this.home.traffic === "bursts";
    const isSafe =
      nowS - (this.startedS ?? 0) > MESSAGES.afterS &&
      (cued || !guarded || lossS(situation, lookLengthS(situation, MESSAGES.lookS)) < MESSAGES.mostUncuedLossS) &&
      // While a beacon is due looks are rare, and a homer cannot spare one.
      !((this.homerIsOn() || !cued) && this.homeDue(nowS, nowS + DUE.dwellS));
    const isTurn = this.regular.length === 0 || this.turnsSinceMessages >= MESSAGES.turn[cued ? "cued" : "uncued"] - 1;
    return (
      (isSafe && isTurn && this.longestUnheard(cued ? woken : this.occasional)) || this.longestUnheard(this.regular)
    );
  }

  private longestUnheard(bands: readonly ScheduledBand[]): ScheduledBand | undefined {
    return bands.toSorted((a, b) => this.lastLeftS(a) - this.lastLeftS(b))[0];
  }

  private lastLeftS(band: ScheduledBand): number {
    return this.leftS.get(band) ?? this.startedS ?? 0;
  }

  private homerIsOn(): boolean {
    return this.regular.some(({ name }) => this.expectations.hasHomer(name));
  }

  private homeDue(fromS: number, toS: number): "strong" | "weak" | null {
    return this.expectations.due(this.home.name, fromS, toS);
  }

  private isTrainingDue({ name }: ScheduledBand, { nowS, retuneS }: Situation): boolean {
    return this.expectations.due(name, nowS, nowS + 2 * retuneS) !== null;
  }
}

/** Whether to put off a look, so that its middle falls where the decoders want it. One that would be back in time goes now. */
function waitsForAim({ name }: ScheduledBand, lookS: number, situation: Situation): boolean {
  const { nowS, retuneS, lagS, doubt } = situation;
  if (!doubt?.aim || doubt.band !== name) return false;
  const { atS, everyS } = doubt.aim;
  const cycles = (atS - (nowS + retuneS + (lagS + lookS) / 2) + AIM.withinS) / everyS;
  const waitS = (cycles - Math.floor(cycles)) * everyS - AIM.withinS;
  return waitS > lagS / 2 && waitS < awayS(situation, lookS) + 2 * IN_DOUBT.dwellS;
}

/** A look that starts now and hears so much, or up to `stayS` in all. */
function lookAt(band: ScheduledBand, lengthS: number, stayS: number, { nowS, retuneS, lagS }: Situation): Look {
  const fromS = nowS + retuneS + lagS;
  return { band, untilS: fromS + lengthS, latestS: fromS + Math.max(lengthS, stayS) };
}
