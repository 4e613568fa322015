import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { type Position, rangeAndBearing } from "../../common/position.ts";
import { DAY_MS } from "../../common/time.ts";
import type { Settings } from "../../settings/settings.ts";
import { orbitsAt, readElementsFile } from "../orbit/elements.ts";
import { ageWarning, type Look, type Orbit } from "../orbit/orbit.ts";
import { type Pass, passesOver } from "../orbit/passes.ts";

/** The coming passes, or what is missing for them. */
export type Forecast =
  | { missing: "elements" | "position" | "time"; reason: Coded }
  | { nowMs: number; passes: Pass[]; up: { name: string; look: Look }[]; warnings: Coded[] };

// So that a whole catalogue does not hold the screens up: twenty low satellites, or all that carry repeaters.
const MOST_ORBITS_A_DAY = 300;

function affordable(orbits: Orbit[]): Orbit[] {
  let total = 0;
  return orbits.filter(({ periodMs }) => {
    total += Math.max(1, DAY_MS / periodMs);
    return total <= MOST_ORBITS_A_DAY;
  });
}

const GOOD_FOR = { ms: 600_000, movedM: 5000 };

/** The passes are worked out again only when they may have changed, since a page asks each second. */
const known = new WeakMap<Settings, { place: Position; atMs: number; orbits: Orbit[]; passes: Pass[] }>();

export function forecastFor(settings: Settings, place: Position | null, nowMs: number | null): Forecast {
  if (!settings.elementsPath) return { missing: "elements", reason: coded("passes.noElements") };
  if (!place) return { missing: "position", reason: coded("passes.noPosition") };
  if (nowMs === null) return { missing: "time", reason: coded("passes.noTime") };
  try {
    let last = known.get(settings);
    const hasMoved = last && rangeAndBearing(last.place, place).rangeM > GOOD_FOR.movedM;
    if (!last || hasMoved || Math.abs(nowMs - last.atMs) > GOOD_FOR.ms) {
      const orbits = orbitsAt(readElementsFile(settings.elementsPath), nowMs);
      const passes = passesOver(affordable(orbits), place, nowMs, nowMs + DAY_MS);
      last = { place, atMs: nowMs, orbits, passes };
      known.set(settings, last);
    }
    const [orbits, count] = [affordable(last.orbits), last.orbits.length];
    const [oldest] = orbits.toSorted((a, b) => b.ageDays(nowMs) - a.ageDays(nowMs));
    const cut = orbits.length < count ? coded("passes.cut", { listed: orbits.length, count }) : null;
    return {
      nowMs,
      passes: last.passes.filter(({ set }) => !set || set.utcMs > nowMs),
      up: orbits
        .map((orbit) => ({ name: orbit.name, look: orbit.look(place, nowMs) }))
        .filter(({ look }) => look.elevationDeg > 0),
      warnings: [ageWarning(oldest, nowMs), cut].filter((line) => line !== null),
    };
  } catch (error) {
    if (error instanceof UserError) return { missing: "elements", reason: error.fault };
    throw error;
  }
}
