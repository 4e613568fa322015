import { describe, expect, test } from "bun:test";
import { verbatim } from "../../src/common/coded.ts";
import { followLevel } from "../../src/station/hunt/follow.ts";
import { NASA, openCase, SELF_TEST } from "../support/case.ts";
import { distressHex, homerAtHz, POWER_ON_UTC_MS } from "../support/reports.ts";
import { scratch, until } from "../support/safet.ts";
import { webhookServer } from "../support/webhook.ts";

const SENTENCE = "A beacon is radiating, and cannot be read";
const causes = (safet) => safet.station.status().signals.alarms.map(({ cause }) => cause);
const homer = (safet, state) => safet.homer(state, homerAtHz(121_500_000, safet.receiver.now(), state));
const hoursLater = (hours) => ({ bootKey: `${hours}`, powerOnUtcMs: POWER_ON_UTC_MS + 3_600_000 * hours });

function spoil(safet, frequencyHz = 406_025_000) {
  safet.receiver.report({ type: "unreadable", reason: verbatim("x"), frequencyHz, offsetHz: 0, cn0DbHz: 60 });
}

/** Plays a letter each `stepS`: R is read, S a self-test, x spoilt, y spoilt on another channel, and a dot nothing. */
function play(safet, letters, stepS = 50) {
  for (const letter of letters) {
    if (letter === "R" || letter === "S") safet.burst(letter === "R" ? NASA.hex : SELF_TEST.hex);
    else if (letter !== ".") spoil(safet, letter === "x" ? 406_025_000 : 406_037_000);
    safet.pass(stepS);
  }
}

describe("bursts that cannot be read", () => {
  test.each([
    ["xx", 50, true],
    ["x.x", 50, true],
    ["xx", 5, true],
    ["Sxx", 50, true],
    ["RyRyRy", 25, true],
    ["RxRxRx", 25, true],
    ["R.........xx", 50, true],
    ["x", 50, false],
    ["xx", 18, false],
    ["xy", 50, false],
    ["RxRxxRRRRRRRRRRRRRRRRRRRRx", 50, false],
    ["xxxR", 50, false],
  ])("%s, %d s apart: %p", async (letters, stepS, alarms) => {
    await using safet = openCase();
    play(safet, letters, stepS);
    expect(causes(safet).includes("unreadable")).toBe(alarms);
  });

  test.each([[null], [NASA.id]])("are on the board and can be hunted, with %p expected", async (expectedHexId) => {
    await using safet = openCase({ settings: { expectedHexId } });
    play(safet, "xx");
    safet.acknowledge();
    const board = await safet.text("/");
    expect(board).toContain(SENTENCE);
    expect(safet.log.recall("hearing diary").outside.what).toBe("signal");
    expect(board).not.toContain("No beacon in this search");
    expect(await safet.html("/")).toContain('href="/hunt?target=406.025"');
    expect(await safet.html("/hunt?target=406.025")).toContain("data-pulsed");
    safet.pass(200);
    expect(await safet.text("/")).toContain("A beacon was heard, and could not be read");
  });

  test("end a drill, and each gives the hunt's meter one reading", async () => {
    await using safet = openCase();
    const { receiver, station } = safet;
    station.drill.start();
    for (const _ of "xx") {
      receiver.report({ type: "unreadable", reason: verbatim("x"), frequencyHz: 406_025_000, cn0DbHz: 60 });
      safet.pass(50);
    }
    expect(station.drill.isOnScreen).toBe(false);
    const levelsDb = [];
    const stop = followLevel(station, "406.025", ({ levelDb }) => levelsDb.push(levelDb));
    receiver.read({ levelDb: 30 });
    receiver.report({ type: "unreadable", reason: verbatim("x"), frequencyHz: 406_025_000, cn0DbHz: 60 });
    for (const levelDb of [61, 55, 55, 55, 30, 30]) {
      safet.pass(0.1);
      receiver.read({ levelDb });
    }
    stop();
    expect(levelsDb).toEqual([61]);
  });

  test("alarm and are posted once, through hours and a restart, and again after a long silence", async () => {
    using hook = webhookServer();
    const options = { folder: scratch(), settings: { webhookUrl: hook.url, handedOn: ["unreadable"] } };
    {
      await using safet = openCase(options);
      play(safet, "xx");
      safet.acknowledge();
      play(safet, "x".repeat(80), 120);
      expect(causes(safet)).toEqual([]);
      expect(await hook.first(1)).toMatchObject([{ news: "unreadable", priority: 8 }]);
      await until(() => !safet.log.recall("webhook queue")?.length);
    }
    await using safet = openCase({ ...options, powerOn: hoursLater(3) });
    play(safet, "xx");
    expect(causes(safet)).toEqual([]);
    safet.pass(8000);
    play(safet, "xx");
    expect(causes(safet)).toEqual(["unreadable"]);
    expect((await hook.first(2))[1].time).toStartWith("2026-01-31T17:");
  });
});

