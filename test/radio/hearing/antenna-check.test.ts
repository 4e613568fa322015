// Real samples through the real session, schedule and decoders, in simulated time.
import { expect, test } from "bun:test";
import { AntennaCheck } from "../../../src/radio/hearing/antenna-check.ts";
import { Hearing } from "../../../src/radio/hearing/hearing.ts";
import { DEFAULT_PLAN, planBands } from "../../../src/signals/bands.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../../src/signals/simulator/exercise.ts";
import { receiveSimulated } from "../../support/simulated-tuner.ts";

const burst = (startS, cn0DbHz) => fgbBurst({ hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz, startS });

test.each([
  ["a shared dongle", { settings: { signals: ["fgb", "homer"] } }],
  ["a slow tuner on one band", { settings: { signals: ["fgb"] }, retuneS: 0.15 }],
])("a check by %s keeps away from a known beacon's bursts", (_, tuner) => {
  const startsS = [2, 7, 12];
  const cues = [{ band: "406", t: -3, cn0DbHz: 36, repeats: { id: "weak", intervalsS: [[4.9, 5.1]] } }];
  const onStart = ([{ session }]) => session.hearing.grant("check antenna");
  const options = { ...tuner, cues, onStart, reachesBroadcasts: true, lengthS: 13 };
  const { found, radios } = receiveSimulated(
    startsS.map((startS) => burst(startS, 36)),
    options,
  );
  expect(found.map(({ hex }) => hex)).toEqual(startsS.map(() => EXERCISE.hex));
  const looksS = radios[0].tuner.history.flatMap(({ centerHz, fromS }) => (centerHz < 109e6 ? fromS : []));
  expect(looksS.length).toBeGreaterThan(0);
  expect(looksS.filter((atS) => startsS.some((startS) => Math.abs(atS - startS) < 0.6))).toEqual([]);
});

test.each([85, 110])("a beacon and a homer of %d dB-Hz are not called noise", (cn0DbHz) => {
  const emitters = [
    homerTone({ frequencyHz: EXERCISE.homerHz, cn0DbHz, startS: 3 }),
    burst(4, cn0DbHz),
    burst(9, cn0DbHz),
  ];
  const { session } = receiveSimulated(emitters, { settings: { signals: ["fgb", "homer"] }, lengthS: 14 }).radios[0];
  for (const band of session.bands) expect(session.hearing.noiseOf(band).riseDb).toBeWithin(-2, 2);
});

test("it comes round by itself, once a day", () => {
  const check = new AntennaCheck({ broadcasts: [], clippingHz: [] }, 0);
  const endsS = new Set();
  for (let nowS = 0; nowS < 2.5 * 86_400; nowS++) {
    if (check.look) check.look.frames = 1;
    check.advance(nowS, true);
    if (check.result) endsS.add(check.result.t);
  }
  expect([...endsS].map((endS) => Math.floor(endS / 3600))).toEqual([0, 24, 48]);
  expect(check.result.verdict).toBe("none");
});

test("a restart is not calm about a fault that was known, and a mended cable is checked at once", () => {
  const bands = planBands(DEFAULT_PLAN);
  const fallen = { byGain: { 40: { firstDb: -90, quietestDb: -90, loudestDb: -90 } }, fault: "fallen", riseDb: -17 };
  const doubt = { verdict: "weaker", frequencyHz: 88_500_000, changeDb: null };
  const broadcasts = [{ frequencyHz: 88_500_000, centerHz: 88_500_000, levelDb: 30 }];
  const memory = { floors: { 406: fallen }, broadcasts, clippingHz: [], doubt };
  const hearing = new Hearing(memory, { fullGainDb: 40, reachesBroadcasts: true }, 0);
  expect(hearing.noiseOf(bands[0])).toEqual({ fault: "fallen", riseDb: -17, noiseDb: null });
  expect(hearing.antenna.result).toMatchObject(doubt);
  for (let nowS = 0; nowS < 5; nowS++) {
    if (hearing.antenna.look) hearing.antenna.look.frames = 1;
    hearing.advance(bands, nowS);
  }
  expect(hearing.antenna.asked).toBe(false);
  for (let nowS = 5; nowS < 8; nowS++) hearing.floorOf(bands[0]).see({ densityDb: -90 }, 40, nowS);
  hearing.advance(bands, 8);
  expect(hearing.antenna.asked).toBe(true);
});
