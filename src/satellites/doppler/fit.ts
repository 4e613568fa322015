// Fits a still beacon to one pass of Doppler points:  f(t) = (f0 + drift × t) × (1 − range rate / c).
// The time of closest approach fixes the place along the track, and the curve's steepness how far aside it is. Only the
// Earth's turning tells left from right, so each side has its fit.
import { LeastSquares } from "../../dsp/least-squares.ts";
import type { Spread } from "../../tracking/locate/ellipse.ts";
import type { Point } from "../../tracking/locate/plane.ts";
import { LIGHT_M_PER_S, type State } from "../orbit/orbit.ts";
import type { Vector } from "../orbit/vector.ts";
import { cross, dot, EARTH_RADIUS_M, eastAndNorth, groundAt, norm, plus, times, unit } from "../orbit/vector.ts";

export interface Measurement extends State {
  /** From the middle of the pass. */
  atMin: number;
  hz: number;
}

interface Beacon {
  up: Vector;
  hz: number;
  driftHzPerMin: number;
  /** Above the height that was assumed. */
  raisedKm: number;
}

export interface Fit extends Beacon {
  /** χ², with the priors. */
  cost: number;
  residualsHz: number[];
  /** Of the place, if the points scatter as the standard allows. */
  spread: Spread;
}

// What T.001 allows a beacon: parts in a thousand million of 406 MHz, three of scatter and one a minute of drift.
export const SCATTER_HZ = 1.2;
const DRIFT_HZ_PER_MIN = 0.4;
// Height passes for distance from the track, so it is left free, and widens the ellipse that way.
const HEIGHT_KM = 0.5;
// Bounds what the points leave undetermined: the satellite sees no further.
const FOOTPRINT_KM = 1500;
const GRID = { steps: 16, mostPoints: 12 };
// Refraction, mountains and the grid's own step let a beacon be heard from a little under the horizon.
const LEAST_ELEVATION_SINE = -0.09;
const MOST_STEPS = 300;
const [EAST, NORTH, HERTZ, DRIFT, HEIGHT] = [0, 1, 2, 3, 4];

const only = (term: number): number[] => [0, 0, 0, 0, 0].with(term, 1);

export function moved(up: Vector, { x, y }: Point): Vector {
  const [east, north] = eastAndNorth(up);
  return unit(plus(plus(up, east, x / EARTH_RADIUS_M), north, y / EARTH_RADIUS_M));
}

export class PassFitter {
  constructor(
    readonly points: readonly Measurement[],
    private readonly heightM: number,
  ) {}

  /** The best fit on each side of the track, the better first. */
  bothSides(): Fit[] {
    return [1, -1].map((side) => this.refine(this.roughly(side))).sort((a, b) => a.cost - b.cost);
  }

  /** With `held`, a direction, the place may move only across that. */
  refine(start: Beacon, held?: Point): Fit {
    let best = this.judge(start, held);
    for (let steps = 0, share = 1; steps < MOST_STEPS && share > 1e-3; steps++) {
      const step = best.equations.solve().map((each) => share * each);
      const next = this.judge(
        {
          up: moved(best.up, { x: 1000 * step[EAST], y: 1000 * step[NORTH] }),
          hz: best.hz + step[HERTZ],
          driftHzPerMin: best.driftHzPerMin + step[DRIFT],
          raisedKm: best.raisedKm + step[HEIGHT],
        },
        held,
      );
      const gain = best.cost - next.cost;
      if (gain > 0) best = next;
      if (Math.abs(gain) < 1e-5) break;
      share = gain > 0 ? Math.min(1, 2 * share) : share / 4;
    }
    const { equations, ...fit } = best;
    const [east, north] = [EAST, NORTH].map((term) => equations.solve(only(term)));
    return { ...fit, spread: [1e6 * east[EAST], 1e6 * east[NORTH], 1e6 * north[NORTH]] };
  }

