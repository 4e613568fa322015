import { expect, test } from "bun:test";
import { readRollCall } from "../../src/input/roll-call.ts";
import { loadList } from "../../src/log/roll-calls.ts";
import { NASA, openCase, PHONE, SELF_TEST } from "../support/case.ts";
import { ALERT_ID, SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { BOAT, CREW, CREW_LIST, playCrew } from "../support/crew.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

const signals = (safet) => safet.station.status().signals;
const states = (safet) => signals(safet).rollCall.map(({ name, state }) => `${name} ${state}`);
const causes = (safet) => signals(safet).alarms.map(({ name, cause }) => `${name} ${cause}`);

async function caseWith(list, options = {}) {
  const safet = openCase({ ...options, settings: { position: BOAT, ...options.settings } });
  expect((await safet.post("/roll-call", { list })).status).toBe(303);
  return safet;
}

test("the crew's scene gives the right call, and the one who stopped alarms until it is acknowledged", async () => {
  const folder = scratch();
  {
    await using safet = await caseWith(CREW_LIST, { folder });
    expect(signals(safet).rollCallVerdict).toBe("waiting");
    playCrew(safet);
    const { rollCall } = (await (await safet.get("/api/status")).json()).signals;
    expect(rollCall.map(({ name, id, state }) => [name, id, state])).toEqual([
      ["Capsule", NASA.id, "radiating"],
      ["Homer", "121.65", "radiating"],
      ...CREW.map(({ name, id }, at) => [name, id, ["radiating", "radiating", "silent", "never heard"][at]]),
    ]);
    expect(await safet.text("/")).toMatch(
      /2 MISSING 4 of 6 radiating .*Capsule RADIATING 320° 0.8 NM.*Crew 3 SILENT 6 min.*Crew 4 NEVER HEARD/,
    );
    expect(causes(safet)).toContain("Crew 3 silent");
    expect(await safet.html("/api/map")).toContain("DISTRESS Crew 2");
    safet.acknowledge();
    expect(causes(safet)).toEqual([]);
  }
  await using safet = openCase({ folder });
  safet.pass(1200);
  expect(states(safet).slice(4)).toEqual(["Crew 3 silent", "Crew 4 never heard"]);
  expect(causes(safet).sort()).toEqual(["Capsule silent", "Crew 1 silent", "Crew 2 silent", "Homer homer off"]);
  safet.acknowledge();
  safet.burst(CREW[2].hex);
  safet.pass(200);
  expect(causes(safet)).toEqual(["Crew 3 silent"]);
});

test("deafness is unknown, never go and never silence", async () => {
  await using safet = await caseWith(`Capsule ${NASA.id}\nHomer 121.65`);
  safet.homer("on");
  safet.burst(NASA.hex);
  safet.acknowledge();
  expect(signals(safet).rollCallVerdict).toBe("go");
  safet.loseRadio("Unplugged.");
  safet.pass(600);
  expect([states(safet), signals(safet).rollCallVerdict, signals(safet).alarms.map(({ cause }) => cause)]).toEqual([
    ["Capsule unknown", "Homer unknown"],
    "unknown",
    ["deaf"],
  ]);
});

test("a signal that is not being decoded is unknown", async () => {
  const list = `Capsule ${NASA.id}\nCrew ${CREW[0].id}\nRaft 970123456\nHomer 121.5`;
  await using safet = await caseWith(list, { settings: { signals: ["fgb"] } });
  expect(states(safet)).toEqual(["Capsule never heard", "Crew unknown", "Raft unknown", "Homer unknown"]);
});

test("a second-generation beacon that slows down raises no alarm", async () => {
  await using safet = await caseWith(`Crew ${CREW[0].id.slice(0, 15)}`);
  for (const intervalS of [5, 5, 5, 5, 5, 35, 25, 35, 30, 124, 116, 124]) {
    safet.burst(CREW[0].hex);
    safet.pass(intervalS);
    expect(states(safet)).toEqual(["Crew radiating"]);
  }
});

test("an AIS device is not called silent by a tuner that mostly misses it", async () => {
  await using safet = await caseWith("Raft 970123456");
  safet.ais();
  safet.pass(300);
  expect(states(safet)).toEqual(["Raft unknown"]);
  safet.pass(60);
  expect(states(safet)).toEqual(["Raft silent"]);
});

test("a self-test is no answer to a roll call, and no alarm either", async () => {
  await using safet = await caseWith(`Crew ${SELF_TEST.id}`);
  safet.burst(SELF_TEST.hex);
  safet.acknowledge();
  safet.pass(60);
  expect([signals(safet).rollCallVerdict, causes(safet)]).toEqual(["missing", []]);
});

test.each([
  ["the exercise's 53 s", null, {}, "go"],
  ["a failed limit", null, { measured: { bitRate: { value: 390, uncertainty: 0.01 } } }, "go"],
  ["30 ppm", null, { frequencyHz: 406_012_820 }, "go"],
  ["-100 ppm", null, { frequencyHz: 406_065_600 }, "go"],
  ["the next channel, with ppm set", 0, { frequencyHz: 406_028_000 }, "no-go"],
])("%s", async (_, ppm, burst, verdict) => {
  await using safet = await caseWith(`Capsule, ${NASA.id}, 406.025, 38.9989, -76.8411`, { settings: { ppm } });
  for (let count = 0; count < 7; count++) {
    safet.burst(NASA.hex, burst);
    safet.pass(53);
    expect(signals(safet).rollCallVerdict).toBe(verdict);
  }
  expect((await safet.text("/")).includes("ppm is not set")).toBe(ppm === null);
});

test("a wrong position is a no-go, which never stands above a distress that nobody expected", async () => {
  await using safet = await caseWith(`Capsule, ${NASA.id}, 39.1, -76.8`);
  safet.burst(NASA.hex);
  expect(await safet.text("/")).toMatch(/NO-GO .*Capsule: 11.8 km from the expected position/);
  safet.burst(distressHex(1, 39, -76.8));
  const text = await safet.text("/");
  expect(text).toContain("1 DISTRESS NOT ON THE LIST");
  expect(text).not.toContain("NO-GO");
});

test("a centre's alert names the beacon that you were sent for, in this search alone", async () => {
  await using safet = openCase();
  await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
  safet.burst(NASA.hex);
  const [{ id, search, ...event }] = safet.log.events({}, 1);
  safet.station.shown.logbook.acceptRelayed([{ ...event, hexId: ALERT_ID, uid: "other", station: "north" }]);
  expect(await safet.text("/")).toContain("This is the beacon you were sent for");
  await safet.post("/search/new");
  expect(signals(safet).rollCall).toEqual([]);
});

test("a listed homer's frequency is watched, and the restart does not make another silent", async () => {
  await using safet = await caseWith("Homer 121.65");
  safet.homer("on");
  safet.pass(60);
  await safet.post("/roll-call", { list: "Jet 243" });
  expect(states(safet)).toEqual(["Homer unknown", "Jet never heard"]);
});

test("entries are named, changed, taken off and put back in their places, and twice is as once", async () => {
  await using safet = await caseWith(`A ${CREW[0].id}\nB ${CREW[1].id}`);
  const names = () => signals(safet).rollCall.map(({ name }) => name);
  const twice = async (path, form) => {
    for (const _ of [1, 2]) expect((await safet.post(path, form)).status).toBe(303);
  };
  await twice("/roll-call/entry", { name: "<b>Capsule", id: NASA.id });
  await twice("/roll-call/off", { was: CREW[0].id });
  expect(names()).toEqual(["B", "<b>Capsule"]);
  expect(await safet.html("/")).not.toContain("<b>Capsule");
  await twice("/roll-call/entry", { was: CREW[0].id, name: "A2", id: CREW[2].id });
  expect(names()).toEqual(["A2", "B", "<b>Capsule"]);
  expect((await safet.post("/roll-call/entry", { was: CREW[1].id, id: NASA.id })).status).toBe(422);
  const refused = await safet.post(
    "/roll-call",
    { list: "Raft 970123456" },
    { peer: PHONE, headers: { accept: "text/html" } },
  );
  expect([refused.status, await refused.text()]).toEqual([403, expect.stringContaining("Raft 970123456")]);
});

test("a list is kept, and comes into a new search only when it is asked for", async () => {
  await using safet = openCase();
  const body = new FormData();
  body.set("file", new File([Buffer.from(`\ufeff${CREW_LIST}`, "utf16le")], "crew.txt"));
  await safet.get("/roll-call", { method: "POST", body });
  await safet.post("/roll-call/keep", { title: "Crew" });
  await safet.post("/search/new", { again: "yes" });
  expect(states(safet)).toHaveLength(6);
  await safet.post("/search/new");
  expect(states(safet)).toEqual([]);
  await safet.post("/roll-call", { list: "Raft 970123456" });
  expect((await safet.post("/roll-call/keep", { title: "Crew" })).status).toBe(422);
  await safet.post("/roll-call/use", { title: "Crew" });
  expect(states(safet)).toHaveLength(7);
  safet.station.drill.start();
  await safet.post("/roll-call", { list: "Pretend 970000001" });
  expect((await safet.post("/roll-call/forget", { title: "Crew" })).status).toBe(409);
  await safet.station.drill.stop();
  expect(states(safet)).toHaveLength(7);
});

test("a file that has not changed does not undo what was edited on a page", async () => {
  await using safet = openCase();
  loadList(safet.log, readRollCall("A 121.5"));
  await safet.post("/roll-call", { list: "Raft 970123456" });
  loadList(safet.log, readRollCall("A 121.5"));
  expect(states(safet)).toHaveLength(2);
  loadList(safet.log, readRollCall("B 121.65"));
  expect(states(safet)).toEqual(["B never heard"]);
});

test("with no list, rows stay where they are and tell the silent from the live", async () => {
  await using safet = openCase({ settings: { position: BOAT } });
  const order = async () => [...(await safet.html("/")).matchAll(/id="row-([\w.]+)"/g)].map(([, id]) => id);
  playCrew(safet);
  const before = await order();
  expect(before).toEqual([CREW[0].id, CREW[1].id, CREW[2].id, NASA.id, "121.650"]);
  expect(await safet.text("/")).toMatch(/RADIATING 321° 0.8 NM 30 s ago.*SILENT 6 min 325° 0.9 NM/);
  for (const { hex } of CREW.slice(0, 3)) {
    safet.burst(hex);
    expect(await order()).toEqual(before);
  }
});
