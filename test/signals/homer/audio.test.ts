import { expect, test } from "bun:test";
import { hearAudio } from "../../support/homers.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";

const RECORDING = "recordings/homer/sr22t_elt.wav";
const RAW = ["-t", "f32", "-c", "1"];

function sox(input, rateHz, effects) {
  const { stdout } = Bun.spawnSync(["sox", "-R", ...input, ...RAW, "-r", `${rateHz}`, "-", ...effects.split(" ")]);
  return new Float32Array(new Uint8Array(stdout).buffer);
}

test.skipIf(lacksTool("sox") || lacksShared(RECORDING)).each([
  ["as it is", 11_025, "gain 0"],
  ["at 8 kHz", 8000, "gain -3"],
  ["at 96 kHz, faint and off centre", 96_000, "gain -50 dcshift 0.1"],
  ["through a small loudspeaker", 44_100, "overdrive 30 highpass 1200 highpass 1200"],
  ["in a room", 22_050, "gain -6 reverb 40"],
  ["backwards", 11_025, "reverse"],
  ["half as fast again", 11_025, "tempo 1.5 20"],
])("a real ELT is heard %s", (_, rateHz, effects) => {
  expect(hearAudio(sox([sharedPath(RECORDING)], rateHz, effects), rateHz)).toMatchObject([
    { state: "on", frequencyHz: null, cn0DbHz: null },
  ]);
});

test.skipIf(lacksTool("sox")).each(["square 1600-300", "sawtooth 500:1250", "sine 1400+400"])(
  "sox's own sweep, %s, starts and ends once",
  (sweep) => {
    const events = hearAudio(sox(["-n"], 16_000, `synth 0.4 ${sweep} gain -6 repeat 9 pad 1 6`), 16_000);
    expect(events).toMatchObject([
      { state: "on", heardT: expect.closeTo(1, 0) },
      { state: "off", heardT: expect.closeTo(5, 0) },
    ]);
  },
);
