// A bearing from levels against heading. A Yagi's pattern and a body's are both mirrored about the way to the beacon, and
// strongest towards it, so the bearing is the mirror line of the amplitude, and no antenna's shape is assumed.
import { type Coded, coded } from "../../common/coded.ts";
import { median, round, toDb } from "../../common/numbers.ts";
import { type Position, rangeAndBearing, turnDeg } from "../../common/position.ts";
import type { Bearing } from "./bearings.ts";
import { RADIANS_PER_DEGREE } from "./plane.ts";

export interface SweepPoint {
  headingDeg: number;
  levelDb: number;
  saturated?: boolean;
}

export type SweepFit = { bearingDeg: number; sigmaDeg: number } | { reason: Coded };

/** The readings in one direction, as one. It stands for `shareRad` of the turn. */
interface Spoke {
  rad: number;
  db: number;
  shareRad: number;
}

interface Harmonic {
  order: number;
  cos: number;
  sin: number;
}

// All of these were chosen on simulated sweeps, and none on the real ones. `npm run bench -- locate` measures both.
const SECTOR_DEG = 5;
const STEPS = 180;
const ORDERS = 8;
const SMOOTHING_DEG = { lobes: 10, depth: 25 };
const LEAST_SPOKES = 8;
// A lobe could hide in a wider gap. One that borders on the strong side hides where the peak is.
const WIDEST_GAP_DEG = { anywhere: 100, nearPeak: 65 };
const NEAR_PEAK_DB = 4;
// A whip that is carried round through an echo's standing waves ripples by 4 dB.
const LEAST_DEPTH = { db: 4, sigmas: 3.5 };
const RIVAL_LOBE = { withinDb: 3, sigmas: 1, dipDb: 4 };
// Another transmitter, or a click, in one reading.
const SPIKE_DB = 6;
// A few readings may agree by luck.
const LEAST_NOISE_DB = 1.5;
// An echo bends the pattern, and one near the beam leaves no trace. So one is always allowed for: 12 dB down.
const ECHO_AMPLITUDE = 0.25;
const WIDEST_SIGMA_DEG = 25;
const ONE_PLACE_M = 100;

const TURN_RAD = 2 * Math.PI;
const amplitudeOf = (db: number): number => 10 ** (db / 20);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const around = <Each>(ring: Each[], index: number): Each => ring.at(index % ring.length) as Each;
const aheadRad = (from: number, to: number): number => (((to - from) % TURN_RAD) + TURN_RAD) % TURN_RAD;

/** In order of heading. Lingering in one direction gives it no more weight. */
function spokesOf(points: readonly SweepPoint[]): Spoke[] {
  const turned = points.map(({ headingDeg, levelDb }) => ({ deg: ((headingDeg % 360) + 360) % 360, levelDb }));
  const spokes = [...Map.groupBy(turned, ({ deg }) => Math.floor(deg / SECTOR_DEG)).values()]
    .map((sector) => ({
      rad: (RADIANS_PER_DEGREE * sum(sector.map(({ deg }) => deg))) / sector.length,
      db: median(sector.map(({ levelDb }) => levelDb)),
    }))
    .sort((a, b) => a.rad - b.rad);
  return spokes.map(({ rad, db }, index) => {
    const [before, after] = [around(spokes, index - 1), around(spokes, index + 1)];
    const [behind, ahead] = [aheadRad(before.rad, rad), aheadRad(rad, after.rad)];
    // A true peak falls away by less than this within so few degrees.
    const allowedDb = SPIKE_DB * Math.max(1, (Math.min(behind, ahead) / (30 * RADIANS_PER_DEGREE)) ** 2);
    const besideDb = Math.max(before.db, after.db);
    return { rad, db: db > besideDb + allowedDb ? besideDb : db, shareRad: (behind + ahead) / 2 };
  });
}

function dbBetween(before: Spoke, after: Spoke, rad: number): number {
  return before.db + ((after.db - before.db) * aheadRad(before.rad, rad)) / aheadRad(before.rad, after.rad);
}

/** From order 0, with the spokes joined up, put on a `scale` and smoothed. */
function harmonicsOf(spokes: Spoke[], scale: (db: number) => number, smoothingDeg: number): Harmonic[] {
  const ring = Array.from({ length: STEPS }, (_, step) => {
    const rad = (TURN_RAD * step) / STEPS;
    const index = spokes.findLastIndex((spoke) => spoke.rad <= rad);
    return { rad, value: scale(dbBetween(around(spokes, index), around(spokes, index + 1), rad)) };
  });
  return Array.from({ length: ORDERS + 1 }, (_, order) => {
    const weight = ((order === 0 ? 1 : 2) / STEPS) * Math.exp(-((order * smoothingDeg * RADIANS_PER_DEGREE) ** 2) / 2);
    const [cos, sin] = [Math.cos, Math.sin].map(
      (wave) => weight * sum(ring.map(({ rad, value }) => value * wave(order * rad))),
    );
    return { order, cos, sin };
  });
}

