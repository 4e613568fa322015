import { UserError } from "../../common/errors.ts";
import { type Position, rangeAndBearing } from "../../common/position.ts";
import { DAY_MS } from "../../common/time.ts";
import type { Settings } from "../../settings/settings.ts";
import { errorWords } from "../../words/say.ts";
import { orbitsAt, readElementsFile } from "../orbit/elements.ts";
import type { Look } from "../orbit/orbit.ts";
import { ageWarning, type Orbit } from "../orbit/orbit.ts";
import { type Pass, passesOver } from "../orbit/passes.ts";

/** The coming passes, or what is missing for them. */
export type Forecast =
  | { missing: "elements" | "position" | "time"; words: string }
  | { nowMs: number; passes: Pass[]; up: { name: string; look: Look }[]; warnings: string[] };

// So that a whole catalogue does not hold the screens up.
const MOST_SATELLITES = 20;
const GOOD_FOR = { ms: 600_000, movedM: 5000 };

/** Works the passes out again only when they may have changed, since a page asks each second. */
export class Forecaster {
  private last: { settings: Settings; place: Position; atMs: number; orbits: Orbit[]; passes: Pass[] } | null = null;

  forecast(settings: Settings, place: Position | null, nowMs: number | null): Forecast {
    if (!settings.elementsPath)
      return { missing: "elements", words: "Passes need orbital elements. Paste some below." };
    if (!place) return { missing: "position", words: "Passes need this case's position." };
    if (nowMs === null) return { missing: "time", words: "Passes need the time. Connect a phone, or wait for GPS." };
    try {
      let { last } = this;
      const isOld =
        !last ||
        Math.abs(nowMs - last.atMs) > GOOD_FOR.ms ||
        rangeAndBearing(last.place, place).rangeM > GOOD_FOR.movedM;
      if (isOld || last?.settings !== settings) {
        const orbits = orbitsAt(readElementsFile(settings.elementsPath), nowMs);
        const passes = passesOver(orbits.slice(0, MOST_SATELLITES), place, nowMs, nowMs + DAY_MS);
        last = this.last = { settings, place, atMs: nowMs, orbits, passes };
      }
      const orbits = last.orbits.slice(0, MOST_SATELLITES);
      const [oldest] = orbits.toSorted((a, b) => b.ageDays(nowMs) - a.ageDays(nowMs));
      const cut =
        orbits.length < last.orbits.length &&
        `Only the first ${orbits.length} of ${last.orbits.length} satellites are listed.`;
      return {
        nowMs,
        passes: last.passes.filter(({ set, closest }) => (set ?? closest).utcMs > nowMs),
        up: orbits
          .map((orbit) => ({ name: orbit.name, look: orbit.look(place, nowMs) }))
          .filter(({ look }) => look.elevationDeg > 0),
        warnings: [ageWarning(oldest, nowMs), cut].filter((line) => typeof line === "string"),
      };
    } catch (error) {
      if (error instanceof UserError) return { missing: "elements", words: errorWords(error) };
      throw error;
    }
  }
}
