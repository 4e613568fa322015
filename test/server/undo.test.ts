import { expect, test } from "bun:test";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Log } from "../../src/log/log.ts";
import { createApp } from "../../src/server/app.tsx";
import { drillRuleOf } from "../../src/server/drill-rules.ts";
import { Hunts } from "../../src/tracking/hunt/hunts.ts";
import { NASA, openCase } from "../support/case.ts";
import { ALERT_ID, SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { caseWith } from "../support/handing-off.ts";
import { eventsOf, relay } from "../support/relayed.ts";
import { burstAt, distressHex, logbookWith } from "../support/reports.ts";
import { until } from "../support/safet.ts";

const signals = (safet) => safet.station.status().signals;
const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

test("a bearing that is brought back counts at every station, in any order, and a stale page undoes nothing", async () => {
  await using safet = openCase({ settings: { position: { lat: 50, lon: -1 } } });
  const { logbook } = safet.station.real;
  await safet.post("/bearings", { target: "121.500", bearing: 10, north: "true" });
  const [{ uid }] = eventsOf(logbook);
  const turn = async (what, turns) => (await safet.post(`/bearings/${what}?turns=${turns}`, { uid })).status;
  function countedInEachOrder() {
    const other = logbookWith([]);
    relay(other, "boat", eventsOf(logbook));
    const counts = orders(eventsOf(other)).map((events) => {
      const hunts = new Hunts();
      for (const event of events) hunts.add(event);
      return hunts.all()[0].counted.length;
    });
    return [...new Set(counts)];
  }
  expect([await turn("strike", 0), await turn("strike", 0), countedInEachOrder()]).toEqual([200, 200, [0]]);
  expect([await turn("reinstate", 1), await turn("strike", 0), countedInEachOrder()]).toEqual([200, 409, [1]]);
  expect(await safet.html("/history.geojson")).toContain('"bearing"');
  expect([await turn("strike", 2), await turn("reinstate", 1), countedInEachOrder()]).toEqual([200, 409, [0]]);
  expect(eventsOf(logbook).map(({ type }) => type)).toEqual(["bearing", "strike", "reinstate", "strike"]);
});

test("a search that is taken up again holds all that came since, on the disk too, and leaves nothing to the next", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  await safet.post("/roll-call", { list: "Raft 970123456" });
  await safet.post("/search/new", { search: 1 });
  await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
  safet.pass(50);
  safet.burst(distressHex(7));
  safet.acknowledge();
  for (const _ of [1, 2]) expect((await safet.post("/search/resume", { search: 2 })).status).toBe(303);
  expect(signals(safet)).toMatchObject({
    alarms: [{ beaconId: NASA.id }],
    rollCall: [{ name: "Raft" }, { id: ALERT_ID, sentFor: true }],
  });
  const stored = new Log(safet.log.path, "read");
  stored.verify();
  expect([stored.currentSearch, stored.count({ search: 1, types: ["burst"] })]).toEqual([1, 2]);
  stored.close();
  await safet.post("/search/new");
  expect([signals(safet).rollCall, await safet.html("/decode")]).toEqual([[], expect.not.stringContaining(ALERT_ID)]);
  safet.burst(NASA.hex);
  safet.pass(3601);
  expect([(await safet.post("/search/resume")).status, safet.log.currentSearch]).toEqual([409, 2]);
});

test("a distress that a new search withdrew is raised again with its search", async () => {
  const posts = [];
  await using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: async (request) => new Response(`${posts.push(await request.json())}`),
  });
  await using safet = await caseWith({ webhookUrl: server.url.href });
  const { logbook } = safet.station.real;
  for (const [at, step] of [
    () => logbook.accept(burstAt(0, distressHex(7))),
    () => logbook.startSearch(),
    () => logbook.resumeSearch(),
  ].entries()) {
    step();
    await until(() => posts.length > at);
  }
  expect(posts.map(({ priority }) => priority)).toEqual([8, 4, 8]);
});

test("a stale End the roll call takes off only those that it showed, and a forgotten list outlives its namesake", async () => {
  await using safet = openCase();
  await safet.post("/roll-call", { list: "Raft 970123456" });
  for (const action of ["keep", "forget"]) await safet.post(`/roll-call/${action}`, { title: "Crew" });
  await safet.post("/roll-call", { list: "Dinghy 970000002" });
  await safet.post("/roll-call/keep", { title: "Crew" });
  await safet.post("/roll-call/end", { search: 1, listed: "970123456" });
  expect(signals(safet).rollCall).toMatchObject([{ name: "Dinghy" }]);
  expect(await safet.text("/roll-call")).toMatch(/Forgotten: Crew-2 Raft Bring it back Crew Raft, Dinghy/);
});

test("each route that changes something has its rule for a drill, and those that are refused change nothing", async () => {
  await using safet = openCase({ timeIsSet: false });
  const routes = createApp(safet.pages).routes.filter(({ method, path }) => method !== "GET" && !path.endsWith("*"));
  expect(routes.filter(({ path }) => !drillRuleOf(path))).toEqual([]);
  safet.receiver.hold("homer");
  safet.station.drill.start();
  expect(safet.station.real.status.heldBand).toBeNull();
  for (const { method, path } of routes.filter((route) => drillRuleOf(route.path) === "refused")) {
    expect([path, await safet.html(path, { method })]).toEqual([path, expect.stringContaining("Stop the drill first")]);
  }
  await safet.post(
    "/clock",
    { utcMs: Date.UTC(2027, 0, 1) },
    { peer: "127.0.0.1", headers: { "x-forwarded-for": "10.42.0.23" } },
  );
  expect(safet.station.real.logbook.now().utcMs).toBe(Date.UTC(2027, 0, 1));
});

test("a tap that was meant for the drill's homer does not silence the real one that ends the drill", async () => {
  await using safet = openCase();
  const real = safet.receiver;
  safet.station.drill.start();
  safet.homer("on");
  const [{ key }] = signals(safet).alarms;
  const [{ id, uid, drill, ...homer }] = eventsOf(safet.station.shown.logbook);
  real.report(homer);
  expect((await safet.post("/acknowledge", { keys: key, drill: true })).status).toBe(409);
  expect(signals(safet).alarms).toMatchObject([{ key, origin: "real" }]);
});

test("the last good band recording outlasts short ones and a drill's, and an undated one overwrites none", async () => {
  await using safet = openCase({ timeIsSet: false });
  const folder = safet.station.real.captureFolder;
  async function record(content, lengthS) {
    const { promise: saved, resolve } = Promise.withResolvers();
    safet.receiver.save = ({ path }) => {
      writeFileSync(path, content);
      utimesSync(path, 1e9 + safet.clock.nowS, 1e9 + safet.clock.nowS);
      return { saved, stop: () => resolve({ keptS: lengthS, lostS: 0 }) };
    };
    await safet.post("/recordings/band", { band: "406" });
    safet.pass(lengthS + 0.1);
    await safet.post("/recordings/band/stop");
    return readdirSync(folder)
      .map((name) => readFileSync(join(folder, name), "utf8"))
      .sort()
      .join("");
  }
  expect([await record("A", 60), await record("B", 40), await record("c", 0), await record("d", 2)]).toEqual([
    "A",
    "AB",
    "Bc",
    "Bd",
  ]);
  safet.station.drill.start();
  expect([await record("X", 60), await record("Y", 60), await record("Z", 60)]).toEqual(["BXd", "BXYd", "BYZd"]);
});
