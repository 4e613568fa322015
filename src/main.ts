import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { toPage } from "./cli/to-page.ts";
import { verbatim } from "./common/coded.ts";
import { codeOf, faultOf, UsageError, UserError } from "./common/errors.ts";
import { compileSparingly } from "./common/garbage.ts";
import { defaultLogPath } from "./common/paths.ts";
import { plugIn } from "./plugins.ts";
import { settleRestore } from "./station/backup/swap.ts";
import { errorWords } from "./words/say.ts";

// Loaded on demand, so that a scan does not wait for the server's code.
const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  run: () => import("./cli/run.ts"),
  scan: () => import("./cli/scan.ts"),
  decode: () => import("./cli/decode.ts"),
  export: () => import("./cli/export.ts"),
  backup: () => import("./cli/backup.ts"),
  restore: () => import("./cli/restore.ts"),
  check: () => import("./cli/check.ts"),
  locate: () => import("./cli/locate.ts"),
  passes: () => import("./cli/satellites/passes.ts"),
  bulletin: () => import("./cli/bulletin.ts"),
  simulate: () => import("./cli/simulate.ts"),
  doctor: () => import("./cli/doctor.ts"),
};

function withOurExits(command: Command): Command {
  command.commands.forEach(withOurExits);
  return command
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "safet:")) });
}

function exitCodeFor(error: unknown): number {
  toPage?.({
    fault: error instanceof CommanderError ? verbatim(error.message.replace(/^error: /, "")) : faultOf(error),
  });
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(error instanceof UserError ? `safet: ${errorWords(error)}` : error);
  return error instanceof UsageError ? 2 : 1;
}

async function main(args: string[]): Promise<void> {
  const program = new Command("safet")
    .description(
      "A search-and-rescue receiver for homers, 406 MHz beacons and AIS distress devices. It never transmits.",
    )
    .version(version)
    .hook("preAction", (_, command) => {
      if (command.options.some(({ long }) => long === "--db")) settleRestore(command.opts().db ?? defaultLogPath());
    });
  const names = Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS);
  if (args[0] === "run") compileSparingly();
  await plugIn(names.includes("run") ? "pages" : names.includes("export") ? "outputs" : "tracking");
  for (const name of names) program.addCommand((await COMMANDS[name]()).command);
  await withOurExits(program).parseAsync(args, { from: "user" });
}

// A reader such as `head` that has had enough is no fault.
process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : exitCodeFor(error)));
main(process.argv.slice(2)).catch((error) => process.exit(exitCodeFor(error)));
