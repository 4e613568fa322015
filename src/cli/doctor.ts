import { existsSync } from "node:fs";
import { Command } from "commander";
import { checkClock, checkStorage, checkSupply } from "../appliance/checks.ts";
import { defaultLogPath, defaultSettingsPath } from "../common/paths.ts";
import { planBands } from "../decoder/bands.ts";
import { examineRadios, type RadioFinding } from "../radio/examine.ts";
import { dongleWorkerUrl } from "../radio/radio.ts";
import { wantedRadios } from "../radio/spec.ts";
import { loadSettings } from "../settings/file.ts";
import { configOption, dbOption, jsonOption, type SharedFlags } from "./options.ts";

interface DoctorFlags extends SharedFlags {
  radio?: string[];
}

const MARKS = { ok: "ok     ", warning: "WARNING", fault: "FAULT  " };

function settingsFindings(path: string, named: boolean, problems: readonly string[]): RadioFinding[] {
  const topic = "settings";
  if (problems.length > 0) return problems.map((detail) => ({ topic, level: "warning", detail }));
  if (existsSync(path)) return [{ topic, level: "ok", detail: `${path} has no mistakes.` }];
  const advice = named ? "Check --config." : "The defaults are in use.";
  return [{ topic, level: named ? "fault" : "ok", detail: `There is no settings file at ${path}. ${advice}` }];
}

async function* examine(flags: DoctorFlags): AsyncGenerator<RadioFinding> {
  const path = flags.config ?? defaultSettingsPath();
  const { settings, problems } = loadSettings(path);
  const startMs = performance.now();
  yield* examineRadios(wantedRadios(flags.radio ?? settings.radios), {
    // A check needs no amplifier, and must not put a voltage on whatever is plugged in for it.
    settings: { ...settings, biasTee: false },
    bands: planBands(settings),
    dongleWorkerUrl: dongleWorkerUrl(),
    nowS: () => (performance.now() - startMs) / 1000,
  });
  yield* settingsFindings(path, flags.config !== undefined, problems);
  yield checkStorage(flags.db ?? defaultLogPath());
  yield checkClock();
  yield await checkSupply();
}

async function doctor(flags: DoctorFlags): Promise<void> {
  let faulty = false;
  for await (const finding of examine(flags)) {
    faulty ||= finding.level === "fault";
    console.log(flags.json ? JSON.stringify(finding) : `${MARKS[finding.level]} ${finding.topic}: ${finding.detail}`);
  }
  // A dongle's thread may be stuck in its driver, and would keep the program alive.
  process.exit(faulty ? 1 : 0);
}

export const command = new Command("doctor")
  .description("say what is wrong with radio, storage, clock or supply, and what to do")
  .option(
    "--radio <spec>",
    "a radio to try, as for run; repeat for several (default: those in the settings)",
    (spec, earlier: string[] = []) => [...earlier, spec],
  )
  .addOption(dbOption())
  .addOption(configOption())
  .addOption(jsonOption())
  .action(doctor);
