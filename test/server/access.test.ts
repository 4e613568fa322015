import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { openNearby, openToAll } from "../../src/server/gate.tsx";
import { LIMITS } from "../../src/server/limits.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";

const [KEY, FIXED_PIN] = ["a-key-for-the-tests", "20270102"];
const AFAR = { peer: "192.0.2.7" };
const PAGE = { accept: "text/html" };
const from = (where, headers, more) => ({ ...where, headers, ...more });
const cookieOf = (response) => response.headers.get("set-cookie").split(";")[0];

/** Each of Hono's routes, with its mark and a path that reaches it. */
function routesOf({ app }) {
  const isMark = (handler) => handler === openNearby || handler === openToAll;
  return app.routes.flatMap(({ method, path, handler }, at) => {
    if (path === "/*" || isMark(handler)) return [];
    const before = app.routes[at - 1].handler;
    const sample = path.replace(/:\w+(\{.*?\})?/g, "1");
    return [{ name: `${method} ${path}`, method, sample, mark: isMark(before) ? before : null }];
  });
}

const wrongPin = ({ pages }) => (pages.access.pin === "000000" ? "000001" : "000000");

test("a key that names only a beacon and a category silences nothing", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  const { alarms } = safet.station.status().signals;
  expect(alarms).toMatchObject([{ beaconId: NASA.id, cause: "test" }]);
  await safet.post("/acknowledge", { keys: `${NASA.id}:test` });
  expect(safet.station.status().signals.alarms).toEqual(alarms);
});

test("a phone may look, download and acknowledge, and change nothing", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  for (const path of ["/", "/history.kml", "/settings"])
    expect((await safet.get(path, { peer: PHONE })).status).toBe(200);
  await safet.post("/acknowledge", { keys: safet.station.status().signals.alarms[0].key }, { peer: PHONE });
  expect(safet.station.status().signals.alarms).toEqual([]);
  const form = { station: "other", position: "1, 2", expected_id: NASA.id, name: "x", band: "121" };
  for (const path of ["/settings", "/position", "/expected", "/search/new", "/search/1", "/drill", "/hunt/hold"]) {
    expect((await safet.post(path, form, { peer: PHONE })).status).toBe(403);
    expect((await safet.post(path, form, { headers: { "x-forwarded-for": PHONE } })).status).toBe(403);
  }
  expect(safet.station.status()).toMatchObject({ station: "boat-1", search: 1, drill: false, heldBand: null });
  expect(existsSync(safet.settingsPath)).toBe(false);
});

test("a local proxy that adds no header does not pass for the kiosk", async () => {
  await using safet = openCase({ settings: { allowedHosts: ["case.example.org"] } });
  const showsPin = async (host) => (await safet.html("/connect", { headers: { host } })).includes('id="pin"');
  for (const host of ["localhost", "LOCALHOST:8406", "127.0.0.1:8406", "127.0.0.2", "[::1]:80", "0.0.0.0:1", "[::]:1"])
    expect([host, await showsPin(host)]).toEqual([host, true]);
  for (const host of ["case.example.org", "192.0.2.1:8080", "[2001:db8::1]"]) {
    expect([host, await showsPin(host)]).toEqual([host, false]);
    const headers = { host, origin: `http://${host}` };
    expect((await safet.post("/search/new", {}, { headers })).headers.has("x-pin-wanted")).toBe(true);
    expect((await safet.post("/unlock", { pin: safet.pages.access.pin }, { headers })).status).toBe(204);
    // The proxy puts the server's own address in place of the name.
    const renamed = { ...headers, host: "127.0.0.1:8406" };
    expect((await safet.post("/search/new", {}, { headers: renamed })).status).toBe(403);
  }
  expect(safet.log.currentSearch).toBe(1);
});

test("the PIN unlocks one browser for an hour, and a wrong one loses nothing typed", async () => {
  await using safet = openCase();
  const refused = await safet.post(
    "/search/1",
    { notes: "Two in the water", pin: wrongPin(safet) },
    { peer: PHONE, headers: { accept: "text/html" } },
  );
  expect(await refused.text()).toContain("Two in the water</textarea>");
  const pin = safet.pages.access.pin.replace(/.../, "$& ");
  const cookie = (await safet.post("/search/new", { pin }, { peer: PHONE })).headers.get("set-cookie");
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  const unlocked = { peer: PHONE, headers: { cookie: cookie.split(";")[0] } };
  expect((await safet.post("/search/new", {}, unlocked)).status).toBe(303);
  safet.pass(LIMITS.unlockedS);
  expect((await safet.post("/search/new", {}, unlocked)).status).toBe(403);
  expect(safet.log.currentSearch).toBe(3);
});

