// Past a certain number of beacons, exports and alarms hold less and work out more.
import { expect, test } from "bun:test";
import { commandCost, TIME } from "../../../bench/support/cost.ts";
import { longLog } from "../../../bench/support/logs.ts";
import { EXPORTS } from "../../../src/outputs/formats.ts";
import { pendingAlarms, withSilenced } from "../../../src/tracking/alarms.ts";
import { lacksTool } from "../../support/needs.ts";
import { burstAt, distressHex, logbookWith, NASA_HEX } from "../../support/reports.ts";

const SERIALS = Array.from({ length: 120 }, (_, serial) => serial);
const rounds = [10, 11].flatMap((lat, round) =>
  SERIALS.map((serial) => burstAt(300 * round + serial, distressHex(serial, lat, serial - 100))),
);
const { log, tracker } = logbookWith([...rounds, burstAt(600, NASA_HEX)]);
const exported = (name) => [...EXPORTS[name].write({ log, filter: {}, station: "a", nowUtcMs: 0 })].join("");

test("every beacon of a crowd has its track", () => {
  const tracks = JSON.parse(exported("geojson")).features.filter(({ properties }) => properties.type === "track");
  expect(tracks.map(({ geometry }) => geometry.coordinates.flat())).toEqual(
    SERIALS.map((n) => [n - 100, 10, n - 100, 11]),
  );
});

test("every beacon of a crowd has its alert, most urgent first", () => {
  const text = exported("text");
  const places = tracker.beacons().map(({ id }) => text.indexOf(id));
  expect(places).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});

test("the loudest few alarms are the first of them all, as they are acknowledged in turn", () => {
  const counts = [];
  for (let acknowledged = {}; counts.at(-1) !== 0; ) {
    const few = pendingAlarms(tracker, acknowledged, {}, [], null, 50);
    expect(few).toEqual(pendingAlarms(tracker, acknowledged).slice(0, 50));
    counts.push(few.length);
    acknowledged = withSilenced(acknowledged, few);
  }
  expect(counts).toEqual([50, 50, 21, 0]);
});

test.skipIf(lacksTool(TIME) || !process.env.SAFET_BINARY)(
  "a harbour's 100,000 events are exported within 200 MB",
  async () => {
    const { peakMb } = await commandCost(process.env.SAFET_BINARY, [
      "export",
      "gpx",
      "--db",
      longLog("harbour", 100_000),
    ]);
    expect(peakMb).toBeLessThan(200);
  },
  300_000,
);
