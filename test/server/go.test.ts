import { expect, test } from "bun:test";
import { join } from "node:path";
import { encode } from "uqr";
import { NASA, NO_FIX, openCase, PHONE } from "../support/case.ts";
import { ALERT_ID, SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { HILL, takeBearings } from "../support/hunts.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";
import { safet as run, scratch } from "../support/safet.ts";
import { validate } from "../support/xml.ts";

const BASE = { position: { lat: 48.1, lon: -4.3 } };
const TASKING = "MCC to team 2: ELT 2E1C0 10002 FFBFF at 48 23.4N 004 29.4W, error 3 NM.\nMake haste, 2 POB";

const destinationOf = (safet) => safet.station.status().destination;
const without = (kinds, alert = SIX_PARAGRAPHS) => alert.replace(new RegExp(`^ *(${kinds}) - .*\\n`, "gm"), "");
const posted = async (safet, path, form) =>
  (await (await safet.post(path, form)).text()).replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
const keysOf = async (safet) =>
  [...(await safet.html("/go")).matchAll(/name="key" value="(.+?)"/g)]
    .map(([, key]) => key)
    .filter((key) => key[0] !== '"');

test("a pasted alert becomes a card on Status, which outlives a restart and ends with its search", async () => {
  const folder = scratch();
  {
    await using safet = openCase({ folder });
    await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
  }
  await using safet = openCase({ folder, settings: BASE });
  expect(await safet.text("/")).toMatch(
    /Go to: Centre.+s reference 336°T 36.5 km .*48°24.00′N 004°30.00′W uncertainty not stated/,
  );
  const html = await safet.html("/");
  expect(html).toContain('href="geo:48.400000,-4.500000"');
  const dark = encode("geo:48.400000,-4.500000", { ecc: "M", border: 4 }).data.flat().filter(Boolean);
  expect(html.match(/h1v1h-1z/g)).toHaveLength(dark.length);
  await safet.post("/search/new");
  expect(await safet.text("/")).toContain("No beacon in this search");
  expect((await safet.post("/go", { position: "1.5, 2.5", search: "1" })).status).toBe(409);
  await safet.post("/search/resume");
  expect(destinationOf(safet).source).toBe("center");
});

test("the best of a centre's positions is taken, with its uncertainty, and a later alert moves it", async () => {
  await using safet = openCase({ settings: BASE });
  const after = async (hex) => {
    await safet.post("/decode/expect", { hex });
    return safet.text("/");
  };
  expect(await after(without("MCC REFERENCE|GNSS|DOA"))).toMatch(/s Doppler A .*mirror image.*88 %/);
  await safet.post("/go", { key: (await keysOf(safet))[0] });
  expect(destinationOf(safet).center.kind).toBe("Doppler B");
  expect(await after(without("MCC REFERENCE|GNSS|DOPPLER B"))).toMatch(/s DOA .*±4 NM/);
  expect(await after(without("MCC REFERENCE"))).toMatch(/s GNSS .*±62 m/);
  const coarse = without("MCC REFERENCE|DOA").replace("2 SECONDS", "30 MINUTES").replace("88", "11");
  expect(await after(coarse)).toMatch(/s Doppler A/);
  safet.burst(NASA.hex);
  expect(await safet.text("/")).toMatch(/own position is 5\d+ km from this/);
});

test.skipIf(lacksShared("faults"))("a coarse position from the centre is not shown as exact", async () => {
  const path = sharedPath("faults/coarse-centre-alert.txt");
  expect((await run(["decode", "--file", path])).stdout).toMatch(/Centre's GNSS .* ±55.6 km/);
  await using safet = openCase();
  await safet.post("/decode/expect", { hex: await Bun.file(path).text() });
  const { marks, hunt } = await (await safet.get("/api/map")).json();
  expect([marks[0].withinDeg, hunt.destination.errorM > 55_000]).toEqual([0.5, true]);
});

test("a cancelled alert is marked on the map and on the card", async () => {
  await using safet = openCase();
  const cancellation = without("MCC REFERENCE|GNSS|DOA|DOPPLER .").replace("POSITION UPDATE", "USER CANCELLATION");
  for (const hex of [SIX_PARAGRAPHS, cancellation]) await safet.post("/decode/expect", { hex });
  const { marks } = await (await safet.get("/api/map")).json();
  expect(marks.map(({ warning }) => warning)).toEqual(Array(5).fill("CANCELLED by the centre"));
  expect(await safet.text("/")).toContain("the alert was cancelled");
  expect(await safet.text("/map")).toContain("CANCELLED");
});

test("a tasking in free text gives its place and its beacon, and no word of digits", async () => {
  await using safet = openCase({ settings: BASE });
  const offer = await posted(safet, "/decode", { hex: TASKING });
  expect(offer).toMatch(/±5.6 km .*48.390000, -4.490000.*Go there, and expect 2E1C010002FFBFF/);
  for (const hex of [TASKING, "MCC asks you to go to the airfield", "ELT at 48 63.4N 004 29.4W please"])
    expect(await posted(safet, "/decode", { hex })).not.toMatch(/Digit \d/);
  for (const hex of ["AB12", "go to hangar AB12"])
    expect(await posted(safet, "/decode", { hex })).not.toContain("Go there");
  const nameless = SIX_PARAGRAPHS.replaceAll(ALERT_ID, "");
  expect(await posted(safet, "/decode", { hex: nameless })).toMatch(/MCC REFERENCE - 48 24.0 N.*cannot be used/);
  expect(await posted(safet, "/decode", { hex: "48 23.4N", wanted: "place" })).toContain("Cannot read");
  expect(await posted(safet, "/decode", { hex: TASKING.replace("FFBFF", "FFBF") })).toMatch(/Go there .*Line 1/);
  expect((await safet.post("/go/pasted", { text: TASKING }, { peer: PHONE })).status).toBe(403);
  expect((await safet.post("/go/pasted", { text: TASKING, index: "1" })).status).toBe(400);
  for (const _ of "twice") await safet.post("/go/pasted", { text: TASKING, index: "0" });
  safet.pass(120);
  expect(await safet.text("/")).toMatch(/Go to: Typed or pasted place .*±5.6 km · 2 min ago/);
  expect(safet.station.status().signals.rollCall).toMatchObject([{ id: ALERT_ID }]);
  await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
  expect(destinationOf(safet).source).toBe("pasted");
  expect(await keysOf(safet)).toHaveLength(5);
});

test("a beacon's own position and the estimate are followed as they move", async () => {
  await using safet = openCase();
  safet.burst(distressHex(1, 50, 10));
  await takeBearings(safet);
  const [beacon, estimate] = await keysOf(safet);
  await safet.post("/go", { key: beacon });
  safet.burst(distressHex(1, 50.25, 10));
  expect(destinationOf(safet)).toMatchObject({ source: "beacon", lat: 50.25 });
  await safet.post("/go", { key: estimate });
  const before = destinationOf(safet);
  await safet.post("/bearings", { target: NO_FIX.id, north: "true", bearing: "350", from: "57.1, -3.665" });
  await safet.post("/hunt/join", { target: "121.650", other: NO_FIX.id });
  expect(destinationOf(safet).lat).not.toBe(before.lat);
  expect(destinationOf(safet).lat).toBeCloseTo(HILL.truth.lat, 2);
  expect(await safet.text("/")).toMatch(/Go to: Estimate .*even odds within/);
  expect((await safet.post("/go", { key: "constructor" })).status).toBe(409);
  await safet.post("/go", { key: "" });
  expect(destinationOf(safet)).toBeNull();
});

test("a drill has a destination and a find of its own", async () => {
  await using safet = openCase({ settings: BASE });
  await safet.post("/go", { position: "48.39, -4.49" });
  safet.station.drill.start("hunt");
  expect(destinationOf(safet)).toBeNull();
  expect((await safet.post("/go", { position: "1.5, 2.5", drill: "false" })).status).toBe(409);
  safet.homer("on");
  await safet.post("/closing/found");
  expect(await safet.html("/closing.txt")).toStartWith("DRILL - NOT A REAL ALERT");
  for (const path of ["/go.gpx", "/history.gpx"]) expect(await safet.html(path)).toContain("DRILL FOUND HERE");
  await safet.station.drill.stop();
  expect(destinationOf(safet)).toMatchObject({ source: "touched", lat: 48.39 });
  expect(safet.log.searches()[0].foundPlace).toBeNull();
});

test.skipIf(lacksTool("xmllint", "ogrinfo") || lacksShared("schemas"))("it is a waypoint in GPX and KML", async () => {
  await using safet = openCase();
  expect((await safet.get("/go.gpx")).status).toBe(404);
  await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
  for (const name of ["go.gpx", "go.kml", "history.gpx", "history.kml"]) {
    const [path, text] = [join(safet.folder, name), await safet.html(`/${name}`)];
    await Bun.write(path, text);
    expect(await Bun.$`ogrinfo -al -q ${path}`.text()).toMatch(/DESTINATION: Centre's reference.*POINT \(-4.5 48.4\)/s);
    if (name.endsWith("kml")) expect(validate(text, "ogckml22.xsd")).toBe("- validates");
  }
  expect(await safet.html("/history.gpx?kind=distress")).not.toContain("DESTINATION");
  expect((await run(["export", "gpx", "--db", safet.log.path])).stdout).toContain("<type>destination</type>");
});
