import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Receiver } from "../../src/decoder/receiver.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { exerciseEmitters } from "../support/exercise.ts";
import { startMockIiod } from "../support/mock-iiod.ts";
import { scratch, until } from "../support/safet.ts";

function listen(...radios) {
  const heard = { reports: [], spectra: [], status: null };
  const receiver = new Receiver({
    settings: { ...DEFAULT_SETTINGS, radios },
    captureFolder: scratch(),
    onReport: (report) => heard.reports.push(report),
    onSpectrum: (spectrum) => heard.spectra.push(spectrum),
    onStatus: (status) => Object.assign(heard, { status }),
  });
  const listening = () =>
    heard.status?.bands
      .filter((band) => band.listening)
      .map(({ name }) => name)
      .join();
  return Object.assign(heard, { receiver, listening, [Symbol.asyncDispose]: () => receiver.stop() });
}

function record(name, centerHz, lengthS) {
  const path = join(scratch(), name);
  const scene = new Scene({ emitters: exerciseEmitters({ firstBurstS: 1, homerCn0DbHz: 50, burstCn0DbHz: 50 }) });
  writeFileSync(
    path,
    quantize(scene.render(new Float32Array(2 * 50_000 * lengthS), { startS: 0, rateHz: 50_000, centerHz }), "cu8"),
  );
  return `file:${path}`;
}

test.concurrent("with no radio it reports that it is deaf", async () => {
  await using heard = listen("none");
  await until(() => heard.status, "a status");
  expect([heard.status.radios, heard.listening(), heard.reports]).toEqual([[], "", []]);
});

test.concurrent("the drill gives the homer, NASA's message and spectra", async () => {
  await using heard = listen("drill");
  heard.receiver.wantSpectra(true);
  const burst = await until(() => heard.reports.find(({ type }) => type === "burst"), "a burst");
  expect(burst).toMatchObject({ hex: EXERCISE.hex, t: expect.closeTo(EXERCISE.firstBurstS, 2) });
  await until(() => heard.status.homers.length > 0 && heard.spectra.some(({ band }) => band === "121"), "the homer");
  expect(heard.status.homers).toMatchObject([{ channelHz: EXERCISE.homerHz }]);
});

test.concurrent("recordings play at their pace, and their end is a lost radio, not a homer's end", async () => {
  await using heard = listen(record("a_121.64M_50k.cu8", 121.64e6, 2.5), record("b_406.03M_50k.cu8", 406.03e6, 1.54));
  const of = (state) => heard.reports.filter((report) => (report.state ?? report.type) === state);
  await until(() => of("lost").length === 2 && of("burst").length > 0 && of("on").length > 0, "both to end");
  expect(of("lost").at(-1)).toMatchObject({ detail: { coded: "radio.ended" } });
  expect(of("lost").at(-1).t).toBeGreaterThanOrEqual(2.49);
  await until(() => heard.listening() === "", "deafness");
  expect(of("off")).toEqual([]);
});

test("a hunt keeps the tuner on its band, and the others are shown as unheard", async () => {
  using pluto = await startMockIiod({ lowestHz: 70e6 });
  await using heard = listen(`pluto://${pluto.address}`);
  const tunedMhz = () => Math.round(pluto.values.get("iio:device1 OUTPUT altvoltage0 frequency") / 1e6);
  await until(() => heard.listening()?.startsWith("406,121"), "both bands");
  heard.receiver.hold("121");
  await until(() => heard.listening() === "121" && tunedMhz() < 123, "the hold");
  expect(heard.status.heldBand).toBe("121");
  heard.receiver.hold(null);
  await until(() => heard.listening().startsWith("406") && tunedMhz() > 400, "sharing again");
});

test("a spec that makes no sense is refused at once", () => {
  expect(() => listen("hackrf")).toThrow("is not a radio");
});
