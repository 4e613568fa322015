// A KrakenSDR's "Kraken App" lines, which it both serves and logs: one for each channel at each moment.
// They are written by krakensdr_doa's kraken_sdr_signal_processor.py.

import { type Coded, coded } from "../common/coded.ts";
import { round } from "../common/numbers.ts";
import { type Position, rangeAndBearing } from "../common/position.ts";
import { METHODS } from "../tracking/hunt/events.ts";
import type { Bearing } from "../tracking/locate/bearings.ts";
import type { Evidence } from "./evidence.ts";

export interface KrakenLine {
  utcMs: number;
  /** Clockwise from the array's forward direction. */
  relativeDeg: number;
  /** Its spectrum is nearly flat, and points nowhere. */
  isFlat: boolean;
  frequencyHz: number;
  /** A straight array cannot tell a direction from its mirror image, and reports either. */
  isStraight: boolean;
  station: string;
  place: Position | null;
  /** Null where it sends 0, which it does both for north and for not knowing. */
  headingDeg: number | null;
  byCompass: boolean;
}

type Fix = KrakenLine & { place: Position; headingDeg: number };

// The file is rewritten in place, so a shorter line was caught half-written.
const FIELDS = 377;
// Of the spectrum's peak over its mean.
const LEAST_CONFIDENCE_DB = 1.5;
// The Kraken's default. It takes its GPS course only after 3 s at this speed, and otherwise repeats the last.
const LEAST_SPEED_MPS = 2;
// A faster step is a place that was typed anew.
const MOST_SPEED_MPS = 100;
// More than it can cover in those 3 s, or than a GPS wanders at rest.
const STRETCH_M = 50;
// A GPS gives a fix a second, and several lines share each.
const ONE_FIX_MS = 1500;
// In a longer silence, a fixed array may have been set up somewhere else.
const SET_UP_MS = 300_000;

export function readKrakenLine(line: string): KrakenLine | null {
  // A spreadsheet may have saved it anew.
  const separator = /[,;\t]/.exec(line)?.[0] ?? ",";
  const fields = line.split(separator, FIELDS).map((field) => field.replaceAll('"', "").replace(",", ".").trim());
  const number = (place: number): number => Number(fields[place - 1] || Number.NaN);
  const [utcMs, relativeDeg, confidenceDb, frequencyHz, lat, lon] = [1, 2, 3, 5, 9, 10].map(number);
  const byCompass = fields[12] === "Compass";
  const headingDeg = number(byCompass ? 12 : 11);
  // A spreadsheet rounds the time to 1.79E+12, and a comma in the station's name shifts what follows it.
  const isWhole = fields.length === FIELDS && /^[\d.]+$/.test(fields[0]) && /^[a-z]/i.test(fields[12]);
  const isSound =
    Number.isFinite(utcMs + relativeDeg + confidenceDb + headingDeg) && frequencyHz > 1e6 && frequencyHz < 1e10;
  if (!isWhole || !isSound || !(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) return null;
  return {
    utcMs,
    relativeDeg,
    isFlat: confidenceDb < LEAST_CONFIDENCE_DB,
    frequencyHz,
    isStraight: fields[5] === "ULA",
    station: fields[7],
    place: lat === 0 && lon === 0 ? null : { lat, lon },
    headingDeg: headingDeg || null,
    byCompass,
  };
}

const apartM = (a: Fix, b: Fix): number => rangeAndBearing(a.place, b.place).rangeM;
const apartMs = (a: Fix, b: Fix): number => Math.abs(a.utcMs - b.utcMs);
const speedMps = (a: Fix, b: Fix): number => (1000 * apartM(a, b)) / apartMs(a, b);

/**
 * Follows one Kraken's heading. A line has no speed, and does not say whether its heading is a GPS course or was
 * typed for a fixed array. It is taken for a course if it has tenths of a degree, or if the Kraken is seen to travel.
 */
export class KrakenCourse {
  /** The first line of the latest fix. */
  private last?: Fix;
  /** Where the present stretch on this heading began. */
  private start?: Fix;
  private startedUnderWay = false;
  private isCourse = false;

  /** Give it every line, in order. */
  isFrozen(line: KrakenLine): boolean {
    const { place, headingDeg } = line;
    if (!place || headingDeg === null || line.byCompass) return false;
    const fix = { ...line, place, headingDeg };
    const { last, start = fix } = this;
    const isFast = last !== undefined && speedMps(last, fix) >= LEAST_SPEED_MPS;
    const travels = last !== undefined && apartMs(last, fix) < SET_UP_MS && apartM(last, fix) >= 1;
    if (headingDeg !== last?.headingDeg) {
      this.isCourse = travels || !Number.isInteger(headingDeg);
      return this.begin(fix, isFast);
    }
    if (apartM(last, fix) === 0 && apartMs(last, fix) <= ONE_FIX_MS)
      return this.isCourse && !(last === start && this.startedUnderWay);
    if (apartM(start, fix) >= STRETCH_M) {
      this.isCourse ||= travels && speedMps(last, fix) < MOST_SPEED_MPS;
      return this.begin(fix, isFast && speedMps(start, fix) >= LEAST_SPEED_MPS);
    }
    if (this.isCourse && !isFast) return this.begin(fix, false);
    this.last = fix;
    return this.isCourse;
  }

  private begin(fix: Fix, underWay: boolean): boolean {
    this.last = this.start = fix;
    this.startedUnderWay = underWay;
    return this.isCourse && !underWay;
  }
}

/** Or why it gives none. `from` is where it stands. */
export function krakenBearing(line: KrakenLine, from: Position): Bearing | { reason: Coded } {
  if (line.isStraight) return { reason: coded("kraken.straight") };
  if (line.headingDeg === null) return { reason: coded("kraken.noHeading") };
  const bearingDeg = round((((line.headingDeg + line.relativeDeg) % 360) + 360) % 360, 1);
  return { from, bearingDeg, ...METHODS["direction finder"] };
}

function evidenceOf(line: KrakenLine, isFrozen: boolean): Partial<Evidence> {
  if (!line.place) return { leftOut: coded("kraken.noFix") };
  const bearing = krakenBearing(line, line.place);
  if ("reason" in bearing) return { leftOut: bearing.reason };
  if (isFrozen || line.isFlat) return { leftOut: coded(isFrozen ? "kraken.frozen" : "kraken.flat") };
  return { bearing, finder: line.station, others: new Map([["frequency", String(line.frequencyHz)]]) };
}

/** Null if the text is no Kraken's log. */
export function readKrakenLog(text: string): Evidence[] | null {
  const lines = text
    .split("\n")
    .flatMap((each, at) =>
      each.trim() ? { line: at + 1, read: each.length > FIELDS ? readKrakenLine(each) : null } : [],
    );
  const stations = Map.groupBy(
    lines.flatMap(({ read }) => read ?? []),
    ({ station }) => station,
  );
  if (stations.size === 0) return null;
  const frozen = new Set(
    [...stations.values()].flatMap((own) => {
      const course = new KrakenCourse();
      // The first line has none before it, so it is held against the next.
      course.isFrozen(own.find(({ utcMs }) => utcMs !== own[0].utcMs) ?? own[0]);
      return own.filter((line) => course.isFrozen(line));
    }),
  );
  return lines.map(({ line, read }) => ({
    line,
    set: null,
    others: new Map(),
    ...(read ? evidenceOf(read, frozen.has(read)) : { leftOut: coded("kraken.broken") }),
  }));
}