/** The same pattern, with headings counted from `rad`. What is mirrored about that line is then all in `cos`. */
const seenFrom = (harmonics: Harmonic[], rad: number): Harmonic[] =>
  harmonics.map(({ order, cos, sin }) => ({
    order,
    cos: cos * Math.cos(order * rad) + sin * Math.sin(order * rad),
    sin: sin * Math.cos(order * rad) - cos * Math.sin(order * rad),
  }));

const ringOf = (harmonics: Harmonic[]): number[] =>
  Array.from({ length: STEPS }, (_, step) => sum(seenFrom(harmonics, (TURN_RAD * step) / STEPS).map(({ cos }) => cos)));

/** Of its two ends, the one whose half of the turn is the stronger. */
function mirrorLineRad(harmonics: Harmonic[]): number {
  const merits = Array.from({ length: 5 * 180 }, (_, step) =>
    sum(seenFrom(harmonics, (RADIANS_PER_DEGREE * step) / 5).map(({ cos }) => cos * cos)),
  );
  const rad = (RADIANS_PER_DEGREE * merits.indexOf(Math.max(...merits))) / 5;
  const frontOverBack = sum(seenFrom(harmonics, rad).map(({ order, cos }) => (order % 2 === 1 ? cos / order : 0)));
  return frontOverBack > 0 ? rad : rad + Math.PI;
}

/**
 * How far each spoke lies from the cubic through its four neighbours, which follows a lobe even where they are few.
 * Strong ones count most, as they do in the bearing.
 */
function noiseDbOf(spokes: Spoke[]): number {
  const squares = spokes.map(({ rad, db }, index) => {
    const near = [-2, -1, 1, 2].map((step) => {
      const other = around(spokes, index + step);
      return { db: other.db, offRad: step < 0 ? -aheadRad(other.rad, rad) : aheadRad(rad, other.rad) };
    });
    // Lagrange's.
    const weights = near.map((one) =>
      near.reduce(
        (weight, { offRad }) => (offRad === one.offRad ? weight : (weight * offRad) / (offRad - one.offRad)),
        1,
      ),
    );
    const missDb = db - sum(near.map((one, at) => weights[at] * one.db));
    return amplitudeOf(db) * (missDb / Math.hypot(1, ...weights)) ** 2;
  });
  return Math.sqrt(sum(squares) / sum(spokes.map(({ db }) => amplitudeOf(db))));
}

/** Whether a second lobe, with a dip on either side of it, is nearly as strong as the first. */
function hasRival(ringDb: number[], sigmaDb: number): boolean {
  const topDb = Math.max(...ringDb);
  const top = ringDb.indexOf(topDb);
  const fromTop = ringDb.map((_, step) => around(ringDb, top + step));
  return fromTop.some((db, step) => {
    const dipsDb = [fromTop.slice(0, step + 1), fromTop.slice(step)].map((way) => Math.min(...way));
    return (
      db > topDb - RIVAL_LOBE.withinDb - RIVAL_LOBE.sigmas * sigmaDb && db - Math.max(...dipsDb) > RIVAL_LOBE.dipDb
    );
  });
}

/** A table may not say that it clipped. Then many readings are exactly the highest, although others are noisy. */
function isClipped(points: readonly SweepPoint[], spokes: Spoke[]): boolean {
  if (points.filter(({ saturated }) => saturated).length > 1) return true;
  const isInWholeDb = points.every(({ levelDb }) => Number.isInteger(2 * levelDb));
  const topRad = sum(spokes.map(({ db, shareRad }) => (db === 0 ? shareRad : 0)));
  const isFlatTopped = spokes.filter(({ db }) => db === 0).length > 3 && topRad > 40 * RADIANS_PER_DEGREE;
  return !isInWholeDb && isFlatTopped && noiseDbOf(spokes) > 0.4;
}

function gapDeg(spokes: Spoke[]): number | null {
  const gaps = spokes.flatMap((spoke, index) => {
    const next = around(spokes, index + 1);
    const degrees = aheadRad(spoke.rad, next.rad) / RADIANS_PER_DEGREE || 360;
    const isNearPeak = Math.max(spoke.db, next.db) > -NEAR_PEAK_DB;
    return degrees > WIDEST_GAP_DEG[isNearPeak ? "nearPeak" : "anywhere"] ? degrees : [];
  });
  return gaps.length > 0 ? Math.round(Math.max(...gaps)) : null;
}

