import { Command } from "commander";
import { Tally } from "../words/events/tally.ts";
import { printEvent } from "./event-output.ts";
import {
  allAisOption,
  configOption,
  dbOption,
  jsonOption,
  note,
  type SharedFlags,
  settingsFor,
  signalsOption,
} from "./options.ts";
import { counterZeroOption, satelliteOption, tleOption } from "./satellites/options.ts";
import { type RecordingFlags, withRecordingOptions } from "./scan-options.ts";
import { scanRecording } from "./scan-recording.ts";
import { toPage } from "./to-page.ts";

async function scan(path: string, flags: SharedFlags & RecordingFlags): Promise<void> {
  // A reader such as `head` that has had enough must not cut the log short.
  for (const stream of flags.db === undefined ? [] : [process.stdout, process.stderr]) {
    stream.removeAllListeners("error").on("error", () => {});
  }
  const found = new Tally();
  const { lengthS } = await scanRecording(path, {
    flags,
    settings: settingsFor(flags),
    // Only the pages show the measurements, and they read the log.
    measure: flags.db !== undefined,
    onEvent(event) {
      found.add(event);
      if (toPage) toPage({ event });
      else printEvent(event, flags.json);
    },
  });
  toPage?.({ lengthS });
  note(found.words(lengthS));
}

export const command = withRecordingOptions(new Command("scan"))
  .description("run the receiver over a recording, at full speed")
  .addOption(signalsOption())
  .addOption(allAisOption())
  .addOption(tleOption())
  .addOption(satelliteOption())
  .addOption(counterZeroOption())
  .addOption(jsonOption())
  .addOption(dbOption("also write what is found to this log"))
  .addOption(configOption())
  .option("--progress", "say how far it has come twice a second, on a terminal or not")
  .action(scan);
