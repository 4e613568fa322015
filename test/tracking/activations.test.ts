import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { rangeAndBearing } from "../../src/common/position.ts";
import { beaconAlert } from "../../src/outputs/alerts/alert.ts";
import { cursorOnTarget } from "../../src/outputs/alerts/cursor-on-target.ts";
import { EXPORTS } from "../../src/outputs/formats.ts";
import { Outbox } from "../../src/outputs/relay/outbox.ts";
import { readSentences } from "../../src/signals/ais/message/nmea.ts";
import { decodeMessage } from "../../src/signals/sarsat/decode.ts";
import { withinDegOf } from "../../src/signals/sarsat/fgb/message/position.ts";
import { CANCELLATION_HEX, ELT_DT_HEX } from "../support/elt-dt.ts";
import { eventsOf, relay } from "../support/relayed.ts";
import {
  aisAt,
  burstAt,
  distressHex,
  handClock,
  homerAt,
  logbookWith,
  POWER_ON_UTC_MS,
  receiverStatus,
} from "../support/reports.ts";
import { scratch } from "../support/safet.ts";
import { closeAsFormat1 } from "../support/stored-logs.ts";

const [HOUR_S, DAY_S] = [3600, 86_400];
const DISTRESS = distressHex(1, 50, 10);
const selfTest = (hex) => `FFFED0${hex.slice(6)}`;
const undated = (bootKey = "first") => ({ clock: handClock({ powerOnUtcMs: null, bootKey }) });
const shifted = (shiftS, bootKey = "first") => ({
  clock: handClock({ powerOnUtcMs: POWER_ON_UTC_MS + 1000 * shiftS, bootKey }),
});
const shown = (logbook) => logbook.picture(receiverStatus()).beacons[0];
const causes = (logbook) => logbook.picture(null).alarms.map(({ cause }) => cause);
const acknowledge = (logbook) => logbook.acknowledge(logbook.picture(null).alarms.map(({ key }) => key));
const write = (format, { log }) =>
  [...EXPORTS[format].write({ log, filter: {}, station: "x", nowUtcMs: POWER_ON_UTC_MS })].join("");
const marker = (logbook) => cursorOnTarget(beaconAlert(logbook.tracker.beacons()[0], "x"), "x")[0] ?? null;

/** What a station sends when its link comes up, in that order. */
function backlogOf({ log, tracker }) {
  const outbox = new Outbox(log);
  outbox.putLatestFirst(tracker);
  const sent = [];
  for (let batch = outbox.take(20); batch.length > 0; batch = outbox.take(20)) {
    for (const event of batch) outbox.acknowledge(sent[sent.push(event) - 1]);
  }
  return sent;
}

describe("a backlog", () => {
  function shoreAfter(boat, events = backlogOf(boat)) {
    const shore = logbookWith([], shifted(600));
    relay(shore, "boat", events);
    return shore;
  }

  test("alarms for a distress that a self-test followed, whichever comes first", () => {
    const boat = logbookWith([...[0, 50, 100].map((t) => burstAt(t, DISTRESS)), burstAt(120, selfTest(DISTRESS))]);
    expect(backlogOf(boat)[0]).toMatchObject({ category: "distress", t: 100 });
    for (const shore of [shoreAfter(boat), shoreAfter(boat, eventsOf(boat).reverse())]) {
      expect([shown(shore).category, causes(shore)]).toEqual(["distress", ["distress"]]);
      expect(write("text", shore)).toStartWith("DISTRESS ALERT");
    }
  });

  test("with no UTC, keeps a distress that resumed after its cancellation", () => {
    const hexes = [ELT_DT_HEX, CANCELLATION_HEX, ELT_DT_HEX];
    const shore = shoreAfter(
      logbookWith(
        hexes.map((hex, n) => burstAt(10 * n, hex)),
        undated(),
      ),
    );
    expect([shown(shore).category, shown(shore).firstHeard.time, causes(shore)]).toEqual([
      "distress",
      null,
      ["distress"],
    ]);
    expect(write("cap", shore)).toContain("<msgType>Alert<");
  });

  test("with no UTC, leaves a moving beacon at its latest place", () => {
    const boat = logbookWith(
      [50, 50.1, 50.2].map((lat, n) => burstAt(50 * n, distressHex(1, lat, 10))),
      undated(),
    );
    expect(shown(shoreAfter(boat)).fix.lat).toBe(50.2);
  });
});

test("a replaced log's distress is not ended by a cancellation from the log before", () => {
  const shore = logbookWith([], undated());
  relay(shore, "boat", eventsOf(logbookWith([burstAt(900, CANCELLATION_HEX)], undated())), { logId: "aaaaaaaa" });
  relay(shore, "boat", eventsOf(logbookWith([burstAt(5, ELT_DT_HEX)], undated())), { logId: "bbbbbbbb" });
  expect(shown(shore).category).toBe("distress");
});

