// Bearings from a KrakenSDR, which keeps its latest in a small file: one line for each channel.

import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import { isOldFix, type Place } from "../../common/place.ts";
import { type Position, rangeAndBearing, turnDeg } from "../../common/position.ts";
import { redial } from "../../common/redial.ts";
import { type BearingTaken, frequencyTarget, METHODS, takenFrom } from "../../tracking/hunt/events.ts";
import { targetAt, targetsOf } from "../../tracking/hunt/targets.ts";
import type { Station } from "../station.ts";

interface KrakenLine {
  utcMs: number;
  /** Clockwise from the array's forward direction. */
  relativeDeg: number;
  /** Its spectrum's peak over its mean. */
  confidenceDb: number;
  frequencyHz: number;
  place: Position | null;
  /** Null where it sends 0, which it does both for north and for not knowing. */
  headingDeg: number | null;
}

const POLL_MS = 500;
const TIMEOUT_MS = 3000;
// The file is rewritten in place, so a shorter line was caught half-written.
const FIELDS = 377;
// Under this the spectrum is nearly flat, and points nowhere.
const LEAST_CONFIDENCE_DB = 1.5;
// It gives several a second. One is logged when it has moved, or when it stands still and points elsewhere.
const NEWS = { afterS: 3, movedM: 50, turnedDeg: 15, turnedAfterS: 30 };

export function readKrakenLine(line: string): KrakenLine | null {
  const fields = line.split(",").map((field) => field.trim());
  const number = (place: number): number => Number(fields[place - 1] || Number.NaN);
  const [utcMs, relativeDeg, confidenceDb, frequencyHz, lat, lon] = [1, 2, 3, 5, 9, 10].map(number);
  const headingDeg = number(fields[12] === "Compass" ? 12 : 11);
  const isSound =
    Number.isFinite(utcMs + relativeDeg + confidenceDb + headingDeg) && frequencyHz > 1e6 && frequencyHz < 1e10;
  if (fields.length < FIELDS || !isSound || !(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) return null;
  const place = lat === 0 && lon === 0 ? null : { lat, lon };
  return { utcMs, relativeDeg, confidenceDb, frequencyHz, place, headingDeg: headingDeg || null };
}

/** Polls one KrakenSDR, and logs its bearings on the real log. Returns the call that stops. */
export function followKraken(station: Station, address: Address, pollMs = POLL_MS): () => void {
  const url = `http://${addressText(address)}/DOA_value.html`;
  const seenMs = new Map<number, number>();
  const logged = new Map<string, Pick<BearingTaken, "from" | "bearingDeg"> & { atS: number }>();
  let polled = false;
  const warn = (problem: Coded | null): void => station.warnings.set("kraken", problem);

  function isNews(target: string, from: Position, bearingDeg: number): boolean {
    const last = logged.get(target);
    if (!last) return true;
    const waitedS = station.clock.monotonicS() - last.atS;
    if (rangeAndBearing(last.from, from).rangeM >= NEWS.movedM) return waitedS >= NEWS.afterS;
    return waitedS >= NEWS.turnedAfterS && Math.abs(turnDeg(last.bearingDeg, bearingDeg)) >= NEWS.turnedDeg;
  }

  /** Returns what stops its bearings from being used, if anything does. */
  function take({ relativeDeg, confidenceDb, frequencyHz, place, headingDeg }: KrakenLine): Coded | null {
    const own = station.whereabouts.position;
    const here: Place | null = place ? { ...place, source: "gps" } : own && !isOldFix(own) ? own : null;
    if (!here) return coded("kraken.noPosition");
    if (headingDeg === null) return coded("kraken.noHeading");
    const where = takenFrom(here);
    const { from } = where;
    const bearingDeg = round((((headingDeg + relativeDeg) % 360) + 360) % 360, 1);
    const picture = station.real.logbook.picture(null);
    const channel = targetsOf(picture).find(({ id }) => id === frequencyTarget(frequencyHz));
    const target = channel?.id ?? targetAt(picture, frequencyHz);
    if (confidenceDb < LEAST_CONFIDENCE_DB || !isNews(target, from, bearingDeg)) return null;
    logged.set(target, { from, bearingDeg, atS: station.clock.monotonicS() });
    const method = "direction finder";
    const { sigmaDeg } = METHODS[method];
    if (!station.real.logbook.drill)
      station.real.note({ type: "bearing", target, ...where, bearingDeg, sigmaDeg, method, automatic: true });
    return null;
  }

  function read(text: string): void {
    if (text.trimStart().startsWith("<")) warn(coded("kraken.format"));
    for (const line of text.split("\n").flatMap((each) => readKrakenLine(each) ?? [])) {
      // The file keeps its last line when the signal goes, so what is there at first may be hours old.
      if (polled && seenMs.get(line.frequencyHz) !== line.utcMs) warn(take(line));
      seenMs.set(line.frequencyHz, line.utcMs);
    }
    polled ||= seenMs.size > 0 || text === "";
  }

  let answering = true;
  async function poll(stopped: AbortSignal): Promise<void> {
    const text = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS), redirect: "error" })
      .then((response) => (response.ok ? response.text() : null))
      .catch(() => null);
    if (stopped.aborted) return;
    if (text === null) {
      warn(coded("kraken.silent", { place: addressText(address) }));
      polled = false;
    } else {
      if (!answering) warn(null);
      read(text);
    }
    answering = text !== null;
  }

  const stop = redial(pollMs, poll);
  return () => {
    void stop();
    warn(null);
  };
}
