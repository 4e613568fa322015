import { UserError } from "../../common/errors.ts";
import { fromDb, round, toDb } from "../../common/numbers.ts";
import { type Position, rangeAndBearing, travel, turnDeg } from "../../common/position.ts";
import type { MeterReading } from "../../decoder/meter.ts";
import type { Scenario, Transmitter } from "../../signals/simulator/scenarios.ts";
import { identityOf, siteAt } from "../../signals/simulator/staging.ts";
import { type BearingTaken, frequencyOfTarget } from "../../tracking/hunt/events.ts";
import type { Step } from "../../tracking/hunt/trail.ts";
import { Hunter } from "./hunter.ts";

/** Whose screen it is. Programs, which keep no cookie, share the empty key. */
export interface Viewer {
  key: string;
  seesAll: boolean;
}

/** The hunt of a drill, as one screen is given it. */
export interface PracticeStatus {
  /** Where the beacon is, once this screen's hunter has found it or the hunt is over. */
  found: Position | null;
  isOver: boolean;
  /** Null until this screen takes part. */
  hunter: number | null;
  /** Only the kiosk is told of them. */
  others: (Position & { hunter: number })[];
}

const MOST_HUNTERS = 40;
const FOUND_WITHIN_M = 60;
// The range at which a scenario gives its levels.
const USUAL_RANGE_M = 1000;
// A small Yagi: 3 dB down at 45° either side.
const FRONT_TO_BACK_DB = 20;
// What a meter still follows.
const SAME_SIGNAL_HZ = 3000;
// A reading nearer the noise than this holds no signal to make louder.
const SIGNAL_OVER_NOISE_DB = 6;

/**
 * A hidden site, and the class that hunts it. The signals are generated and metered once, at one level, and each hunter's
 * reading is that one after its own path and antenna. So a hunter costs no signal processing.
 */
export class Practice {
  /** Since it began. It stands still once the hunt is over. */
  ranS = 0;
  /** Where the site is now. */
  beacon: Position;
  /** `end` is its trainer's word, and `shelve` that of a new search, which may be undone. */
  private readonly over = { isEnded: false, isShelved: false };
  private readonly byKey = new Map<string, Hunter>();
  private readonly identities: (string | null)[];

  constructor(
    private readonly scenario: Scenario,
    private readonly site: Position,
    readonly start: Position,
    private steppedS: number,
  ) {
    this.beacon = site;
    this.identities = scenario.transmitters.map(identityOf);
  }

  get isOver(): boolean {
    return this.over.isEnded || this.over.isShelved;
  }

  end(): void {
    this.over.isEnded = true;
  }

  shelve(): void {
    this.over.isShelved = true;
  }

  unshelve(nowS: number): void {
    this.over.isShelved = false;
    this.steppedS = nowS;
  }

  get hunters(): Hunter[] {
    return [...this.byKey.values()];
  }

  /** A screen's hunter, which is made when it is first needed. */
  join(key: string): Hunter {
    return this.byKey.getOrInsertComputed(key, () => {
      if (this.byKey.size >= MOST_HUNTERS) throw new UserError("class.full", { most: MOST_HUNTERS });
      return new Hunter(this.byKey.size + 1, this.start);
    });
  }

  placeOf(key: string): Position {
    return this.byKey.get(key)?.place ?? this.start;
  }

  statusFor({ key, seesAll }: Viewer): PracticeStatus {
    const [own, { isOver }] = [this.byKey.get(key), this];
    const others = seesAll ? this.hunters.filter((each) => each !== own) : [];
    return {
      found: isOver || (own && own.foundS !== null) ? this.beacon : null,
      isOver,
      hunter: own?.number ?? null,
      others: others.map(({ number, place }) => ({ hunter: number, ...place })),
    };
  }

  /** Walks everyone on. `onAirS` is the time by which the signals drift. Returns whether anyone has just found the site. */
  step(nowS: number, onAirS: number): boolean {
    const lengthS = nowS - this.steppedS;
    this.steppedS = nowS;
    if (this.isOver) return false;
    this.ranS += lengthS;
    this.beacon = siteAt(this.scenario, this.site, onAirS);
    for (const hunter of this.hunters) hunter.walkFor(lengthS);
    const finders = this.hunters.filter(
      ({ foundS, place }) => foundS === null && rangeAndBearing(place, this.beacon).rangeM < FOUND_WITHIN_M,
    );
    for (const hunter of finders) hunter.foundS = this.ranS;
    return finders.length > 0;
  }

  /** What a screen's own meter makes of the shared one's reading. */
  readingFor(key: string, target: string, reading: MeterReading): MeterReading {
    const { levelDb, noiseDb } = reading;
    const sender = this.senderOf(target);
    if (!sender || levelDb < noiseDb + SIGNAL_OVER_NOISE_DB) return reading;
    const gainDb = this.gainDb(sender, this.placeOf(key), this.byKey.get(key)?.aimDeg ?? null);
    return { ...reading, levelDb: round(toDb(fromDb(levelDb + gainDb) + fromDb(noiseDb)), 1) };
  }

  /** How strongly a whip heard a target along a hunter's way. */
  trailOf(key: string, target: string): Step[] {
    const [sender, hunter] = [this.senderOf(target), this.byKey.get(key)];
    if (!sender || !hunter?.trail.length) return [];
    return [...hunter.trail, hunter.place].map((from) => ({
      from,
      levelDbHz: sender.cn0DbHz + this.gainDb(sender, from, null),
    }));
  }

  judge(key: string, uid: string, { target, from, bearingDeg }: Omit<BearingTaken, "t" | "type">): void {
    if (this.isOver) return;
    const sender = this.senderOf(target);
    const way = sender && rangeAndBearing(from, travel(this.beacon, ...sender.offset));
    const truth = way ? { errorDeg: turnDeg(way.bearingDeg, bearingDeg), rangeM: way.rangeM } : null;
    this.join(key).noteBearing({ uid, atS: this.ranS, target, from, bearingDeg, truth, isStruck: false });
  }

  strike(uid: string, isStruck: boolean): void {
    const bearing = this.hunters.flatMap(({ bearings }) => bearings).find((each) => each.uid === uid);
    if (bearing) bearing.isStruck = isStruck;
  }

  /** A carrier is a nuisance from nowhere in particular. */
  private senderOf(target: string): Transmitter | undefined {
    const targetHz = frequencyOfTarget(target) ?? Infinity;
    return this.scenario.transmitters.find(
      ({ signal, frequencyHz }, index) =>
        signal !== "carrier" &&
        (this.identities[index] === target || Math.abs(frequencyHz - targetHz) <= SAME_SIGNAL_HZ),
    );
  }

  private gainDb({ offset }: Transmitter, place: Position, aimDeg: number | null): number {
    const shareFrom = (source: [number, number]): number => {
      const { rangeM, bearingDeg } = rangeAndBearing(place, travel(this.beacon, ...source));
      const offRad = (((aimDeg ?? bearingDeg) - bearingDeg) * Math.PI) / 180;
      const spread = (USUAL_RANGE_M / Math.max(rangeM, FOUND_WITHIN_M)) ** 2;
      return spread * fromDb((-FRONT_TO_BACK_DB * (1 - Math.cos(offRad))) / 2);
    };
    const { reflector } = this.scenario;
    return toDb(shareFrom(offset) + (reflector ? shareFrom(reflector.offset) * fromDb(-reflector.lossDb) : 0));
  }
}
