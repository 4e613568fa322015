import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { Coded } from "../common/coded.ts";
import { attempt, CommandError } from "../common/errors.ts";
import { defaultLogPath, defaultSettingsPath } from "../common/paths.ts";
import { loadSettings } from "../settings/file.ts";
import type { Settings } from "../settings/settings.ts";
import { NOTHING_EXPECTED } from "../signals/expected.ts";
import { DEFAULT_SIGNALS, SIGNAL_NAMES, signalsAmong } from "../signals/list.ts";
import { say } from "../words/say.ts";
import { toPage } from "./to-page.ts";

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

/** For a flag that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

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

/** For one input among several, which must not stop the others. */
export function complain(words: string): void {
  note(`safet: ${words.replace(/[\p{Cc}\p{Cf}]+/gu, " ")}`);
  process.exitCode = 1;
}

export function warn(caution: Coded): void {
  toPage?.({ caution });
  note(`safet: ${say(caution)}`);
}

export function withSharedFlags(settings: Settings, flags: SharedFlags): Settings {
  const { signals = settings.signals, allAis = settings.allAis, rollCall } = flags;
  return { ...settings, signals, allAis, ...(rollCall !== undefined && NOTHING_EXPECTED) };
}

/** Waits for a reader that is behind, so that a long answer is neither piled up nor cut off. */
export const print = (text: string | Uint8Array): Promise<unknown> =>
  new Promise((written) => process.stdout.write(text, written));

/** One that a flag names must be there. */
export function settingsPathOf({ config }: SharedFlags): string {
  if (config === undefined || existsSync(config)) return config ?? defaultSettingsPath();
  throw new CommandError(`There is no settings file at ${config}. Check --config.`);
}

/** The settings file under the shared flags, for a command that runs once. Its mistakes are warnings. */
export function settingsFor(flags: SharedFlags): Settings {
  const { settings, problems } = loadSettings(settingsPathOf(flags));
  problems.forEach(warn);
  return withSharedFlags(settings, flags);
}

/** Whether writing there would destroy the log or the settings, by whatever name or link. */
export function isLogOrSettings(path: string, flags: SharedFlags): boolean {
  const { db = defaultLogPath(), config = defaultSettingsPath() } = flags;
  const identityOf = (each: string): string => {
    const entry = attempt(() => statSync(each));
    return entry ? `${entry.dev} ${entry.ino}` : resolve(each);
  };
  return [db, `${db}-wal`, `${db}-shm`, config].map(identityOf).includes(identityOf(path));
}
