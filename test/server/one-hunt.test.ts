import { expect, test } from "bun:test";
import { readIncoming } from "../../src/outputs/relay/incoming.ts";
import { NO_FIX, openCase, PHONE } from "../support/case.ts";
import { HILL, holds, takeBearings, trueBearingDeg } from "../support/hunts.ts";
import { scratch, until } from "../support/safet.ts";

const ON_CHANNEL = { channelHz: 121_500_000 };
const huntsOf = (safet) => safet.station.status().signals.hunts;
const picked = async (safet, hz) => (await safet.get(`/hunt?hz=${hz}`)).headers.get("location").split("=")[1];
const buttonsOf = (html) =>
  [.../<nav id="targets".*?<\/nav>/.exec(html)[0].matchAll(/"\/\w+\?target=(.*?)"/g)].map(([, id]) => id);

function bearing(safet, target, from) {
  const form = { target, north: "true", from: `${from.lat}, ${from.lon}`, bearing: trueBearingDeg(from) };
  return safet.post("/bearings", form);
}

/** A browser, which keeps its cookies. It gives the target that a page names for the next bearing. */
function screenOf(safet) {
  const jar = new Bun.CookieMap();
  return async (path) => {
    const response = await safet.get(path, { headers: { cookie: [...jar].map((pair) => pair.join("=")).join("; ") } });
    for (const line of response.headers.getSetCookie()) jar.set(Bun.Cookie.parse(line));
    return /name="target" value="(.*?)"/.exec(await response.text())?.[1];
  };
}

function hearAt(safet, frequencyHz) {
  safet.receiver.status.homers[0].frequencyHz = frequencyHz;
  safet.pass(1);
}

test("of two homers on a channel, each keeps its own lock and name, through a drift and a restart", async () => {
  const folder = scratch();
  {
    await using safet = openCase({ folder });
    safet.homer("on", { ...ON_CHANNEL, frequencyHz: 121_497_000 });
    const stream = await safet.get("/stream?view=hunt&target=121.500");
    hearAt(safet, 121_508_000);
    expect(await safet.text("/hunt?target=121.500")).toMatch(/Homer 121.508 Homer 121.5 .*Locked on 121.4970/);
    expect(await safet.html("/")).toContain('href="/hunt?target=121.508"');
    for (const frequencyHz of [121_495_500, 121_508_000, 121_494_000, 121_508_000]) hearAt(safet, frequencyHz);
    await until(() => safet.receiver.locks[0].frequencyHz !== 121_497_000);
    expect(safet.receiver.locks).toMatchObject([{ frequencyHz: 121_494_000 }]);
    await stream.body.cancel();
  }
  await using safet = openCase({ folder });
  safet.homer("on", { ...ON_CHANNEL, frequencyHz: 121_508_200 });
  expect(await safet.text("/hunt?target=121.500")).toContain("Locked on 121.4940");
  expect(await safet.text("/hunt?target=121.508")).toContain("Locked on 121.5082");
  safet.station.shown.logbook.startSearch();
  safet.pass(1);
  expect(buttonsOf(await safet.html("/hunt"))).toEqual(["121.500"]);
});

test("a meter reaches only halfway to a neighbour", async () => {
  await using safet = openCase();
  safet.homer("on", { ...ON_CHANNEL, frequencyHz: 121_503_000 });
  hearAt(safet, 121_500_000);
  const stream = await safet.get("/stream?view=hunt&target=121.501");
  expect(safet.receiver.locks).toMatchObject([{ frequencyHz: 121_500_000, reachHz: 1500 }]);
  await stream.body.cancel();
});

test("a picked signal that drifts stays one hunt, and has a button on every screen", async () => {
  await using safet = openCase();
  expect(await picked(safet, 121_696_200)).toBe("121.696");
  expect(buttonsOf(await safet.html("/hunt?target=121.500", { peer: PHONE }))).toContain("121.696");
  for (const [index, from] of HILL.places.entries())
    await bearing(safet, await picked(safet, 121_697_300 + 1100 * index), from);
  expect(huntsOf(safet)).toMatchObject([{ target: "121.696", bearings: 3 }]);
  expect(await safet.text("/hunt?target=121.696")).toContain("Locked on 121.7000");
  safet.receiver.status.carriers = [{ frequencyHz: 121_700_900, cn0DbHz: 70, channelHz: null }];
  safet.pass(1);
  expect(buttonsOf(await safet.html("/hunt"))).toEqual(["121.696"]);
  await picked(safet, 88_000_000);
  expect(buttonsOf(await safet.html("/map"))).toEqual(["121.696"]);
});

