import { expect, test } from "bun:test";
import { join } from "node:path";
import { tableRecords } from "../../../src/input/table.ts";
import { IN_MEMORY, Log } from "../../../src/log/log.ts";
import { Logbook } from "../../../src/log/logbook.ts";
import { BLANK_RECORD } from "../../../src/log/search-record.ts";
import { searchCsv } from "../../../src/outputs/exports/search-csv.ts";
import { searchReport } from "../../../src/outputs/exports/search-report.ts";
import { recordingClock } from "../../../src/station/clock/clock.ts";
import { NASA, openCase } from "../../support/case.ts";
import { withLog } from "../../support/log-events.ts";
import {
  aisAt,
  burstAt,
  distressHex,
  handClock,
  homerAt,
  homerAtHz,
  NASA_HEX,
  NASA_ID,
  POWER_ON_UTC_MS,
} from "../../support/reports.ts";
import { scratch } from "../../support/safet.ts";
import { closeAsFormat1 } from "../../support/stored-logs.ts";

const POWER_ON = { of: "power-on", atS: 0 };

/** One run of the program, whose receiver starts `atS` after power-on. Reports are timed from power-on. */
function run(log, { atS = 20, start = POWER_ON, drill, ...clock } = {}) {
  const logbook = new Logbook({ log, clock: Object.assign(handClock(clock), { nowS: atS }), start, drill });
  const self = {
    logbook,
    hear(...reports) {
      for (const { t, heardT, ...report } of reports)
        logbook.accept({ ...report, t: t - atS, ...(heardT !== undefined && { heardT: heardT - atS }) }, atS);
      return self;
    },
    newSearch(nowS) {
      logbook.clock.nowS = nowS;
      logbook.startSearch();
      return self;
    },
  };
  return self;
}

function rowsOf(log, search = 1) {
  const [head, ...rows] = tableRecords(
    [...searchCsv(searchReport(log, search))].join("").slice(1).replaceAll("\r", ""),
    ",",
  );
  return rows.map(({ cells }) => Object.fromEntries(head.cells.map((name, at) => [name, cells[at]])));
}

const sheetOf = (log, search) => rowsOf(log, search)[0];
const bursts = (fromS, count, ...more) => Array.from({ length: count }, (_, n) => burstAt(fromS + 53 * n, ...more));
const memory = () => new Log(IN_MEMORY);

test("the trial's four figures open the CSV, from the log alone", () => {
  const path = join(scratch(), "log.db");
  const { logbook } = run(new Log(path)).hear(homerAt(31.2, "on", 30), ...bursts(40, 7), homerAt(424, "off", 420));
  logbook.log.close();
  expect(Object.entries(sheetOf(new Log(path, "read"))).slice(0, 6)).toEqual([
    ["firstHomerS", "31.2"],
    ["firstBurstS", "40"],
    ["homerCeasedTime", "2026-01-31T12:07:00.000Z"],
    ["burstsReceived", "7"],
    ["homerCeasedS", "420"],
    ["homerState", "ceased"],
  ]);
});

test("a restart of the program changes no figure, on the appliance or from a launch", () => {
  const [appliance, laptop] = [memory(), memory()];
  run(appliance).hear(homerAt(31, "on"));
  run(appliance, { atS: 300 }).hear(homerAt(302, "on"), burstAt(310));
  expect(sheetOf(appliance)).toMatchObject({
    firstHomerS: "31",
    firstBurstS: "310",
    firstBurstSince: "power-on",
    homerState: "no end heard",
  });
  const launch = (atS) => run(laptop, { atS, start: { of: "launch", atS: atS - 1 } });
  launch(500);
  launch(9001).hear(homerAt(9003, "on"));
  launch(9100).hear(homerAt(9102, "on"), burstAt(9110), homerAt(9204, "off", 9200));
  expect(sheetOf(laptop)).toMatchObject({
    firstHomerS: "3",
    firstBurstS: "110",
    homerCeasedS: "200",
    firstBurstSince: "launch",
  });
});

