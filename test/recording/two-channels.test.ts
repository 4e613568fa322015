import { expect, test } from "bun:test";
import { handheld } from "../../bench/support/fm-audio.ts";
import { openRecording } from "../../src/recording/open.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { burstIq, burstsIn, CENTER_HZ, RATE_HZ, saved, wav } from "../support/recording-files.ts";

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
