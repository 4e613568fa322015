// The running case's side of satellites. With none asked for, it loads nothing and starts no timer.
import { messageOf } from "../../common/errors.ts";
import type { Settings } from "../../settings/settings.ts";
import { alarmArea } from "../../tracking/satellite/regions.ts";
import type { RunningCase } from "../station.ts";
import type { GroundStation } from "./ground-station.ts";
import { regionFile } from "./region-files.ts";

// A beacon's bursts are spread through the replay, so it is located once they have stopped coming.
const QUIET_S = 4;
const WORK = { everyMs: 500, forMs: 50 };

const isListening = ({ signals, repeaterHz }: Settings): boolean => signals.includes("sarp") || repeaterHz !== null;

function areaWarning({ settings, realPosition }: RunningCase): string | null {
  if (!isListening(settings) || settings.alarmAreaPath !== null) return null;
  if (settings.alarmRadiusKm === null)
    return "Nothing that is heard by satellite will alarm. Set an alarm radius or area.";
  return realPosition ? null : "Nothing that is heard by satellite will alarm until this case knows its position.";
}

/** Keeps the alarm area and the ground station in step with the settings. Returns what stops it. */
export function watchSatellites(runningCase: RunningCase): () => void {
  const { main, clock } = runningCase;
  let ground: GroundStation | null = null;
  let timer: Timer | undefined;
  let failure: string | null = null;
  let stopped = false;

  function warn(): void {
    const { alarmAreaPath, regionsPath } = runningCase.settings;
    const problems = [...new Set([alarmAreaPath, regionsPath])].map((path) => regionFile(path).problem);
    const lines = [...problems, areaWarning(runningCase), failure, ...(ground?.warnings ?? [])];
    runningCase.warn(
      "satellites",
      lines.filter((line) => line !== null),
    );
  }

  /** A fault here must not stop the watch. */
  function guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      failure = `Doppler location has failed: ${messageOf(error)}`;
    }
    warn();
  }

  function work(): void {
    const untilMs = performance.now() + WORK.forMs;
    for (const _ of ground?.settle(clock.monotonicS() - QUIET_S) ?? []) if (performance.now() > untilMs) break;
    // A drill must never hide a real alarm.
    if (runningCase.drillCanStop && main.picture(null).alarms.length > 0) void runningCase.stopDrill();
  }

  async function follow(): Promise<void> {
    const { alarmAreaPath, alarmRadiusKm } = runningCase.settings;
    const radiusM = alarmRadiusKm === null ? null : 1000 * alarmRadiusKm;
    const isSet = alarmAreaPath !== null || radiusM !== null;
    main.alarmArea = isSet
      ? alarmArea(regionFile(alarmAreaPath).regions, radiusM, () => runningCase.realPosition)
      : null;
    const loaded = runningCase.settings.signals.includes("sarp") ? await import("./ground-station.ts") : null;
    if (stopped) return;
    [ground, failure] = [null, null];
    clearInterval(timer);
    if (isListening(runningCase.settings)) timer = setInterval(guarded, WORK.everyMs, work);
    guarded(() => {
      ground = loaded && new loaded.GroundStation(main, runningCase.settings);
    });
  }

  main.onEvent.add((event) => ground?.take(event, clock.monotonicS()));
  main.onSearchEnd.add(follow);
  runningCase.onSettings.add(follow);
  clock.onSet(follow);
  void follow();
  return () => {
    stopped = true;
    clearInterval(timer);
  };
}
