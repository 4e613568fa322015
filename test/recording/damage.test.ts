// Every parser is fed truncated and mutated input. It may refuse, but must not crash, hang or allocate much.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { UserError } from "../../src/common/errors.ts";
import { durationS } from "../../src/dsp/samples.ts";
import { parseIsoTime } from "../../src/recording/facts.ts";
import { parseHertz, parseRadioFrequency } from "../../src/recording/hertz.ts";
import { MAX_RATE_HZ, MIN_RATE_HZ, nameFacts } from "../../src/recording/names.ts";
import { openRecording } from "../../src/recording/open.ts";
import { lacksTool } from "../support/needs.ts";
import {
  BINARY_AUXI,
  burstIq,
  chunk,
  encode,
  fmt,
  PORTAPACK_TEXT,
  rf64,
  riff,
  START_MS,
  saved,
  sdriq,
  sigmfMeta,
  XML_AUXI,
} from "../support/recording-files.ts";
import { scratch } from "../support/safet.ts";

const RUNS = { seed: 406, numRuns: 250 };
const MOST_BUFFER_BYTES = 4 * 2 ** 20;
const SAMPLES = encode(burstIq().subarray(0, 32), "s16");
const PAIR = { "x.sigmf-meta": sigmfMeta("ci16_le"), "x.sigmf-data": SAMPLES };

/** The file with a few bytes or words overwritten, and perhaps cut short. */
function damaged(content) {
  const place = fc.nat(content.length - 1);
  const patch = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], Buffer.from("9e99"), Buffer.from("-")),
  );
  const patches = fc.array(fc.tuple(place, patch), { maxLength: 4 });
  return fc.tuple(patches, fc.option(place, { freq: 2 })).map(([changes, length]) => {
    const bytes = Buffer.from(content);
    for (const [at, values] of changes) Buffer.from(values).copy(bytes, at);
    return bytes.subarray(0, length ?? bytes.length);
  });
}

/** Returns whether the file was read. */
async function survives(path) {
  try {
    const recording = await openRecording(path);
    expect(recording.shape.rateHz).toBeWithin(MIN_RATE_HZ, MAX_RATE_HZ + 1);
    expect(new Date(recording.startUtcMs).getUTCFullYear()).toBeWithin(1970, 2201);
    let heardS = 0;
    for await (const block of recording.blocks()) {
      expect((block.bytes ?? block.samples).buffer.byteLength).toBeLessThanOrEqual(MOST_BUFFER_BYTES);
      expect(block.startS).toBeWithin(0, Infinity);
      if (!block.channel) heardS += durationS(block);
    }
    expect(heardS).toBeCloseTo(recording.lengthS, 9);
    return true;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    expect(error.message).not.toContain("\n");
    return false;
  }
}

async function check(name, contents, others = {}) {
  const folder = scratch();
  const outcomes = new Set();
  const property = fc.asyncProperty(contents, async (content) => {
    outcomes.add(await survives(saved({ ...others, [name]: content }, folder)));
  });
  await fc.assert(property, RUNS);
  expect(outcomes.size).toBe(2);
}

test.each([
  [
    "WAV",
    "x.wav",
    riff(fmt("s16", { extensible: true }), chunk("data", SAMPLES), chunk("LIST", Buffer.from("abc"))),
    {},
  ],
  ["WAV with auxi", "x.wav", riff(fmt("s32"), BINARY_AUXI, chunk("data", SAMPLES)), {}],
  ["RF64", "x.wav", rf64(SAMPLES.length, fmt("s24"), XML_AUXI, chunk("data", SAMPLES, -1)), {}],
  ["SDRangel", "x.sdriq", sdriq(SAMPLES, 24, START_MS), {}],
  ["SigMF metadata", "x.sigmf-meta", PAIR["x.sigmf-meta"], PAIR],
  ["PortaPack sidecar", "x.TXT", PORTAPACK_TEXT, { "x.C16": SAMPLES }],
])("damaged %s", (_, name, content, others) => check(name, damaged(content), others));

test.skipIf(lacksTool("tar"))("damaged SigMF archive", () => {
  const folder = dirname(saved(PAIR));
  Bun.spawnSync(["tar", "-b1", "-cf", "y.sigmf", ...Object.keys(PAIR)], { cwd: folder });
  return check("y.sigmf", damaged(readFileSync(join(folder, "y.sigmf"))));
});

test("SigMF metadata with values of any type", () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.nat(40), fc.nat(40), fc.constant("2026-01-31T12:00:00Z"));
  const members = (...keys) =>
    fc.dictionary(fc.constantFrom(...keys.map((key) => `core:${key}`)), value, { maxKeys: 2 });
  const global = members("datatype", "sample_rate", "offset", "num_channels", "dataset", "trailing_bytes");
  const captures = fc.oneof(
    fc.array(members("sample_start", "frequency", "datetime", "header_bytes"), { maxLength: 3 }),
    value,
  );
  return check(
    "x.sigmf-meta",
    fc.record({ global, captures }).map((parts) => sigmfMeta("ci16_le", parts)),
    PAIR,
  );
});

test("damaged names, numbers and times give finite values or none", () => {
  const texts = [
    "gqrx_20260131_120000_406040000_1024000_fc.raw",
    "12-00-00_31-01-2026_1.024Msps.cu8",
    "2026-01-31T12:00:00.5+01:00",
    "406.025e0 MHz",
  ];
  const property = fc.property(fc.oneof(...texts.map(damaged)), (bytes) => {
    const text = bytes.toString();
    const { rateHz, centerHz, start } = nameFacts(text);
    const values = [
      rateHz,
      centerHz,
      start?.utcMs,
      parseHertz(text),
      parseRadioFrequency(text),
      parseIsoTime(text)?.utcMs,
    ];
    return values.every((value) => Number.isFinite(value ?? 0));
  });
  fc.assert(property, { ...RUNS, numRuns: 2000 });
});
