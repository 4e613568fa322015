import { accessSync, constants, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Command } from "commander";
import type { Coded } from "../common/coded.ts";
import { attempt, CommandError, onFile } from "../common/errors.ts";
import { defaultLogPath, defaultSettingsPath } from "../common/paths.ts";
import { loadSettings } from "../settings/file.ts";
import { say } from "../words/say.ts";
import { checkClock, checkStorage, checkSupply, checkSystem, type Finding } from "./doctor-checks.ts";
import { examineRadios } from "./doctor-radios.ts";
import { reportArchive } from "./doctor-report.ts";
import type { Trial } from "./doctor-trial.ts";
import { collect, configOption, dbOption, isLogOrSettings, jsonOption, note, type SharedFlags } from "./options.ts";

interface DoctorFlags extends SharedFlags {
  radio?: string[];
  report?: string;
}

const MARKS = { ok: "ok     ", warning: "WARNING", fault: "FAULT  " };

function settingsFindings(path: string, named: boolean, problems: readonly Coded[]): Finding[] {
  const topic = "settings";
  if (problems.length > 0) return problems.map((each) => ({ topic, level: "warning", detail: say(each) }));
  if (existsSync(path)) return [{ topic, level: "ok", detail: `${path} has no mistakes.` }];
  const advice = named ? "Check --config." : "The defaults are in use.";
  return [{ topic, level: named ? "fault" : "ok", detail: `There is no settings file at ${path}. ${advice}` }];
}

/** Before the radios are tried, which takes a while. */
function checkReportPath(path: string, flags: DoctorFlags): void {
  const entry = attempt(() => statSync(path));
  onFile("write", path, () => accessSync(entry ? path : dirname(path), constants.W_OK));
  if (entry?.isDirectory()) throw new CommandError(`Cannot write ${path}: it is a folder. Name a file.`);
  if (isLogOrSettings(path, flags))
    throw new CommandError(`${path} is the log or the settings. Name another file for the report.`);
}

async function doctor(flags: DoctorFlags): Promise<void> {
  const [settingsPath, logPath] = [flags.config ?? defaultSettingsPath(), flags.db ?? defaultLogPath()];
  const { settings, problems } = loadSettings(settingsPath);
  const { report } = flags;
  if (report !== undefined) checkReportPath(report, flags);
  const trials = new Map<string, Trial>();
  const findings: Finding[] = [];
  const tell = (finding: Finding): void => {
    findings.push(finding);
    console.log(flags.json ? JSON.stringify(finding) : `${MARKS[finding.level]} ${finding.topic}: ${finding.detail}`);
  };
  const radios = flags.radio ?? settings.radios;
  for await (const finding of examineRadios({ ...settings, radios }, report ? trials : undefined)) tell(finding);
  settingsFindings(settingsPath, flags.config !== undefined, problems).forEach(tell);
  [checkStorage(logPath), checkClock(), await checkSupply(), ...checkSystem(logPath)].forEach(tell);
  if (report !== undefined) {
    const archive = await reportArchive(settings, findings, trials, /gz$/i.test(report));
    onFile("write", report, () => writeFileSync(report, archive));
    note(`Saved ${report}, a tar archive. It has no password or position of yours; its I/Q holds what was on the air.`);
  }
  // A driver's thread may be stuck, and would keep the program alive.
  process.exit(findings.some(({ level }) => level === "fault") ? 1 : 0);
}

export const command = new Command("doctor")
  .description("say what is wrong with radio, storage, clock or supply, and what to do")
  .option("--radio <spec>", "a radio to try, as for run; repeat for several (default: those in the settings)", collect)
  .option("--report <file>", "also save figures and a few seconds of I/Q to share, as in report.tar.gz")
  .addOption(dbOption())
  .addOption(configOption())
  .addOption(jsonOption())
  .action(doctor);
