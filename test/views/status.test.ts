import { expect, test } from "bun:test";
import { writeField } from "../../src/common/bits.ts";
import { verbatim } from "../../src/common/coded.ts";
import { sgbFromHex, sgbToHex } from "../../src/signals/sarsat/sgb/message/codes.ts";
import { encodeSgb, sealSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { NASA, NO_FIX, openCase, PHONE, SELF_TEST } from "../support/case.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

test("the first response says who, where, when and how many", async () => {
  await using safet = openCase();
  for (let count = 0; count < 3; count++) {
    safet.pass(53);
    safet.burst(NASA.hex);
  }
  safet.pass(12);
  const text = await safet.text("/");
  expect(text).toContain(`Test USA standard location, test ${NASA.id} 38°59.93′N 076°50.47′W`);
  expect(text).toContain("Heard 12 s ago 12:02:39 UTC Next burst in 41 s every 53 s Bursts 3");
  expect(text).not.toMatch(/First detection|free/);
  expect(await safet.text("/health")).toMatch(/First detection 53.0 s after start.*Free space/);
});

test("the homer is not heard, present, ceased at the time last heard, or unknown", async () => {
  await using safet = openCase();
  expect(await safet.text("/")).toContain("Homer not heard");
  safet.pass(10);
  safet.homer("on");
  expect(await safet.text("/")).toContain("Homer 121.65 MHz present since 12:00:10 UTC");
  safet.pass(60);
  safet.homer("off", { heardT: 66 });
  expect(await safet.text("/")).toContain("ceased at 12:01:06 UTC · 4 s ago");
  safet.loseRadio("Plug it in.");
  const deaf = await safet.text("/");
  expect(deaf).toContain("Radio lost: Plug it in.");
  expect(deaf).toContain("unknown Last heard 12:01:06 UTC 406 MHz beacon unknown");
});

test("a receiver that has stopped answering never looks calm", async () => {
  await using safet = openCase();
  safet.clock.nowS += 10;
  const text = await safet.text("/");
  expect(text).toContain("The receiver does not answer");
  expect(text).not.toContain("not heard");
});

test("distress comes first, and every other beacon is whole in its row", async () => {
  await using safet = openCase();
  safet.burst(distressHex(7, -33.5, 151.25));
  safet.pass(5);
  for (const { hex } of [NASA, NO_FIX, SELF_TEST]) safet.burst(hex);
  safet.ais({ category: "test" });
  const text = await safet.text("/");
  expect(text).toMatch(new RegExp(`33°30.00′S 151°15.00′E.*${NASA.id}`));
  expect(text).toContain(`${NASA.id} RADIATING 38°59.93′N 076°50.47′W 0 s ago Test USA · 12:00:05 UTC · 1 burst`);
  expect(text).toContain(`${NO_FIX.id} RADIATING No position 0 s ago Test Albania`);
  expect(text).toContain(`${SELF_TEST.id} SELF-TEST`);
  expect(text).toContain("970123456 RADIATING 38°57.000′N 076°24.000′W 0 s ago Test AIS-SART");
});

test("a test that is radiating is not passed off as a distress beacon that has fallen silent", async () => {
  await using safet = openCase();
  safet.burst(distressHex(7, 10, 20));
  safet.pass(600);
  safet.burst(NASA.hex);
  expect(await safet.text("/")).toMatch(/406 MHz test radiating.*Distress USA.*10 min ago.*gone silent/);
});

test("a second-generation beacon shows its 23 digits", async () => {
  await using safet = openCase();
  safet.burst(encodeSgb({ countryCode: 232, serial: 5, lat: 50.5, lon: -1.25 }));
  expect(await safet.text("/")).toMatch(/United Kingdom .*2nd generation [0-9A-F]{23} 50°30\.000′N 001°15\.000′W/);
});

test("a position older than the last burst shows its own age", async () => {
  await using safet = openCase();
  safet.burst("FFFE2F8C9DFE7018CCF024AD44F84ECA2A3C");
  safet.pass(300);
  safet.burst(NO_FIX.hex);
  expect(await safet.text("/")).toContain("Position from 5 min ago");
});

test("a position that the beacon says is old says so wherever it is shown", async () => {
  const { bits } = sgbFromHex(encodeSgb({ countryCode: 232, serial: 5, lat: 50.5, lon: -1.25 }));
  writeField(bits, 165, 175, 600);
  await using safet = openCase();
  safet.burst(sealSgb(sgbToHex(bits, false)));
  const [{ id }] = safet.station.status().signals.beacons;
  for (const path of ["/", "/beacons", `/beacon/${id}`, "/history", "/map", "/search/1/report"])
    expect(await safet.html(path)).toMatch(/<mark>[^<]*10 h old when sent/);
  expect(await safet.html("/api/map")).toContain('"warning":"Position: 10 h old when sent"');
});

test("an AIS position is not made old by the text that follows it", async () => {
  await using safet = openCase();
  const text = { messageType: 14, text: "SART ACTIVE", lat: null, lon: null };
  safet.ais();
  safet.pass(29);
  safet.ais(text);
  expect(await safet.html("/")).not.toContain("<mark>");
  safet.pass(240);
  safet.ais(text);
  expect(await safet.text("/")).toContain("Position from 4 min ago");
});

test("the 406 MHz tile keeps this station's level when another reports later", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex, { cn0DbHz: 51 });
  safet.relay("cutter-7", { cn0DbHz: 44, time: "2026-01-31T12:00:01.000Z" });
  expect(safet.station.shown.beacon(NASA.id).latest.station).toBe("cutter-7");
  expect(await safet.text("/")).toContain("radiating 406.025 MHz · 51 dB-Hz, fair");
});

