import { expect, test } from "bun:test";
import { median } from "../../src/common/numbers.ts";
import { Instruments } from "../../src/decoder/instruments.ts";
import { SOUND_RATE_HZ } from "../../src/dsp/demodulator.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { DEFAULT_PLAN, planBands } from "../../src/signals/bands.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../../src/signals/simulator/scene.ts";

const HOMER_HZ = 121_650_000;
const BLOCK_S = 0.016;

/** A meter behind an 8-bit tuner. Each call plays a scene to it, at a gain. */
function meter(lock = {}) {
  let news = [];
  let startS = 0;
  const bands = planBands(DEFAULT_PLAN);
  const instruments = new Instruments({ bands, fullGainDb: null, onSpectrum() {}, onMeter: (each) => news.push(each) });
  instruments.spectraWanted = true;
  instruments.lockOn([{ frequencyHz: HOMER_HZ + 700, pulsed: false, listening: true, ...lock }]);
  return (emitters, gainDb = 40, lengthS = 0.5) => {
    news = [];
    const scene = new Scene({ emitters, noiseRms: 0.02 * 10 ** ((gainDb - 40) / 20) });
    for (const endS = startS + lengthS; startS < endS; startS += BLOCK_S) {
      const tuning = { startS, rateHz: 1_024_000, centerHz: 121_400_000 };
      const bytes = quantize(scene.render(new Float32Array(32_768), tuning), "cu8");
      instruments.push({ kind: "iq", bytes, format: "cu8", gainDb, ...tuning });
    }
    const readings = news.flatMap(({ reading }) => reading ?? []).slice(1);
    const sound = news.flatMap(({ sound = [] }) => [...sound]);
    return { ...readings.at(-1), levelDb: median(readings.map(({ levelDb }) => levelDb)), sound };
  };
}

const homer = (cn0DbHz, more) => homerTone({ frequencyHz: HOMER_HZ, cn0DbHz, ...more });

test("ignores a carrier 45 dB stronger and 40 kHz away, and knows noise for what it is", () => {
  const hear = meter();
  const louder = carrier({ frequencyHz: HOMER_HZ + 40_000, cn0DbHz: 88 });
  const alone = hear([homer(43)]);
  expect(Math.abs(hear([homer(43), louder]).levelDb - alone.levelDb)).toBeLessThan(1);
  expect(alone.levelDb - alone.noiseDb).toBeGreaterThan(8);
  const empty = hear([louder]);
  expect(Math.abs(empty.levelDb - empty.noiseDb)).toBeLessThan(3);
});

test.each([
  [11_000, {}, 25],
  [3000, { frequencyHz: HOMER_HZ, reachHz: 1500 }, 10],
])("does not peak on a stronger homer %d Hz away", (apartHz, lock, strongerDb) => {
  const hear = meter(lock);
  const other = homer(55 + strongerDb, { frequencyHz: HOMER_HZ + apartHz });
  expect(hear([homer(55), other]).levelDb - hear([homer(55)]).levelDb).toBeLessThan(2);
});

test("keeps rising as the gain steps down, and then says that it is saturated", () => {
  const hear = meter();
  const steps = [hear([homer(60)]), hear([homer(90)], 20), hear([homer(120)], 0)];
  expect(steps.map(({ levelDb }) => levelDb - steps[0].levelDb)).toEqual(
    [0, 30, 60].map((db) => expect.closeTo(db, 0)),
  );
  expect(steps.map(({ saturated }) => saturated)).toEqual([false, false, false]);
  expect(hear([homer(140)], 0).saturated).toBe(true);
});

test("the sound is the homer's own tone, at one volume near and far", () => {
  const hear = meter();
  const steady = { lowHz: 900, highHz: 900, wave: "sine" };
  const amplitudeAt = (sound, hertz) => {
    const part = (wave) =>
      sound.reduce((sum, value, n) => sum + value * wave((2 * Math.PI * hertz * n) / SOUND_RATE_HZ), 0);
    return (2 * Math.hypot(part(Math.cos), part(Math.sin))) / sound.length / 32_768;
  };
  for (const cn0DbHz of [58, 85]) {
    const sound = hear([homer(cn0DbHz, steady)]).sound.slice(-3000);
    expect(amplitudeAt(sound, 900)).toBeCloseTo(0.32, 1);
    expect(amplitudeAt(sound, 700)).toBeLessThan(0.01);
  }
});