describe("deafness", () => {
  test("that lasts alarms once, on the drill's screen too, and ends when the radio hears", async () => {
    await using safet = openCase();
    const { status } = safet.receiver;
    safet.pass(30);
    safet.loseRadio("Unplugged.");
    safet.pass(2);
    expect(causes(safet)).toEqual([]);
    safet.pass(4);
    safet.station.drill.start();
    expect(causes(safet)).toEqual(["deaf"]);
    safet.acknowledge();
    await safet.station.drill.stop();
    safet.pass(60);
    expect(causes(safet)).toEqual([]);
    const plug = (isIn) => {
      status.radios[0].state = isIn ? "ready" : "lost";
      for (const band of status.bands) band.listening = isIn;
      safet.pass(6);
      return causes(safet);
    };
    expect([true, false, true].map(plug)).toEqual([[], ["deaf"], []]);
  });

  test.each([
    [["rtlsdr"], ["deaf"]],
    [["none"], []],
    [["file:a.wav"], []],
  ])("of a stalled receiver with %p raises %p", async (radios, raised) => {
    await using safet = openCase({ settings: { radios } });
    for (; safet.clock.nowS < 30; safet.clock.nowS++) safet.station.look();
    expect(causes(safet)).toEqual(raised);
  });

  test("of a radio whose samples flow in vain alarms only if it outlasts an overrun", async () => {
    await using safet = openCase();
    const { radios, bands } = safet.receiver.status;
    radios[0].state = "deaf";
    for (const band of bands) band.listening = false;
    safet.pass(12);
    expect(causes(safet)).toEqual([]);
    safet.pass(10);
    expect(causes(safet)).toEqual(["deaf"]);
  });

  test("is not a hunt's hold, a restart for a setting, or sleep", async () => {
    await using safet = openCase();
    safet.receiver.hold("406");
    safet.pass(120);
    await safet.station.applySettings({ ...safet.station.settings.current, gainDb: 20 });
    safet.clock.nowS += 3600;
    safet.station.look();
    expect(causes(safet)).toEqual([]);
  });

  test("a heartbeat comes at once, and then daily with the truth", async () => {
    using hook = webhookServer();
    await using safet = openCase({ settings: { webhookUrl: hook.url, heartbeat: true, handedOn: ["distress"] } });
    safet.pass(10);
    await hook.first(1);
    safet.loseRadio("Unplugged.");
    safet.pass(24 * 3600);
    expect((await hook.first(2)).map(({ title }) => title)).toEqual([
      "DAILY CHECK - RECEIVER LISTENING",
      "DAILY CHECK - RECEIVER DEAF",
    ]);
  });
});

