import { expect, test } from "bun:test";
import { mkdirSync } from "node:fs";
import { loadSettings } from "../../src/settings/file.ts";
import { openCase, PHONE } from "../support/case.ts";

const MQTT = { mqttUrl: "mqtts://crew:in-the-url@127.0.0.1:8883", mqttUsername: "crew", mqttPassword: "in-a-field" };

test("saved settings are put to work and reach the file", async () => {
  await using safet = openCase();
  await safet.post("/settings", { homers_mhz: "121.5, 243", bias_tee: "true" });
  await safet.post("/position", { position: "38 59.933 N 76 50.467 W" });
  const status = safet.station.status();
  expect(status.bands.map(({ name }) => name)).toContain("243");
  expect(status.position.lon).toBeCloseTo(-76.84112, 5);
  expect(loadSettings(safet.settingsPath).settings).toMatchObject({
    homersHz: [121.5e6, 243e6],
    biasTee: true,
    station: null,
  });
});

test("a mistake names its field, saves nothing and keeps what was typed", async () => {
  await using safet = openCase();
  const response = await safet.post("/settings", { station: "boat-2", ppm: "lots" });
  expect(response.status).toBe(422);
  expect(await response.text()).toMatch(
    /Nothing was saved\. Crystal error.*value="boat-2".*aria-invalid="true"[^>]*value="lots"/,
  );
  expect(safet.station.name).toBe("boat-1");
});

test("settings that cannot be written are still used, and the page says so", async () => {
  await using safet = openCase();
  mkdirSync(safet.settingsPath);
  expect(await (await safet.post("/position", { position: "10, 20" })).text()).toContain(
    "only until the case is switched off",
  );
  expect(safet.station.position).toMatchObject({ lat: 10, lon: 20 });
});

test("a password is never shown, stored or just typed, and survives a save", async () => {
  await using safet = openCase({ settings: MQTT });
  const typed = { mqtt_url: "mqtt://a:in-the-url@127.0.0.1", mqtt_password: "in-a-field", ppm: "x" };
  const pages = [
    ...["/settings", "/health", "/api/status"].map((path) => safet.get(path)),
    safet.post("/settings", typed),
    safet.post("/settings", typed, { peer: PHONE }),
  ];
  for (const response of await Promise.all(pages)) expect(await response.text()).not.toMatch(/in-the-url|in-a-field/);
  await safet.post("/settings", {
    mqtt_url: "mqtts://127.0.0.1:8883",
    mqtt_password: "",
    mqtt_password_clear: "",
    ppm: "3",
  });
  expect(safet.station.settings.current).toMatchObject({ ...MQTT, ppm: 3 });
  await safet.post("/settings", { mqtt_password_clear: "yes" });
  expect(safet.station.settings.current.mqttPassword).toBeNull();
});
