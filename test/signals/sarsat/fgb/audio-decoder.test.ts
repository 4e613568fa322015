import { describe, expect, test } from "bun:test";
import {
  dataSignal,
  HANDHELD_RATE_HZ,
  handheld,
  hear,
  randomMessage,
  sox,
} from "../../../../bench/support/fm-audio.ts";
import { Random } from "../../../../src/common/random.ts";
import { homerTone } from "../../../../src/signals/homer/simulator.ts";
import { FgbAudioDecoder } from "../../../../src/signals/sarsat/fgb/audio-decoder/audio-decoder.ts";
import { fgbBurst } from "../../../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../../../src/signals/simulator/exercise.ts";
import { lacksShared, lacksTool, sharedPath } from "../../../support/needs.ts";
import { burstsIn } from "../../../support/recording-files.ts";
import { readJsonLines, scratch } from "../../../support/safet.ts";

const SELF_TEST = "FFFED08C9EF9C06333A03ECA66771DA4D4D0";
const SHORT = "FFFE2F4C972107FA007CEA520F50";

function played(burst = {}, radio = {}) {
  return handheld([fgbBurst({ hex: EXERCISE.hex, frequencyHz: 700, cn0DbHz: 60, startS: 0.1, ...burst })], 0.8, radio);
}

const hexes = (samples, rateHz = HANDHELD_RATE_HZ) => hear(samples, rateHz).map(({ hex, type }) => hex ?? type);

test.each([8000, 11_025, 44_100, 96_000])("a burst at %d S/s is timed, flat or de-emphasised", (rateHz) => {
  for (const deemphasis of [false, true]) {
    const found = hear(played({ bitRate: 403, frequencyHz: 200 }, { rateHz, deemphasis }), rateHz);
    expect(found).toMatchObject([{ type: "burst", hex: EXERCISE.hex, complete: true, offsetHz: null, cn0DbHz: null }]);
    expect(found[0].t).toBeCloseTo(0.1, 2);
    expect(found[0].bitRate).toBeCloseTo(403, 0);
  }
});

test.each([
  ["a self-test of the other polarity", { hex: SELF_TEST, mirrored: true }, SELF_TEST],
  ["a short message", { hex: SHORT }, SHORT],
  ["a burst 2 % slow", { bitRate: 392 }, EXERCISE.hex],
  ["a burst with no plain carrier", { carrierS: 0 }, EXERCISE.hex],
  ["a burst 3 kHz off tune", { frequencyHz: -3000 }, EXERCISE.hex],
])("%s is read", (_, burst, hex) => expect(hexes(played(burst))).toEqual([hex]));

test("a squelch that opens after the first bits loses nothing", () => {
  expect(hexes(played().fill(0, 0, (0.26 + 8 / 400) * HANDHELD_RATE_HZ))).toEqual([EXERCISE.hex]);
});

test("a burst that is plainly there and fails its check is unreadable", () => {
  expect(hexes(played({ hex: "FFFE2F970E0F80F127299B1E21F600657969" }))).toEqual(["unreadable"]);
});

test("a burst cut anywhere, by the file's end, silence or hiss, never gives a wrong message", () => {
  const whole = played();
  const hiss = handheld([], 0.8, { seed: 2 });
  const outcomes = new Set();
  for (let bit = 90; bit <= 146; bit += 4) {
    const end = Math.round((0.26 + bit / 400) * HANDHELD_RATE_HZ);
    for (const cut of [
      whole.subarray(0, end),
      whole.slice().fill(0, end),
      whole.map((value, n) => (n < end ? value : hiss[n])),
    ]) {
      for (const hex of hexes(cut)) outcomes.add(hex.length === 28 ? hex.slice(0, 26) : hex);
    }
  }
  outcomes.delete("unreadable");
  expect([...outcomes].sort()).toEqual([EXERCISE.hex.slice(0, 26), EXERCISE.hex]);
});

test("chunks of any length give the same result", () => {
  const samples = played();
  expect(hear(samples, HANDHELD_RATE_HZ, 7)).toEqual(hear(samples, HANDHELD_RATE_HZ, samples.length));
});

test("a burst is reported within 0.1 s of its end, and on the stream's own time after a gap", () => {
  const found = [];
  const decoder = new FgbAudioDecoder(HANDHELD_RATE_HZ, (each) => found.push(each));
  decoder.push({ samples: handheld([], 0.3), startS: 0, afterGap: false });
  decoder.push({ samples: played().subarray(0, 0.72 * HANDHELD_RATE_HZ), startS: 50, afterGap: true });
  expect(found[0].t).toBeCloseTo(50.1, 2);
});

test("most bursts are read just under the FM threshold, and none wrongly", () => {
  const random = new Random(1);
  const results = Array.from({ length: 12 }, (_, seed) => {
    const hex = randomMessage(random);
    const heard = hexes(played({ hex, cn0DbHz: 47 }, { seed, deemphasis: seed % 2 === 1 }));
    expect(heard.filter((each) => each.length === 36 && each !== hex)).toEqual([]);
    return heard[0] === hex;
  });
  expect(results.filter(Boolean).length).toBeGreaterThanOrEqual(10);
});

test("hiss, silence, a homer and other data give nothing", () => {
  const homer = handheld([homerTone({ frequencyHz: 0, cn0DbHz: 65 })], 3, { mode: "am" });
  for (const sound of [
    handheld([], 3),
    new Float32Array(9000),
    homer,
    dataSignal(4, 400, true, 1),
    dataSignal(4, 800, false, 1),
  ]) {
    expect(hexes(sound)).toEqual([]);
  }
});

test.skipIf(lacksTool("sox", "espeak-ng"))("speech gives nothing", () => {
  const path = `${scratch()}/speech.wav`;
  Bun.spawnSync([
    "espeak-ng",
    "-w",
    path,
    "Mayday relay. All stations, a beacon has been heard near the northern ridge. ".repeat(4),
  ]);
  expect(hexes(sox(path, HANDHELD_RATE_HZ))).toEqual([]);
});

describe.skipIf(lacksShared("recordings") || lacksTool("sox"))("real recordings", () => {
  const listed = () => readJsonLines(sharedPath("recordings/expected.jsonl"));
  // The last bits of a short message may be withheld.
  const trusted = ({ hex }) => (hex?.length === 28 ? hex.slice(0, 26) : hex);

  test("give all their bursts, and those with none give none", async () => {
    const audio = listed().filter(({ file, kind }) => file.endsWith(".wav") && kind !== "sgb" && !file.includes("IQ"));
    expect(audio.flatMap(({ bursts }) => bursts).length).toBeGreaterThanOrEqual(30);
    for (const { file, bursts } of audio) {
      const { found } = await burstsIn(sharedPath(`recordings/${file}`));
      expect([file, found.map(trusted)]).toEqual([file, bursts.map(trusted)]);
      for (const [index, { firstBitS }] of found.entries())
        expect(Math.abs(firstBitS - bursts[index].firstBitS)).toBeLessThan(0.01);
    }
  });

  test("survive de-emphasis, a voice filter, inversion, clipping and 8 kS/s", () => {
    for (const { file, bursts } of listed().filter(({ kind, origin }) => kind === "audio" && origin === "off-air")) {
      const spoilt = sox(
        sharedPath(`recordings/${file}`),
        8000,
        "lowpass -1 200 highpass 300 lowpass 3000 vol -1 gain -n 20",
      );
      expect([file, hear(spoilt, 8000).map(trusted)]).toEqual([file, bursts.map(trusted)]);
    }
  });
});