describe("a homer", () => {
  /** It is heard for three hours and acknowledged, and then the case is switched off. */
  async function leftOn(hook) {
    const options = { folder: scratch(), settings: { webhookUrl: hook.url, handedOn: ["homer", "distress"] } };
    await using safet = openCase(options);
    homer(safet, "on");
    safet.acknowledge();
    safet.pass(3 * 3600);
    await hook.first(1);
    await until(() => !safet.log.recall("webhook queue")?.length);
    return options;
  }

  test("that stopped while the case was off is ended after a fair listen, between two times", async () => {
    using hook = webhookServer();
    await using safet = openCase({ ...(await leftOn(hook)), powerOn: hoursLater(4) });
    const bands = safet.receiver.status.bands;
    safet.receiver.hold("406");
    safet.pass(60);
    safet.receiver.hold(null);
    safet.pass(12);
    expect(bands.every(({ listening }) => listening) && causes(safet)).toEqual([]);
    safet.pass(4);
    expect(causes(safet)).toEqual(["homer off"]);
    expect(safet.station.status().firstDetectionS).toBeNull();
    const between = /between 2026-01-31 15:00:00 UTC and 2026-01-31 16:01:00 UTC/;
    expect(await safet.text("/")).toContain("Stopped between 15:00:00 and 16:01:00 UTC");
    expect(await safet.text("/search/1/report")).toMatch(between);
    const [, { title, message }] = await hook.first(2);
    expect(title).toContain("NO LONGER HEARD");
    expect(message).toMatch(between);
  });

  test("that goes on is the same activation, even into a new search", async () => {
    using hook = webhookServer();
    await using safet = openCase({ ...(await leftOn(hook)), powerOn: hoursLater(4) });
    homer(safet, "on");
    safet.pass(60);
    const still = { alarms: [], homers: [{ state: "present", firstHeard: { time: "2026-01-31T12:00:00.000Z" } }] };
    expect(safet.station.status().signals).toMatchObject(still);
    safet.station.real.logbook.startSearch();
    expect(safet.station.status().signals).toMatchObject(still);
    homer(safet, "off");
    expect((await hook.first(2))[1].message).toMatch(/NO LONGER HEARD.*First heard: 2026-01-31 12:00:00/s);
  });

  const UNDATED = { bootKey: "undated", powerOnUtcMs: null };

  test.each([
    ["a long power cut", hoursLater(6), 0],
    ["one of unknown length, if its frequency has moved", UNDATED, 2000],
  ])("alarms again after %s", async (_, powerOn, movedHz) => {
    using hook = webhookServer();
    await using safet = openCase({ ...(await leftOn(hook)), powerOn });
    const start = homerAtHz(121_500_000, 0, "on");
    safet.homer("on", { ...start, frequencyHz: start.frequencyHz + movedHz });
    expect(causes(safet)).toEqual(["homer on"]);
  });

  test.each([
    [4, [], "12:00:00"],
    [6, ["homer on"], "18:00:00"],
  ])("goes on across a cut of unknown length, which the clock then ends at hour %d", async (hours, raised, first) => {
    using hook = webhookServer();
    await using safet = openCase({ ...(await leftOn(hook)), powerOn: UNDATED });
    const firstHeard = () => safet.station.status().signals.homers[0].firstHeard.time;
    homer(safet, "on");
    safet.pass(60);
    expect([causes(safet), firstHeard()]).toEqual([[], "2026-01-31T12:00:00.000Z"]);
    safet.clock.offer("gps", hoursLater(hours).powerOnUtcMs + 60_000);
    safet.pass(4);
    expect([causes(safet), firstHeard().slice(11, 19)]).toEqual([raised, first]);
    homer(safet, "off");
    const posts = await hook.first(2 + raised.length);
    expect(posts.at(-1).message).toMatch(new RegExp(`NO LONGER HEARD.*First heard: 2026-01-31 ${first}`, "s"));
  });

  test("alarms at once, and is handed on only when it has outlasted a test or the radio", async () => {
    using hook = webhookServer();
    await using safet = openCase({ settings: { webhookUrl: hook.url, handedOn: ["homer", "distress"] } });
    homer(safet, "on");
    expect(causes(safet)).toEqual(["homer on"]);
    safet.pass(8);
    homer(safet, "off");
    safet.pass(60);
    safet.burst(SELF_TEST.hex);
    safet.burst(distressHex(1));
    expect(await hook.first(1)).toMatchObject([{ category: "distress", hexId: expect.any(String) }]);
    homer(safet, "on");
    safet.pass(10);
    await hook.first(2);
    homer(safet, "off");
    await hook.first(3);
    homer(safet, "on");
    safet.receiver.status.homers = [];
    safet.loseRadio("Unplugged.");
    safet.pass(20);
    const titles = (await hook.first(4)).slice(1).map(({ title }) => /HOMER (.*) \(/.exec(title)[1]);
    expect(titles).toEqual(["HEARD", "NO LONGER HEARD", "HEARD"]);
  });
});

test("a lost GPS fix stays with its age, across a restart with the GPS unplugged, until a new place is typed", async () => {
  const options = { folder: scratch(), settings: { position: { lat: 51.08, lon: -1 } } };
  {
    await using safet = openCase(options);
    safet.burst(distressHex(1, 51, -1));
    safet.station.whereabouts.useGps(true);
    expect(await safet.text("/")).toContain("180°T 8.9 km from typed place");
    safet.station.whereabouts.takeFix({ lat: 50.98, lon: -0.9527 });
    safet.station.whereabouts.takeFix(null);
    safet.pass(180);
    const [{ id }] = safet.station.status().signals.beacons;
    for (const path of ["/", "/map", "/beacons", `/beacon/${id}`])
      expect(await safet.text(path), path).toMatch(/304°[^°]*from GPS fix 3 min old/);
    const refusal = await safet.post("/bearings", { target: id, bearing: "10", north: "true" });
    expect(await refusal.text()).toContain("The GPS fix is lost");
  }
  await using safet = openCase({ ...options, powerOn: hoursLater(1) });
  expect(await safet.text("/")).toContain("304°T 4.0 km from GPS fix 60 min old");
  await safet.post("/map/place", { position: "51.01, -1" });
  expect(safet.station.position).toMatchObject({ source: "touched", lat: 51.01 });
});
