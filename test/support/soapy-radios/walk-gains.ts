// Opens the one SoapySDR radio, and prints how it delivers and how strong a carrier is at each of its gains.
// The carrier starts weak and is raised as the gain is cut, so that it neither clips nor drowns.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { toDb } from "../../../src/common/numbers.ts";
import { soapyRadio } from "../../../src/radio/soapy/soapy.ts";
import { levelOf } from "../../../src/radio/tuner/gain-control.ts";

const CENTER_HZ = 121_400_000;
const band = { name: "any", lowHz: 121.5e6, highHz: 121.7e6, channels: [] };
const radio = soapyRadio("", {
  settings: { gainDb: null, ppm: null, biasTee: false },
  bands: [band],
  driverWorkerUrl: import.meta.resolve("../../../src/radio/native/driver.worker.ts"),
});
const lengths = new Set();
let levelsDb = [];
let orderedMs = 0;
const stream = (bytes, ageS) => {
  lengths.add(bytes.length / 4);
  if (performance.now() - 1000 * ageS > orderedMs) levelsDb.push(2 * toDb(levelOf(bytes, "cs16").rms));
};
const tuner = await radio.open({ stream, retried() {}, lost() {} });

const path = process.env.RADIO_SCENE;
const [noiseDb, , signalHz, , , ...rest] = readFileSync(path, "utf8").split(" ").map(Number);
const steadyDb = [];
for (const gainDb of tuner.gainsDb.toReversed()) {
  const signalDb = Number(process.argv[2]) + noiseDb + tuner.fullGainDb - gainDb;
  writeFileSync(`${path}.new`, [noiseDb, signalDb, signalHz, 0, 0, ...rest].join(" "));
  renameSync(`${path}.new`, path);
  tuner.tune(CENTER_HZ, gainDb);
  [levelsDb, orderedMs] = [[], performance.now()];
  // What was on its way is of the gain before, so wait for a steady level.
  while (levelsDb.length < 4 || Math.abs(levelsDb.at(-1) - levelsDb.at(-2)) > 0.2) await Bun.sleep(10);
  steadyDb.push(levelsDb.at(-1));
}
await radio.close();
const { gainsDb, plan } = tuner;
const deliveriesMs = [...lengths].map((samples) => Math.round((1000 * samples) / plan.rateHz));
console.log(JSON.stringify({ gainsDb, deliveriesMs, levelsDb: steadyDb }));
process.exit();
