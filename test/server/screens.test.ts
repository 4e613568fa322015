import { expect, jest, spyOn, test } from "bun:test";
import { piecewise } from "../../src/common/piecewise.ts";
import { LIMITS } from "../../src/server/limits.ts";
import { TunerHold } from "../../src/server/tuner-hold.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { fakeTimers } from "../support/fake-timers.ts";

async function readUntil(reader, wanted) {
  for (;;) {
    const text = Buffer.from((await reader.read()).value).toString();
    if (text.includes(wanted)) return text;
  }
}

test.concurrent("a stream starts with the present, carries what happens, and beats while nothing does", async () => {
  await using safet = openCase();
  const reader = (await safet.get("/stream?view=board")).body.getReader();
  await readUntil(reader, "No beacon in this search");
  safet.ais({ text: "TWO\nevent: LINES" });
  expect(await readUntil(reader, "970123456")).toContain("TWO\ndata: event: LINES");
  safet.pass(7);
  await readUntil(reader, "7 s ago");
});

test("open streams are limited, and phones cannot crowd the kiosk out", async () => {
  await using safet = openCase();
  const open = [];
  for (let count = 0; count < LIMITS.streamsPerPhone; count++) open.push(await safet.get("/stream", { peer: PHONE }));
  expect((await safet.get("/stream", { peer: PHONE })).status).toBe(503);
  while (open.length < LIMITS.streams) open.push(await safet.get("/stream", { peer: `10.42.1.${open.length}` }));
  expect(open.every(({ ok }) => ok)).toBe(true);
  expect((await safet.get("/stream", { peer: "10.42.2.1" })).status).toBe(503);
  expect((await safet.get("/stream")).status).toBe(200);
  await open[0].body.cancel();
  expect((await safet.get("/stream", { peer: PHONE })).status).toBe(200);
});

test("spectra flow only while a hunt page takes them, and one that stops reading is closed", async () => {
  await using safet = openCase();
  const reader = (await safet.get("/stream?view=hunt&band=121")).body.getReader();
  expect(safet.receiver.spectraWanted).toBe(true);
  safet.receiver.spectrum({ band: "121", levelDb: -40 });
  await readUntil(reader, 'event: spectrum\ndata: {"band":"121","levelDb":-40}');
  // Lines that come together are sent as one.
  let nowMs = performance.now();
  using _clock = spyOn(performance, "now").mockImplementation(() => nowMs);
  for (let line = 0; line < 200; line++, nowMs += 300) safet.receiver.spectrum({ band: "121" });
  expect(safet.receiver.spectraWanted).toBe(false);
});

test("a hunt says what holding the tuner costs, and then every screen does", async () => {
  await using safet = openCase();
  expect(await safet.text("/hunt")).toContain("nothing is heard on 406 MHz or AIS");
  await safet.post("/hunt/hold", { band: "121" });
  expect(await safet.text("/")).toContain("A hunt holds the tuner on 121 MHz. Not heard: 406 MHz, AIS.");
  await safet.post("/hunt/release", {}, { peer: PHONE });
  expect(safet.station.status().heldBand).toBeNull();
});

test("the hold lapses once the last hunt page has closed", () => {
  using _timers = fakeTimers();
  const asked = [];
  const hold = new TunerHold({ shown: { receiver: { hold: (band) => asked.push(band) } } }, 5);
  const closed = hold.pageOpened();
  hold.set("121");
  jest.advanceTimersByTime(30);
  expect(asked).toEqual(["121"]);
  closed();
  jest.advanceTimersByTime(30);
  expect(asked).toEqual(["121", null]);
});

test("a download is made only as fast as it is taken, and gives its place back", async () => {
  let made = 0;
  let ended = false;
  function* endless() {
    for (;;) yield String(++made).padStart(1024);
  }
  const reader = piecewise(endless(), () => (ended = true)).getReader();
  await reader.read();
  // It is at rest once a turn of the event loop makes no more.
  for (let before = -1; made > before && made < 9999; await new Promise(setImmediate)) before = made;
  expect(made).toBeLessThanOrEqual(3 * 64);
  await reader.cancel();
  expect(ended).toBe(true);

  await using safet = openCase();
  safet.burst(NASA.hex);
  for (let count = 0; count < 2 * LIMITS.downloads; count++)
    expect(await safet.html("/history.csv")).toContain(NASA.id);
});
