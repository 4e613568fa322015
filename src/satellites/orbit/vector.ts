// Earth-fixed axes, in metres: x through Greenwich, z through the north pole.
import type { Position } from "../../common/position.ts";
import { RADIANS_PER_DEGREE } from "../../tracking/locate/plane.ts";

export type Vector = readonly [number, number, number];

// WGS 84.
export const EARTH_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const times = (a: Vector, scale: number): Vector => [a[0] * scale, a[1] * scale, a[2] * scale];
export const unit = (a: Vector): Vector => times(a, 1 / norm(a));

export function plus(a: Vector, b: Vector, scale = 1): Vector {
  return [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The vertical at a place. Unlike latitude and longitude, it names places smoothly across a pole. */
export function upAt({ lat, lon }: Position): Vector {
  const [latRad, lonRad] = [lat * RADIANS_PER_DEGREE, lon * RADIANS_PER_DEGREE];
  return [Math.cos(latRad) * Math.cos(lonRad), Math.cos(latRad) * Math.sin(lonRad), Math.sin(latRad)];
}

export function positionUnder([x, y, z]: Vector): Position {
  return { lat: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE, lon: Math.atan2(y, x) / RADIANS_PER_DEGREE };
}

export function groundAt(up: Vector, heightM = 0): Vector {
  const radiusM = EARTH_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * up[2] * up[2]);
  const outM = radiusM + heightM;
  return [outM * up[0], outM * up[1], (outM - ECCENTRICITY_SQUARED * radiusM) * up[2]];
}

export function eastAndNorth(up: Vector): [Vector, Vector] {
  const lonRad = Math.atan2(up[1], up[0]);
  const east: Vector = [-Math.sin(lonRad), Math.cos(lonRad), 0];
  return [east, cross(up, east)];
}

/** Of a direction, from 0 up to 360. */
export function azimuthDeg(up: Vector, direction: Vector): number {
  const [east, north] = eastAndNorth(up);
  return (Math.atan2(dot(direction, east), dot(direction, north)) / RADIANS_PER_DEGREE + 360) % 360;
}
