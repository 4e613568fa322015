// Bearings from a KrakenSDR, which keeps its latest in a small file: one line for each channel.

import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { isOldFix, type Place } from "../../common/place.ts";
import { type Position, rangeAndBearing, turnDeg } from "../../common/position.ts";
import { redial } from "../../common/redial.ts";
import { KrakenCourse, type KrakenLine, krakenBearing, readKrakenLine } from "../../input/kraken.ts";
import { type BearingTaken, frequencyTarget, takenFrom } from "../../tracking/hunt/events.ts";
import { targetAt, targetsOf } from "../../tracking/hunt/targets.ts";
import type { Station } from "../station.ts";

const POLL_MS = 500;
const TIMEOUT_MS = 3000;
// On a straight road the course repeats for a moment too, which is worth no warning.
const FROZEN_AFTER_S = 10;
// It gives several a second. One is logged when it has moved, or when it stands still and points elsewhere.
const NEWS = { afterS: 3, movedM: 50, turnedDeg: 15, turnedAfterS: 30 };

/** Polls one KrakenSDR, and logs its bearings on the real log. Returns the call that stops. */
export function followKraken(station: Station, address: Address): () => void {
  const url = `http://${addressText(address)}/DOA_value.html`;
  const seenMs = new Map<number, number>();
  const logged = new Map<string, Pick<BearingTaken, "from" | "bearingDeg"> & { atS: number }>();
  const course = new KrakenCourse();
  let underWayS = -Infinity;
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
  function take(line: KrakenLine, isFrozen: boolean): Coded | null {
    const { place, frequencyHz } = line;
    const own = station.whereabouts.position;
    const here: Place | null = place ? { ...place, source: "gps" } : own && !isOldFix(own) ? own : null;
    if (!here) return coded("kraken.noPosition");
    const where = takenFrom(here);
    const bearing = krakenBearing(line, where.from);
    if ("reason" in bearing) return bearing.reason;
    const { from, bearingDeg } = bearing;
    const picture = station.real.logbook.picture(null);
    const channel = targetsOf(picture).find(({ id }) => id === frequencyTarget(frequencyHz));
    const target = channel?.id ?? targetAt(picture, frequencyHz);
    if (line.isFlat || !isNews(target, from, bearingDeg)) return null;
    if (isFrozen) return station.clock.monotonicS() - underWayS < FROZEN_AFTER_S ? null : coded("kraken.frozen");
    logged.set(target, { from, bearingDeg, atS: station.clock.monotonicS() });
    const method = "direction finder";
    if (!station.real.logbook.drill)
      station.real.note({ type: "bearing", target, ...where, ...bearing, method, automatic: true });
    return null;
  }

  function read(text: string): void {
    if (text.trimStart().startsWith("<")) warn(coded("kraken.format"));
    for (const line of text.split("\n").flatMap((each) => readKrakenLine(each) ?? [])) {
      const isFrozen = course.isFrozen(line);
      if (!isFrozen && seenMs.get(line.frequencyHz) !== line.utcMs) underWayS = station.clock.monotonicS();
      // The file keeps its last line when the signal goes, so what is there at first may be hours old.
      if (polled && seenMs.get(line.frequencyHz) !== line.utcMs) warn(take(line, isFrozen));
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

  const stop = redial(POLL_MS, poll);
  return () => {
    void stop();
    warn(null);
  };
}
