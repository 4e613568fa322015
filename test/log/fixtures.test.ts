import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { keptAlerts } from "../../src/log/center-alerts.ts";
import { SENTENCES } from "../../src/log/from-format-1/sentences.ts";
import { Logbook } from "../../src/log/logbook.ts";
import { MIGRATIONS } from "../../src/log/migrations.ts";
import { recordingClock } from "../../src/station/clock/clock.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { burst, eventsIn, withLog } from "../support/log-events.ts";
import { ROOT } from "../support/needs.ts";
import { safet, startReceiver } from "../support/safet.ts";
import { storedEvents, storedLog } from "../support/stored-logs.ts";

const NASA_ID = "2E1C010002FFBFF";
/** The beacons that nobody had acknowledged. */
const LOGS = {
  "format-1": ["AE149C3C001800000000000", "970010001"],
  "release-0.1": [],
  "release-0.2": ["970010001"],
  "format-2": ["970010001"],
};

const given = (events) => JSON.parse(publicJson(events));
const logbookOn = (log) => new Logbook({ log, clock: recordingClock(null) });

function rowsIn(path, table = "events") {
  using db = new Database(path);
  return db.query(`SELECT * FROM ${table} ORDER BY 1`).all();
}

describe.each(Object.keys(LOGS))("the log %s", (name) => {
  const events = storedEvents(name);

  test("opens whole, alarms for what nobody acknowledged, and takes new events", () => {
    withLog(storedLog(name), "keep", (log) => {
      expect(log.health().warning).toBeNull();
      const { alarms } = logbookOn(log).picture(null);
      expect(alarms.flatMap(({ beaconId }) => beaconId ?? [])).toEqual(LOGS[name]);
      expect(log.append([burst(1)])[0].id).toBe(events.length + 1);
    });
  });

  test("is exported unchanged, and the receiver gives the same JSON and leaves the same export", async () => {
    const path = storedLog(name);
    const bytes = readFileSync(path);
    // A receiver gives a copy of a log a name of its own.
    const exported = async () => (await safet(["export", "kml", "--db", path])).stdout.replace(/safet-\w{6}/g, "safet");
    const [kml, read] = [await exported(), eventsIn(path)];
    expect([readFileSync(path).equals(bytes), readdirSync(dirname(path))]).toEqual([true, ["log.db"]]);
    await using receiver = await startReceiver(["--radio", "none", "--db", path]);
    expect(await (await fetch(`${receiver.url}/api/events`)).text()).toBe(JSON.stringify(events));
    expect([await exported(), eventsIn(path)]).toEqual([kml, read]);
    const heard = events.filter(({ type, category }) => type !== "downlink" && category);
    for (const beacon of new Set(heard.map(({ hexId, mmsi }) => mmsi ?? hexId))) {
      expect(await (await fetch(`${receiver.url}/beacon/${beacon}`)).text()).toContain(beacon);
      expect(kml).toContain(beacon);
    }
  });

  test("is salvaged into today's form with its header gone", () => {
    const path = storedLog(name);
    const sound = eventsIn(path);
    writeFileSync(path, readFileSync(path).fill(0x55, 0, 4096));
    withLog(path, "keep", (log) =>
      expect(say(log.health().warning)).toContain(`${events.length} events were salvaged`),
    );
    expect(eventsIn(path)).toEqual(sound);
  });
});

test("every format has a log here", () => expect(LOGS).toHaveProperty(`format-${MIGRATIONS.length}`));

test("release 0.1's searches and plots are kept, and its wildcard is gone", () => {
  withLog(storedLog("format-1"), "keep", (log) => {
    expect(log.searches()).toMatchObject([{ id: 2, name: "Pool exercise", outcome: "exercise" }, { id: 1 }]);
    expect(logbookOn(log).plots(NASA_ID)).not.toBeNull();
    expect(publicJson(logbookOn(log).picture(null).alarms)).not.toContain(NASA_ID);
    expect(rowsIn(log.path, "memos").filter(({ key }) => key.startsWith("acknowledged:"))).toEqual([]);
  });
});

describe("the migration of release 0.2's log", () => {
  test("keeps its searches and memos", () => {
    const path = storedLog("release-0.2");
    const others = rowsIn(path, "memos").filter(({ key }) => key !== "withdrawn");
    withLog(path, "keep", (log) => {
      expect(log.searches().map(({ name }) => name)).toEqual(["", "Pool exercise", "Rade de Brest"]);
      expect(keptAlerts(log)).toMatchObject([{ hexId: NASA_ID, positions: { length: 5 } }]);
      expect(given(log.recall("withdrawn")[0])).toMatchObject({
        headline: "SEARCH ENDED - ALERT WITHDRAWN BY THE STATION",
        was: "DISTRESS ALERT (AIS) 970010001",
        reporter: "safet-bcbe68",
      });
    });
    expect(rowsIn(path, "memos")).toEqual(expect.arrayContaining(others));
  });

  test("gives codes for the sentences that it knows, and rewrites no other event", () => {
    const path = storedLog("release-0.2");
    const before = rowsIn(path);
    withLog(path, "write", () => {});
    const after = rowsIn(path);
    const changed = before.filter((row, at) => !Bun.deepEquals(row, after[at]));
    const WORDED = /"(doubt|reason|detail|outOfLimits|station)":"|"(cautions|warnings)":\["/;
    expect(changed).toEqual(before.filter(({ body }) => WORDED.test(body)));
    const uncoded = after.filter(({ body }) => body.includes('"verbatim"')).map(({ type }) => type);
    expect(new Set(uncoded)).toEqual(new Set(["radio"]));
    for (const [sentence, fact] of SENTENCES) expect(say(fact)).toBe(sentence);
  });

  test("gives no new checksum to a damaged event", () => {
    const path = storedLog("release-0.2");
    const bytes = readFileSync(path);
    writeFileSync(path, Buffer.from(bytes.toString("latin1").replaceAll("Playing live2", "Playing live3"), "latin1"));
    expect(() => withLog(path, "write", () => {})).toThrow(/damaged/);
    expect(withLog(path, "keep", (log) => log.count({}))).toBe(storedEvents("release-0.2").length - 1);
  });

  test("changes nothing if it is killed, and is done at the next start", async () => {
    const path = storedLog("release-0.2");
    const before = rowsIn(path);
    // With so small a cache, the changed pages are on the disk by the time of the kill.
    const script = `import { Database } from "bun:sqlite";
      import { MIGRATIONS, migrate } from "${ROOT}/src/log/migrations.ts";
      const db = new Database(${JSON.stringify(path)});
      db.run("PRAGMA cache_size = 2");
      migrate(db, [MIGRATIONS[0], (db) => (MIGRATIONS[1](db), process.kill(process.pid, "SIGKILL"))]);`;
    const child = Bun.spawn([process.execPath, "-e", script]);
    await child.exited;
    expect([child.signalCode, Bun.file(`${path}-wal`).size > 0]).toEqual(["SIGKILL", true]);
    expect(given(eventsIn(path))).toEqual(storedEvents("release-0.2"));
    expect(rowsIn(path)).toEqual(before);
    expect(withLog(path, "keep", (log) => given([...log.each({})]))).toEqual(storedEvents("release-0.2"));
    using db = new Database(path);
    expect(db.query("PRAGMA user_version").values()).toEqual([[MIGRATIONS.length]]);
  });
});
