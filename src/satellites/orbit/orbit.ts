import { eciToEcf, eciToEcfVelocity, gstime, type SatRec, sgp4 } from "satellite.js";
import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import type { Position } from "../../common/position.ts";
import { DAY_MS } from "../../common/time.ts";
import { RADIANS_PER_DEGREE } from "../../tracking/locate/plane.ts";
import { azimuthDeg, dot, groundAt, norm, plus, unit, upAt, type Vector } from "./vector.ts";

/** In Earth-fixed axes, in metres and metres a second. */
export interface State {
  position: Vector;
  velocity: Vector;
}

/** A satellite as it is seen from the ground. */
export interface Look {
  azimuthDeg: number;
  elevationDeg: number;
  /** Positive as it draws away. */
  rateMPerS: number;
}

export const LIGHT_M_PER_S = 299_792_458;
const UNIX_EPOCH_JULIAN_DAY = 2_440_587.5;

const inMetres = ({ x, y, z }: { x: number; y: number; z: number }): Vector => [1000 * x, 1000 * y, 1000 * z];

// Alpha-5 puts a letter for the ten thousands from 100,000 on, and has no I or O.
const ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ";

export const catalogueNumber = (text: string): string =>
  text
    .trim()
    .replace(/^[A-HJ-NP-Z](?=\d{4}$)/i, (letter) => String(10 + ALPHA_5.indexOf(letter.toUpperCase())))
    .replace(/^0+(?=.)/, "");

/** One set of elements, propagated by SGP4. */
export class Orbit {
  readonly catalogue: string;
  readonly name: string;
  readonly epochMs: number;
  readonly periodMs: number;
  readonly eccentricity: number;

  constructor(
    private readonly record: SatRec,
    name: string,
    /** The set, as `readElements` reads it. */
    readonly text: string,
  ) {
    this.catalogue = catalogueNumber(record.satnum);
    this.name = name.replace(/\p{C}/gu, " ").trim().slice(0, 40) || `Satellite ${this.catalogue}`;
    this.epochMs = (record.jdsatepoch - UNIX_EPOCH_JULIAN_DAY) * DAY_MS;
    this.periodMs = (60_000 * 2 * Math.PI) / record.no;
    this.eccentricity = record.ecco;
    this.at(this.epochMs);
  }

  at(utcMs: number): State {
    const state = sgp4(this.record, (utcMs - this.epochMs) / 60_000);
    if (!state || !Number.isFinite(state.position.x)) throw new UserError("elements.noOrbit", { name: this.name });
    const sidereal = gstime(UNIX_EPOCH_JULIAN_DAY + utcMs / DAY_MS);
    return {
      position: inMetres(eciToEcf(state.position, sidereal)),
      velocity: inMetres(eciToEcfVelocity(state.position, state.velocity, sidereal)),
    };
  }

  /** Elements are as bad before their epoch as after it. */
  ageDays(utcMs: number): number {
    return Math.abs(utcMs - this.epochMs) / DAY_MS;
  }

  look(from: Position, utcMs: number): Look {
    const { position, velocity } = this.at(utcMs);
    const up = upAt(from);
    const sight = unit(plus(position, groundAt(up), -1));
    const elevationDeg = Math.asin(dot(sight, up) / norm(up)) / RADIANS_PER_DEGREE;
    return { azimuthDeg: azimuthDeg(up, sight), elevationDeg, rateMPerS: dot(sight, velocity) };
  }

  /** What a frequency is multiplied by, on its way up or down. */
  dopplerFactor(from: Position, utcMs: number): number {
    return 1 - this.look(from, utcMs).rateMPerS / LIGHT_M_PER_S;
  }
}

const STALE_DAYS = 7;

export function ageWarning(orbit: Orbit, utcMs: number): Coded | null {
  const days = orbit.ageDays(utcMs);
  if (days <= STALE_DAYS) return null;
  return coded("elements.stale", { name: orbit.name, days: Math.round(days), isOld: utcMs > orbit.epochMs });
}