test("guesses are limited for each phone and for all together, and never for the kiosk", async () => {
  await using safet = openCase();
  const tryPin = async (pin, peer) => (await safet.post("/search/new", { pin }, { peer })).status;
  const { pin } = safet.pages.access;
  for (let guess = 0; guess < LIMITS.pinGuessesPerPhone; guess++)
    expect(await tryPin(wrongPin(safet), PHONE)).toBe(403);
  expect(await tryPin(pin, PHONE)).toBe(429);
  expect(await tryPin(pin, "10.42.0.99")).toBe(303);
  for (let guess = LIMITS.pinGuessesPerPhone; guess < LIMITS.pinGuesses; guess++) await tryPin("1", `10.42.1.${guess}`);
  expect(await tryPin(pin, "10.42.0.98")).toBe(429);
  expect(await tryPin("", "::ffff:127.0.0.1")).toBe(303);
  safet.pass(LIMITS.pinLockoutS + 1);
  expect(await tryPin(pin, PHONE)).toBe(303);
});

test("the hotspot's password, its codes and the PIN are for the kiosk alone", async () => {
  await using safet = openCase();
  const path = join(safet.folder, "hotspot.json");
  await Bun.write(path, JSON.stringify({ ssid: "SAFE-T-1", password: "k7m2x9pq", url: "http://10.42.0.1/" }));
  process.env.SAFET_HOTSPOT = path;
  try {
    const pin = safet.pages.access.pin.replace(/.../, "$& ");
    expect(await safet.text("/connect")).toContain("k7m2x9pq");
    for (const page of ["/", "/connect"]) {
      expect(await safet.html(page)).toMatch(new RegExp(`join the Wi-Fi.*open the page.*${pin}`));
      expect(await safet.html(page, { peer: PHONE })).not.toMatch(new RegExp(`k7m2x9pq|QR code|${pin}`));
    }
    // The two share a view, and must not share its drawing.
    const streams = [await safet.get("/stream?view=board"), await safet.get("/stream?view=board", { peer: PHONE })];
    const readers = streams.map(({ body }) => body.pipeThrough(new TextDecoderStream()).getReader());
    safet.station.onChange.tell();
    for (let event = 0; event < 2; event++) {
      expect((await readers[0].read()).value).toContain(pin);
      expect((await readers[1].read()).value).not.toContain(pin);
    }
  } finally {
    delete process.env.SAFET_HOTSPOT;
  }
});

test("nearby, a route that is not marked open wants the PIN, and few that change anything are marked", async () => {
  await using safet = openCase();
  safet.app.get("/added/later", (visit) => visit.text("secret"));
  const routes = routesOf(safet);
  expect(routes.length).toBeGreaterThan(70);
  for (const { name, method, sample } of routes.filter(({ mark }) => !mark)) {
    const { status, headers } = await safet.get(sample, { method, peer: PHONE });
    expect([name, status, headers.get("x-pin-wanted")]).toEqual([name, 403, "true"]);
  }
  const open = routes.filter(({ mark, method }) => mark && method !== "GET").map(({ name }) => name);
  expect(open.sort()).toEqual(
    [
      "/acknowledge",
      "/clock",
      "/decode",
      "/drill/aim",
      "/drill/stop",
      "/hunt/release",
      "/hunt/sweep",
      "/map/place",
      "/phone/fix",
      "/phone/stop",
    ].map((path) => `POST ${path}`),
  );
  expect((await safet.post("/map/place", { position: "1, 2" }, { peer: PHONE })).status).toBe(403);
});

test("from afar, no route of the appliance shows or does anything but serve its styles and scripts", async () => {
  await using safet = openCase({ appliance: true, timeIsSet: false, settings: { accessKey: KEY } });
  safet.burst(NASA.hex);
  const before = safet.station.status();
  const routes = routesOf(safet);
  const forAll = routes.filter(({ mark }) => mark === openToAll).map(({ name }) => name);
  expect(forAll).toEqual(["GET /assets/phrases.js", "GET /assets/:name", "GET /favicon.ico"]);
  const form = { keys: before.signals.alarms[0].key, utcMs: Date.UTC(2031, 0) };
  const proxied = from({}, { ...PAGE, "x-forwarded-for": PHONE });
  const visitors = [from(AFAR, {}), from(AFAR, PAGE), from({ peer: PHONE }, PAGE), proxied];
  for (const { name, method, sample, mark } of routes.filter(({ mark }) => mark !== openToAll)) {
    const body = method === "GET" ? undefined : new URLSearchParams(form);
    // The key only reads.
    const keyed = method === "GET" && mark ? [] : [from(AFAR, { authorization: `Bearer ${KEY}` })];
    for (const visitor of [...visitors, ...keyed]) {
      const response = await safet.get(sample, { method, body, ...visitor });
      expect([name, response.status]).toEqual([name, 403]);
      expect(await response.text()).not.toContain('id="banners"');
    }
  }
  const tooLarge = safet.post("/decode", { hex: "0".repeat(LIMITS.bodyBytes) }, from(AFAR, PAGE));
  for (const answer of [tooLarge, safet.get("/assets/none", from(AFAR, PAGE)), safet.get("/none", from(AFAR, PAGE))])
    expect(await (await answer).text()).not.toContain(NASA.id);
  expect(safet.station.status()).toEqual({ ...before, storage: expect.anything() });
});

