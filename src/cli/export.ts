import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { Argument, Command, Option } from "commander";
import { CommandError, fileError } from "../common/errors.ts";
import { defaultLogPath } from "../common/paths.ts";
import { piecewise } from "../common/piecewise.ts";
import { Log } from "../log/log.ts";
import { stationName } from "../log/own-name.ts";
import { EXPORTS, type ExportName } from "../outputs/formats.ts";
import { regionFile } from "../station/region-files.ts";
import { say } from "../words/say.ts";
import { configOption, dbOption, isLogOrSettings, note, print, type SharedFlags, settingsFor } from "./options.ts";
import { refuse } from "./scan-options.ts";

interface ExportFlags extends SharedFlags {
  beacon?: string;
  homer?: boolean;
  search?: number;
  output?: string;
}

/** A failed export leaves an older file of that name as it was. */
async function writeWhole(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  const isDevice = existsSync(path) && !statSync(path).isFile();
  const draft = isDevice ? path : `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, pieces);
    if (!isDevice) renameSync(draft, path);
  } catch (error) {
    if (!isDevice && existsSync(draft)) rmSync(draft);
    throw fileError("write", path, error);
  }
}

const parseSearch = (text: string): number =>
  /^[1-9]\d*$/.test(text) ? Number(text) : refuse("A search is named by its number.");

async function exportLog(format: ExportName, flags: ExportFlags): Promise<void> {
  using log = new Log(flags.db ?? defaultLogPath(), "read");
  const { output, search } = flags;
  if (output && isLogOrSettings(output, flags))
    throw new CommandError(`${output} is the log itself, or the settings. Name another file with -o.`);
  const typed = flags.beacon?.trim().toUpperCase();
  const beacon = typed?.startsWith("DRILL-") ? typed : typed?.replace(/^0X|[\s:-]/g, "");
  const filter = { beacon, search };
  const beacons = log.beacons(filter);
  if (beacon !== undefined && beacons.length === 0) {
    throw new CommandError(
      `The log ${log.path} holds no beacon ${beacon}. "safet export text" lists those that it does.`,
    );
  }
  if (format === "cap" && !flags.homer && beacons.length > 1) {
    note(
      `A CAP alert is about one beacon: this is the most urgent of ${beacons.length}. Choose another with --beacon.`,
    );
  }
  // A log whose last event has no UTC comes from a case whose own clock is in doubt.
  const nowUtcMs = log.latest({ own: true })?.time === null ? null : Date.now();
  const settings = settingsFor(flags);
  const station = stationName(settings.station, log);
  const { regions, problem } = regionFile(settings.regionsPath);
  if (problem) note(`safet: ${say(problem)}`);
  const pieces = piecewise(EXPORTS[format].write({ log, filter, station, nowUtcMs, onlyHomers: flags.homer, regions }));
  if (output && output !== "-") await writeWhole(output, pieces);
  else for await (const bytes of pieces) await print(bytes);
}

export const command = new Command("export")
  .description("write the history, or an alert for a rescue centre")
  .addArgument(new Argument("<format>", "cap and text are alerts").choices(Object.keys(EXPORTS)))
  .option("--beacon <id>", "only this hex ID or MMSI")
  .addOption(new Option("--homer", "an alert of the homers alone").conflicts("beacon"))
  .option("--search <number>", "only this search (default: all)", parseSearch)
  .option("-o, --output <file>", "where to write (default: standard output)")
  .addOption(dbOption())
  .addOption(configOption())
  .action(exportLog);