/** What noise, sparse readings and an echo each do to the mirror line, to first order. `pattern` is seen from that line. */
function sigmaRadOf(pattern: Harmonic[], spokes: Spoke[], bearingRad: number, noiseDb: number): number {
  const slopeAt = (rad: number): number => sum(pattern.map(({ order, cos }) => order * cos * Math.sin(order * rad)));
  const stiffness = sum(pattern.map(({ order, cos }) => (order * cos) ** 2));
  const pulls = spokes.map(({ rad, db, shareRad }) => shareRad * amplitudeOf(db) * slopeAt(rad - bearingRad));
  const noise = ((amplitudeOf(noiseDb) - 1) * Math.hypot(...pulls)) / (Math.PI * stiffness);
  const lopsided = sum(pattern.map(({ sin }) => sin * sin)) / sum(pattern.slice(1).map(({ cos }) => cos * cos));
  const echoAmplitude = Math.sqrt(ECHO_AMPLITUDE ** 2 + 4 * lopsided);
  // Over all the directions and phases that it may have.
  const echo = (echoAmplitude * Math.hypot(...pattern.map(({ order, cos }) => order * cos * cos))) / (2 * stiffness);
  // A clean pattern's centre of weight lies on its mirror line.
  return Math.hypot(noise, echo, Math.atan2(pattern[1].sin, pattern[1].cos) / 2);
}

/** The bearing is from the same north as the headings. Its sigma leaves out the compass's own error. */
export function fitSweep(points: readonly SweepPoint[]): SweepFit {
  const raw = spokesOf(points);
  const topDb = Math.max(...raw.map(({ db }) => db));
  const spokes = raw.map((spoke) => ({ ...spoke, db: spoke.db - topDb }));
  if (points.length < LEAST_SPOKES) return { reason: coded("sweep.few") };
  const degrees = gapDeg(spokes);
  if (degrees !== null) return { reason: coded("sweep.gap", { degrees }) };
  if (spokes.length < LEAST_SPOKES) return { reason: coded("sweep.few") };
  if (isClipped(points, spokes)) return { reason: coded("sweep.saturated") };

  const noiseDb = Math.max(LEAST_NOISE_DB, noiseDbOf(spokes));
  // Of the difference between two directions. A bell's smoothing takes in the spokes of 3.5 times its spread.
  const sigmaDb = (smoothingDeg: number): number =>
    noiseDb * Math.sqrt(2 / Math.max(1, (3.5 * smoothingDeg * spokes.length) / 360));
  const broadDb = ringOf(harmonicsOf(spokes, (db) => db, SMOOTHING_DEG.depth));
  if (Math.max(...broadDb) - Math.min(...broadDb) < LEAST_DEPTH.db + LEAST_DEPTH.sigmas * sigmaDb(SMOOTHING_DEG.depth))
    return { reason: coded("sweep.flat") };
  const harmonics = harmonicsOf(spokes, amplitudeOf, SMOOTHING_DEG.lobes);
  const lobesDb = ringOf(harmonics).map((amplitude) => 2 * toDb(amplitude));
  if (hasRival(lobesDb, sigmaDb(SMOOTHING_DEG.lobes))) return { reason: coded("sweep.twoLobes") };

  const bearingRad = mirrorLineRad(harmonics);
  const sigmaDeg = sigmaRadOf(seenFrom(harmonics, bearingRad), spokes, bearingRad, noiseDb) / RADIANS_PER_DEGREE;
  if (!(sigmaDeg <= WIDEST_SIGMA_DEG)) return { reason: coded("sweep.ragged") };
  return { bearingDeg: round(bearingRad / RADIANS_PER_DEGREE, 1) % 360, sigmaDeg: round(sigmaDeg, 1) };
}

/** A sweep whose readings each have a place. It is from the middle one, and must have stayed near there. */
export function fitSweepAt(points: readonly (SweepPoint & Position)[]): Bearing | { reason: Coded } {
  const [{ lon }] = points;
  const eastDeg = median(points.map((point) => turnDeg(lon, point.lon)));
  const from = { lat: median(points.map(({ lat }) => lat)), lon: turnDeg(0, lon + eastDeg) };
  const strays = points.filter((point) => rangeAndBearing(from, point).rangeM > ONE_PLACE_M);
  if (strays.length > points.length / 10) return { reason: coded("sweep.moved", { metres: ONE_PLACE_M }) };
  const fit = fitSweep(points);
  return "reason" in fit ? fit : { from, ...fit };
}
