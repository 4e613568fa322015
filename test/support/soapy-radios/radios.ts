import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../../src/signals/simulator/exercise.ts";
import { lacksTool } from "../needs.ts";
import { scratch } from "../safet.ts";

export const MODULES = `/usr/lib/${process.arch === "x64" ? "x86_64" : "aarch64"}-linux-gnu/SoapySDR/modules0.8`;
const REAL = { hackrf: `${MODULES}/libHackRFSupport.so`, airspy: `${MODULES}/libairspySupport.so` };
// What each one's stages add up to at the usual gain: in all, and the last alone.
const USUAL_DB = { hackrf: [40, 8], airspy: [75.2, 27.8], sdrplay: [81, 19] };
const built = new Map();

export const lacksSoapyRadios = () => lacksTool("g++", "/usr/include/SoapySDR/Device.hpp", ...Object.values(REAL));

function build(compiler, source, library) {
  return built.getOrInsertComputed(source, () => {
    const path = join(scratch(), "played.so");
    const flags = ["-O3", "-fno-trapping-math", "-shared", "-fPIC", "-o", path, library];
    const result = Bun.spawnSync([compiler, join(import.meta.dir, source), ...flags]);
    if (!result.success) throw new Error(result.stderr.toString());
    return path;
  });
}

/** A hackrf, airspy or sdrplay, for a process that is given `env`. No other module is loaded. */
export class PlayedRadio {
  #scene = { noiseDb: -40, signalDb: -200, signalHz: EXERCISE.homerHz, sweeps: 0, blinks: 0, stretch: 1, failOneIn: 0 };

  /** Levels are in dB of the converter's rail, at the usual gain. Each step is `stretch` times its label. */
  constructor(driver, scene = {}) {
    const folder = scratch();
    this.driver = driver;
    this.env = {
      RADIO_SCENE: join(folder, "scene"),
      RADIO_LOG: join(folder, "log"),
      SOAPY_SDR_ROOT: folder,
      SOAPY_SDR_PLUGIN_PATH: REAL[driver] ?? build("g++", "sdrplay.cpp", "-lSoapySDR"),
      ...(REAL[driver] && { LD_PRELOAD: build("gcc", "libraries.c", "-lm") }),
    };
    this.set(scene);
  }

  set(scene) {
    const { noiseDb, signalDb, signalHz, sweeps, blinks, stretch, failOneIn } = Object.assign(this.#scene, scene);
    const [allDb, lastDb] = USUAL_DB[this.driver].map((db) => stretch * db);
    const ownNoiseDb = noiseDb - 15 - lastDb;
    const numbers = [noiseDb - allDb, signalDb - allDb, signalHz, sweeps, blinks, stretch, failOneIn, ownNoiseDb];
    writeFileSync(`${this.env.RADIO_SCENE}.new`, numbers.join(" "));
    renameSync(`${this.env.RADIO_SCENE}.new`, this.env.RADIO_SCENE);
  }

  /** The values that `center` or `bias-tee` has taken. */
  notes(name) {
    const text = existsSync(this.env.RADIO_LOG) ? readFileSync(this.env.RADIO_LOG, "utf8") : "";
    return [...text.matchAll(new RegExp(`^${name} (.*)\n`, "gm"))].map(([, value]) => Number(value));
  }
}