test("from afar, either PIN opens the page that was asked for, until the fixed one is changed", async () => {
  await using safet = openCase({ appliance: true, settings: { fixedPin: FIXED_PIN } });
  expect(await safet.html("/history?kind=test", from(AFAR, PAGE))).toContain("/history?kind=test</textarea>");
  const unlock = (pin, next) => safet.post("/unlock", { pin, next }, AFAR);
  expect((await unlock(safet.pages.access.pin, "//example.org")).headers.get("location")).toBe("/");
  const unlocked = await unlock("2027 0102", "/history?kind=test");
  expect(unlocked.headers.get("location")).toBe("/history?kind=test");
  const keeper = from(AFAR, { cookie: cookieOf(unlocked) });
  for (const path of ["/", "/connect", "/settings"]) {
    for (const visitor of [keeper, {}]) expect(await safet.html(path, visitor)).not.toContain(FIXED_PIN);
  }
  safet.pass(LIMITS.unlockedS + 1);
  expect((await safet.post("/search/new", {}, keeper)).status).toBe(403);
  const stream = (await safet.get("/stream", keeper)).body.getReader();
  expect((await stream.read()).done).toBe(false);
  await safet.post("/settings", { fixed_pin: "11223344" });
  while (!(await stream.read()).done);
  expect((await safet.get("/api/status", keeper)).status).toBe(403);
  expect((await safet.get("/api/status", from(AFAR, { "x-pin": "11223344" }))).status).toBe(200);
  expect((await safet.post("/settings", { fixed_pin: "1234" })).status).toBe(422);
});

test("the key reads, goes on in a network link, and stays out of a page's address", async () => {
  await using safet = openCase({ appliance: true });
  safet.burst(NASA.hex);
  const withPin = from(AFAR, { "x-pin": safet.pages.access.pin });
  expect((await safet.get("/api/status?access_key=", AFAR)).status).toBe(403);
  expect(await safet.html("/live.kml", withPin)).toContain("needs a key");
  await safet.post("/settings", { access_key: KEY });
  for (const [query, visitor] of [
    [`&access_key=${KEY}`, AFAR],
    ["", withPin],
  ]) {
    const link = /<href>(.*)<\/href>/.exec(await safet.html(`/live.kml?search=current${query}`, visitor))[1];
    expect(await safet.html(link.replaceAll("&amp;", "&"), AFAR)).toContain(NASA.id);
  }
  expect(await safet.html("/live.kml")).not.toContain(KEY);
  expect((await safet.get("/api/events", from(AFAR, { authorization: `Bearer ${KEY}` }))).status).toBe(200);
  const page = await safet.get(`/bulletins?open=1&access_key=${KEY}`, from(AFAR, PAGE));
  expect([page.status, page.headers.get("location"), await page.text()]).toEqual([303, "/bulletins?open=1", ""]);
  const tryKey = async (key) => (await safet.get(`/api/status?access_key=${key}`, AFAR)).status;
  for (let guess = 0; guess < LIMITS.pinGuessesPerPhone; guess++) expect(await tryKey(`wrong${guess}`)).toBe(403);
  expect(await tryKey(KEY)).toBe(429);
  expect((await safet.get("/api/status", withPin)).status).toBe(200);
});

test("an ordinary computer serves the networks that it was told to, until it is given a key", async () => {
  await using safet = openCase({ host: "0.0.0.0" });
  expect((await safet.get("/api/status", AFAR)).status).toBe(200);
  await safet.post("/settings", { access_key: KEY });
  expect((await safet.get("/api/status", AFAR)).status).toBe(403);
});

test("guesses from afar are fewer, and a program with the last start's PIN shuts nobody else out", async () => {
  await using safet = openCase({ appliance: true });
  const tryPin = async (pin, peer) => (await safet.post("/unlock", { pin }, { peer })).status;
  const { pin } = safet.pages.access;
  for (let minute = 0; minute < 30; minute++, safet.pass(61)) await tryPin(wrongPin(safet), "192.0.2.1");
  expect(await tryPin(pin, "192.0.2.2")).toBe(204);
  for (let guess = 1; guess < LIMITS.pinGuesses; guess++) await tryPin("1", `192.0.2.${100 + guess}`);
  safet.pass(LIMITS.pinLockoutS + 1);
  expect(await tryPin(pin, "192.0.2.2")).toBe(429);
  safet.pass(LIMITS.farPinLockoutS);
  expect(await tryPin(pin, "192.0.2.2")).toBe(204);
});

test("with no script, the PIN's page carries the form on, and asks again for a password", async () => {
  await using safet = openCase();
  const form = {
    station: "<Boat>",
    mqtt_password: "hunter2",
    mqtt_url: "mqtt://a:hunter3@b",
    tak_password_clear: "yes",
  };
  const page = await (await safet.post("/settings", form, from({ peer: PHONE }, PAGE))).text();
  expect(page).toMatch(/action="\/settings".*&lt;Boat&gt;<.*yes<.*name="mqtt_password" type="password" required/s);
  expect(page).not.toContain("hunter");
});
