// Random histories of two beacons, heard in part by three stations whose clocks are wrong, missing or reset.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { Logbook } from "../../src/log/logbook.ts";
import { TrackedSearch, trackerOver } from "../../src/log/tracked-search.ts";
import { NO_COVERAGE } from "../../src/tracking/coverage.ts";
import { pictureOf } from "../../src/tracking/picture.ts";
import { burst } from "../support/log-events.ts";
import { handClock, POWER_ON_UTC_MS } from "../support/reports.ts";

const OPTIONS = { seed: 14, numRuns: 400 };
const DAY_S = 86_400;
const NAMES = [undefined, "boat", "shore"];
const NOW = { now: { boot: 0, monotonicS: 0, utcMs: POWER_ON_UTC_MS }, receiver: null, coverage: NO_COVERAGE };

const step = fc.record({
  hexId: fc.constantFrom("A", "A", "B"),
  category: fc.constantFrom("distress", "distress", "distress", "cancellation", "self-test", "test"),
  afterS: fc.constantFrom(5, 50, 50, 50, 240, 3 * DAY_S),
  resolutionDeg: fc.constantFrom(null, 1 / 900, 0.25),
  hearers: fc.subarray([0, 1, 2], { minLength: 1 }),
  rebooted: fc.constantFrom(null, null, null, null, 0, 1, 2),
  acknowledged: fc.boolean(),
});
// No clock is wrong by just the days between two activations: nothing could tell those from one.
const clockErrorsS = fc.array(fc.constantFrom(0, 0, 300, -300, 400 * DAY_S, -900 * DAY_S, null), {
  minLength: 5,
  maxLength: 5,
});

/** Each event carries the true activation that it is of, and its place in true time. */
function eventsOf(history, errorsS) {
  const stations = NAMES.map(() => ({ boot: 1, onS: 0, count: 0 }));
  const stories = new Map();
  let nowS = 0;
  return history.flatMap(({ hexId, category, afterS, resolutionDeg, hearers, rebooted, acknowledged }, n) => {
    if (rebooted !== null) Object.assign(stations[rebooted], { boot: stations[rebooted].boot + 1, onS: nowS });
    nowS += afterS;
    const story = `${hexId} ${category === "cancellation" ? "distress" : category}`;
    const before = stories.get(story);
    const goesOn =
      before && nowS - before.atS < DAY_S && (before.category !== "cancellation" || category === "cancellation");
    const activation = goesOn ? before.activation : n;
    stories.set(story, { activation, atS: nowS, category });
    const lat = resolutionDeg === null || category === "cancellation" ? null : n / 10;
    return hearers.map((hearer) => {
      const { boot, onS } = stations[hearer];
      const [station, monotonicS, errorS] = [NAMES[hearer], nowS - onS, errorsS[(2 * hearer + boot) % errorsS.length]];
      const time = errorS === null ? null : new Date(POWER_ON_UTC_MS + 1000 * (nowS + errorS)).toISOString();
      const stationOrder = { logId: "log", boot, count: ++stations[hearer].count, monotonicS };
      const stamp = station ? { station, stationOrder, boot: 0, monotonicS: 0 } : { boot, monotonicS };
      const truth = { n, activation, acknowledged };
      return burst(n, {
        hexId,
        category,
        lat,
        lon: lat,
        resolutionDeg,
        uid: `${n} ${hearer}`,
        time,
        fields: {},
        truth,
        ...stamp,
      });
    });
  });
}

/** This case logs its own events as it hears them. The others' come in any order, some of them twice. */
function arrivalsOf(events) {
  const relayed = events.filter(({ station }) => station);
  return fc.shuffledSubarray([...events, ...relayed], { minLength: events.length + relayed.length }).map((shuffled) => {
    const own = events.filter(({ station }) => !station);
    return shuffled.map((event) => (event.station ? event : own.shift()));
  });
}

// In a long history some doubt nearly always raises an alarm. A short, busy one shows whether the rules do.
const busyStep = fc
  .tuple(step, fc.constantFrom("distress", "distress", "cancellation"), fc.constantFrom([0], [1], [0, 1]))
  .map(([each, category, hearers]) => ({ ...each, hexId: "A", category, hearers, afterS: 50, rebooted: null }));
const steps = fc.oneof(
  fc.array(step, { minLength: 1, maxLength: 30, size: "max" }),
  fc.array(busyStep, { minLength: 3, maxLength: 6 }),
);

const histories = fc
  .tuple(steps, clockErrorsS)
  .map((parts) => eventsOf(...parts))
  .chain((events) => fc.tuple(fc.constant(events), arrivalsOf(events)));

