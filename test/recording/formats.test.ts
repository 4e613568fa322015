import { describe, expect, test } from "bun:test";
import { dirname, join } from "node:path";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { lacksTool } from "../support/needs.ts";
import {
  BINARY_AUXI,
  burstIq,
  burstsIn,
  CENTER_HZ,
  chunk,
  encode,
  fmt,
  joined,
  PORTAPACK_TEXT,
  RATE_HZ,
  readAll,
  rf64,
  riff,
  START_MS,
  saved,
  sdriq,
  sigmfMeta,
  wav,
  XML_AUXI,
} from "../support/recording-files.ts";

const IQ = burstIq();
const S16 = encode(IQ, "s16");
const DATA = chunk("data", S16);
const SHARP = "SDRSharp_20260131_120000Z_406030000Hz_IQ.wav";

async function expectTheBurst(path, dated) {
  const { found, lengthS, startUtcMs } = await burstsIn(path);
  expect(found).toMatchObject([{ type: "burst", hex: EXERCISE.hex }]);
  expect(found[0].t).toBeCloseTo(0.3, 2);
  expect(Math.abs(found[0].frequencyHz - 406_025_000)).toBeLessThan(2);
  expect(lengthS).toBe(1);
  expect(startUtcMs === START_MS).toBe(dated);
}

describe("one burst gives the same event from", () => {
  test.each([
    ["cu8", { "Île d'Yeu_406.03M_48k.CU8": encode(IQ, "u8") }],
    ["cs8", { "x_406.03M_48k.cs8": encode(IQ, "s8") }],
    ["cs16 with a cut-off last sample", { "x_406.03M_48k.cs16": joined(S16, "abc") }],
    ["cf32", { "x_406.03M_48k.cf32": encode(IQ, "f32") }],
    ["PortaPack C16", { "BBD_0001.C16": S16, "bbd_0001.txt": PORTAPACK_TEXT }],
    ["PortaPack C8, named by its sidecar", { "x.TXT": PORTAPACK_TEXT, "x.C8": encode(IQ, "s8") }],
    ["a WAV that only its content shows to be I/Q", { "406.03MHz.wav": wav(IQ, "s16") }],
  ])("%s", (_, files) => expectTheBurst(saved(files), false));

  test.each([
    ["GQRX", { "gqrx_20260131_120000_406030000_48000_fc.raw": encode(IQ, "f32") }],
    ...["u8", "s16", "s24", "s32", "f32", "f64"].map((type) => [`${type} WAV`, { [SHARP]: wav(IQ, type) }]),
    ["extensible WAV", { [SHARP]: wav(IQ, "f32", { extensible: true }) }],
    ["WAV with auxi, against its name", { "x_121.5M.wav": riff(fmt("s16"), BINARY_AUXI, DATA) }],
    [
      "WAV with odd chunks first and fmt last",
      { x: riff(chunk("JUNK", Buffer.from("abc")), DATA, BINARY_AUXI, fmt("s16")) },
    ],
    [
      "WAV with a missing pad byte",
      { [SHARP]: riff(fmt("s16"), chunk("LIST", Buffer.from("abc")).subarray(0, -1), DATA) },
    ],
    ["WAV with tags after the samples", { [SHARP]: riff(fmt("s16"), DATA, chunk("id3 ", Buffer.alloc(4000))) }],
    ...[0, 4000, 0x7ffff000, 0xffffffff].map((length) => [
      `WAV left with a length of ${length}`,
      { [SHARP]: riff(fmt("s16"), chunk("data", S16, length)) },
    ]),
    [
      "SDR Console RF64",
      { "x.WAV": rf64(S16.length, fmt("s16"), XML_AUXI, chunk("data", S16, -1), chunk("LIST", Buffer.alloc(40))) },
    ],
    ["unfinished RF64", { [SHARP]: rf64(0, fmt("s16"), chunk("data", S16, -1)) }],
    ["16-bit SDRangel, in seconds", { "x.sdriq": sdriq(S16, 16, START_MS / 1000) }],
    ["24-bit SDRangel, in milliseconds, renamed", { "x.bin": sdriq(encode(IQ, "s32", 24), 24, START_MS) }],
    ["SigMF cu8", { "x.sigmf-meta": sigmfMeta("cu8"), "x.sigmf-data": encode(IQ, "u8") }],
    ["SigMF cu16, in mixed case", { "É.SIGMF-DATA": encode(IQ, "u16"), "e\u0301.sigmf-meta": sigmfMeta("CU16_LE") }],
    ["big-endian SigMF", { "x.sigmf-data": Buffer.from(S16).swap16(), "x.sigmf-meta": sigmfMeta("ci16_be") }],
    [
      "SigMF in UTF-16",
      { "x.sigmf-meta": Buffer.from(`\ufeff${sigmfMeta("ci16_le")}`, "utf16le"), "x.sigmf-data": S16 },
    ],
    [
      "SigMF whose rate is only in its name",
      {
        "x_48k.sigmf-meta": sigmfMeta("ci16_le", { global: { "core:sample_rate": undefined } }),
        "x_48k.sigmf-data": S16,
      },
    ],
    [
      "SigMF that describes another file",
      {
        "x.sigmf-meta": sigmfMeta("ci16_le", {
          global: { "core:dataset": "y.dat", "core:trailing_bytes": 8 },
          captures: [
            { "core:header_bytes": 3, "core:frequency": CENTER_HZ, "core:datetime": "2026-01-31T13:00:00+01:00" },
          ],
        }),
        "y.dat": joined("abc", S16, "trailing"),
      },
    ],
  ])("%s, with its own start time", (_, files) => expectTheBurst(saved(files), true));

  test.skipIf(lacksTool("tar"))("a SigMF archive made by tar, and the pair by its shared name", async () => {
    const folder = dirname(saved({ "x.sigmf-data": S16, "x.sigmf-meta": sigmfMeta("ci16_le") }));
    Bun.spawnSync(["tar", "--format=posix", "-cf", "y.sigmf", "x.sigmf-data", "x.sigmf-meta"], { cwd: folder });
    await expectTheBurst(join(folder, "y.sigmf"), true);
    await expectTheBurst(join(folder, "x"), true);
  });
});