  /** Whether the satellite was above a place's horizon throughout. */
  sees(up: Vector): boolean {
    const ground = groundAt(up);
    return [this.points[0], this.points[this.points.length - 1]].every(
      ({ position }) => dot(unit(plus(position, ground, -1)), up) > LEAST_ELEVATION_SINE,
    );
  }

  /** The best of a grid over one side of all that the satellite can see. */
  private roughly(side: number): Beacon {
    const { points } = this;
    const some = points.filter((_, index) => index % Math.ceil(points.length / GRID.mostPoints) === 0);
    const { position, velocity } = points[points.length >> 1];
    const [below, aside] = [unit(position), unit(times(cross(position, velocity), side))];
    const ahead = times(cross(aside, below), side);
    const stepRad = (1.1 * Math.acos(Math.min(1, EARTH_RADIUS_M / norm(position)))) / GRID.steps;
    let best = { up: unit(plus(below, aside, stepRad)), hz: points[0].hz, scatter: Infinity };
    for (let row = -GRID.steps; row <= GRID.steps; row++) {
      const onTrack = plus(times(below, Math.cos(row * stepRad)), ahead, Math.sin(row * stepRad));
      for (let column = 0.5; column < GRID.steps; column++) {
        const up = plus(times(onTrack, Math.cos(column * stepRad)), aside, Math.sin(column * stepRad));
        if (!this.sees(up)) continue;
        const [x, y, z] = groundAt(up);
        let [sum, squares] = [0, 0];
        for (const { position: r, velocity: v, hz } of some) {
          const dx = r[0] - x;
          const dy = r[1] - y;
          const dz = r[2] - z;
          const rate = (dx * v[0] + dy * v[1] + dz * v[2]) / Math.sqrt(dx * dx + dy * dy + dz * dz);
          const sentHz = hz / (1 - rate / LIGHT_M_PER_S) - points[0].hz;
          sum += sentHz;
          squares += sentHz * sentHz;
        }
        const scatter = squares - (sum * sum) / some.length;
        if (scatter < best.scatter) best = { up, hz: points[0].hz + sum / some.length, scatter };
      }
    }
    return { up: best.up, hz: best.hz, driftHzPerMin: 0, raisedKm: 0 };
  }

  /** How well a beacon fits, and the equations for a step to a better one. Places are in kilometres there. */
  private judge({ up, hz, driftHzPerMin, raisedKm }: Beacon, held?: Point) {
    const equations = new LeastSquares(5);
    let cost = 0;
    const add = (terms: number[], residual: number, sigma: number): void => {
      equations.add(terms, residual, sigma ** -2);
      cost += (residual / sigma) ** 2;
    };
    const ground = groundAt(up, this.heightM + 1000 * raisedKm);
    const [east, north] = eastAndNorth(up);
    const residualsHz = this.points.map(({ position, velocity, atMin, hz: heardHz }) => {
      const sight = plus(position, ground, -1);
      const rangeM = norm(sight);
      const rate = dot(sight, velocity) / rangeM;
      const slope = times(plus(velocity, sight, -rate / rangeM), (1000 * hz) / LIGHT_M_PER_S / rangeM);
      const residualHz = heardHz - (hz + driftHzPerMin * atMin) * (1 - rate / LIGHT_M_PER_S);
      add([dot(slope, east), dot(slope, north), 1, atMin, dot(slope, up)], residualHz, SCATTER_HZ);
      return residualHz;
    });
    add(only(DRIFT), -driftHzPerMin, DRIFT_HZ_PER_MIN);
    add(only(HEIGHT), -raisedKm, HEIGHT_KM);
    for (const term of [EAST, NORTH]) add(only(term), 0, FOOTPRINT_KM);
    if (held) add([held.x, held.y, 0, 0, 0], 0, 1e-3);
    return { up, hz, driftHzPerMin, raisedKm, cost, residualsHz, equations };
  }
}
