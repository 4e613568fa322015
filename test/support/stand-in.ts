import { existsSync, readFileSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/simulator/exercise.ts";
import { scratch } from "./safet.ts";

const SOURCE = join(import.meta.dir, "librtlsdr-stand-in.c");
const FOR_EVER_S = 1e6;
const built = new Map();

/** Compiles the stand-in once, and returns the folder to put on LD_LIBRARY_PATH. */
export function standInLibrary({ compiler = "gcc", defines = [] } = {}) {
  const key = [compiler, ...defines].join();
  if (!built.has(key)) {
    const folder = scratch();
    const flags = ["-O2", "-fcx-limited-range", "-shared", "-fPIC", "-Wl,-soname,librtlsdr.so.0"];
    const output = ["-o", join(folder, "librtlsdr.so.0"), "-lm", "-lpthread"];
    const result = Bun.spawnSync([compiler, ...flags, ...defines.map((name) => `-D${name}`), SOURCE, ...output]);
    if (!result.success) throw new Error(result.stderr.toString());
    built.set(key, folder);
  }
  return built.get(key);
}

/** Dongles and the air around them, for a process that is given `env`. Every change takes effect at once. */
export class StandIn {
  #folder = scratch();
  #version = 0;
  #signals = [];
  #dongles;
  #tuner;

  /**
   * `dongles`: each one's state (ok, unplugged, stalled, busy or denied), or `{ state, serial, product }`.
   * A retune blocks for `retuneMs`, and the old band lingers `lateMs` more. `blockBytes` overrides the length asked
   * for, `pace` is its speed against the clock, `dc` is in converter steps and `image` is the I/Q imbalance.
   */
  constructor({ dongles = ["ok"], compiler, defines, ...tuner } = {}) {
    this.env = { LD_LIBRARY_PATH: standInLibrary({ compiler, defines }), STAND_IN: this.#folder };
    this.#dongles = dongles.map((dongle, index) => ({
      serial: `0000000${index + 1}`,
      product: "RTL2838UHIDIR",
      ...(typeof dongle === "string" ? { state: dongle } : { state: "ok", ...dongle }),
    }));
    // In the order of the scene's "tuner" line.
    this.#tuner = {
      retuneMs: 40,
      lateMs: 0,
      blockBytes: 0,
      ppm: 0,
      dc: 1,
      image: 0.01,
      droppedMs: 0,
      pace: 1,
      ...tuner,
    };
    this.#write();
  }

  setState(state, socket = 0) {
    this.#dongles[socket].state = state;
    this.#write();
  }

  /** Loses samples without a word. */
  drop(lengthMs) {
    this.#tuner.droppedMs += lengthMs;
    this.#write();
  }

  /** Each of these three returns the signal, whose `fromS` and `toS` are Unix times. */
  homer({ frequencyHz = EXERCISE.homerHz, cn0DbHz = 55, inS = 0, lengthS = FOR_EVER_S } = {}) {
    return this.#add({ kind: "homer", frequencyHz, cn0DbHz, inS, lengthS });
  }

  burst({ hex = EXERCISE.hex, frequencyHz = EXERCISE.burstHz, cn0DbHz = 55, inS = 0.2 } = {}) {
    return this.#add({ kind: "burst", frequencyHz, cn0DbHz, inS, lengthS: 0.16 + hex.length / 100, hex });
  }

  carrier({ frequencyHz, cn0DbHz, inS = 0, lengthS = FOR_EVER_S }) {
    return this.#add({ kind: "carrier", frequencyHz, cn0DbHz, inS, lengthS });
  }

  end(signal) {
    signal.toS = Date.now() / 1000;
    this.#write();
  }

  /** What the driver was asked so far: open, rate, ppm, frequency, manual, gain, bias, reset, read and close. */
  calls(name) {
    const path = join(this.#folder, "calls");
    return (existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [])
      .map((line) => line.split(" "))
      .map(([atS, socket, call, value]) => ({ atS: Number(atS), socket: Number(socket), call, value: Number(value) }))
      .filter(({ call }) => name === undefined || call === name);
  }

  #add({ inS, lengthS, ...rest }) {
    const fromS = Date.now() / 1000 + inS;
    const signal = { hex: "-", ...rest, fromS, toS: fromS + lengthS };
    this.#signals.push(signal);
    this.#write();
    return signal;
  }

  #write() {
    const tuner = Object.entries(this.#tuner).map(([name, value]) => (name.endsWith("Ms") ? value / 1000 : value));
    const lines = [
      ["tuner", ...tuner],
      ...this.#dongles.map(({ state, serial, product }) => ["dongle", state, serial, product]),
      ...this.#signals.map((s) => ["signal", s.kind, s.frequencyHz, s.cn0DbHz, s.fromS, s.toS, s.hex]),
    ];
    const path = join(this.#folder, "scene");
    writeFileSync(`${path}.new`, lines.map((line) => `${line.join(" ")}\n`).join(""));
    // The library tells versions apart by their time, and two writes may share a tick of the clock.
    utimesSync(`${path}.new`, 0, ++this.#version);
    renameSync(`${path}.new`, path);
  }
}
