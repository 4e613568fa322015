import { expect, test } from "bun:test";
import fc from "fast-check";
import { LIMITS } from "../../src/server/limits.ts";
import { NASA, openCase } from "../support/case.ts";

test("answers to addresses and its own names, and to no other", async () => {
  await using safet = openCase({ settings: { allowedHosts: ["Case.Example.org"] } });
  const codeFor = async (host) => (await safet.get("/api/status", { headers: { host } })).status;
  for (const host of ["localhost:8406", "10.42.0.1", "[::1]:80", "case.example.org."])
    expect(await codeFor(host)).toBe(200);
  for (const host of ["example.org", "localhost.example.org", "127.0.0.1.example.org", "a b"])
    expect(await codeFor(host)).toBe(403);
});

test("refuses what another site sends, even through the kiosk, but not a link to a page", async () => {
  await using safet = openCase();
  const foreign = [
    { origin: "http://example.org" },
    { origin: "http://localhost:81" },
    { origin: "null" },
    { referer: "http://example.org/" },
    { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" },
  ];
  for (const headers of foreign) expect((await safet.post("/search/new", {}, { headers })).status).toBe(403);
  expect(safet.log.currentSearch).toBe(1);
  expect((await safet.get("/api/events", { headers: foreign[0] })).status).toBe(403);
  expect((await safet.get("/", { headers: foreign[4] })).status).toBe(200);
  expect((await safet.post("/search/new", {}, { headers: { origin: "http://localhost" } })).status).toBe(303);
});

test("every answer carries a policy that allows nothing inline and nothing from outside", async () => {
  await using safet = openCase();
  for (const path of ["/", "/nowhere", "/assets/live.js", "/history.csv"]) {
    const policy = (await safet.get(path, { method: "HEAD" })).headers.get("content-security-policy");
    expect(policy).toStartWith("default-src 'none'; script-src 'self'; style-src 'self';");
  }
  expect((await safet.get("/")).headers.get("cache-control")).toBe("no-store");
});

test("refuses a body or a page beyond its limit", async () => {
  await using safet = openCase();
  expect((await safet.post("/decode", { hex: "0".repeat(LIMITS.bodyBytes) })).status).toBe(413);
  const response = await safet.get(`/api/events?limit=${LIMITS.pageEvents + 1}`);
  expect([response.status, (await response.json()).error]).toEqual([400, expect.stringContaining("100000")]);
});

test("refuses a backup that there is no room for, even with no upload number or at a second try", async () => {
  await using safet = openCase();
  for (let tries = 0; tries < 2; tries++) {
    const answer = await safet.get("/backup?name=a.zip&size=1000000000000000", { method: "PUT", body: "x" });
    expect([answer.status, await answer.text()]).toEqual([400, expect.stringContaining("room")]);
  }
});

test("serves no file but its assets and captures", async () => {
  await using safet = openCase();
  await Bun.write(`${safet.station.real.captureFolder}/burst-000001.sigmf-meta`, "{}");
  expect(await safet.html("/captures/burst-000001.sigmf-meta")).toBe("{}");
  for (const path of [
    "/captures/..%2Flog.db",
    "/captures/burst-000002.sigmf-data",
    "/assets/constructor",
    "/assets/..%2Flog.db",
  ]) {
    expect((await safet.get(path)).status).toBe(404);
  }
});

test("no query or form makes a page fail", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  const reads = ["/history", "/history.kml", "/live.kml", "/api/events", "/api/map", "/map", "/hunt", "/decode"];
  const writes = ["/search/1", "/decode", "/acknowledge", "/clock", "/hunt/hold", "/hunt/release", "/expected"];
  const keys =
    "beacon kind search from to after before limit band hex name now outcome foundTime keys expected_id".split(" ");
  const odd = [
    "-1",
    "1e9",
    "9".repeat(30),
    "__proto__",
    "constructor",
    "2026-02-30",
    "9999-12-31",
    "current",
    "\0",
    NASA.id,
  ];
  const fields = fc.dictionary(
    fc.constantFrom(...keys),
    fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom(...odd)),
    { maxKeys: 3 },
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...reads),
    fc.constantFrom(...writes),
    fields,
    async (read, write, form) => {
      for (const response of [await safet.get(`${read}?${new URLSearchParams(form)}`), await safet.post(write, form)]) {
        await response.text();
        expect(response.status).toBeLessThan(500);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
