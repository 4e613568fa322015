import { expect, test } from "bun:test";
import { join } from "node:path";
import { hexToBits, writeField } from "../../src/common/bits.ts";
import { Log } from "../../src/log/log.ts";
import { encodeAisPosition } from "../../src/signals/ais/message/encode.ts";
import { readSentences } from "../../src/signals/ais/message/nmea.ts";
import { readReport } from "../../src/signals/ais/message/report.ts";
import { sealFgb } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { encodeSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { covered } from "../../src/tracking/coverage.ts";
import { say } from "../../src/words/say.ts";
import { CANCELLATION_HEX, ELT_DT_HEX } from "../support/elt-dt.ts";
import {
  aisAt,
  burstAt,
  distressHex,
  handClock,
  homerAt,
  logbookWith,
  NASA_HEX,
  NASA_ID,
  POWER_ON_UTC_MS,
  receiverStatus,
} from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

const listening = receiverStatus();
const alarms = (logbook) => logbook.picture(listening).alarms;
const acknowledgeAll = (logbook) => logbook.acknowledge(alarms(logbook).map(({ key }) => key));

test("an event is on the disk before anyone hears of it", () => {
  const path = join(scratch(), "log.db");
  const logbook = logbookWith([], { path });
  const seenByAnother = [];
  logbook.onEvent.add(() => seenByAnother.push(...new Log(path, "read").events({}, 10)));
  const event = logbook.accept(burstAt(2), 100);
  expect(seenByAnother).toEqual([event]);
  expect(event).toMatchObject({
    hexId: NASA_ID,
    rawHex: NASA_HEX,
    boot: 1,
    monotonicS: 102,
    time: "2026-01-31T12:01:42.000Z",
  });
});

test("only the same whole message, heard by itself, confirms", () => {
  const logbook = logbookWith([]);
  const grades = [
    burstAt(0, NASA_HEX.slice(0, 28), { complete: false }),
    burstAt(50),
    burstAt(100, NASA_HEX, { combined: 3 }),
    burstAt(150),
  ].map((report) => logbook.accept(report).grade);
  expect(grades).toEqual(["valid", "complete", "complete", "confirmed"]);
});

test("a coarse position keeps the finer one in its cell, and replaces one elsewhere", () => {
  const coarse = (t, lat) => burstAt(t, distressHex(1, lat, 10).slice(0, 28), { complete: false });
  const logbook = logbookWith([burstAt(0, distressHex(1, 50.05, 10)), coarse(50, 50.05)]);
  expect(logbook.picture(listening).beacons[0].fix).toMatchObject({ lat: 50.05, heard: { uptimeS: 0 } });
  logbook.accept(coarse(100, 51));
  expect(logbook.picture(listening).beacons[0].fix).toMatchObject({ lat: 51, resolutionDeg: 0.25 });
});

test("distress comes first, and a self-test does not end it", () => {
  const hex = distressHex(1, 50, 10);
  const logbook = logbookWith([burstAt(0, hex), burstAt(5, `FFFED0${hex.slice(6)}`), burstAt(9)]);
  expect(logbook.picture(listening).beacons.map(({ category }) => category)).toEqual(["distress", "test"]);
  expect(alarms(logbook).map(({ level }) => level)).toEqual(["alarm", "notice"]);
});

test("learns the period, rides out a missed burst, and then calls the beacon silent", () => {
  const clock = handClock();
  const logbook = logbookWith(
    [0, 53, 159, 212].map((t) => burstAt(t)),
    { clock },
  );
  const at = (nowS, receiver = listening) => {
    for (; clock.nowS < nowS; clock.nowS++) logbook.coverage = covered(logbook.coverage, receiver.bands, clock.nowS);
    return logbook.picture(receiver);
  };
  expect(at(222).beacons[0]).toMatchObject({ state: "radiating", count: 4, periodS: 53, nextBurstInS: 43 });
  expect(at(222, receiverStatus({ listening: false })).beaconState).toBe("unknown");
  expect(at(400).beaconState).toBe("silent");
});

test("the homer is unknown, never ceased or present, while the receiver is deaf or starved", () => {
  const logbook = logbookWith([]);
  const state = (options) => logbook.picture(options && receiverStatus(options)).homerState;
  expect([state({}), state({ listening: false }), state(null)]).toEqual(["not heard", "unknown", "unknown"]);
  const homers = [logbook.accept(homerAt(1, "on"))];
  expect([state({ t: 2, homers }), state({ t: 60, homers }), state({ homers, listening: false })]).toEqual([
    "present",
    "unknown",
    "unknown",
  ]);
  logbook.accept(homerAt(424, "off", 420));
  expect([state({}), state({ listening: false })]).toEqual(["ceased", "unknown"]);
  expect(logbook.picture(null).homers[0].ceased.time).toBe("2026-01-31T12:07:00.000Z");
});

test("a restart restores the picture and the acknowledgements; another beacon alarms again", () => {
  const path = join(scratch(), "log.db");
  const moving = Array.from({ length: 40 }, (_, n) => burstAt(50 * n, distressHex(1, 50 + n / 100, 10)));
  const before = logbookWith([homerAt(1, "on"), ...moving, burstAt(2100), homerAt(2200, "off")], { path });
  acknowledgeAll(before);
  const picture = before.picture(listening);
  before.log.close();
  const after = logbookWith([], { path });
  expect(after.picture(listening)).toEqual(picture);
  after.accept(burstAt(2300, distressHex(1, 51, 10)));
  expect(alarms(after)).toEqual([]);
  const other = after.accept(burstAt(2301, distressHex(2, 51, 10)));
  expect(alarms(after)).toMatchObject([{ beaconId: other.hexId }]);
});

test("a distress that resumes after its cancellation alarms again", () => {
  const logbook = logbookWith([burstAt(0, ELT_DT_HEX)]);
  acknowledgeAll(logbook);
  logbook.accept(burstAt(5, CANCELLATION_HEX));
  expect(alarms(logbook)).toMatchObject([{ cause: "cancellation" }]);
  logbook.accept(burstAt(10, ELT_DT_HEX));
  expect(alarms(logbook)).toMatchObject([{ cause: "distress" }]);
});

test("a system beacon raises nothing", () => {
  const logbook = logbookWith([burstAt(0, sealFgb("FFFE2F4E30000000000000000000"))]);
  expect(logbook.picture(listening)).toMatchObject({ beacons: [{ category: "system" }], alarms: [] });
});

test("a new search clears the screen, keeps a live homer and deletes nothing", () => {
  const logbook = logbookWith([burstAt(0), homerAt(1, "on")]);
  logbook.startSearch();
  const picture = logbook.picture(receiverStatus({ homers: [homerAt(1, "on")] }));
  expect(picture).toMatchObject({ beacons: [], alarms: [], homerState: "present" });
  expect(logbook.log.count({})).toBe(2);
  expect(logbook.beacon(NASA_ID, null).count).toBe(1);
});

test("when UTC arrives, this boot's events get theirs and their ages do not move", () => {
  const clock = handClock({ powerOnUtcMs: null });
  const logbook = logbookWith([burstAt(10)], { clock });
  clock.nowS = 30;
  expect(logbook.picture(listening).beacons[0].lastHeard).toEqual({ time: null, ageS: 20, uptimeS: 10 });
  clock.powerOnUtcMs = POWER_ON_UTC_MS;
  logbook.dateEvents();
  expect(logbook.picture(listening).beacons[0].lastHeard).toEqual({
    time: "2026-01-31T12:00:10.000Z",
    ageS: 20,
    uptimeS: 10,
  });
});

test("links an EPIRB's AIS number to its 406 MHz ID, by text or by its last four digits", () => {
  const testing = readSentences("!AIVDM,1,1,,A,>>QK2khE0U8:1@E=@0,4*52");
  const naming = { ...testing, text: NASA_ID, hexId: NASA_ID, category: "distress" };
  const byText = logbookWith([burstAt(0), aisAt(1, testing), aisAt(3, naming)]);
  expect(byText.beacon(NASA_ID, null).links).toEqual(["974570191"]);
  expect(byText.beacon("974570191", null).category).toBe("test");
  const sgb = (aisLast4) =>
    burstAt(0, encodeSgb({ countryCode: 366, serial: aisLast4, ship: { mmsi: 366123456, aisLast4 } }));
  const byDigits = logbookWith([sgb(192), aisAt(1, testing)]);
  const { hexId } = byDigits.accept(sgb(191));
  expect(byDigits.beacon("974570191", null).links).toEqual([hexId]);
});

test("a self-test neither moves a beacon in distress nor becomes its latest message", () => {
  const hex = distressHex(1, 50, 10);
  const logbook = logbookWith([burstAt(0, hex), burstAt(5, `FFFED0${distressHex(1, 1, 1).slice(6)}`)]);
  expect(logbook.picture(listening).beacons).toMatchObject([{ latest: { hex }, fix: { lat: 50 } }]);
});

test("a burst that is scanned twice does not confirm itself", () => {
  expect(logbookWith([burstAt(1)]).accept(burstAt(1)).grade).toBe("complete");
});

test("a position that the beacon says is old is marked as old", () => {
  const tenHoursOld = "09C3C0095C21840008240000000000000007FFF0312C03200589895BA141FE8";
  const bits = hexToBits(Buffer.from(encodeAisPosition({ mmsi: "970010001", lat: 1, lon: 2 })).toString("hex"));
  writeField(bits, 138, 143, 63);
  const logbook = logbookWith([burstAt(1), burstAt(2, tenHoursOld), aisAt(3, { ...readReport(bits), nmea: "" })]);
  const stalenesses = logbook.picture(listening).beacons.map(({ fix }) => fix.staleness && say(fix.staleness));
  expect(stalenesses.sort()).toEqual(["10 h old when sent", "its last before it lost its fix", null]);
});