test("each screen keeps its own target from tab to tab, whatever others add, until the search ends", async () => {
  await using safet = openCase();
  safet.homer("on");
  safet.burst(NO_FIX.hex);
  const [mine, theirs] = [screenOf(safet), screenOf(safet)];
  await mine(`/hunt?target=${NO_FIX.id}`);
  expect(await theirs("/map")).toBe("121.650");
  await takeBearings(safet, "121.650");
  expect([await mine("/map"), await mine("/hunt")]).toEqual([NO_FIX.id, NO_FIX.id]);
  await takeBearings(safet, NO_FIX.id);
  await theirs(`/map?beacon=${NO_FIX.id}`);
  expect([await theirs("/map"), await theirs("/hunt")]).toEqual(["121.650", "121.650"]);
  expect(buttonsOf(await safet.html("/map"))).toEqual(["121.650", NO_FIX.id]);
  safet.station.shown.logbook.startSearch();
  expect(await mine("/hunt")).toBe("121.650");
});

test("a drill's target is not the real search's", async () => {
  await using safet = openCase();
  const mine = screenOf(safet);
  await mine("/hunt?target=121.696");
  safet.station.drill.start("hunt");
  expect(await mine("/hunt")).toBe("121.500");
  await mine("/hunt?target=121.775");
  await safet.station.drill.stop();
  expect(await mine("/hunt")).toBe("121.696");
});

test("a map that was opened before anything was heard keeps the first target that comes", async () => {
  await using safet = openCase();
  const reader = (await safet.get("/stream?view=map")).body.getReader();
  const ownNext = async () => /data-own="(.*?)"/.exec(Buffer.from((await reader.read()).value))?.[1];
  expect(await ownNext()).toBeUndefined();
  safet.homer("on");
  await until(ownNext);
  await bearing(safet, "121.775", HILL.places[0]);
  expect([await ownNext(), await ownNext()]).toEqual(["121.650", "121.650"]);
  await reader.cancel();
});

test("bearings on a beacon and on its homer make one estimate while they are joined", async () => {
  const folder = scratch();
  const pair = { target: "121.650", other: NO_FIX.id };
  {
    await using safet = openCase({ folder });
    safet.homer("on");
    safet.burst(NO_FIX.hex);
    await bearing(safet, NO_FIX.id, HILL.places[0]);
    await bearing(safet, "121.650", HILL.places[1]);
    expect(huntsOf(safet).map(({ estimate }) => estimate)).toEqual([null, null]);
    expect(await safet.text("/hunt/join?target=121.650")).toContain("Join to Beacon 193BF…BFDFF");
    expect((await safet.post("/hunt/join", pair, { peer: PHONE })).status).toBe(403);
    for (const other of ["121.650", "<b>", ""])
      expect((await safet.post("/hunt/join", { ...pair, other })).status).toBe(400);
    for (const _ of "twice") await safet.post("/hunt/join", pair);
    expect(safet.log.count({ types: ["join"] })).toBe(1);
    await bearing(safet, "121.650", HILL.places[2]);
  }
  await using safet = openCase({ folder });
  expect(huntsOf(safet)).toMatchObject([{ target: NO_FIX.id, targets: [NO_FIX.id, "121.650"], bearings: 3 }]);
  for (const target of [NO_FIX.id, "121.650"])
    expect(holds((await (await safet.get(`/api/map?target=${target}`)).json()).hunt.region, HILL.truth)).toBe(true);
  expect(await safet.text("/")).toContain("No position Estimate: near");
  expect(await safet.text("/search/1/report")).toContain(`Hunt for ${NO_FIX.id} + 121.650 MHz Estimate near`);
  expect((await safet.html(`/history.gpx?beacon=${NO_FIX.id}`)).match(/<type>(bearing|estimate)/g)).toHaveLength(4);
  expect((await safet.html("/bearings.csv")).match(new RegExp(`^${NO_FIX.id},`, "gm"))).toHaveLength(3);
  await safet.post("/hunt/part", { target: NO_FIX.id });
  expect(huntsOf(safet).map(({ bearings }) => bearings)).toEqual([2, 1]);
});

test("another case's join counts here in any order, and its drill's does not", async () => {
  await using sender = openCase();
  await bearing(sender, NO_FIX.id, HILL.places[0]);
  await bearing(sender, "121.650", HILL.places[1]);
  for (const path of ["join", "part", "join"])
    await sender.post(`/hunt/${path}`, { target: "121.650", other: NO_FIX.id });
  const sent = (event) => readIncoming("safet/two/events", JSON.stringify({ ...event, logId: "00112233" }), null).event;
  const events = sender.log.events({}, 9).map(sent);
  await using safet = openCase();
  const { logbook } = safet.station.real;
  logbook.acceptRelayed([...events.slice(0, 2), { ...events[4], uid: "drill-join", drill: true }]);
  expect(huntsOf(safet)).toHaveLength(2);
  logbook.acceptRelayed(events.slice(2).reverse());
  expect(huntsOf(safet)).toMatchObject([{ bearings: 2 }]);
});

test("the held tuner's banner leads to Release", async () => {
  await using safet = openCase();
  await safet.post("/hunt/hold", { band: "121" });
  const [, path] = /<a id="fault" href="(.*?)"/.exec(await safet.html("/"));
  expect(await safet.html(path)).toMatch(/action="\/hunt\/release".*name="band" value="121">Release the tuner/);
  await safet.post("/hunt/release", { band: "121" }, { peer: PHONE });
  expect(await safet.html(path)).not.toContain("Release");
});