describe("what is dated in the future hides no distress", () => {
  test.each([
    ["self-test", selfTest(ELT_DT_HEX)],
    ["cancellation", CANCELLATION_HEX],
  ])("a %s from a case that is 5 minutes fast, or from a boot that a wrong phone dated", (_, hex) => {
    const here = logbookWith([]);
    relay(here, "fast", eventsOf(logbookWith([burstAt(0, hex)], shifted(300))));
    const path = join(scratch(), "log.db");
    logbookWith([burstAt(0, hex)], { path, ...shifted(400 * DAY_S, "earlier") }).log.close();
    for (const logbook of [here, logbookWith([], { path })]) {
      logbook.accept(burstAt(20, ELT_DT_HEX));
      expect(shown(logbook)).toMatchObject({ category: "distress", state: "radiating", latest: { t: 20 } });
      expect(causes(logbook)[0]).toBe("distress");
      expect(write("cap", logbook)).toMatch(/<status>Actual<.*<msgType>Alert</s);
    }
  });

  test("a cancellation that only another case heard is told beside the distress, until this one hears it too", () => {
    const here = logbookWith([burstAt(0, ELT_DT_HEX)]);
    const [, identifier] = /<identifier>(.*)</.exec(write("cap", here));
    relay(here, "boat", eventsOf(logbookWith([burstAt(0, ELT_DT_HEX), burstAt(10, CANCELLATION_HEX)])));
    expect(shown(here)).toMatchObject({ category: "distress", doubtfulCancellation: { station: "boat" } });
    expect(write("text", here)).toContain("Possibly cancelled: boat heard a cancellation");
    here.accept(burstAt(20, CANCELLATION_HEX));
    expect([shown(here).category, causes(here)]).toEqual(["cancellation", ["cancellation"]]);
    expect(write("cap", here)).toMatch(new RegExp(`<msgType>Cancel<.*<references>x,${identifier},`, "s"));
  });
});

describe("a position belongs to its activation", () => {
  const sart = readSentences("!AIVDM,1,1,,A,1>MA2GOP000jHb@LBhAtsOwt1P00,0*72");
  test.each([
    ["self-test", burstAt(0, selfTest(DISTRESS)), burstAt(3 * DAY_S, distressHex(1))],
    ["distress", burstAt(0, DISTRESS), burstAt(3 * DAY_S, distressHex(1))],
    ["self-test, by a minute,", burstAt(0, selfTest(DISTRESS)), burstAt(60, distressHex(1))],
    ["AIS test", aisAt(0, sart), aisAt(3 * DAY_S, { ...sart, category: "distress", lat: null, lon: null })],
  ])("a distress with no fix takes none from an earlier %s", (_, before, distress) => {
    const logbook = logbookWith([before, distress]);
    expect(shown(logbook)).toMatchObject({ category: "distress", fix: null, located: null });
    expect(write("cap", logbook)).not.toContain("<circle>");
    expect(write("text", logbook)).toContain("Position: none sent");
    expect(marker(logbook)).toBeNull();
  });

  test("no track joins two activations", () => {
    const at = (t, lat) => burstAt(t, distressHex(1, lat, 10));
    const logbook = logbookWith([at(0, 50), at(50, 50.1), at(DAY_S, 52), at(DAY_S + 50, 52.1)]);
    const lines = JSON.parse(write("geojson", logbook)).features.filter(
      ({ properties }) => properties.type === "track",
    );
    expect(lines.map(({ geometry }) => geometry.coordinates.map(([, lat]) => lat))).toEqual([
      [50, 50.1],
      [52, 52.1],
    ]);
  });

  test("a spoilt second field moves nothing, and by itself gives a circle that holds the beacon", () => {
    const hex = "FFFE2F8E3E0425A8318074FE44B735CD7B46";
    const spoilt = burstAt(50, hex.slice(0, 28), { complete: false });
    const { lat, lon } = decodeMessage(hex);
    expect(shown(logbookWith([burstAt(0, hex), spoilt])).fix).toMatchObject({ lat, lon, heard: { uptimeS: 0 } });
    const alone = logbookWith([spoilt]);
    const { rangeM } = rangeAndBearing(shown(alone).fix, { lat, lon });
    expect(rangeM).toBeGreaterThan(25_000);
    expect(1000 * Number(/<circle>\S+ (.*?)</.exec(write("cap", alone))[1])).toBeGreaterThan(rangeM);
    expect(Number(/ce="(\d+)"/.exec(marker(alone))[1])).toBeGreaterThan(rangeM);
  });

  test("a coarse position reaches as far as its protocol's offsets", () => {
    const minutes = [900, 120, 1800, 240].map((stepArcsec) => 60 * withinDegOf(stepArcsec / 3600));
    expect(minutes.map(Math.round)).toEqual([31, 4, 16, 2]);
  });
});

