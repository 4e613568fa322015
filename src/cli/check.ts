import { Command, Option } from "commander";
import type { Expectation } from "../check/checked-burst.ts";
import { goNoGo, type HeardBeacon } from "../check/expected.ts";
import type { Figures } from "../check/figures.ts";
import { checkReport, homerReport, NO_CERTIFICATE } from "../check/report.ts";
import { UsageError } from "../common/errors.ts";
import { FIELDS, settingsOf, valuesOf } from "../settings/fields.ts";
import type { Settings } from "../settings/settings.ts";
import type { EventOf } from "../tracking/events.ts";
import { fixOf } from "../tracking/observation.ts";
import { goNoGoText, homerTitle, reportText } from "./check-text.ts";
import { configOption, jsonOption, note, type SharedFlags, settingsFor, signalsOption } from "./options.ts";
import { type RecordingFlags, withRecordingOptions } from "./scan-options.ts";
import { scanRecording } from "./scan-recording.ts";

type CheckFlags = SharedFlags & RecordingFlags & Record<string, unknown>;

interface HeardHomer {
  channelHz: number | null;
  frequencyHz: number | null;
  measured?: Figures;
}

/** Each stands for a key of the settings file, and is read by the same rule. */
const EXPECTED_OPTIONS: Record<string, Option> = {
  expected_id: new Option("--expect-id <hex>", "the hex ID that the beacon should have"),
  expected_frequency_mhz: new Option("--expect-frequency <mhz>", "the channel that it should be on, such as 406.025"),
  expected_homer_mhz: new Option("--expect-homer <mhz>", "the frequency that its homer should be on, such as 121.5"),
  expected_position: new Option("--position <place>", "where the beacon really is, to measure its position's error"),
};

function checkSettings(flags: CheckFlags): Settings {
  const settings = settingsFor(flags);
  const values = valuesOf(settings);
  for (const field of FIELDS) {
    const option = EXPECTED_OPTIONS[field.key];
    const given = option && flags[option.attributeName()];
    const mistake = given !== undefined && field.read(String(given), values);
    if (mistake) throw new UsageError(`${option.long} ${mistake}.`);
  }
  const signals = settings.signals.filter((signal) => signal !== "ais");
  return { ...settings, signals, expected: settingsOf(values, ".").expected };
}

/** In a recording, whatever was heard counts as present. */
function compare(expected: Expectation, beacons: EventOf<"burst">[][], homers: HeardHomer[]) {
  const heard = beacons.map(
    (bursts): HeardBeacon => ({
      id: bursts[0].hexId,
      state: "radiating",
      latest: bursts[bursts.length - 1],
      fix: bursts.map(fixOf).findLast((fix) => fix !== null) ?? null,
    }),
  );
  return goNoGo(
    expected,
    heard,
    homers.map((homer) => ({ ...homer, state: "present" })),
  );
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  const settings = checkSettings(flags);
  const bursts: EventOf<"burst">[] = [];
  const homers: HeardHomer[] = [];
  let unreadable = 0;
  const { pipeline } = await scanRecording(path, {
    flags,
    settings,
    onEvent(event) {
      if (event.type === "burst") bursts.push(event);
      else if (event.type === "homer" && event.state === "off") homers.push(event);
      else if (event.type === "unreadable") unreadable++;
    },
  });
  homers.push(...pipeline.homers());
  const beacons = [...Map.groupBy(bursts, ({ hexId }) => hexId).values()];
  const expected = compare(settings.expected, beacons, homers) ?? undefined;
  const print = (object: object, text: string): void =>
    console.log(flags.json ? JSON.stringify({ ...object, expected }) : text);

  for (const own of beacons) {
    const report = checkReport(own, settings.expected);
    const { country, protocol } = own[0];
    const title = `Beacon ${report.hexId}: ${country}, ${protocol}, ${own.length} burst${own.length === 1 ? "" : "s"}`;
    print({ type: "beacon", ...report }, reportText(title, report.measurements));
  }
  for (const { channelHz, frequencyHz, measured = {} } of homers) {
    const measurements = homerReport(measured);
    print(
      { type: "homer", hexId: null, channelHz, measurements },
      reportText(homerTitle(channelHz ?? frequencyHz), measurements),
    );
  }
  const say = flags.json ? note : console.log;
  if (expected) say(goNoGoText(expected));
  if (unreadable > 0) note(`${unreadable} burst${unreadable === 1 ? "" : "s"} could not be read, and so not measured.`);
  if (beacons.length + homers.length > 0) say(NO_CERTIFICATE);
  else note("No beacon or homer was found, so there is nothing to check.");
}

export const command = withRecordingOptions(new Command("check")).description(
  "measure each beacon and homer in a recording against its limits",
);
for (const option of [...Object.values(EXPECTED_OPTIONS), signalsOption(), jsonOption(), configOption()]) {
  command.addOption(option);
}
command.action(check);
