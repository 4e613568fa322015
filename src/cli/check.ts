import { Command } from "commander";
import type { LiveHomer } from "../decoder/decoder.ts";
import type { Settings } from "../settings/settings.ts";
import { type Expected, withExpectedHomers, withSettings } from "../signals/expected.ts";
import { homerReport } from "../signals/homer/measure/limits.ts";
import type { Measurements } from "../signals/measure/measurement.ts";
import { crystalOf } from "../signals/sarsat/check/channels.ts";
import { checkReport } from "../signals/sarsat/check/report.ts";
import { checkVerdict } from "../signals/sarsat/check/verdict.ts";
import type { BeaconEvent } from "../tracking/events.ts";
import { namesOf } from "../tracking/roll-call/names.ts";
import { cellsOf, channelText, overallVerdict } from "../words/measurement.ts";
import { publicJson, say } from "../words/say.ts";
import { compare, comparisonText } from "./check-expected.ts";
import { inColumns } from "./columns.ts";
import { configOption, jsonOption, note, type SharedFlags, settingsFor, signalsOption } from "./options.ts";
import { readRollCallFile, rollCallOption } from "./roll-call-option.ts";
import { settingFlags } from "./run-settings.ts";
import { type RecordingFlags, withRecordingOptions } from "./scan-options.ts";
import { scanRecording } from "./scan-recording.ts";

function homerTitle(frequencyHz: number | null): string {
  return frequencyHz === null ? "Homer" : `Homer on ${channelText(frequencyHz)}`;
}

/** A table, whose notes are numbered and follow it so that it fits a terminal. */
function reportText(title: string, measurements: Measurements): string {
  const cells = Object.values(measurements).map((each) => ({ ...cellsOf(each), verdict: each.verdict }));
  if (cells.length === 0) return `${title}\nToo little of it was heard to measure it.\n`;
  const notes = [...new Set(cells.map(({ note }) => note).filter(Boolean))];
  const rows = [
    ["", "Measured", "Limit", "Verdict"],
    ...cells.map(({ label, value, limit, verdict, note }) => [
      label,
      value,
      limit,
      `${verdict === "fail" ? "FAIL" : verdict}${note ? ` [${notes.indexOf(note) + 1}]` : ""}`,
    ]),
  ];

  return [
    title,
    ...inColumns(rows, "  ").map((line) => `  ${line}`),
    ...notes.map((note, index) => `  [${index + 1}] ${note}`),
    `${overallVerdict(measurements)}\n`,
  ].join("\n");
}

type CheckFlags = SharedFlags & RecordingFlags & Record<string, unknown>;

const EXPECTED_FLAGS = settingFlags([
  ["expected_id", "--expect-id <hex>", "the hex ID that the beacon should have"],
  ["expected_frequency_mhz", "--expect-frequency <mhz>", "the channel that it should be on, such as 406.025"],
  ["expected_homer_mhz", "--expect-homer <mhz>", "the frequency that its homer should be on, such as 121.5"],
  ["expected_position", "--position <place>", "where the beacon really is, to measure its position's error"],
  ["ppm", "--ppm <n>", "the error that the radio's crystal left in the recording: 0 for none (default: unknown)"],
]);

/** The list, and the settings that will hear it. */
function checkSettings(flags: CheckFlags): { settings: Settings; list: Expected[] } {
  const own = flags.rollCall === undefined ? [] : readRollCallFile(flags.rollCall);
  const settings = EXPECTED_FLAGS.over(settingsFor(flags), flags);
  const list = withSettings(own, settings);
  const signals = settings.signals.filter((name) => name !== "ais" || list.some(({ kind }) => kind === name));
  return { settings: { ...settings, signals, homersHz: withExpectedHomers(settings.homersHz, list) }, list };
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  const { settings, list } = checkSettings(flags);
  const crystal = flags.ppm === undefined ? crystalOf(settings.ppm, true) : [settings.ppm ?? 0];
  const events: BeaconEvent[] = [];
  const homers: LiveHomer[] = [];
  let unreadable = 0;
  const { decoder } = await scanRecording(path, {
    flags,
    settings,
    onEvent(event) {
      if (event.type === "burst" || event.type === "ais") events.push(event);
      else if (event.type === "homer" && event.state === "off") homers.push(event);
      else if (event.type === "unreadable") unreadable++;
    },
  });
  homers.push(...decoder.homers());
  const bursts = events.filter((event) => event.type === "burst");
  const beacons = [...Map.groupBy(bursts, ({ hexId }) => hexId).values()];
  const expected = compare(list, { events, homers, crystal });
  const print = (object: object, text: string): void =>
    console.log(flags.json ? publicJson({ ...object, expected }) : text);

  for (const own of beacons) {
    const report = checkReport(own, list, crystal);
    const { country, protocol } = own[0];
    const name = namesOf(list).ofBeacon(report.hexId);
    const title = `Beacon ${report.hexId}${name ? ` (${name})` : ""}: ${country}, ${protocol}, ${own.length} burst${own.length === 1 ? "" : "s"}`;
    const lastTest = own.findLast(({ selfTest }) => selfTest);
    const selfTest = lastTest && checkVerdict(report, lastTest);
    const verdict = selfTest ? `Self-test: ${say(selfTest.words)}. ${say(selfTest.why)}.\n` : "";
    print({ type: "beacon", name, ...report, selfTest }, reportText(title, report.measurements) + verdict);
  }
  for (const { channelHz, frequencyHz, measured = {} } of homers) {
    const measurements = homerReport(measured);
    print(
      { type: "homer", hexId: null, channelHz, measurements },
      reportText(homerTitle(channelHz ?? frequencyHz), measurements),
    );
  }
  const tell = flags.json ? note : console.log;
  if (expected) tell(comparisonText(expected));
  if (unreadable > 0) note(`${unreadable} burst${unreadable === 1 ? "" : "s"} could not be read, and so not measured.`);
  if (beacons.length + homers.length > 0) tell(say("measure.noCertificate"));
  else note("No beacon or homer was found, so there is nothing to check.");
}

export const command = withRecordingOptions(new Command("check")).description(
  "measure each beacon and homer in a recording against its limits",
);
for (const option of [rollCallOption(), ...EXPECTED_FLAGS.options, signalsOption(), jsonOption(), configOption()]) {
  command.addOption(option);
}
command.action(check);