describe("an acknowledgement belongs to its activation", () => {
  test("a fade does not alarm again; a beacon that fires again 30 days later does, as a new alert", () => {
    const logbook = logbookWith([burstAt(0, DISTRESS)]);
    const [{ key }] = logbook.picture(null).alarms;
    acknowledge(logbook);
    logbook.accept(burstAt(HOUR_S, DISTRESS));
    expect(causes(logbook)).toEqual([]);
    logbook.accept(burstAt(30 * DAY_S, distressHex(1, 51.8, 10)));
    logbook.acknowledge([key]);
    expect(causes(logbook)).toEqual(["distress"]);
    expect(shown(logbook).firstHeard.uptimeS).toBe(30 * DAY_S);
    expect(write("cap", logbook)).toContain("<msgType>Alert<");
  });

  test("another case that hears the same distress raises nothing new", () => {
    const here = logbookWith([burstAt(0, DISTRESS)]);
    acknowledge(here);
    relay(here, "boat", eventsOf(logbookWith([burstAt(50, DISTRESS)])));
    expect(causes(here)).toEqual([]);
  });

  test("a distress that goes on after a cancellation that only another case heard alarms again, once", () => {
    const here = logbookWith([burstAt(0, ELT_DT_HEX)]);
    acknowledge(here);
    relay(here, "boat", eventsOf(logbookWith([burstAt(10, CANCELLATION_HEX)])));
    expect(causes(here)).toEqual(["distress", "cancellation"]);
    acknowledge(here);
    expect(causes(here)).toEqual([]);
    here.accept(burstAt(200, ELT_DT_HEX));
    expect(causes(here)).toEqual(["distress"]);
    acknowledge(here);
    here.accept(burstAt(205, ELT_DT_HEX));
    expect(causes(here)).toEqual([]);
  });

  test("it outlasts a short power cut, and not one of unknown length", () => {
    const after = (options) => {
      const path = join(scratch(), "log.db");
      const before = logbookWith([burstAt(0, DISTRESS)], { path });
      acknowledge(before);
      before.log.close();
      return causes(logbookWith([burstAt(30, DISTRESS)], { path, ...options }));
    };
    expect([after(shifted(600, "second")), after(undated("second"))]).toEqual([[], ["distress"]]);
  });

  test("one stored by the first release holds for the activation that it silenced, and no other", () => {
    const path = join(scratch(), "log.db");
    const { log } = logbookWith([burstAt(0, DISTRESS), homerAt(1, "on")], { path });
    log.remember("acknowledged:1", [`${decodeMessage(DISTRESS).hexId}:distress`, "homer:2"]);
    closeAsFormat1(log);
    const upgraded = logbookWith([burstAt(50, DISTRESS)], { path });
    expect(causes(upgraded)).toEqual([]);
    upgraded.accept(burstAt(30 * DAY_S, DISTRESS));
    upgraded.log.close();
    expect(causes(logbookWith([], { path }))).toEqual(["distress"]);
  });
});

describe("only what is real leaves as an emergency", () => {
  test.each([
    ["replay", { replayed: true }, "RECORDING"],
    ["training", { frequencyHz: 434e6 }, "TRAINING BEACON"],
  ])("not a %s, here or relayed", (origin, more, headline) => {
    const here = logbookWith([burstAt(0, DISTRESS, more)]);
    const shore = logbookWith([]);
    relay(shore, "boat", eventsOf(here));
    for (const logbook of [here, shore]) {
      expect(logbook.picture(null)).toMatchObject({ beacons: [{ origin }], alarms: [{ origin }] });
      expect(write("cap", logbook)).toContain("<status>Exercise<");
      expect(write("text", logbook)).toStartWith(`${headline} - NOT A REAL ALERT`);
      expect(marker(logbook)).toMatch(new RegExp(`uid="safet-${origin}-\\w+" type="a-n-G"`));
    }
  });

  test("a real distress takes neither position nor acknowledgement from a recording of the same beacon", () => {
    const logbook = logbookWith([burstAt(0, DISTRESS, { replayed: true })]);
    acknowledge(logbook);
    logbook.accept(burstAt(10, distressHex(1)));
    logbook.accept(burstAt(20, DISTRESS, { replayed: true }));
    expect(logbook.picture(null)).toMatchObject({
      beacons: [{ origin: "real", fix: null }],
      alarms: [{ origin: "real" }],
    });
  });

  test.each([null, 406.04e6, 1544.185e6])("a burst heard at %p Hz is real", (frequencyHz) => {
    expect(write("cap", logbookWith([burstAt(0, DISTRESS, { frequencyHz })]))).toContain("<status>Actual<");
  });
});
