import { type Position, rangeAndBearing, travel } from "../../common/position.ts";

/** The hunt of a drill, as the screens give it. Where the beacon is stays secret until it is found. */
export interface PracticeStatus {
  found: Position | null;
}

// Where NASA's exercise is, for a case that does not know where it stands.
const USUAL_START: Position = { lat: 38.9989, lon: -76.8411 };
const HIDDEN_M = { least: 900, most: 1800 };
const FOUND_WITHIN_M = 60;
// Nobody would practise at walking pace.
const WALK_M_PER_S = 80;
const CN0_AT_KILOMETRE_DB_HZ = 60;
const WEAKEST_DB_HZ = 20;
// A small Yagi: 3 dB down at 45° either side.
const FRONT_TO_BACK_DB = 20;

/** A hidden beacon, and a hunter who walks by touching the map and aims an antenna by turning the dial. */
export class Practice {
  place: Position;
  /** True. Null while the antenna is a whip, as it is again after each walk. */
  aimDeg: number | null = null;
  private readonly beacon: Position;
  private goal: Position | null = null;
  private found = false;
  private steppedS: number | null = null;

  constructor(start: Position | null, random = Math.random) {
    const { lat, lon } = start ?? USUAL_START;
    this.place = { lat, lon };
    this.beacon = travel(this.place, 360 * random(), HIDDEN_M.least + (HIDDEN_M.most - HIDDEN_M.least) * random());
  }

  get status(): PracticeStatus {
    return { found: this.found ? this.beacon : null };
  }

  get cn0DbHz(): number {
    const { rangeM, bearingDeg } = rangeAndBearing(this.place, this.beacon);
    const offRad = (((this.aimDeg ?? bearingDeg) - bearingDeg) * Math.PI) / 180;
    const spreadDb = 20 * Math.log10(Math.max(rangeM, FOUND_WITHIN_M) / 1000);
    return Math.max(WEAKEST_DB_HZ, CN0_AT_KILOMETRE_DB_HZ - spreadDb - (FRONT_TO_BACK_DB * (1 - Math.cos(offRad))) / 2);
  }

  walkTo(goal: Position): void {
    this.goal = goal;
    this.aimDeg = null;
  }

  /** Returns whether the hunter has moved. */
  step(nowS: number): boolean {
    const strideM = WALK_M_PER_S * (nowS - (this.steppedS ?? nowS));
    this.steppedS = nowS;
    if (!this.goal) return false;
    const { rangeM, bearingDeg } = rangeAndBearing(this.place, this.goal);
    this.place = rangeM > strideM ? travel(this.place, bearingDeg, strideM) : this.goal;
    if (this.place === this.goal) this.goal = null;
    this.found ||= rangeAndBearing(this.place, this.beacon).rangeM < FOUND_WITHIN_M;
    return true;
  }
}