function trackedOf(events) {
  const log = new Log(IN_MEMORY);
  const tracked = new TrackedSearch(log, 1);
  for (const event of events) {
    tracked.add(log.append([event]));
    // Asking fills whatever the tracker keeps between events.
    tracked.tracker.beacons();
  }
  return { log, tracker: tracked.tracker };
}

/** An event's number in the log is all that may tell of its arrival. */
const picture = (tracker) =>
  JSON.parse(
    JSON.stringify(pictureOf(tracker, {}, NOW), (key, value) =>
      key === "id" && typeof value === "number" ? 0 : value,
    ),
  );

test("the picture is the same in any order of arrival, with repeats, and across a restart at any point", () => {
  const same = fc.property(histories, fc.nat(), ([events, arrivals], cut) => {
    const expected = picture(trackedOf(events).tracker);
    expect(picture(trackedOf(arrivals).tracker)).toEqual(expected);
    const restartAt = cut % (arrivals.length + 1);
    const { log, tracker: before } = trackedOf(arrivals.slice(0, restartAt));
    const after = trackerOver(log, {});
    after.restore(
      JSON.parse(JSON.stringify(before.digest())),
      new Map([...log.each({})].map((event) => [event.uid, event])),
    );
    for (const event of log.append(arrivals.slice(restartAt))) after.add(event);
    expect(picture(after)).toEqual(expected);
    expect(picture(new TrackedSearch(log, 1).tracker)).toEqual(expected);
  });
  fc.assert(same, { ...OPTIONS, numRuns: 120 });
});

test("a distress with no later cancellation is shown, and has alarmed whatever was acknowledged before", () => {
  let checked = 0;
  const alarmed = fc.property(histories, ([events, arrivals]) => {
    const logbook = new Logbook({ log: new Log(IN_MEMORY), clock: handClock() });
    // The true activations of the distress events that had come when their alarm was acknowledged.
    const seen = new Set();
    // The beacons whose distress alarm was acknowledged after their cancellation had been.
    const [cancelled, seenSince] = [new Set(), new Set()];
    const come = [];
    for (const event of arrivals) {
      logbook.commit([event]);
      if (event.category === "distress") come.push(event);
      if (!event.truth.acknowledged) continue;
      const { alarms } = logbook.picture(null);
      const sounding = alarms.filter(({ cause }) => cause === "distress").map(({ beaconId }) => beaconId);
      for (const { hexId, truth } of come) if (sounding.includes(hexId)) seen.add(truth.activation);
      for (const id of sounding) if (cancelled.has(id)) seenSince.add(id);
      for (const { cause, beaconId } of alarms) if (cause === "cancellation") cancelled.add(beaconId);
      logbook.acknowledge(alarms.map(({ key }) => key));
    }
    const { beacons, alarms } = logbook.picture(null);
    for (const id of ["A", "B"]) {
      const story = events.filter(({ hexId, category }) => hexId === id && !category.endsWith("test"));
      const last = story.at(-1);
      if (last?.category !== "distress") continue;
      checked++;
      expect(beacons.find((beacon) => beacon.id === id).category).toBe("distress");
      const sounds = alarms.some(({ beaconId, cause }) => beaconId === id && cause === "distress");
      // Stations that missed the cancellation cannot say which of their bursts came after it: one alarm must do for all.
      const hearers = (n) => story.filter(({ truth }) => truth.n === n).map((event) => event.station);
      const cancellation = story.findLast(({ category }) => category === "cancellation");
      const missed =
        cancellation && !hearers(last.truth.n).some((name) => hearers(cancellation.truth.n).includes(name));
      expect(sounds || seen.has(last.truth.activation) || (missed && seenSince.has(id))).toBe(true);
    }
  });
  fc.assert(alarmed, OPTIONS);
  expect(checked).toBeGreaterThan(OPTIONS.numRuns / 2);
});

test("no position that is shown comes from another activation", () => {
  let checked = 0;
  const own = fc.property(histories, ([events, arrivals]) => {
    for (const { latest, located } of pictureOf(trackedOf(arrivals).tracker, {}, NOW).beacons) {
      if (!located) continue;
      checked += Number(located.uid !== latest.uid);
      // A station that missed a whole distress must take its cancellation for that of the last one that it heard.
      const lastHeard = events.findLast(
        ({ hexId, station, category }) =>
          hexId === located.hexId && station === located.station && category === "distress",
      );
      expect(located.truth.activation).toBe((latest.category === "cancellation" ? lastHeard : latest).truth.activation);
    }
  });
  fc.assert(own, OPTIONS);
  expect(checked).toBeGreaterThan(10);
});
