import { expect, test } from "bun:test";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkStorage } from "../../src/cli/doctor-checks.ts";
import { Log } from "../../src/log/log.ts";
import { TrackedSearch } from "../../src/log/tracked-search.ts";
import { saveSettings } from "../../src/settings/file.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { bursts, eventsIn, withLog } from "../support/log-events.ts";
import { smallDisk, withPrivateMounts } from "../support/private-mounts.ts";
import { scratch } from "../support/safet.ts";
import { storedEvents, storedLog } from "../support/stored-logs.ts";

const BEFORE = {
  "no log": () => [],
  "a closed log": (path) => withLog(path, "write", (log) => log.append(bursts(1, 30))),
  "a log left by a power cut": (path) =>
    withLog(join(scratch(), "log.db"), "keep", (log) => {
      const events = log.append(bursts(1, 30));
      for (const part of ["", "-wal"]) copyFileSync(log.path + part, path + part);
      return events;
    }),
  "a damaged log": (path) => {
    const events = BEFORE["a closed log"](path);
    writeFileSync(path, readFileSync(path).fill(1, 0, 4096));
    return events;
  },
};

const FAULTS = {
  full: { begin: (disk) => disk.fill(), end: (disk) => disk.free() },
  "read-only": { begin: (disk) => disk.remount("ro"), end: (disk) => disk.remount("rw") },
};

async function holdsThenWrites(log, earlier, cause, mend) {
  const boot = log.bootNumber("now");
  const held = bursts(100, 600, { boot }).flatMap((event) => log.append([event]));
  log.retry();
  expect(say(log.health().warning)).toContain(cause);
  expect(log.health().heldEvents).toBeGreaterThanOrEqual(600);
  expect([...log.each({})]).toEqual([...earlier, ...held]);
  expect(new TrackedSearch(log, 1).tracker.beacon("2E1C010002FFBFF").count).toBe(earlier.length + 600);
  await mend();
  log.retry();
  expect(log.health().heldEvents).toBe(0);
  expect(publicJson(log.health().warning)).not.toContain("memory");
  expect(eventsIn(log.path)).toEqual([...earlier, ...held]);
  log.close();
  expect(withLog(log.path, "keep", (again) => again.bootNumber("now"))).toBe(boot);
}

withPrivateMounts(import.meta.path, "a full or read-only disk loses nothing", () => {
  for (const [cause, { begin, end }] of Object.entries(FAULTS)) {
    test.each(Object.keys(BEFORE))(`a disk that is ${cause} at the start, with %s`, async (name) => {
      await using disk = await smallDisk();
      const path = join(disk.folder, "log.db");
      const earlier = BEFORE[name](path);
      await begin(disk);
      await holdsThenWrites(new Log(path, "keep"), earlier, cause, () => end(disk));
    });

    test(`on a ${cause} disk a release's log reads whole, and is migrated when it can be`, async () => {
      await using disk = await smallDisk();
      const [path, stored] = [storedLog("release-0.1", disk.folder), storedEvents("release-0.1")];
      await begin(disk);
      expect(JSON.parse(publicJson(eventsIn(path)))).toEqual(stored);
      const log = new Log(path, "keep");
      const [acknowledged, events] = [log.recall("acknowledgements:1"), [...log.each({}), ...log.append(bursts(1, 1))]];
      expect([log.holding, Object.keys(acknowledged).length, events.length]).toEqual([true, 5, stored.length + 1]);
      await end(disk);
      log.retry();
      expect([log.holding, log.recall("acknowledgements:1"), eventsIn(path)]).toEqual([false, acknowledged, events]);
      log.close();
    });

    test(`on a ${cause} disk an export works, and a scan, the doctor and the settings page say why not`, async () => {
      await using disk = await smallDisk();
      const [path, settings] = ["log.db", "safet.toml"].map((name) => join(disk.folder, name));
      const earlier = BEFORE["a closed log"](path);
      writeFileSync(settings, "ppm = 1\n");
      await begin(disk);
      expect(eventsIn(path)).toEqual(earlier);
      expect(() => new Log(path, "write")).toThrow(cause);
      expect(checkStorage(path).level).toBe("fault");
      expect(() => saveSettings(settings, DEFAULT_SETTINGS, { ...DEFAULT_SETTINGS, ppm: 1 })).toThrow(cause);
      expect(readFileSync(settings, "utf8")).toBe("ppm = 1\n");
      expect(readdirSync(disk.folder)).not.toContain("safet.toml.new");
    });
  }

  test("a disk that fills later", async () => {
    await using disk = await smallDisk();
    const log = new Log(join(disk.folder, "log.db"), "keep");
    const earlier = log.append(bursts(1, 30));
    disk.fill();
    await holdsThenWrites(log, earlier, "full", disk.free);
  });
});
