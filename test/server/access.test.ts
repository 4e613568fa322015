import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../src/server/limits.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";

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
  await using safet = openCase({ appliance: true });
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
