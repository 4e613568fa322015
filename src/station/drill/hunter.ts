import { type Position, rangeAndBearing, travel } from "../../common/position.ts";

export interface JudgedBearing {
  uid: string;
  /** Like every time here, since the hunt began. */
  atS: number;
  target: string;
  from: Position;
  bearingDeg: number;
  /** How far it is clockwise of the truth, and from how far off. Null where nothing sends as its target. */
  truth: { errorDeg: number; rangeM: number } | null;
  isStruck: boolean;
}

// Nobody would practise at walking pace.
const WALK_M_PER_S = 80;
const TRAIL_STEP_M = 40;
// Of each list. The oldest go first.
const MOST_KEPT = 200;

function keep<Item>(list: Item[], item: Item): void {
  if (list.push(item) > MOST_KEPT) list.shift();
}

/** One screen's part in a drill's hunt. It walks by a touch on the map, and aims by the dial or the compass. */
export class Hunter {
  /** True. Null while the antenna is a whip, as it is again after each walk. */
  aimDeg: number | null = null;
  walkedM = 0;
  foundS: number | null = null;
  readonly bearings: JudgedBearing[] = [];
  /** The latest places that it has passed. */
  readonly trail: Position[] = [];
  private readonly corners: Position[] = [];
  private goal: Position | null = null;

  constructor(
    readonly number: number,
    public place: Position,
  ) {}

  /** Where each walk began, and where it is now. */
  get track(): Position[] {
    return [...this.corners, this.place];
  }

  walkTo({ lat, lon }: Position): void {
    if (this.corners.at(-1) !== this.place) keep(this.corners, this.place);
    this.goal = { lat, lon };
    this.aimDeg = null;
  }

  walkFor(lengthS: number): void {
    if (!this.goal) return;
    const last = this.trail.at(-1);
    if (!last || rangeAndBearing(last, this.place).rangeM >= TRAIL_STEP_M) keep(this.trail, this.place);
    const { rangeM, bearingDeg } = rangeAndBearing(this.place, this.goal);
    const strideM = Math.min(rangeM, WALK_M_PER_S * lengthS);
    this.walkedM += strideM;
    this.place = strideM < rangeM ? travel(this.place, bearingDeg, strideM) : this.goal;
    if (this.place === this.goal) this.goal = null;
  }

  noteBearing(bearing: JudgedBearing): void {
    keep(this.bearings, bearing);
  }
}
