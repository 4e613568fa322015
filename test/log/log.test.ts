import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../src/common/errors.ts";
import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { MIGRATIONS, migrate } from "../../src/log/migrations.ts";
import { BLANK_RECORD } from "../../src/log/search-record.ts";
import { versionOf } from "../../src/log/tables.ts";
import { openApplianceLog } from "../../src/station/open-log.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { burst, bursts, eventsIn, START_MS, withLog } from "../support/log-events.ts";
import { scratch } from "../support/safet.ts";

const MODES = ["keep", "write", "read"];
const newPath = () => join(scratch(), "a log é?#%.db");
const ids = (events) => events.map(({ id }) => id);
const snapshot = (path) =>
  Object.fromEntries(
    readdirSync(dirname(path))
      .filter((name) => !name.endsWith("-shm"))
      .map((name) => [name, Bun.hash(readFileSync(join(dirname(path), name)))]),
  );

function written(count = 3) {
  const path = newPath();
  withLog(path, "write", (log) => log.append(bursts(1, count)));
  return path;
}

describe("the log", () => {
  test("gives back what it was given, once, and by every filter", () => {
    const log = new Log(IN_MEMORY);
    const first = log.append([burst(1), burst(2, { hexId: "B", lat: null, lon: null, category: "distress" })]);
    log.startSearch();
    const later = log.append([burst(1), burst(3, { station: "other" }), burst(3)]);
    expect(log.events({}, 10)).toEqual([...first, ...later]);
    expect(later).toEqual([{ ...burst(3, { station: "other" }), id: 3, search: 2 }]);
    for (const [filter, expected] of [
      [{ afterId: 1, beforeId: 3 }, [2]],
      [{ search: 2 }, [3]],
      [{ beacon: "B" }, [2]],
      [{ types: ["homer"] }, []],
      [{ category: "test" }, [1, 3]],
      [{ fromUtcMs: START_MS + 2000, toUtcMs: START_MS + 2000 }, [2]],
      [{ located: true, own: true }, [1]],
    ]) {
      expect(ids(log.events(filter, 10))).toEqual(expected);
      expect(log.count(filter)).toBe(expected.length);
    }
    expect(ids(log.events({}, 2, "newest first"))).toEqual([3, 2]);
  });

  test("dates one boot's own events when UTC arrives", () => {
    const log = new Log(IN_MEMORY);
    expect(["a", "b", "a"].map((key) => log.bootNumber(key))).toEqual([1, 2, 1]);
    log.append([burst(1, { time: null }), ...bursts(2, 1, { time: null, boot: 2 })]);
    log.append([burst(3, { time: null, boot: 2, station: "other" })]);
    log.dateBoot(2, START_MS);
    expect(log.events({}, 9).map(({ time }) => time)).toEqual([null, "2026-06-01T12:00:02.000Z", null]);
  });
});

