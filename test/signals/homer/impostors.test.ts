import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import {
  CHANNEL_HZ,
  hearAudio,
  hearHomers,
  IMPOSTORS,
  radioTalk,
  SPEECH_RATE_HZ,
  shortLooks,
  speech,
  spoken,
  unbroken,
} from "../../support/homers.ts";
import { homerOn, radioEvents } from "../../support/live-radio.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";
import { safet, startReceiver } from "../../support/safet.ts";
import { SIREN_RATE_HZ, siren, yelp, yelpOnOneTuner } from "../../support/sirens.ts";
import { lacksDongle, PlayedDongles } from "../../support/usb-dongle/dongles.ts";

const HOOT = "faults/low-hoot.wav";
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

// An earlier detector took the yelps and the hoots of these seeds for homers.
test.each([
  ["yelp", 8],
  ["yelp", 22],
  ["yelp", 32],
  ["yelp", 34],
  ["low hoot", 72],
  ...["wail", "phaser", "hi-lo"].map((kind) => [kind, 1]),
])("a %s that starts and stops (%d) is no homer, on the air or as audio", (kind, seed) => {
  const audio = siren(kind, new Random(seed), 3, 6);
  expect(hearAudio(audio, SIREN_RATE_HZ)).toEqual([]);
  const onAir = spoken({ frequencyHz: CHANNEL_HZ, cn0DbHz: 55 }, audio, SIREN_RATE_HZ);
  expect(hearHomers([onAir], unbroken(0, 6), { rateHz: 12_000 })).toEqual([]);
});

test("yelps are no homer on one tuner", () => {
  for (const seed of [557, 653, 1899, 2375, 3349, 7107, 7244, 9572, ...Array(4).keys()])
    for (const due of [false, true]) expect(yelpOnOneTuner(seed, { due })).toEqual([]);
});

test.skipIf(lacksDongle() || lacksTool("espeak-ng"))(
  "through the dongle, a yelp is no homer, and one that follows it beside speech is",
  async () => {
    const dongles = new PlayedDongles();
    await using receiver = await startReceiver([], dongles);
    await radioEvents(receiver, 1);
    const { endS, ...yelping } = yelp(new Random(2));
    dongles.am({ ...yelping, cn0DbHz: 60, lengthS: endS });
    dongles.am({ ...radioTalk({ frequencyHz: 121_655_000, cn0DbHz: 70 }, new Random(1)), lengthS: 60 });
    dongles.homer({ frequencyHz: 121_650_000, cn0DbHz: 50, inS: endS });
    const { channelHz, frequencyHz } = await homerOn(receiver);
    expect(channelHz).toBe(121_650_000);
    expect(Math.abs(frequencyHz - 121_650_000)).toBeLessThan(2500);
  },
);

test.skipIf(lacksShared(HOOT))("a low hoot's overtones are no homer", async () => {
  const { stdout, stderr } = await safet(["scan", sharedPath(HOOT), "--audio", "am", "--json"]);
  expect(stderr).toContain("Found nothing");
  expect(stdout).toBe("");
});

test("sweeps that are too fast are no homer in short looks", () => {
  for (const seed of [16, ...Array(8).keys()]) {
    const random = new Random(seed);
    const emitters = IMPOSTORS["fast sweep"]({ frequencyHz: CHANNEL_HZ, cn0DbHz: 50 }, random);
    const looks = shortLooks(0, 8, 0.07, () => random.uniform(0.28, 0.4));
    expect(hearHomers(emitters, looks, { seed, rateHz: 12_000 })).toEqual([]);
  }
});
