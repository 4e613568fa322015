import { dirname, join } from "node:path";
import { Command } from "commander";
import { CommandError, UsageError } from "../common/errors.ts";
import { defaultLogPath } from "../common/paths.ts";
import { Receiver } from "../decoder/receiver.ts";
import { Log } from "../log/log.ts";
import { loadList } from "../log/roll-calls.ts";
import { checkRecordings } from "../radio/check-recordings.ts";
import { wantedRadios } from "../radio/spec.ts";
import { watchSatellites } from "../satellites/station/watch.ts";
import { startAnyway } from "../server/server.ts";
import { watchSurroundings } from "../station/appliance/surroundings.ts";
import type { Drafted } from "../station/backup/restore.ts";
import { watchHeldEvents } from "../station/backup/spill.ts";
import { applianceClock } from "../station/clock/appliance-clock.ts";
import { systemClock } from "../station/clock/clock.ts";
import { drillLogPath, kindOfLog, openApplianceLog, openDrillLog, refuseDrillLog } from "../station/open-log.ts";
import { Station } from "../station/station.ts";
import { ENGLISH, inLanguage, say } from "../words/say.ts";
import { printEvent } from "./event-output.ts";
import { allAisOption, configOption, dbOption, jsonOption, note, signalsOption } from "./options.ts";
import { readRollCallFile, rollCallOption } from "./roll-call-option.ts";
import { restoreAndRestart, restoreOutcome } from "./run-restore.ts";
import { RUN_FLAGS, type RunFlags, runSettings } from "./run-settings.ts";

// A radio that will not close must not keep the program from ending.
const STOP_WITHIN_MS = 3000;

function openLog(flags: RunFlags, radios: string[]): { log: Log; drill: boolean } {
  const path = flags.db ?? defaultLogPath();
  const kinds = wantedRadios(radios).map(({ kind }) => kind);
  if (kinds.includes("drill")) {
    if (flags.appliance) throw new UsageError("The appliance plays the drill only when someone asks on its screen.");
    if (kinds.length > 1) throw new UsageError("The drill cannot run beside a real radio. Give --radio drill alone.");
    return { log: openDrillLog(flags.db ?? drillLogPath(path)), drill: true };
  }
  if (flags.appliance) return { log: openApplianceLog(path), drill: false };
  const log = new Log(path, "keep");
  if (kinds.length > 0) refuseDrillLog(log);
  return { log, drill: kindOfLog(log) === "drill" };
}

/** The screen's warnings are also for whoever watches the terminal or the journal. */
function echoWarnings(station: Station): void {
  let echoed: string[] = [];
  const echo = (): void => {
    const facts = station.warnings.lines.concat(station.real.logbook.log.health().warning ?? []);
    const lines = inLanguage(ENGLISH, () => facts.map((fact) => say(fact)));
    for (const line of lines) if (!echoed.includes(line)) note(`safet: ${line}`);
    echoed = lines;
  };
  station.onChange.add(echo);
  echo();
}

async function run(flags: RunFlags): Promise<void> {
  const { promise: stopped, resolve: stop, reject: fail } = Promise.withResolvers<unknown>();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
  const onStuck = (): void =>
    fail(new CommandError("The radio's driver has hung. Start again; the service does so itself."));
  const appliance = flags.appliance ?? false;
  const { settings, path: settingsPath, flagged, problems } = runSettings(flags);
  // One that was saved is a lost radio, so that the page on which to mend it is served.
  if (!appliance && flagged.includes("radios")) await checkRecordings(settings.radios);
  const list = flags.rollCall === undefined ? null : readRollCallFile(flags.rollCall);
  const { log, drill } = openLog(flags, settings.radios);
  if (list) loadList(log, list);
  const clock = appliance ? applianceClock({ folder: dirname(log.path) }) : systemClock();
  const station = new Station({
    log,
    clock,
    settings,
    drill,
    switchedOnS: appliance ? 0 : clock.monotonicS() - process.uptime(),
    startReceiver: (options) => new Receiver({ ...options, trustClock: !appliance, onStuck }),
  });
  const undo: (() => unknown)[] = [() => station.stop()];
  let restart: (() => void) | undefined;
  try {
    station.real.logbook.onEvent.add((event) => printEvent(event, flags.json));
    station.warnings.set("settings", problems);
    const finish = (drafted: Drafted): void => {
      const samePort = settings.port === 0 ? ["--port", new URL(server.url).port] : [];
      if (secureUrl && (settings.httpsPort ?? settings.port) === 0)
        samePort.push("--https-port", new URL(secureUrl).port);
      restart = () => restoreAndRestart(log.path, drafted, samePort);
      stop(null);
    };
    const restoring = drill ? undefined : { outcome: restoreOutcome(), finish };
    const { host, port } = settings;
    const server = startAnyway({ station, host, port, settingsPath, flagged, appliance, restoring });
    undo.push(server.stop);
    if (flagged.includes("position") && !appliance) station.whereabouts.takeFlag();
    const secureUrl = await server.addHttps(settings.httpsPort, join(dirname(log.path), "certificate.pem"));
    undo.push(watchSurroundings(station, { appliance, isRestarting: () => restart !== undefined }));
    undo.push(watchSatellites(station), watchHeldEvents(station, settingsPath));
    if (drill) note("*** DRILL: these signals are simulated, and no radio is listening. ***");
    note(`Logging to ${log.path}`);
    if (secureUrl) note(`For phones' GPS and compass: ${secureUrl}`);
    note(`Serving ${server.url}`);
    echoWarnings(station);
    await stopped;
  } finally {
    await Promise.race([Promise.all(undo.map((step) => step())), Bun.sleep(STOP_WITHIN_MS)]);
    log.close();
  }
  restart?.();
  process.exit(0);
}

export const command = new Command("run").description("receive, log and serve the pages").action(run);
const shared = [rollCallOption(), signalsOption(), allAisOption(), dbOption(), configOption(), jsonOption()];
for (const option of [...RUN_FLAGS.options, ...shared]) command.addOption(option);
command.option("--appliance", "run as the case's service: doubt the clock, and start whatever is wrong");
