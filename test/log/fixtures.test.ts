import { describe, expect, test } from "bun:test";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { Logbook } from "../../src/log/logbook.ts";
import { MIGRATIONS } from "../../src/log/migrations.ts";
import { loadSettings } from "../../src/settings/file.ts";
import { recordingClock } from "../../src/station/clock/clock.ts";
import { burst, withLog } from "../support/log-events.ts";
import { ROOT } from "../support/needs.ts";
import { readJsonLines, safet, scratch, startReceiver } from "../support/safet.ts";

const NASA_ID = "2E1C010002FFBFF";

describe.each(MIGRATIONS.map((_, index) => index + 1))("the files of format %d", (format) => {
  const fixture = (extension) => join(ROOT, `fixtures/logs/format-${format}.${extension}`);
  const events = readJsonLines(fixture("jsonl"));
  const copy = () => {
    const path = join(scratch(), "log.db");
    copyFileSync(fixture("db"), path);
    return path;
  };

  test("the log opens whole, and takes new events", () => {
    withLog(copy(), "keep", (log) => {
      expect(log.health().warning).toBeNull();
      expect([...log.each({})]).toMatchObject(events);
      expect(log.searches()).toMatchObject([{ id: 2, name: "Pool exercise", outcome: "exercise" }, { id: 1 }]);
      const logbook = new Logbook({ log, clock: recordingClock(null) });
      const alarms = logbook.picture(null).alarms.map(({ key }) => key);
      expect(alarms.join()).toContain("970010001");
      expect(alarms.join()).not.toContain(NASA_ID);
      expect(logbook.plots(NASA_ID)).not.toBeNull();
      expect(log.append([burst(1)])[0].id).toBe(events.length + 1);
    });
  });

  test("the program shows and exports it", async () => {
    const db = ["--db", copy()];
    const beacons = events.flatMap(({ hexId, mmsi }) => mmsi ?? hexId ?? []);
    await using receiver = await startReceiver(["--radio", "none", ...db]);
    for (const beacon of beacons)
      expect(await (await fetch(`${receiver.url}/beacon/${beacon}`)).text()).toContain("38.9");
    const { stdout } = await safet(["export", "kml", ...db]);
    for (const beacon of beacons) expect(stdout).toContain(beacon);
  });

  test("the settings are all understood", () => {
    expect(loadSettings(fixture("toml"))).toMatchObject({
      problems: [],
      settings: {
        station: "Boat 2",
        gainDb: 29.7,
        extraBeaconRangesHz: [[433.8e6, 434.1e6]],
        mqtt: { username: "boat2" },
      },
    });
  });
});
