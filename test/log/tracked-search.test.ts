import { Database } from "bun:sqlite";
import { expect, spyOn, test } from "bun:test";
import { join } from "node:path";
import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { Logbook } from "../../src/log/logbook.ts";
import { TrackedSearch } from "../../src/log/tracked-search.ts";
import { burst, bursts } from "../support/log-events.ts";
import { burstAt, distressHex, handClock, logbookWith, NASA_ID } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

test("a long search is held in a few events, and a start reads only those and the latest", () => {
  const log = new Log(IN_MEMORY);
  const before = new TrackedSearch(log, 1);
  for (let from = 0; from < 5200; from += 100) before.add(log.append(bursts(from, 100)));
  expect(before.tracker.digest().spells.flatMap(({ uids }) => uids).length).toBeLessThan(12);
  const reading = spyOn(log, "events");
  const { tracker } = new TrackedSearch(log, 1);
  expect(reading.mock.results.flatMap(({ value }) => value).length).toBeLessThan(220);
  expect(tracker.beacon(NASA_ID)).toEqual(before.tracker.beacon(NASA_ID));
});

test("what a scan wrote into a running receiver's log is not lost behind its digest", () => {
  const log = new Log(IN_MEMORY);
  const running = new TrackedSearch(log, 1);
  log.append([burst(0, { hexId: "SCANNED", boot: 2 })]);
  running.add(log.append(bursts(1, 600)));
  expect(new TrackedSearch(log, 1).tracker.beacons().map(({ id }) => id)).toEqual([NASA_ID, "SCANNED"]);
});

test("events held while the log was locked at the start join its current search, and alarm after a restart", () => {
  const path = join(scratch(), "log.db");
  const acknowledge = (logbook) => logbook.acknowledge(logbook.picture(null).alarms.map(({ key }) => key));
  const earlier = logbookWith([burstAt(0)], { path });
  earlier.startSearch();
  const known = earlier.accept(burstAt(1, distressHex(1, 50, 10)));
  acknowledge(earlier);
  earlier.log.saveSearch(2, { name: "Second" });
  earlier.log.close();
  const other = new Database(path);
  other.run("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");

  const clock = handClock({ bootKey: "second" });
  const logbook = new Logbook({ log: new Log(path, "keep"), clock });
  const silenced = logbook.accept(burstAt(2, distressHex(2, 50, 10)));
  acknowledge(logbook);
  const held = logbook.accept(burstAt(3, distressHex(3, 50, 10)));
  expect(logbook.log.health().heldEvents).toBe(2);
  other.close();
  logbook.log.retry();
  const picture = logbook.picture(null);
  logbook.log.close();

  const restarted = logbookWith([], { path, clock });
  expect(restarted.picture(null)).toEqual(picture);
  expect(picture.beacons.map(({ id }) => id)).toEqual([held.hexId, silenced.hexId, known.hexId]);
  expect(picture.alarms).toMatchObject([{ beaconId: held.hexId }]);
  expect(restarted.log.events({}, 9).map(({ id, search }) => `${id}:${search}`)).toEqual(["1:1", "2:2", "3:2", "4:2"]);
  expect(restarted.log.searches()).toMatchObject([{ name: "Second" }, { id: 1 }]);
}, 60_000);
