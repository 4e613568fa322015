import { expect, test } from "bun:test";
import { handheld } from "../../bench/support/fm-audio.ts";
import { openRecording } from "../../src/recording/open.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { burstIq, burstsIn, CENTER_HZ, RATE_HZ, readAll, saved, wav } from "../support/recording-files.ts";

const burst = fgbBurst({ hex: EXERCISE.hex, frequencyHz: 0, cn0DbHz: 60, startS: 0.3 });
const AUDIO = handheld([burst], 1, { rateHz: RATE_HZ });
const HISS = handheld([], 1, { rateHz: RATE_HZ, seed: 2 });

async function heardIn(frames, name = "x.wav") {
  const { shape, found } = await burstsIn(saved({ [name]: wav(frames, "f32") }));
  return [shape.kind, ...found.map(({ hex }) => hex)];
}

test.each([
  ["both channels", (n) => [AUDIO[n], AUDIO[n]]],
  ["antiphase", (n) => [AUDIO[n], -AUDIO[n]]],
  ["the left only", (n) => [AUDIO[n], 0]],
  ["the right only, over a faint hiss", (n) => [0.01 * HISS[n], AUDIO[n]]],
  ["unequal channels with an offset", (n) => [AUDIO[n] + 0.02, 0.3 * AUDIO[n] - 0.01]],
  ["the right, with another radio as loud on the left", (n) => [HISS[n], AUDIO[n]]],
  ["the left, with a far louder radio on the right", (n) => [0.02 * AUDIO[n], HISS[n]]],
])("audio on %s is read once, even under a frequency's name", async (_, frame) => {
  const frames = Array.from(AUDIO, (_value, n) => frame(n)).flat();
  expect(await heardIn(frames, "406.025MHz.wav")).toEqual(["audio", EXERCISE.hex]);
});

test.each([
  ["off centre", burstIq()],
  ["at exactly 0 Hz", burstIq({ frequencyHz: CENTER_HZ, cn0DbHz: 70 })],
  ["3 Hz off centre", burstIq({ frequencyHz: CENTER_HZ + 3, cn0DbHz: 70, phaseRad: 1 })],
  ["at 0 Hz and weak", burstIq({ frequencyHz: CENTER_HZ, cn0DbHz: 46, phaseRad: 0.8 })],
  ["with unbalanced arms and an offset", burstIq().map((value, n) => (n % 2 ? 0.85 * value : value + 0.1))],
])("a burst %s is I/Q", async (_, iq) => expect(await heardIn(iq)).toEqual(["iq", EXERCISE.hex]));

const shapeOf = async (frames, type = "f32") => (await readAll(saved({ "x.wav": wav(frames, type) }))).shape;
const rmsOf = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const besideHiss = (sound, hiss) => {
  const gain = rmsOf(hiss) / rmsOf(sound);
  return Float32Array.from({ length: 2 * sound.length }, (_, n) => (n % 2 ? hiss[n >> 1] : gain * sound[n >> 1]));
};

test.each([45, 60, 80])(
  "a homer of %d dB-Hz on one radio, beside another's hiss as loud, is not I/Q",
  async (cn0DbHz) => {
    const homer = handheld([homerTone({ frequencyHz: 0, cn0DbHz })], 1, { rateHz: RATE_HZ, mode: "am" });
    const shape = await shapeOf(besideHiss(homer, HISS));
    expect(shape.kind === "audio" || shape.orAudio).toBe(true);
  },
);

test.each([false, true])("two radios that only hiss are searched both ways (de-emphasis: %p)", async (deemphasis) => {
  const [left, right] = [3, 4].map((seed) => handheld([], 5, { rateHz: RATE_HZ, seed, deemphasis }));
  const frames = besideHiss(left, right);
  const { assumptions, blocks } = await readAll(saved({ "x.wav": wav(frames, "f32") }));
  expect(assumptions.join(" ")).toContain("searched both ways");
  expect(blocks.slice(0, 3).map(({ kind }) => kind)).toEqual(["iq", "audio", "audio"]);
  expect(blocks[2].samples).toEqual(right.subarray(0, blocks[2].samples.length));
});

test.each([45, 55, 70, 90, 100, 115].flatMap((cn0DbHz) => ["rectangular", "sine"].map((wave) => [cn0DbHz, wave])))(
  "a homer at exactly 0 Hz and %d dB-Hz, with a %s wave, is I/Q",
  async (cn0DbHz, wave) => {
    const iq = new Float32Array(2 * RATE_HZ);
    const scene = new Scene({ emitters: [homerTone({ frequencyHz: 0, cn0DbHz, wave })] });
    scene.render(iq, { startS: 0, rateHz: RATE_HZ, centerHz: 0 });
    const peak = iq.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const scaled = iq.map((value) => (0.9 * value) / peak);
    expect(await shapeOf(scaled, "s16")).toEqual({ kind: "iq", rateHz: RATE_HZ, centerHz: null });
  },
);

test.each([0, 15, 60, 300])("a weak homer %d Hz off centre is not also searched as audio", async (frequencyHz) => {
  const iq = new Float32Array(4 * RATE_HZ);
  const scene = new Scene({ emitters: [homerTone({ frequencyHz, cn0DbHz: 34 })] });
  scene.render(iq, { startS: 0, rateHz: RATE_HZ, centerHz: 0 });
  expect(await shapeOf(iq)).toEqual({ kind: "iq", rateHz: RATE_HZ, centerHz: null });
});

test.skipIf(lacksShared("recordings")).each([
  ["audio/gui_son_sur_entree_micro_VX2_13-10-10.wav", "audio"],
  ["nothing/vor_177deg_short_2.wav", "audio"],
  ["nothing/sonde_dfmIQ.wav", "iq"],
  ["sgb/jbirby_747_washington.wav", "iq"],
])("%s is %s", async (file, kind) => {
  const recording = await openRecording(sharedPath(`recordings/${file}`));
  recording.close();
  expect(recording.shape.kind).toBe(kind);
});
