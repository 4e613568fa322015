import { statSync } from "node:fs";
import { Command } from "commander";
import { attempt, UsageError } from "../common/errors.ts";
import { realPathOf } from "../common/folder.ts";
import { defaultLogPath } from "../common/paths.ts";
import { Log } from "../log/log.ts";
import { saveBackup } from "../station/backup/write.ts";
import { configOption, dbOption, isLogOrSettings, note, type SharedFlags, settingsPathOf } from "./options.ts";

async function backUp(flags: SharedFlags & { output: string; maps?: boolean }): Promise<void> {
  const { db = defaultLogPath(), maps = false } = flags;
  const config = settingsPathOf(flags);
  const output = realPathOf(flags.output);
  if (isLogOrSettings(output, flags)) throw new UsageError("-o names the log or the settings. Name another file.");
  if (attempt(() => statSync(output).isFile()) === false) throw new UsageError("-o must name an ordinary file.");
  using log = new Log(db, "read");
  const { events, files } = await saveBackup(output, { log, settingsPath: config, maps, nowUtcMs: Date.now() });
  note(`Backed up ${[`${events} events`, ...files].join(", ")} to ${flags.output}`);
}

export const command = new Command("backup")
  .description("save the log and the settings, passwords included, in one ZIP file; the receiver may be running")
  .requiredOption("-o, --output <file>", "the file to write")
  .option("--maps", "with the maps that were added on the Maps page")
  .addOption(dbOption())
  .addOption(configOption())
  .action(backUp);
