import { existsSync } from "node:fs";
import { InvalidArgumentError, Option } from "commander";
import { UserError } from "../common/errors.ts";
import { defaultSettingsPath } from "../common/paths.ts";
import { loadSettings } from "../settings/file.ts";
import { DEFAULT_SETTINGS, type Settings } from "../settings/settings.ts";
import { DEFAULT_SIGNALS, SIGNAL_NAMES, signalsAmong } from "../signals/list.ts";

/** The flags that several commands share. */
export interface SharedFlags {
  db?: string;
  config?: string;
  json?: boolean;
  allAis?: boolean;
  signals?: string[];
  rollCall?: string;
}

function parseSignals(text: string): string[] {
  const names = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (names.length === 0 || names.some((name) => name !== "all" && !SIGNAL_NAMES.includes(name))) {
    throw new InvalidArgumentError(`Choose from ${SIGNAL_NAMES.join(", ")}.`);
  }
  return signalsAmong(names);
}

export const dbOption = (help = "the log (default: log.db under $XDG_DATA_HOME/safet)"): Option =>
  new Option("--db <path>", help);

export const configOption = (): Option =>
  new Option("--config <path>", "the settings file (default: safet.toml under $XDG_CONFIG_HOME/safet)");

export const jsonOption = (): Option => new Option("--json", "write one JSON object a line, and nothing else");

export const allAisOption = (): Option => new Option("--all-ais", "report ordinary ships too");

export const signalsOption = (): Option =>
  new Option("--signals <list>", `what to look for (default: ${DEFAULT_SIGNALS.join(",")})`).argParser(parseSignals);

/** Progress and warnings: always standard error, so that `--json` stays clean. */
export function note(line: string): void {
  process.stderr.write(`${line}\n`);
}

export function withSharedFlags(settings: Settings, flags: SharedFlags): Settings {
  const { signals = settings.signals, allAis = settings.allAis, rollCall } = flags;
  return { ...settings, signals, allAis, ...(rollCall !== undefined && { expected: DEFAULT_SETTINGS.expected }) };
}

/** The settings file under the shared flags, for a command that runs once. Its mistakes are warnings. */
export function settingsFor(flags: SharedFlags): Settings {
  if (flags.config !== undefined && !existsSync(flags.config)) {
    throw new UserError(`There is no settings file at ${flags.config}. Check --config.`);
  }
  const { settings, problems } = loadSettings(flags.config ?? defaultSettingsPath());
  for (const problem of problems) note(`safet: ${problem}`);
  return withSharedFlags(settings, flags);
}
