import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BandSaver } from "../../src/decoder/band-saver.ts";
import { DEFAULT_PLAN, planBands } from "../../src/signals/bands.ts";
import { say } from "../../src/words/say.ts";
import { lacksTool } from "../support/needs.ts";
import { readAll, START_MS } from "../support/recording-files.ts";
import { scratch } from "../support/safet.ts";

const BAND = planBands(DEFAULT_PLAN).find(({ name }) => name === "406");
const RATE_HZ = 1_024_000;

/** A tenth of a second, every byte of which is `value`. */
const block = (startS, value, centerHz = 406.2e6) => {
  const bytes = new Uint8Array(RATE_HZ / 5).fill(value);
  return { kind: "iq", format: "cu8", rateHz: RATE_HZ, centerHz, startS, bytes };
};

async function save(blocks, more = {}) {
  const path = join(scratch(), "x.sigmf");
  const request = { band: "406", lengthS: 60, path, name: "x", mostBytes: 1e9, utcMs: START_MS, drill: false, ...more };
  const saver = new BandSaver(BAND, request, 100);
  for (const each of blocks) saver.push(each);
  saver.end();
  return { saved: await saver.saved, path };
}

test.each([START_MS, null])("a band's minute keeps its gaps to the sample, dated %p", async (utcMs) => {
  const blocks = [
    block(99.9, 1),
    block(100.5, 2),
    block(100.6, 3),
    block(100.7, 4, 121.7e6),
    block(100.75, 5),
    block(160, 6),
  ];
  const { saved, path } = await save(blocks, { utcMs });
  expect(saved).toEqual({ keptS: 0.3, lostS: 0 });
  const read = await readAll(path);
  expect(read.blocks.map(({ startS, bytes, centerHz }) => [startS, bytes[0], centerHz])).toEqual([
    [0, 2, 406.2e6],
    [0.1, 3, 406.2e6],
    [0.25, 5, 406.2e6],
  ]);
  expect(read.startUtcMs === START_MS + 500).toBe(utcMs !== null);
});

test("a sound card's band is saved as audio", async () => {
  const samples = new Float32Array(4800).fill(0.25);
  const { path } = await save([{ kind: "audio", samples, rateHz: 48_000, mode: "fm", startS: 100 }]);
  expect((await readAll(path)).blocks).toMatchObject([{ kind: "audio", samples }]);
});

test("a disk that is slow, full or faulty holds nothing up, and what it missed is counted", async () => {
  const flood = Array.from({ length: 100 }, (_, n) => block(100 + n / 10, n));
  expect((await save(flood)).saved).toEqual({ keptS: 4, lostS: expect.closeTo(6) });
  expect((await save(flood, { mostBytes: 1e6 })).saved).toEqual({ keptS: 0.4, lostS: expect.closeTo(9.6) });
  expect(say((await save(flood, { path: join(scratch(), "absent", "x") })).saved.fault)).toContain("no such file");
  expect(say((await save([])).saved.fault)).toContain("No radio");
});

test.skipIf(lacksTool("tar"))("tar unpacks it into a SigMF pair", async () => {
  const { path } = await save([block(100, 7)]);
  const cwd = scratch();
  expect(Bun.spawnSync(["tar", "-xf", path], { cwd }).exitCode).toBe(0);
  expect(readdirSync(join(cwd, "x")).sort()).toEqual(["x.sigmf-data", "x.sigmf-meta"]);
  expect((await readAll(join(cwd, "x/x"))).lengthS).toBe(0.1);
});