describe.skipIf(lacksTool("sox"))("WAV written by sox reads as sox reads it:", () => {
  test.each([
    "-b 8",
    "-b 16",
    "-b 16 -B",
    "-b 24",
    "-b 32 -e signed",
    "-b 32 -e float",
    "-b 64 -e float",
    "-e u-law",
    "-e a-law",
  ])("%s", async (options) => {
    const ramp = Float32Array.from({ length: 2001 }, (_, n) => n / 1010 - 0.99);
    // Through pipes, so that sox cannot go back to finish the header.
    const { stdout } = Bun.spawnSync(
      ["sox", "-V1", ..."-t f32 -c 1 -r 8000 - -t wav".split(" "), ...options.split(" "), "-"],
      {
        stdin: encode(ramp, "f32"),
      },
    );
    const path = saved({ "x.wav": stdout });
    const expected = new Float32Array(
      new Uint8Array(Bun.spawnSync(["sox", "-V1", path, "-t", "f32", "-"]).stdout).buffer,
    );
    const samples = (await readAll(path)).blocks.flatMap((block) => [...block.samples]);
    expect(samples.length).toBeGreaterThanOrEqual(ramp.length);
    expect(Math.max(...ramp.map((_, n) => Math.abs(samples[n] - expected[n])))).toBeLessThan(1e-6);
  });
});

test("each SigMF capture keeps its own frequency and time", async () => {
  const captures = [
    { "core:sample_start": 0, "core:frequency": 121_500_000, "core:datetime": "2026-01-31T12:00:00Z" },
    { "core:sample_start": RATE_HZ, "core:frequency": CENTER_HZ, "core:datetime": "2026-01-31T12:01:00Z" },
  ];
  const path = saved({ "x.sigmf-meta": sigmfMeta("ci16_le", { captures }), "x.sigmf-data": joined(S16, S16) });
  const { found, blocks } = await burstsIn(path);
  expect([...new Set(blocks.map(({ centerHz }) => centerHz))]).toEqual([121_500_000, CENTER_HZ]);
  expect(found.at(-1).t).toBeCloseTo(60.3, 2);
  expect(Math.abs(found.at(-1).frequencyHz - 406_025_000)).toBeLessThan(2);
});
