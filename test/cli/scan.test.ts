import { expect, test } from "bun:test";
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { handheld } from "../../bench/support/fm-audio.ts";
import { Log } from "../../src/log/log.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { BINARY_AUXI, burstIq, chunk, encode, fmt, riff, saved } from "../support/recording-files.ts";
import { SAFET, safet, scratch } from "../support/safet.ts";

const S16 = encode(burstIq(), "s16");

test.concurrent("a scan prints events alone, says what it assumed, and logs only with --db", async () => {
  const path = saved({ "x_20260131_120000Z_433.92M_48k.cs16": S16 });
  const cwd = scratch();
  const { code, stderr, json } = await safet(["scan", path, "--json"], { cwd });
  expect(code).toBe(0);
  expect(json()).toMatchObject([
    { type: "burst", hexId: "2E1C010002FFBFF", time: expect.stringMatching(/^2026-01-31T12:00:00\.[23]/) },
  ]);
  expect(stderr).toMatch(/from the name.*whole width.*Found 1 burst in 1.0 s/s);
  expect(readdirSync(cwd)).toEqual([]);

  await safet(["scan", path, "--db", "log.db"], { cwd });
  const log = new Log(join(cwd, "log.db"), "read");
  expect(log.events({}, 10)).toMatchObject([{ hex: EXERCISE.hex }]);
  log.close();
});

test.concurrent("a recording that gives no time is told as of an unknown one, and programs keep the file's", async () => {
  const [path, db] = [saved({ "x_406.04M_48k.cs16": S16 }), join(scratch(), "log.db")];
  const copied = new Date("2026-03-01T08:00:01Z");
  utimesSync(path, copied, copied);
  const [guessed] = (await safet(["scan", path, "--json", "--db", db])).json();
  expect(guessed).toMatchObject({ time: expect.stringMatching(/^2026-03-01T08:00:00/), timeGuessed: true });
  expect((await safet(["scan", path])).stdout).toContain("time unknown");
  for (const format of ["text", "cap", "kml"])
    expect((await safet(["export", format, "--db", db])).stdout).toContain("time unknown, perhaps 2026-03-01");
  expect((await safet(["export", "csv", "--db", db])).stdout).toMatch(/,timeGuessed\r\n.*,true\r\n/);

  const [stated] = (await safet(["scan", path, "--json", "--start", "2026-01-31T12:00:00Z"])).json();
  expect(stated).not.toHaveProperty("timeGuessed");
});

test.concurrent("AIS is told alike with and without a log, and a test's bare ID stays a test", async () => {
  const path = join(scratch(), "x_20260131_120000Z_161.975M_96k.cu8");
  const made = await safet(["simulate", "ais", "--mmsi", "974570191", "--text", "2E1C010002FFBFF", "-o", path]);
  expect(made.code).toBe(0);
  const told = async (...flags) =>
    (await safet(["scan", path, "--json", ...flags])).json().map(({ uid, ...event }) => event);
  const unlogged = await told();
  expect(unlogged).toMatchObject([
    { id: 1, category: "test" },
    { id: 2, category: "test", hexId: "2E1C010002FFBFF" },
  ]);
  expect(await told("--db", "log.db")).toEqual(unlogged);
});

test.concurrent("a live pipe gets its burst before it ends, however its bytes are cut", async () => {
  const flags = "--json --signals fgb --format CS16 --rate 48k --center 406.03".split(" ");
  const child = Bun.spawn([...SAFET, "scan", "-", ...flags], { stdin: "pipe", stderr: "ignore" });
  for (let from = 0; from < S16.length; from += 9999) {
    child.stdin.write(S16.subarray(from, from + 9999));
    await child.stdin.flush();
  }
  child.stdin.write(encode(burstIq({ startS: 9 }), "s16"));
  await child.stdin.flush();
  const { value } = await child.stdout.getReader().read();
  expect(Math.abs(JSON.parse(Buffer.from(value).toString()).frequencyHz - 406_025_000)).toBeLessThan(2);
  await child.stdin.end();
  expect(await child.exited).toBe(0);
});

const AUDIO = handheld([fgbBurst({ hex: EXERCISE.hex, frequencyHz: 0, cn0DbHz: 60, startS: 0.1 })], 0.8);
const STEREO = Array.from(AUDIO, (value) => [0.4 * value, -0.4 * value]).flat();

test.concurrent.each([
  ["I/Q in an unfinished WAV", riff(fmt("s16"), BINARY_AUXI, chunk("data", S16, 0)), []],
  ["stereo audio", riff(fmt("s16", { rateHz: 24_000 }), chunk("data", encode(STEREO, "s16"))), []],
  [
    "bare audio, as from rtl_fm",
    encode(
      AUDIO.map((value) => 0.4 * value),
      "s16",
    ),
    ["--audio", "fm", "--rate", "24k"],
  ],
])("standard input takes %s", async (_, bytes, flags) => {
  const { json } = await safet(["scan", "-", "--json", ...flags], { stdin: new Blob([bytes]).stream() });
  expect(json()).toMatchObject([{ hex: EXERCISE.hex }]);
});

test.concurrent.each([
  [1, "an unknown rate", () => [saved({ "x.cu8": S16 })], /--rate/],
  [1, "samples that are all NaN", () => [saved({ "x_48k.cf32": Buffer.alloc(800_000, 0xff) })], /NaN/],
  [2, "a rate in words", () => ["x.cu8", "--rate", "fast"], /250k/],
])("exit %d and one line for %s", async (expected, _, args, cause) => {
  const { code, stdout, stderr } = await safet(["scan", ...args()]);
  expect([code, stdout]).toEqual([expected, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(cause)]);
});
