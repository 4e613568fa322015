import { describe, expect, test } from "bun:test";
import { closeSync, openSync, truncateSync, utimesSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../src/common/errors.ts";
import { openRecording } from "../../src/recording/open.ts";
import { MAX_SIGMF_BYTES } from "../../src/recording/sigmf.ts";
import { wavHeader } from "../../src/recording/write.ts";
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
  wav,
} from "../support/recording-files.ts";
import { scratch } from "../support/safet.ts";

const IQ = burstIq();
const S16 = encode(IQ, "s16");
const DATA = chunk("data", S16);
const pair = (meta) => ({ "x.sigmf-meta": meta, "x.sigmf-data": S16 });

test("flags outrank the header, and the scan is told where each figure came from", async () => {
  const path = saved({ "x_20200101_000000Z.wav": riff(fmt("s16"), BINARY_AUXI, DATA) });
  const { shape, assumptions, startUtcMs } = await readAll(path, { centerHz: 121_500_000 });
  expect(shape).toEqual({ kind: "iq", rateHz: RATE_HZ, centerHz: 121_500_000 });
  expect(startUtcMs).toBe(START_MS);
  expect(assumptions[0]).toEndWith("cs16 I/Q, 48 kS/s (from the WAV header), centre 121.5 MHz (from the flags).");
  expect((await readAll(path, { centerHz: null })).blocks[0].centerHz).toBeNull();
});

test("a recording that gives no time ends at the file's own time, and says so", async () => {
  const path = saved({ "x_48k.cs16": S16 });
  utimesSync(path, START_MS / 1000, START_MS / 1000);
  const { startUtcMs, assumptions } = await readAll(path);
  expect(startUtcMs).toBe(START_MS - 1000);
  expect(assumptions.join(" ")).toMatch(/--center .* the file's own time/);
});

test("a rate in a WAV's name is no centre", async () => {
  const { shape } = await readAll(saved({ "iq_48kHz.wav": wav(IQ, "s16") }));
  expect(shape.centerHz).toBeNull();
});

test("a few NaN samples cost one warning and no burst", async () => {
  const spoilt = IQ.map((value, n) => (n % 20_000 === 7 ? Number.NaN : n === 100 ? Infinity : value));
  const { found, warnings } = await burstsIn(saved({ "x_48k.cf32": encode(spoilt, "f32") }));
  expect(found).toMatchObject([{ type: "burst" }]);
  expect(warnings).toEqual([expect.stringContaining("NaN")]);
});

describe("one line names the cause and the cure:", () => {
  test.each(
    [
      ["no rate", { "x_406.025M.cu8": S16 }, /rate is unknown.*--rate/],
      ["no format", { "x_250k.iq": encode(IQ, "s24") }, /format is unknown.*--format/],
      ["too low a rate", { "x_4k.cu8": S16 }, /4000 \(from the name\).*--rate/],
      ["an empty file", { "x_48k.cu8": "" }, /empty/],
      ["half a sample", { "x_48k.cf32": "abc" }, /no samples/],
      ["nothing but NaN", { "x_48k.cf32": Buffer.alloc(8000, 0xff) }, /100 % .*NaN.*--format/],
      ["bytes read as floats", { "x_48k.cu8": encode(IQ, "u8") }, /not numbers.*--format/, { format: "cf32" }],
      ["a broken MP3", { "x.wav": joined("ID3\x04", S16) }, /MP3.*ffmpeg/],
      ["gzip", { "x_48k.cu8.gz": Bun.gzipSync(S16) }, /Unpack/],
      ["a WAV with no header", { "x.wav": S16 }, /no WAV header.*--format/],
      ["a WAV cut in its header", { "x.wav": wav(IQ, "s16").subarray(0, 30) }, /cut off/],
      ["a WAV with no samples", { "x.wav": wav([], "s16") }, /no samples/],
      ["gzip named as samples", { "x_48k.cu8": Bun.gzipSync(S16) }, /Unpack/],
      ["an unknown WAV format", { "x.wav": riff(fmt("s16", { tag: 9 }), DATA) }, /format 9.*PCM/],
      ["too many channels", { "x.wav": riff(fmt("s16", { channels: 999 }), DATA) }, /999 channels/],
      ["endless chunks", { "x.wav": riff("JUNK\0\0\0\0".repeat(10_000), fmt("s16"), DATA) }, /first 1000/],
      ["a damaged SDRangel header", { "x.sdriq": S16 }, /SDRangel header.*--format/],
      ["SigMF with no samples", { "x.sigmf-meta": sigmfMeta("cu8") }, /sigmf-data file is missing/],
      ["SigMF with no metadata", { "x.sigmf-data": S16 }, /sigmf-meta file is missing.*--format/],
      ["SigMF that is not JSON", pair("{\n,"), /not valid JSON/],
      ["SigMF of an unknown type", pair(sigmfMeta("cf16_le")), /"cf16_le"/],
      [
        "SigMF with a rate in words",
        pair(sigmfMeta("cu8", { global: { "core:sample_rate": "fast" } })),
        /core:sample_rate/,
      ],
      ["SigMF of 99 antennas", pair(sigmfMeta("cu8", { global: { "core:num_channels": 99 } })), /core:num_channels/],
      ["huge SigMF metadata", pair(" ".repeat(MAX_SIGMF_BYTES + 1)), /over the limit/],
      ["a PortaPack rate in words", { "x.C16": S16, "x.TXT": "\nsample_rate=fast" }, /line 2 of x.TXT/],
      ["I/Q called audio", { "x_48k.cs16": S16 }, /Leave out --audio/, { audio: "fm" }],
      ["one channel called I/Q", { "x.wav": wav(IQ, "s16", { channels: 1 }) }, /two channels/, { iq: true }],
    ].map(([name, files, cause, overrides = {}]) => [name, files, cause, overrides]),
  )("%s", async (_, files, cause, overrides) => {
    const error = await readAll(saved(files), overrides).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(/^Cannot read [^\n]*\.$/);
    expect(error.message).toMatch(cause);
  });

  test("a missing file, and a folder", async () => {
    await expect(openRecording(join(scratch(), "x.cu8"))).rejects.toThrow(/no such file/);
    await expect(openRecording(scratch())).rejects.toThrow(/is a folder/);
  });
});

describe("beyond 4 GiB (sparse files)", () => {
  const BYTES = 2 ** 32 + S16.length;
  const description = { format: "cs16", channels: 2, rateHz: RATE_HZ, centerHz: CENTER_HZ, startUtcMs: START_MS };

  test.each([
    ["raw", "x_48k.cs16", Buffer.alloc(0)],
    ["WAV whose length wrapped", "x_IQ.wav", riff(fmt("s16"), chunk("data", Buffer.alloc(0), S16.length))],
    ["our own RF64", "x.wav", wavHeader(description, BYTES / 4)],
  ])("%s has its whole length", async (_, name, header) => {
    const path = saved({ [name]: header });
    truncateSync(path, header.length + BYTES);
    const recording = await openRecording(path);
    recording.close();
    expect(recording.lengthS).toBe(BYTES / 4 / RATE_HZ);
  });

  test("samples are read from there", async () => {
    const path = saved({ "x.sigmf-meta": sigmfMeta("ci16_le", { captures: [{ "core:header_bytes": 2 ** 32 }] }) });
    const descriptor = openSync(join(dirname(path), "x.sigmf-data"), "w");
    writeSync(descriptor, S16, 0, S16.length, 2 ** 32);
    closeSync(descriptor);
    expect((await burstsIn(path)).found).toMatchObject([{ type: "burst" }]);
  });
});
