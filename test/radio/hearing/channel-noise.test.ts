// Frames of real samples, twice a second, through a tuner's hearing.
import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { quantize } from "../../../src/dsp/samples.ts";
import { Hearing, noMemory } from "../../../src/radio/hearing/hearing.ts";
import { FrameSpectrum } from "../../../src/radio/tuner/frame-spectrum.ts";
import { centerOf, planTunings } from "../../../src/radio/tuning-plan.ts";
import { DEFAULT_PLAN, planBands } from "../../../src/signals/bands.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../../../src/signals/simulator/scene.ts";
import { hiss } from "../../support/hiss.ts";
import { anyHomer } from "../../support/homers.ts";

const BANDS = planBands(DEFAULT_PLAN);
const PLAN = planTunings(BANDS);
const SIZE = 8192;

/** A band's noise at each of some times. */
function noiseAt(timesS, name, emitters, noiseRms = () => 0.02) {
  const band = BANDS.find((each) => each.name === name);
  const tuning = { rateHz: PLAN.rateHz, centerHz: centerOf(PLAN, band) };
  const hearing = new Hearing(noMemory(), { format: "cu8", fullGainDb: 40 }, 0);
  const [scene, spectrum] = [new Scene({ emitters, seed: 28 }), new FrameSpectrum(SIZE, PLAN.rateHz)];
  let startS = 0;
  return timesS.map((untilS) => {
    for (; startS < untilS; startS += 0.53) {
      scene.noiseRms = noiseRms(startS);
      spectrum.measure(quantize(scene.render(new Float32Array(2 * SIZE), { ...tuning, startS }), "cu8"), "cu8");
      hearing.see({ band, ...tuning }, spectrum, 40, startS);
    }
    return hearing.noiseOf(band);
  });
}

test.each([
  ["121", 121_500_000, 12_000, 15, 121_500_000],
  ["121", 121_500_000, 30_000, 30, 121_500_000],
  ["406", 406_030_000, 25_000, 15, 406_050_000],
  ["406", 406_050_000, 100_000, 15, 406_050_000],
])("in %s, noise at %d Hz that is %d Hz wide and %d dB up is told", (name, frequencyHz, widthHz, riseDb, channelHz) => {
  const noise = hiss({ frequencyHz, widthHz, riseDb, startS: 15, endS: 35 });
  const [before, during, after] = noiseAt([15, 34, 50], name, [noise]);
  expect([before.fault, after.fault]).toEqual([null, null]);
  expect(during).toMatchObject({ fault: "noisy", channelsHz: [channelHz] });
  expect(during.riseDb - riseDb).toBeWithin(-2, 2);
});

test("that is so from a radio's very first start, and beside a station that never stops", () => {
  const station = carrier({ frequencyHz: 121_700_000, cn0DbHz: 80 });
  const noise = hiss({ frequencyHz: 121_500_000, widthHz: 25_000, riseDb: 15 });
  expect(noiseAt([12], "121", [station, noise])[0].fault).toBe("noisy");
});

test("such a station does not keep the band's floor from being learned", () => {
  const station = carrier({ frequencyHz: 121_700_000, cn0DbHz: 80, endS: 10 });
  expect(noiseAt([30], "121", [station], (t) => (t < 10 ? 0.04 : 0.006))[0].fault).toBe("fallen");
});

test("what fills three fifths of the time, as three new second-generation beacons do, is not noise", () => {
  const place = { frequencyHz: 406_050_000, widthHz: 60_000, riseDb: 20 };
  const bursts = [5, 10, 15, 20].map((startS) => hiss({ ...place, startS, endS: startS + 3 }));
  expect(noiseAt([18, 23], "406", bursts).map(({ fault }) => fault)).toEqual([null, null]);
});

test("no homer's splatter is called noise", () => {
  const random = new Random(28);
  for (let cn0DbHz = 58; cn0DbHz < 90; cn0DbHz += 3) {
    const homer = homerTone({ ...anyHomer(random), wave: "rectangular", cn0DbHz, startS: 3 });
    expect(noiseAt([15], "121", [homer])[0].fault, `${cn0DbHz} dB-Hz`).toBeNull();
  }
});
