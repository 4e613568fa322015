import { expect, test } from "bun:test";
import { fromDb, toDb } from "../../../src/common/numbers.ts";
import { Random } from "../../../src/common/random.ts";
import { Instruments } from "../../../src/decoder/instruments.ts";
import { quantize } from "../../../src/dsp/samples.ts";
import { NoiseFloor } from "../../../src/radio/hearing/noise-floor.ts";
import { floorFrame } from "../../../src/radio/hearing/noise-frame.ts";
import { FrameSpectrum } from "../../../src/radio/tuner/frame-spectrum.ts";
import { DEFAULT_PLAN, planBands } from "../../../src/signals/bands.ts";
import { Scene } from "../../../src/signals/simulator/scene.ts";

const FULL_DB = 40;
const HOUR_S = 3600;
const newMemory = () => ({ byGain: {}, fault: null });

/** Each change of the fault, with its time. The converter's own noise lies 18 dB under the antenna's at full gain. */
function watch({ lengthS, noiseDb, gainDb = () => FULL_DB, everyS = 0.5, memory = newMemory(), fullDb = FULL_DB }) {
  const random = new Random(28);
  const floor = new NoiseFloor(memory, fullDb);
  const changes = [];
  for (let t = 0; t < lengthS; t += everyS) {
    const densityDb = -90 + toDb(fromDb(noiseDb(t) + gainDb(t) - FULL_DB) + fromDb(-18)) + 0.15 * random.gaussian();
    floor.see({ densityDb, swamped: false }, gainDb(t), t);
    const fault = floor.reading?.fault ?? null;
    if (fault !== (changes.at(-1)?.fault ?? null)) changes.push({ fault, t });
  }
  return { changes, faults: changes.map(({ fault }) => fault), reading: floor.reading };
}

test.each([0, 1.5, 3, 4.5])("a day of drift, sparks and gain steps from phase %d raises nothing", (phase) => {
  const noiseDb = (t) => 4 * Math.sin(phase + (2 * Math.PI * t) / (12 * HOUR_S)) + (t % 97 > 93 ? 20 : 0);
  const gainDb = (t) => (t % 300 > 230 ? [32, 24, 16, 0][Math.floor(t / 300) % 4] : FULL_DB);
  expect(watch({ lengthS: 24 * HOUR_S, everyS: 1, noiseDb, gainDb }).changes).toEqual([]);
});

test.each([
  [15, "noisy", 0.5],
  [15, "noisy", 4.5],
  [-17, "fallen", 0.5],
  [-17, "fallen", 4.5],
])("a step of %d dB is %s within 15 s, for as long as it lasts, with a look every %d s", (db, fault, everyS) => {
  const noiseDb = (t) => (t > 60 && t < HOUR_S ? db : 0);
  const { changes, faults, reading } = watch({ lengthS: HOUR_S + 60, everyS, noiseDb });
  expect(faults).toEqual([fault, null]);
  expect(changes[0].t).toBeWithin(60, 75);
  expect(changes[1].t).toBeWithin(HOUR_S, HOUR_S + 15);
  expect(reading.riseDb).toBeWithin(-1, 1);
});

test.each([15, -17])("a fault of %d dB that creeps in over hours is not learned", (db) => {
  const noiseDb = (t) => (t < 5 * HOUR_S ? db * Math.min(1, t / (4 * HOUR_S)) : 0);
  const { faults, reading } = watch({ lengthS: 5 * HOUR_S + 60, everyS: 2, noiseDb });
  expect(faults).toEqual([db > 0 ? "noisy" : "fallen", null]);
  expect(reading.riseDb).toBeWithin(-1, 1);
});

test.each([30, 20, 49])("noise that came while the case was off is found, though the gain is now %d dB", (fullDb) => {
  const memory = newMemory();
  watch({ lengthS: 30, noiseDb: () => 0, memory });
  if (fullDb === 20) watch({ lengthS: 30, noiseDb: () => 15, memory });
  const again = (db) => watch({ lengthS: 30, noiseDb: () => db, memory, fullDb, gainDb: () => fullDb });
  expect(again(15).faults).toEqual(["noisy"]);
  expect(again(0).reading.fault).toBeNull();
});

test("noise that begins while a near beacon keeps the gain down is told", () => {
  const { faults } = watch({ lengthS: 120, noiseDb: (t) => (t > 60 ? 15 : 0), gainDb: (t) => (t > 20 ? 25 : FULL_DB) });
  expect(faults).toEqual(["noisy"]);
});

test("the floor is on the meter's scale", () => {
  const tuning = { startS: 0, rateHz: 1_024_000, centerHz: 121_400_000 };
  const bytes = quantize(new Scene({ emitters: [] }).render(new Float32Array(2 ** 20), tuning), "cu8");
  const spectrum = new FrameSpectrum(8192, tuning.rateHz);
  spectrum.measure(bytes.subarray(0, 16_384), "cu8");
  const floor = new NoiseFloor(newMemory(), FULL_DB);
  for (let t = 0; t < 3; t++) floor.see(floorFrame(spectrum, "cu8"), FULL_DB, t);

  const readings = [];
  const onMeter = ({ reading }) => readings.push(reading);
  const instruments = new Instruments({ bands: planBands(DEFAULT_PLAN), fullGainDb: null, onSpectrum() {}, onMeter });
  Object.assign(instruments, { spectraWanted: true, zerosDb: { 121: floor.zeroDb } });
  instruments.lockOn([{ frequencyHz: 121_500_000, pulsed: false, listening: false }]);
  instruments.push({ kind: "iq", format: "cu8", bytes, gainDb: FULL_DB, ...tuning });
  expect(readings[0].noiseDb - floor.reading.noiseDb).toBeWithin(-1.5, 1.5);
});
