import { Command } from "commander";
import { UsageError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import { orbitsAt, readElementsFile } from "../../satellites/orbit/elements.ts";
import { ageWarning } from "../../satellites/orbit/orbit.ts";
import { type Pass, passesOver } from "../../satellites/orbit/passes.ts";
import { PASS_HEADINGS, passCells } from "../../satellites/views/pass-words.ts";
import { say } from "../../words/say.ts";
import { inColumns } from "../columns.ts";
import { configOption, jsonOption, note, print, type SharedFlags, settingsFor } from "../options.ts";
import { parseStart } from "../scan-options.ts";
import { between, position } from "../simulate-options.ts";
import { type OrbitFlags, satelliteOption, tleOption } from "./options.ts";

interface PassesFlags extends SharedFlags, OrbitFlags {
  position?: Position;
  from?: number;
  hours: number;
}

function jsonOf({ orbit, rise, peak, set, lowestDeg, ctaDeg }: Pass): object {
  return {
    satellite: orbit.name,
    catalogue: orbit.catalogue,
    rise: rise && new Date(rise.utcMs),
    riseAzimuthDeg: rise && round(rise.azimuthDeg, 1),
    tca: new Date(peak.utcMs),
    azimuthDeg: round(peak.azimuthDeg, 1),
    elevationDeg: round(peak.elevationDeg, 1),
    ...(lowestDeg !== null && { lowestElevationDeg: round(lowestDeg, 1) }),
    ctaDeg: round(ctaDeg, 3),
    set: set && new Date(set.utcMs),
    setAzimuthDeg: set && round(set.azimuthDeg, 1),
    elementsAgeDays: round(orbit.ageDays(peak.utcMs), 1),
  };
}

async function listPasses(flags: PassesFlags): Promise<void> {
  const settings = settingsFor(flags);
  const [path, place] = [flags.tle ?? settings.elementsPath, flags.position ?? settings.position];
  if (!path) throw new UsageError("Give the satellites' elements with --tle FILE, or set elements_file.");
  if (!place) throw new UsageError('Say where you are with --position, such as "50.81, -1.20", or set position.');
  const fromMs = flags.from ?? Date.now();
  const toMs = fromMs + flags.hours * 3_600_000;
  const orbits = orbitsAt(readElementsFile(path), fromMs, flags.satellite);
  const passes = passesOver(orbits, place, fromMs, toMs);
  for (const orbit of orbits) {
    const warning = ageWarning(orbit, fromMs) ?? ageWarning(orbit, toMs);
    if (warning) note(`safet: ${say(warning)}`);
  }
  if (passes.length === 0) return note(`No pass rises here within ${flags.hours} h.`);
  const rows = [PASS_HEADINGS.map((code) => say(code)), ...passes.map(passCells)];
  const lines = flags.json ? passes.map((pass) => JSON.stringify(jsonOf(pass))) : inColumns(rows, "   ");
  await print(`${lines.join("\n")}\n`);
}

const parseFrom = (text: string): number => parseStart(/^\s*[\d-]{10}\s*$/.test(text) ? `${text.trim()}T00:00Z` : text);

export const command = new Command("passes")
  .description("list a satellite's coming passes, with where to point")
  .addOption(tleOption())
  .addOption(satelliteOption())
  .option("--position <place>", "where they are seen from (default: the position in the settings)", position)
  .option("--from <time>", "UTC, such as 2026-01-31T12:00:00Z (default: now)", parseFrom)
  .option("--hours <n>", "how far ahead", between(0.01, 24 * 62), 24)
  .addOption(jsonOption())
  .addOption(configOption())
  .action(listPasses);
