import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import {
  CHANNEL_HZ,
  hearAudio,
  hearHomers,
  IMPOSTORS,
  SPEECH_RATE_HZ,
  speech,
  spoken,
  unbroken,
} from "../../support/homers.ts";
import { lacksTool } from "../../support/needs.ts";

const hear = (emitters, seed) => hearHomers(emitters, unbroken(0, 4), { seed, rateHz: 12_000 });

test.each(Object.keys(IMPOSTORS))("%s is no homer", (name) => {
  for (const cn0DbHz of [35, 60]) {
    expect(hear(IMPOSTORS[name]({ frequencyHz: CHANNEL_HZ, cn0DbHz }, new Random(cn0DbHz)), cn0DbHz)).toEqual([]);
  }
});

test("two minutes of noise hold no homer", () => {
  expect(hearHomers([], unbroken(0, 120))).toEqual([]);
});

test.skipIf(lacksTool("espeak-ng"))("speech is no homer, on the air or as audio", () => {
  // The later ones come closest to a sweep.
  for (const seed of [0, 1, 39, 42, 231, 247]) {
    const audio = speech(new Random(seed));
    expect(hearAudio(audio, SPEECH_RATE_HZ)).toEqual([]);
    expect(hear([spoken({ frequencyHz: CHANNEL_HZ, cn0DbHz: 65 }, audio)], seed)).toEqual([]);
  }
});
