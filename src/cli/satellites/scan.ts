import type { Logbook } from "../../log/logbook.ts";
import type { Settings } from "../../settings/settings.ts";
import { warn } from "../options.ts";
import type { OrbitFlags } from "./options.ts";

/** Returns what locates the beacons in a satellite's stream, once the whole recording has been read. */
export async function startLocating(
  logbook: Logbook,
  settings: Settings,
  flags: OrbitFlags,
  isStartGuessed: boolean,
): Promise<() => void> {
  if (!settings.signals.includes("sarp")) return () => {};
  const { GroundStation } = await import("../../satellites/station/ground-station.ts");
  const { tle: elementsPath = settings.elementsPath, satellite = settings.satellite } = flags;
  const counterZeroMs = flags.counterZero ?? settings.counterZeroMs;
  // Elements that were asked for by name and cannot be used are an error, and better said before a long scan.
  if (flags.tle !== undefined) {
    const { onlyOrbitAt, readElementsFile } = await import("../../satellites/orbit/elements.ts");
    onlyOrbitAt(readElementsFile(flags.tle), Date.now(), satellite);
  }
  const ground = new GroundStation(logbook, { ...settings, elementsPath, satellite, counterZeroMs }, !isStartGuessed);
  let isHeard = false;
  logbook.onEvent.add((event) => {
    isHeard ||= event.type === "downlink";
    ground.take(event, 0);
  });
  return () => {
    if (!isHeard) return;
    Array.from(ground.settle());
    ground.warnings.forEach(warn);
  };
}
