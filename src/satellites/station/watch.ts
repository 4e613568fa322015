// The running station's side of satellites. With none asked for, it loads nothing and starts no timer.

import { type Coded, coded } from "../../common/coded.ts";
import { faultOf } from "../../common/errors.ts";
import type { Settings } from "../../settings/settings.ts";
import { regionFile } from "../../station/region-files.ts";
import type { Station } from "../../station/station.ts";
import { alarmArea } from "../sightings/alarm-area.ts";
import type { GroundStation } from "./ground-station.ts";

// A beacon's bursts are spread through the replay, so it is located once they have stopped coming.
const QUIET_S = 4;
const WORK = { everyMs: 500, forMs: 50 };

const isListening = ({ signals, repeaterHz }: Settings): boolean => signals.includes("sarp") || repeaterHz !== null;

function areaWarning(station: Station): Coded | null {
  const settings = station.settings.current;
  if (!isListening(settings) || settings.alarmAreaPath !== null) return null;
  if (settings.alarmRadiusKm === null) return coded("sighting.noArea");
  return station.whereabouts.position ? null : coded("sighting.noPosition");
}

/** Keeps the alarm area and the ground station in step with the settings. Returns what stops it. */
export function watchSatellites(station: Station): () => void {
  const { logbook } = station.real;
  const { clock } = station;
  let ground: GroundStation | null = null;
  let timer: Timer | undefined;
  let failure: Coded | null = null;
  let stopped = false;

  function warn(): void {
    const { alarmAreaPath, regionsPath } = station.settings.current;
    const problems = [...new Set([alarmAreaPath, regionsPath])].map((path) => regionFile(path).problem);
    const lines = [...problems, areaWarning(station), failure, ...(ground?.warnings ?? [])];
    station.warnings.set(
      "satellites",
      lines.filter((line) => line !== null),
    );
  }

  /** A fault here must not stop the watch. */
  function guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      failure = coded("doppler.failed", { fault: faultOf(error) });
    }
    warn();
  }

  function work(): void {
    const untilMs = performance.now() + WORK.forMs;
    for (const _ of ground?.settle(clock.monotonicS() - QUIET_S) ?? []) if (performance.now() > untilMs) break;
    // A drill must never hide a real alarm.
    if (station.drill.isOnScreen && logbook.picture(null).alarms.length > 0) void station.drill.stop();
  }

  async function follow(): Promise<void> {
    const { alarmAreaPath, alarmRadiusKm } = station.settings.current;
    const radiusM = alarmRadiusKm === null ? null : 1000 * alarmRadiusKm;
    logbook.given.alarmArea = alarmArea(regionFile(alarmAreaPath).regions, radiusM, () => station.whereabouts.position);
    const loaded = station.settings.current.signals.includes("sarp") ? await import("./ground-station.ts") : null;
    if (stopped) return;
    [ground, failure] = [null, null];
    clearInterval(timer);
    if (isListening(station.settings.current)) timer = setInterval(guarded, WORK.everyMs, work);
    guarded(() => {
      ground = loaded && new loaded.GroundStation(logbook, station.settings.current);
    });
  }

  logbook.onEvent.add((event) => ground?.take(event, clock.monotonicS()));
  logbook.onSearchEnd.add(follow);
  logbook.onSearchResume.add(follow);
  station.settings.onChange.add(follow);
  clock.onSet(follow);
  void follow();
  return () => {
    stopped = true;
    clearInterval(timer);
  };
}
