// What real recorders get wrong or leave unsaid: content outranks a name, an optional field blocks nothing, and whatever
// is left unread is said.
import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { handheld } from "../../bench/support/fm-audio.ts";
import { Random } from "../../src/common/random.ts";
import { evidentType } from "../../src/recording/bare-samples.ts";
import { PipeSource, SeekableSource } from "../../src/recording/byte-source.ts";
import { readWav } from "../../src/recording/wav.ts";
import { decodeMessage } from "../../src/signals/sarsat/decode.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import {
  BINARY_AUXI,
  burstIq,
  burstsIn,
  CENTER_HZ,
  chunk,
  encode,
  fmt,
  joined,
  RATE_HZ,
  readAll,
  riff,
  START_MS,
  saved,
  sigmfMeta,
  u32,
  wav,
} from "../support/recording-files.ts";
import { safet } from "../support/safet.ts";

const IQ = burstIq();
const S16 = encode(IQ, "s16");
const DATA = chunk("data", S16);
const AUDIO = handheld([fgbBurst({ hex: EXERCISE.hex, frequencyHz: 0, cn0DbHz: 60, startS: 0.3 })], 1, {
  rateHz: RATE_HZ,
});
const STEREO = chunk("data", encode(Array.from(AUDIO, (value) => [0.3 * value, 0.29 * value]).flat(), "s16"));
const pair = (parts, data = S16) => ({ "x.sigmf-meta": sigmfMeta("ci16_le", parts), "x.sigmf-data": data });
const capture = (start, more) => ({ "core:sample_start": start, "core:frequency": CENTER_HZ, ...more });

describe.skipIf(lacksShared("faults"))("the faulty files:", () => {
  const ID = "58CD5672D8FFBFF";
  const scan = (name) => safet(["scan", sharedPath(`faults/${name}`), "--json", "--signals", "fgb"]);

  test.concurrent.each([
    ["audio_406025000Hz_12-00-00_31-01-2026.wav", [{ hexId: ID }], /as cs16 I\/Q/],
    ["many-data-chunks.wav", [{ hexId: ID }], /1 burst in 1\.5 s/],
    [
      "angel.sigmf-meta",
      [{ hexId: ID }, { hex: EXERCISE.hex, time: expect.stringContaining("T12:01:00") }],
      /96 kS\/s/,
    ],
    ["numtime.sigmf-meta", [{ hexId: ID }], /core:datetime is a number/],
    ["rec_2026-07-01T10_00_00_000.wav", [{ time: expect.stringContaining("2026-07-01T10:00:00") }], /10:00:00Z/],
  ])("%s", async (name, events, said) => {
    const { code, json, stderr } = await scan(name);
    expect([code, json()]).toMatchObject([0, events]);
    expect(stderr).toMatch(said);
  });

  test.concurrent("bursts with wrong bits show their corrections, as decode does", async () => {
    const bursts = (await scan("bit-errors_406.025M_48k.cu8")).json().filter(({ type }) => type === "burst");
    expect(bursts.map(({ hexId, bch1, fields }) => [hexId, bch1, fields.correctedBits])).toEqual([
      ["2E0CD96E7CFFBFF", "bad", [32, 124]],
      ["2DCC1C7EE6FFBFF", "bad", [30, 77]],
      ["202D5B64F0FFBFF", "bad", [33, 60, 112]],
      ["1D0C0F7544FFBFF", "bad", [33]],
    ]);
    for (const burst of bursts.slice(0, 3)) expect(burst).toMatchObject(decodeMessage(burst.rawHex));
  });
});

/** Expects the burst, and gives all that the user is told. */
async function toldOf(files, kind = "iq", overrides = {}) {
  const { found, shape, assumptions, cautions, warnings } = await burstsIn(saved(files), overrides);
  expect([shape.kind, ...new Set(found.map(({ hex }) => hex))]).toEqual([kind, EXERCISE.hex]);
  return [...assumptions, ...cautions, ...warnings].join(" ");
}