test("neither a recording nor a drill passes for a working radio", async () => {
  await using safet = openCase();
  expect(await safet.text("/")).toContain("Radio OK");
  safet.receiver.status.radios[0].kind = "file";
  safet.pass(1);
  expect(await safet.text("/")).toContain("Recording not from a radio");
  await safet.post("/drill");
  expect(await safet.text("/")).toContain("Simulated signal not from a radio");
});

test("a drill that is refused says why", async () => {
  await using safet = openCase();
  safet.burst(distressHex(1, 10, 20));
  expect((await safet.post("/drill")).status).toBe(409);
  expect(await safet.text("/drill", { method: "POST" })).toContain("The drill cannot start while");
});

test("a coarse position says so wherever it is shown", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex.slice(0, 28), { complete: false });
  expect(await safet.text("/")).toMatch(/39°00′N 076°45′W Coarse: ±\d+\.\d km.*partly read/);
  for (const path of ["/beacons", "/map"]) expect(await safet.text(path)).toMatch(/076°45′W ±\d+\.\d km/);
  expect(await safet.text("/history")).toMatch(/-76\.750000 ±\d+\.\d km/);
});

test("an acknowledgement holds across a restart", async () => {
  const folder = scratch();
  {
    await using safet = openCase({ folder });
    safet.burst(distressHex(1, 10, 20));
    const [, keys] = /name="keys" value="([^"]*)"/.exec(await safet.html("/"));
    await safet.post("/acknowledge", { keys });
  }
  await using safet = openCase({ folder });
  safet.burst(distressHex(1, 10, 20));
  expect(await safet.text("/")).not.toContain("Acknowledge");
  safet.burst(distressHex(2, 10, 20));
  expect(await safet.text("/")).toContain("Acknowledge");
});

test("an unreadable burst is mentioned, and names nobody", async () => {
  await using safet = openCase();
  safet.receiver.report({
    type: "unreadable",
    reason: verbatim("weak"),
    frequencyHz: 406_025_000,
    offsetHz: 0,
    cn0DbHz: 27,
  });
  safet.pass(8);
  expect(await safet.text("/")).toContain("Unreadable burst 8 s ago No beacon in this search");
});