test("after a power cut each figure says which power-on it counts from", () => {
  const log = memory();
  run(log).hear(homerAt(31, "on"));
  run(log, { bootKey: "second", powerOnUtcMs: null }).hear(
    homerAt(22, "on"),
    ...bursts(25, 4),
    homerAt(304, "off", 300),
  );
  expect(sheetOf(log)).toMatchObject({
    firstHomerS: "31",
    firstHomerSince: "power-on 1",
    firstBurstS: "25",
    firstBurstSince: "power-on 2",
    homerCeasedTime: "time not set",
    homerCeasedS: "300",
    burstsReceived: "4",
  });
  log.dateBoot(2, POWER_ON_UTC_MS + 60_000);
  expect(sheetOf(log).homerCeasedTime).toBe("2026-01-31T12:06:00.000Z");
});

test("a search that begins soon after power-on counts from it, and a later one from its own start", () => {
  const log = memory();
  run(log)
    .hear(homerAt(31, "on"))
    .newSearch(60)
    .hear(burstAt(70))
    .newSearch(7200)
    .hear(burstAt(7212), homerAt(7304, "off", 7300));
  expect(sheetOf(log, 2)).toMatchObject({
    firstHomerS: "31",
    homerAlreadyOn: "true",
    firstBurstS: "70",
    firstBurstSince: "power-on",
  });
  expect(sheetOf(log, 3)).toMatchObject({
    firstHomerS: "",
    homerAlreadyOn: "true",
    firstBurstS: "12",
    firstBurstSince: "search",
    homerCeasedS: "100",
  });
  expect(rowsOf(log, 3).at(-1)).toMatchObject({
    row: "homer already on",
    fromTime: "2026-01-31T12:00:31.000Z",
    lengthS: "7269",
  });
  expect(sheetOf(log, 1)).toMatchObject({ homerAlreadyOn: "false", burstsReceived: "0", homerState: "no end heard" });
});

test("a search begun before the power was switched off counts from the next power-on", () => {
  const log = memory();
  run(log).hear(homerAt(31, "on")).newSearch(9000);
  run(log, { bootKey: "second" }).hear(homerAt(33, "on"), burstAt(45));
  expect(sheetOf(log, 2)).toMatchObject({ firstHomerS: "33", firstBurstS: "45", firstBurstSince: "power-on" });
});

test("a homer that was last heard before a restart is not taken to be on when a search begins", () => {
  const log = memory();
  run(log).hear(homerAt(31, "on"));
  run(log, { atS: 5000 }).newSearch(5010);
  expect(sheetOf(log, 2).homerState).toBe("not heard");
});

test("a log that noted no starts gives only the figures that its events prove", () => {
  const log = new Log(join(scratch(), "log.db"));
  run(log, { start: null }).hear(homerAt(31, "on"), homerAt(50, "off"));
  log.startSearch();
  run(log, { start: null }).hear(burstAt(4000));
  log.startSearch();
  run(log, { start: null, atS: 9000 }).hear(burstAt(9007));
  closeAsFormat1(log);
  expect(withLog(log.path, "write", (migrated) => [1, 2, 3].map((search) => sheetOf(migrated, search)))).toMatchObject([
    { firstHomerS: "31", firstHomerSince: "power-on" },
    { firstBurstS: "", burstsReceived: "1" },
    { firstBurstS: "7", firstBurstSince: "receiver" },
  ]);
});

test("only 406 MHz bursts that this case heard on the air count, and a combined one counts once", () => {
  const log = memory();
  const scan = new Logbook({ log, clock: recordingClock(null) });
  scan.accept(burstAt(1));
  expect(sheetOf(log)).toMatchObject({ scoreSource: "recording", firstBurstS: "1", firstBurstSince: "recording" });
  const live = run(log).hear(burstAt(21, NASA_HEX, { replayed: true }), { ...homerAt(22, "on"), replayed: true });
  expect(sheetOf(log)).toMatchObject({ scoreSource: "replay", firstBurstS: "21", burstsReceived: "1" });
  const theirs = run(memory()).hear(burstAt(23), homerAt(24, "on")).logbook.log.events({}, 9);
  live.logbook.acceptRelayed(theirs.map(({ id, search, ...event }) => ({ ...event, station: "Boat 2" })));
  live.hear(
    burstAt(25, NASA_HEX, { frequencyHz: 1_544_500_000 }),
    aisAt(26, { mmsi: "970123456", category: "distress", lat: null, lon: null }),
    burstAt(140, NASA_HEX, { combined: 3 }),
    ...bursts(150, 2, distressHex(1)),
  );
  expect(sheetOf(log)).toMatchObject({
    scoreSource: "air",
    firstBurstS: "140",
    burstsReceived: "3",
    homerState: "not heard",
  });
  expect(searchReport(log, 1).score).toMatchObject({
    beacons: 2,
    uncounted: { recording: 1, replay: 1, "other stations": 1 },
  });
});