test.each([
  ["I/Q under GQRX's name for audio", { "gqrx_20260131_120000_406030000.wav": wav(IQ, "s16") }, "iq", /406.03 MHz/],
  ["I/Q under SDR#'s", { "SDRSharp_20260131_120000Z_406030000Hz_AF.wav": wav(IQ, "f32") }, "iq", /look like I and Q/],
  ["audio named as I/Q", { "baseband_406030000Hz.wav": riff(fmt("s16"), STEREO) }, "audio", /look like a receiver's/],
  ["audio whose header has a centre", { "x.wav": riff(fmt("s16"), BINARY_AUXI, STEREO) }, "audio", /give --iq/],
  ["a WAV named as MP3", { "x.mp3": wav(IQ, "s16") }, "iq", /WAV header/],
  ["a WAV named as bare samples", { "x_250k.cu8": wav(IQ, "s16") }, "iq", /48 kS/],
  ["cs8 named cu8", { "x_48k.cu8": encode(IQ, "s8") }, "iq", /says u8 values, but they are plainly s8/],
  ["cu8 named cf32", { "x_48k.cf32": encode(IQ, "u8") }, "iq", /plainly u8/],
  ["cf32 named cs16", { "x_48k.cs16": encode(IQ, "f32") }, "iq", /plainly f32/],
  ["cs16 under a vague name", { "x_48k.iq": S16 }, "iq", /cs16 I\/Q \(from the look/],
  ["rtl_tcp's stream", { "x_48k.bin": joined("RTL0\0\0\0\x05\0\0\0\x1d", encode(IQ, "u8")) }, "iq", /rtl_tcp/],
])("content outranks a name: %s", async (_, files, kind, said) => expect(await toldOf(files, kind)).toMatch(said));

test("samples of any loudness, clipped or not, are not taken for another type", async () => {
  const level = fc.integer({ min: -80, max: 20 }).map((levelDb) => 10 ** (levelDb / 20));
  const signal = fc.record({
    noise: level,
    tone: level,
    turn: fc.constantFrom(0, 0.001, 0.3, 1.58),
    seed: fc.nat(),
  });
  let told = 0;
  const property = fc.asyncProperty(fc.constantFrom("u8", "s8", "s16", "f32"), signal, async (type, parts) => {
    const random = new Random(parts.seed);
    const values = Array.from({ length: 4096 }, (_, n) => {
      const tone = parts.tone * Math.cos(parts.turn * (n >> 1) + parts.seed - (n % 2) * (Math.PI / 2));
      return Math.max(-1, Math.min(0.99, tone + parts.noise * random.gaussian()));
    });
    const found = await evidentType(fileOf(encode(values, type)));
    told += Number(found === type);
    return found === undefined || found === type;
  });
  await fc.assert(property, { seed: 406, numRuns: 400 });
  expect(told).toBeGreaterThan(100);
});

test.each([
  ["a frequency in words", pair({ captures: [{ "core:frequency": "UHF" }] }), /core:frequency is not a number/],
  ["a time that is an object", pair({ captures: [{ "core:datetime": {} }] }), /core:datetime is not a time/],
  ["a negative offset", pair({ global: { "core:offset": -1 } }), /core:offset is not/],
  ["a dataset that is a number", pair({ global: { "core:dataset": 7 } }), /core:dataset is not text/],
  ["a channel count in words", pair({ global: { "core:num_channels": "one" } }), /core:num_channels is not/],
  ["captures out of order", pair({ captures: [capture(100), capture(0)] }), /406.03 MHz/],
  ["a capture with no start", pair({ captures: [capture(0), {}] }), /part of the one before/],
  ["megabytes of annotations", pair({ global: { notes: "x".repeat(5e6) } }), /SigMF metadata/],
  [
    "metadata left empty",
    {
      "gqrx_20260131_120000_406030000_48000_fc.sigmf-data": encode(IQ, "f32"),
      "gqrx_20260131_120000_406030000_48000_fc.sigmf-meta": "",
    },
    /sigmf-meta is left out/,
  ],
  ["a PortaPack frequency in words", { "x.C16": S16, "x.TXT": "sample_rate=48000\ncenter_frequency=?" }, /line 2/],
  [
    "a chunk of absurd length",
    { "x.wav": riff(fmt("s16"), chunk("auxi", Buffer.alloc(164), 2 ** 31), DATA) },
    /damaged/,
  ],
  ["a chunk of too short a length", { "x.wav": riff(chunk("LIST", Buffer.alloc(40), 6), fmt("s16"), DATA) }, /damaged/],
])("an optional field blocks nothing: %s", async (_, files, said) => expect(await toldOf(files)).toMatch(said));

const TWO_ANTENNAS = encode(
  Array.from({ length: 2 * IQ.length }, (_, n) => (n & 2 ? 0 : IQ[((n >> 2) << 1) + (n & 1)])),
  "s16",
);
const HOPS = Array.from({ length: 40 }, (_, n) => capture(RATE_HZ - 40 + n, { "core:frequency": 1e9 + n }));
const SEQUEL = chunk("auxi", joined(BINARY_AUXI.subarray(8, 76), "C:\\iq\\next.wav", Buffer.alloc(82)));

test.each([
  ["half a sample", { "x_48k.cs16": joined(S16, "abc") }, /3 bytes unread/],
  [
    "a second WAV of another kind",
    { "x.wav": joined(wav(IQ, "s16"), wav(IQ, "u8")) },
    /96,\d+ bytes, is in another format/,
  ],
  ["an unknown chunk", { "x.wav": riff(fmt("s16"), DATA, chunk("more", S16)) }, /"more", of 192,000 bytes/],
  [
    "rubbish after the tags",
    { "x.wav": riff(fmt("s16"), DATA, chunk("LIST", u32(0)), Buffer.alloc(99)) },
    /damaged and is not/,
  ],
  ["the next file of a series", { "x.wav": riff(fmt("s16"), SEQUEL, DATA) }, /goes on in next.wav/],
  ["a second antenna", pair({ global: { "core:num_channels": 2 } }, TWO_ANTENNAS), /first of its 2 channels/],
  ["captures that were never written", pair({ captures: [capture(0), capture(9e6)] }), /cut short/],
  ["too many tunings", pair({ captures: [capture(0), ...HOPS] }), /Not read: 9 captures/],
])("what is left unread is said: %s", async (_, files, said) => expect(await toldOf(files)).toMatch(said));

const fileOf = (bytes) =>
  new SeekableSource(bytes.length, (target, at) => (at < bytes.length ? bytes.copy(target, 0, at) : 0));

function pipeOf(bytes, most) {
  let at = 0;
  return new PipeSource(async (target) => {
    const count = bytes.copy(target, 0, at, Math.min(bytes.length, at + most));
    at += count;
    return count;
  });
}

test("a WAV gives all its samples and no more, from a file or a pipe, however they are parcelled", async () => {
  const between = fc.constantFrom(
    "",
    chunk("kiwi", Buffer.alloc(10)),
    chunk("LIST", Buffer.from("odd")),
    riff(fmt("s16")),
  );
  const parcels = fc.array(fc.tuple(between, fc.integer({ min: 0, max: 300 })), { minLength: 1, maxLength: 20 });
  const lastLength = fc.constantFrom(undefined, 0, 0xffffffff, 0x7ffff000);
  const property = fc.asyncProperty(
    parcels,
    lastLength,
    fc.integer({ min: 1, max: 999 }),
    async (list, stated, most) => {
      let at = 0;
      const take = (frames) => {
        at += 4 * frames;
        return S16.subarray(at - 4 * frames, at);
      };
      const parts = list.map(([before, frames]) => joined(before, chunk("data", take(frames))));
      const bytes = riff(fmt("s16"), ...parts, chunk("data", take(50), stated));
      for (const source of [fileOf(bytes), pipeOf(bytes, most)]) {
        const { samples } = await readWav(source);
        expect(Buffer.from(await samples.peek(0, at + 99)).equals(S16.subarray(0, at))).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 406, numRuns: 100 });
});

test.each([
  [
    "SDRangel's, five and a half hours behind its header",
    "x_2026-01-31T06_30_00_250.wav",
    START_MS - 5.5 * 3.6e6 + 250,
  ],
  ["one marked Z, eight hours ahead", "HDSDR_20260131_200000Z_406030kHz_RF.wav", START_MS + 8 * 3.6e6],
  ["one that names no zone", "x_20260131_140000.wav", START_MS],
  ["one that is no whole zone away", "x_20260131_120700Z.wav", START_MS],
])("a header's time names no zone, so a name in UTC corrects it: %s", async (_, name, utcMs) => {
  expect((await readAll(saved({ [name]: riff(fmt("s16"), BINARY_AUXI, DATA) }))).startUtcMs).toBe(utcMs);
});