test("with no UTC it shows time since power-on, until the first phone gives its own", async () => {
  await using safet = openCase({ timeIsSet: false });
  safet.pass(75);
  safet.burst(NASA.hex);
  safet.pass(5);
  const unset = await safet.text("/");
  expect(unset).toContain("time not set on for 0:01:20");
  expect(unset).toContain("power-on + 0:01:15");
  expect(unset).not.toContain("UTC");
  const utcMs = Date.parse("2027-03-01T08:00:00Z");
  await safet.post("/clock", { utcMs: utcMs - 1e9 });
  expect((await safet.post("/clock", { utcMs: "soon" }, { peer: PHONE })).status).toBe(400);
  await safet.post("/clock", { utcMs }, { peer: PHONE });
  await safet.post("/clock", { utcMs: utcMs + 1e9 }, { peer: "10.42.0.24" });
  const set = await safet.text("/");
  expect(set).toContain("08:00:00 UTC from a phone");
  expect(set).toContain("07:59:55 UTC");
});

test("the expected settings are a list of one, and each difference is named", async () => {
  const expected = { expectedHexId: NASA.id, expectedFrequencyHz: 406_040_000, expectedHomerHz: 121_500_000 };
  await using safet = openCase({ settings: { ...expected, ppm: 0 } });
  const verdict = async () => /id="verdict".*?data-verdict="(.*?)"/.exec(await safet.html("/"))[1];
  expect(await verdict()).toBe("waiting");
  safet.burst(NASA.hex);
  safet.homer("on");
  expect(await safet.text("/")).toMatch(
    /NO-GO .*expected 406\.04 MHz.*Homer 121\.5 NEVER HEARD.*Homer 121\.65 RADIATING.*Not on the list/,
  );
  await safet.post("/expected", { expected_frequency_mhz: "406.025", expected_homer_mhz: "121.65" });
  expect(await verdict()).toBe("go");
});

test("warnings, the broker's queue and other stations' beacons are shown", async () => {
  await using safet = openCase();
  safet.station.warnings.set("supply", verbatim("The supply is too weak."));
  safet.station.sharing.relayStatus = () => ({ connected: false, waiting: 12, detail: verbatim("No route.") });
  safet.burst(NASA.hex);
  safet.relay("cutter-7", { hexId: NO_FIX.id });
  expect(await safet.text("/history")).toContain("The supply is too weak.");
  expect(await safet.text("/")).toMatch(/via cutter-7.*Link down 12 waiting/);
  expect(await safet.text("/health")).toContain("Not connected. No route. Waiting for it 12 events");
});

test("text from the air or from a user stays text on every page", async () => {
  const text = `<b>"x"</b>'&`;
  await using safet = openCase();
  safet.ais({ text, nmea: text });
  safet.relay(text, { stationPosition: { lat: 1, lon: 2 } });
  safet.station.warnings.set("x", verbatim(text));
  await safet.post("/search/1", { name: text, category: text, notes: `</textarea>${text}`, people: text });
  const query = encodeURIComponent(text);
  const paths = ["/", "/health", "/beacon/970123456", "/beacon/970123456/alert", "/search/1", "/search/1/report"];
  for (const path of [...paths, `/history?beacon=${query}`, `/decode?hex=${query}`, `/map?beacon=${query}`]) {
    const html = await safet.html(path);
    expect(html).toContain("&lt;b&gt;&quot;x&quot;");
    expect(html).not.toContain('<b>"x');
  }
});

test("during a drill, another case's real distress is not called a drill", async () => {
  await using safet = openCase();
  await safet.post("/drill");
  safet.burst(distressHex(1, 10, 20));
  expect(await safet.text("/")).toMatch(/Nothing here is real.*Drill: Distress beacon/);
  safet.relay("cutter-7", { drill: undefined });
  const text = await safet.text("/");
  expect(text).toContain("may be REAL");
  expect(text).not.toContain("Drill: Distress");
});

test("a recording and a training beacon say what they are", async () => {
  await using safet = openCase({ settings: { extraBeaconRangesHz: [[433.8e6, 434.1e6]] } });
  safet.burst(distressHex(1, 10, 20), { frequencyHz: 434e6 });
  expect(await safet.text("/")).toMatch(/Training: Distress beacon.*Training beacon radiating/);
  safet.pass(1);
  safet.burst(distressHex(2, 10, 20), { replayed: true });
  expect(await safet.text("/")).toContain("406 MHz replay radiating");
  for (const path of ["/beacons", "/history", "/map", "/search/1/report"])
    expect(await safet.text(path)).toContain("Replay: Distress");
});