describe("opening", () => {
  test("to read creates and changes nothing, and sees a running receiver's events", () => {
    const missing = join(scratch(), "folder", "log.db");
    expect(() => new Log(missing, "read")).toThrow(/no log at/);
    expect(existsSync(dirname(missing))).toBe(false);

    const path = written();
    const before = snapshot(path);
    withLog(path, "read", (log) => expect(() => log.append([burst(9)])).toThrow(UserError));
    expect(snapshot(path)).toEqual(before);

    withLog(path, "keep", (receiver) =>
      withLog(path, "read", (reader) => {
        receiver.append([burst(4)]);
        expect(reader.count({})).toBe(4);
      }),
    );
  });

  test.each(MODES)("to %s refuses a newer log untouched, even when only its write-ahead log says so", (mode) => {
    const [path, crashed] = [written(), newPath()];
    const newer = new Database(path);
    newer.run("PRAGMA user_version = 99");
    for (const part of ["", "-wal"]) copyFileSync(path + part, crashed + part);
    newer.close();
    const cutShort = newPath();
    writeFileSync(cutShort, readFileSync(path).subarray(0, 5000));
    for (const each of [path, crashed, cutShort]) {
      const before = snapshot(each);
      expect(() => new Log(each, mode)).toThrow(/newer SAFE-T \(format 99/);
      expect(snapshot(each)).toEqual(before);
    }
  });

  test.each(MODES)("to %s leaves another program's database alone", (mode) => {
    const path = newPath();
    const other = new Database(path);
    other.run("CREATE TABLE events (name TEXT); PRAGMA user_version = 1");
    other.close();
    const before = snapshot(path);
    expect(() => new Log(path, mode)).toThrow(/another program's/);
    expect(snapshot(path)).toEqual(before);
  });

  test("on the appliance, a newer log is named on the screen and reception goes on", () => {
    const path = written();
    const newer = new Database(path);
    newer.run("PRAGMA user_version = 99");
    newer.close();
    const before = readFileSync(path);
    const log = openApplianceLog(path);
    log.append([burst(1)]);
    expect(say(log.health().warning)).toContain("newer SAFE-T");
    log.close();
    expect(eventsIn(log.path)).toHaveLength(1);
    expect(readFileSync(path)).toEqual(before);
  });

  test("to write names what is wrong, and changes no file that is not a log", () => {
    const notes = join(scratch(), "notes.txt");
    writeFileSync(notes, "my notes\n".repeat(100));
    expect(() => new Log(notes, "write")).toThrow(/damaged or is no log/);
    expect(() => new Log(dirname(notes), "write")).toThrow(/not a file/);
    expect(() => new Log(join(notes, "log.db"), "write")).toThrow(/not a folder/);
    expect(readdirSync(dirname(notes))).toEqual(["notes.txt"]);
  });
});

describe("migrations", () => {
  test("take a log forward with its events, and a failed step changes nothing", () => {
    const db = new Database(written());
    const next = "ALTER TABLE events ADD COLUMN note TEXT DEFAULT 'none'";
    expect(() => migrate(db, [...MIGRATIONS, next, "DELETE FROM events; SELECT * FROM nowhere"])).toThrow(/nowhere/);
    expect(versionOf(db)).toBe(MIGRATIONS.length + 1);
    migrate(db, [...MIGRATIONS, next]);
    expect(db.query("SELECT note FROM events").values()).toEqual([["none"], ["none"], ["none"]]);
    expect(db.query("PRAGMA journal_mode").values()).toEqual([["wal"]]);
    db.close();
  });
});

describe("beside another program", () => {
  test("two writers share the ids", () => {
    const path = newPath();
    withLog(path, "keep", (receiver) =>
      withLog(path, "write", (scan) => {
        expect([receiver.bootNumber("run"), scan.bootNumber("scan")]).toEqual([1, 2]);
        for (let n = 0; n < 6; n++) (n % 2 ? scan : receiver).append([burst(n)]);
      }),
    );
    expect(ids(eventsIn(path))).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("a lock makes the receiver hold everything, show it, and write it later under the same ids", () => {
    const path = newPath();
    const log = new Log(path, "keep");
    log.append([burst(1, { time: null })]);
    const other = new Database(path);
    other.run("BEGIN IMMEDIATE");
    log.append([burst(1), burst(2, { time: null })]);
    log.dateBoot(1, START_MS);
    log.saveSearch(log.startSearch(), { ...BLANK_RECORD, name: "Second" });
    log.append([burst(3, { hexId: "B" })]);
    log.remember("seen", ["B"]);
    log.retry();
    const view = (each) => [[...each.each({})], each.searches(), each.recall("seen"), each.beacons({}), each.extent(1)];
    const shown = view(log);
    expect(shown[0]).toEqual([1, 2, 3].map((id) => expect.objectContaining({ id, time: burst(id).time })));
    expect(JSON.parse(publicJson(log.health()))).toMatchObject({
      heldEvents: 2,
      warning: expect.stringContaining("locked"),
    });

    other.close();
    log.retry();
    expect(log.health()).toMatchObject({ heldEvents: 0, warning: null });
    expect(withLog(path, "read", view)).toEqual(shown);
    log.close();
  });

  test("a held event whose id was taken meanwhile is still written", () => {
    const path = written(1);
    const log = new Log(path, "keep");
    const other = new Database(path);
    other.run("BEGIN IMMEDIATE");
    log.append(bursts(2, 2));
    other.close();
    withLog(path, "write", (scan) => scan.append([burst(9)]));
    log.close();
    expect(eventsIn(path).map(({ id, t }) => `${id}:${t}`)).toEqual(["1:1", "2:9", "3:3", "4:2"]);
  });

  test("a log that is deleted under the receiver is written again", () => {
    const path = written();
    withLog(path, "keep", (log) => {
      rmSync(dirname(path), { recursive: true });
      log.append([burst(4)]);
      log.retry();
      log.append([burst(5)]);
    });
    expect(ids(eventsIn(path))).toEqual([1, 2, 3, 4, 5]);
  });
});