test("the homer has ceased only once every channel has, for the last time", () => {
  const log = memory();
  const live = run(log).hear(homerAt(30, "on"), homerAtHz(121.5e6, 35, "on"), homerAt(100, "off"));
  expect(sheetOf(log).homerState).toBe("no end heard");
  live.hear(homerAt(120, "on"), homerAtHz(121.5e6, 150, "off"));
  expect(sheetOf(log)).toMatchObject({ homerState: "no end heard", homerCeasedTime: "" });
  live.hear(homerAt(200, "off"));
  expect(sheetOf(log)).toMatchObject({ firstHomerS: "30", homerCeasedS: "200" });
  expect(rowsOf(log).map(({ id, lengthS }) => `${id} ${lengthS}`)).toEqual(["121.650 70", "121.500 115", "121.650 80"]);
});

test("each activation has its own row, and each beacon still has one, with the record", () => {
  const log = memory();
  run(log).hear(...bursts(40, 2), ...bursts(11_000, 3));
  log.saveSearch(1, { ...BLANK_RECORD, name: "@cmd", notes: "two\nlines", outcome: "exercise" });
  expect([...searchCsv(searchReport(log, 1))].join("")).toContain(",1,'@cmd,,exercise,");
  const rows = rowsOf(log);
  expect(rows.filter(({ beacon }) => beacon)).toMatchObject([
    { beacon: NASA_ID, kind: "test", country: "USA", bursts: "5", firstHeardTime: "2026-01-31T12:00:40.000Z" },
  ]);
  expect(rows[0]).toMatchObject({
    search: "1",
    notes: "two\nlines",
    firstDetectionTime: "2026-01-31T12:00:40.000Z",
  });
  expect(rows.slice(1)).toMatchObject([
    { row: "activation", fromTime: "2026-01-31T12:00:40.000Z", toTime: "2026-01-31T12:01:33.000Z", count: "2" },
    { row: "activation", fromTime: "2026-01-31T15:03:20.000Z", count: "3" },
  ]);
});

test("the page opens with the score, says when the search began late, and times a drill from its start", async () => {
  await using safet = openCase();
  const report = (search) => safet.text(`/search/${search}/report`);
  safet.pass(30);
  safet.homer("on");
  safet.pass(10);
  safet.burst(NASA.hex);
  expect(await report(1)).toMatch(
    /Score sheet First homer 30.0 s after power-on .* First burst 40.0 s after power-on .* Homer ceased No end heard Bursts received 1 from 1 beacon Record/,
  );
  safet.pass(3560);
  await safet.post("/search/new");
  safet.pass(12);
  safet.burst(NASA.hex);
  safet.homer("off");
  safet.pass(8000);
  safet.burst(NASA.hex);
  const late = await report(2);
  expect(late).toContain("First homer Already on 2026-01-31 12:00:30 UTC First burst 12.0 s after the search began");
  expect(late).toContain("This search began 1:00:00 after power-on. The homer was already on.");
  expect(late).toMatch(/13:00:12 UTC 1 .* 15:13:32 UTC 1 /);
  await safet.post("/search/new");
  await safet.post("/drill");
  safet.pass(4);
  safet.homer("on");
  expect(await report(1)).toContain(
    "Drill: these signals were simulated. First homer 4.0 s after the drill&#39;s start",
  );
});
