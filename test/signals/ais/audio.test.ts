import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/common/random.ts";
import { sentenceBits } from "../../../src/signals/ais/message/nmea.ts";
import { AIS_RECORDING, fmAudio, listenToAudio, randomReports, tally } from "../../support/ais.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";
import { jsonLines, safet, scratch } from "../../support/safet.ts";

test("reads a discriminator's audio, with the receiver 25 ppm off", () => {
  const { sent, emitters, lengthS } = randomReports(new Random(5), { count: 30, cn0DbHz: 56 });
  expect(tally(listenToAudio(fmAudio(emitters, { lengthS })), sent)).toEqual({ right: 30, wrong: 0 });
});

test("hiss, silence, a steady level and the training tone alone give nothing", () => {
  const hiss = fmAudio([], { lengthS: 3 });
  const others = [() => 0, () => 0.3, (_, n) => Math.sin((2 * Math.PI * 2400 * n) / hiss.rateHz)];
  for (const samples of [hiss.samples, ...others.map((make) => Float32Array.from({ length: 24_000 }, make))]) {
    expect(listenToAudio({ ...hiss, samples })).toEqual([]);
  }
});

describe.skipIf(lacksShared("recordings/ais"))("off the air at Long Beach", () => {
  const path = sharedPath(`${AIS_RECORDING}.wav`);
  const scan = async (file, ...flags) => (await safet(["scan", file, "--json", "--signals", "ais", ...flags])).json();
  let scanned: Promise<object[]> | undefined;
  const ships = () => {
    scanned ??= scan(path, "--all-ais");
    return scanned;
  };

  test("finds all that Dire Wolf finds and more, all of it nearby and none in distress", async () => {
    const found = await ships();
    const payloads = found.map(({ nmea }) => sentenceBits(nmea).join(""));
    const known = readFileSync(sharedPath(`${AIS_RECORDING}.nmea`), "utf8")
      .trim()
      .split("\n");
    expect(known.filter((sentence) => !payloads.includes(sentenceBits(sentence).join("")))).toEqual([]);
    expect(new Set(payloads).size).toBeGreaterThanOrEqual(125);
    expect(found.filter(({ lat, lon }) => lat !== null && Math.hypot(lat - 33.7, lon + 118.2) > 1.5)).toEqual([]);
    expect(found.filter(({ device }) => device)).toEqual([]);
  });

  test.skipIf(lacksTool("gpsdecode"))("gpsdecode reads every sentence as we do", async () => {
    const found = await ships();
    const stdin = Buffer.from(`${found.map(({ nmea }) => nmea).join("\n")}\n`);
    const theirs = jsonLines(Bun.spawnSync(["gpsdecode", "--split24"], { stdin }).stdout.toString());
    expect(theirs.map(({ mmsi }) => mmsi)).toEqual(found.map(({ mmsi }) => Number(mmsi)));
    for (const [index, { lat = 91, lon = 181 }] of theirs.entries()) {
      expect(found[index].lat ?? 91).toBeCloseTo(lat, 5);
      expect(found[index].lon ?? 181).toBeCloseTo(lon, 5);
    }
  });

  test.skipIf(lacksTool("sox"))("reads it de-emphasised, inverted and at 22 kHz", async () => {
    const file = join(scratch(), "muffled.wav");
    Bun.spawnSync([
      "sox",
      "-R",
      path,
      "-b",
      "16",
      "-r",
      "22050",
      file,
      "trim",
      "0",
      "10",
      "vol",
      "-1",
      "lowpass",
      "-1",
      "212",
    ]);
    const flat = (await ships()).filter(({ t }) => t < 9.95);
    expect((await scan(file, "--all-ais")).length).toBeGreaterThanOrEqual(flat.length - 2);
  });
});
