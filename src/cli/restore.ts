import { Command, Option } from "commander";
import { defaultLogPath, defaultSettingsPath } from "../common/paths.ts";
import { draftRestore } from "../station/backup/restore.ts";
import { Swap } from "../station/backup/swap.ts";
import { configOption, dbOption, note, type SharedFlags } from "./options.ts";
import { toPage } from "./to-page.ts";

async function restore(path: string, flags: SharedFlags & { name?: string }): Promise<void> {
  const { db: logPath = defaultLogPath(), config: settingsPath = defaultSettingsPath(), name = path } = flags;
  using swap = new Swap(logPath);
  const drafted = await draftRestore(path, name, { logPath, settingsPath }, swap);
  // The receiver that asked puts the drafts in place, once it has closed its log.
  if (toPage) {
    toPage({ drafted });
    process.exit(0);
  }
  const aside = swap.commit(drafted.files);
  note(`Restored ${[`${drafted.events} events to ${logPath}`, ...drafted.files].join(", ")}`);
  if (aside) note(`The log that was there is kept as ${aside}, and each other file likewise.`);
}

export const command = new Command("restore")
  .description("put a backup in place of the log and the settings, and set those aside; stop the receiver first")
  .argument("<file>", "a backup; or, for the log alone, a log.db or the saved answer of /api/events")
  .addOption(dbOption())
  .addOption(configOption())
  .addOption(new Option("--name <name>", "what a page calls the file").hideHelp())
  .action(restore);
