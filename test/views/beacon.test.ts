import { expect, test } from "bun:test";
import { decodeMessage } from "../../src/signals/sarsat/decode.ts";
import { explain } from "../../src/signals/sarsat/summary.ts";
import { NASA, NO_FIX, openCase } from "../support/case.ts";

const PATH = `/beacon/${NASA.id}`;

test("gives the position in every form, with its resolution, range and bearing", async () => {
  await using safet = openCase({ settings: { position: { lat: 38.898889, lon: -76.841111 } } });
  safet.burst(NASA.hex);
  const text = await safet.text(PATH.toLowerCase());
  expect(text).toContain(
    "38.998889, -76.841111 Minutes 38°59.93′N 076°50.47′W UTM 18S 340600E 4318300N MGRS 18S UJ 405 182 Resolution ±62 m",
  );
  // A tenth of a degree of latitude is six nautical miles.
  expect(text).toContain("From here 000°T 11.1 km (6.0 NM)");
  expect(await safet.html(PATH)).toMatch(/QR code of the position.*href="geo:38\.998889,-76\.841111"/);
});

test("gives every field with its bits, the grade in words, and each burst", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex, { cn0DbHz: 41, capture: "burst-000001" });
  safet.pass(50);
  safet.burst(NASA.hex, { cn0DbHz: 47 });
  const text = await safet.text(PATH);
  for (const { bits } of explain(decodeMessage(NASA.hex)).rows) expect(text).toContain(` ${bits} `);
  expect(text).toContain("27-36 Country 368, USA 0101110000");
  expect(text).toContain("the very same message was heard again");
  expect(text).toMatch(/12:00:50 UTC.*47 dB-Hz.*12:00:00 UTC.*41 dB-Hz/);
  expect(await safet.html(PATH)).toContain('href="/captures/burst-000001.sigmf-data"');
});

test("shows the check with its three plots, and says that it is no certificate", async () => {
  await using safet = openCase();
  const series = { start: 0, step: 1, values: [0, 1, -1] };
  const measured = { bitRate: { value: 394, uncertainty: 0.02 } };
  for (let count = 0; count < 2; count++) {
    safet.pass(50);
    safet.burst(NASA.hex, { measured, plots: { phase: series, spectrum: series } });
  }
  safet.homer("on", { measured: { sweepsPerS: { value: 3, uncertainty: 0.1 } } });
  const text = await safet.text(PATH);
  expect(text).toMatch(/Bit rate 394\.00 ± 0\.0\d bit\/s 396 to 404 bit\/s fail/);
  expect(text).toMatch(/Homer check.*Sweep rate 3\.0 .* pass/);
  expect(text).toContain("This is no certificate");
  const html = await safet.html(PATH);
  expect(html.match(/<figure class="plot">/g)).toHaveLength(3);
  expect(html).not.toContain("NaN");
});

test("a beacon with no position offers no link to one", async () => {
  await using safet = openCase();
  safet.burst(NO_FIX.hex);
  const html = await safet.html(`/beacon/${NO_FIX.id}`);
  expect(html).toContain("No position has been received");
  expect(html).not.toContain("geo:");
  expect((await safet.get(PATH)).status).toBe(404);
});

test("an AIS device links to its own 406 MHz beacon", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  safet.ais({ mmsi: "974001234", device: "EPIRB-AIS", hexId: NASA.id, text: "EPIRB ACTIVE" });
  expect(await safet.text("/beacon/974001234")).toContain(`Same unit as ${NASA.id}`);
  expect(await safet.text(PATH)).toContain("Same unit as 974001234");
});

test("hands the alert on as text and CAP, and says why there is no CAP without UTC", async () => {
  await using safet = openCase({ timeIsSet: false });
  safet.burst(NASA.hex);
  expect(await safet.text(`${PATH}/alert`)).toContain("Hex ID: 2E1C0 10002 FFBFF Time: time not set");
  expect(await safet.html(`${PATH}/alert`)).not.toContain("alert.xml");
  expect((await safet.get(`${PATH}/alert.xml`)).status).toBe(400);
  safet.clock.offer("gps", Date.UTC(2026, 5, 1));
  expect(await safet.html(`${PATH}/alert.xml`)).toContain("<status>Test</status>");
  expect(await safet.html(`${PATH}/alert.txt`)).toContain("Reporting station: boat-1");
});

test("the paste page explains each line, and a bad one stops no other", async () => {
  await using safet = openCase();
  const flipped = NASA.hex.replace("0E008", "0E018");
  const hex = ["Messages", `0x${NO_FIX.hex.toLowerCase()}`, "", NASA.hex.replace("0", "O"), flipped, NASA.id].join(
    "\r\n",
  );
  const text = await safet.text("/decode", { method: "POST", body: new URLSearchParams({ hex }) });
  expect(text).toMatch(/Line 2: Albania.*Line 4, .*letter O.*Line 5: USA.*Corrected bit 48.*Line 6: USA/);
  const sentence = encodeURIComponent("!AIVDM,1,1,,B,177KQJ5000G?tO`K>RA1wUbN0TKH,0*5C");
  expect(await safet.text(`/decode?hex=${sentence}`)).toMatch(/Ship 477553000.*47\.582833, -122\.345833/);
  expect(safet.log.count({})).toBe(0);
  expect((await safet.post("/decode", { hex: `${NASA.hex}\n`.repeat(51) })).status).toBe(413);
});
