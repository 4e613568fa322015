import { existsSync, readFileSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../../src/signals/simulator/exercise.ts";
import { lacksTool } from "../needs.ts";
import { scratch } from "../safet.ts";

const FOR_EVER_S = 1e6;
// Debian 12's driver makes this many control transfers in a retune, and each costs a little more than the bus's delay.
const RETUNE_TRANSFERS = 23;
const TRANSFER_OVERHEAD_MS = 0.08;
const USB_HEADER = "/usr/include/libusb-1.0/libusb.h";
const built = new Map();

/** For `test.skipIf(lacksDongle())`. `rtl_sdr` shows that the real driver is installed. */
export const lacksDongle = () => lacksTool("gcc", USB_HEADER, "rtl_sdr");

/** Compiles the played dongle once. `compiler` is a command, with any flags that find its libusb. */
function library(compiler) {
  if (!built.has(compiler.join())) {
    const path = join(scratch(), "usb-dongle.so");
    const flags = ["-O3", "-fcx-limited-range", "-shared", "-fPIC", "-o", path, "-l:libusb-1.0.so.0", "-lm"];
    const result = Bun.spawnSync([...compiler, join(import.meta.dir, "usb-dongle.c"), ...flags]);
    if (!result.success) throw new Error(result.stderr.toString());
    built.set(compiler.join(), path);
  }
  return built.get(compiler.join());
}

/** Dongles below the real driver, and the air around them, for a process that is given `env`. Changes act within 20 ms. */
export class PlayedDongles {
  #version = 0;
  #signals = [];
  #gap = [0, 0];
  #dongles;
  #settings;

  /**
   * `dongles`: each one's state, or `{ state, model, serial }`. A state is ok, unplugged, silent, flat, hung, busy or
   * denied; a model is r820t, r828d, v4, v4l or no-tuner. `retuneMs` holds for Debian 12's driver. While streaming,
   * one order in `stallOneIn` stalls, and one retune in `unlockOneIn` fails to lock. `dc` is in converter steps.
   * `ppm` is how fast the crystal runs, which moves the tuning and the sample rate. The driver's correction undoes both.
   * `noiseDb` moves the floor, and `lossDb` weakens every signal. A C/N0 is that with neither.
   */
  constructor({ dongles = ["ok"], compiler = ["gcc"], folder = scratch(), ...settings } = {}) {
    const [scene, log] = ["scene", "log"].map((name) => join(folder, name));
    this.env = { LD_PRELOAD: library(compiler), DONGLE_SCENE: scene, DONGLE_LOG: log };
    this.#dongles = dongles.map((dongle) => ({
      ...{ state: "ok", model: "r820t", serial: "00000001" },
      ...(typeof dongle === "string" ? { state: dongle } : dongle),
    }));
    this.set({ retuneMs: 53, stallOneIn: 0, unlockOneIn: 0, ppm: 0, dc: 1, noiseDb: 0, lossDb: 0, ...settings });
  }

  set(settings) {
    this.#settings = { ...this.#settings, ...settings };
    this.#write();
  }

  setState(state, socket = 0) {
    this.#dongles[socket].state = state;
    this.#write();
  }

  /** Loses samples without a word, from a Unix time. */
  drop(lengthS, fromS = Date.now() / 1000 + 0.1) {
    this.#gap = [fromS, fromS + lengthS];
    this.#write();
  }

  /** Each of these returns the signal, whose `fromS` and `toS` are Unix times. */
  homer({ frequencyHz = EXERCISE.homerHz, cn0DbHz = 55, inS = 0, lengthS = FOR_EVER_S } = {}) {
    return this.#add({ kind: "homer", frequencyHz, cn0DbHz, inS, lengthS });
  }

  /** Of either generation, by the length of `hex`. */
  burst({ hex = EXERCISE.hex, cn0DbHz = 55, inS = 0.2, frequencyHz } = {}) {
    const shape =
      hex.length > 36
        ? { kind: "sgb", frequencyHz: frequencyHz ?? 406_050_000, lengthS: 1 }
        : { kind: "fgb", frequencyHz: frequencyHz ?? EXERCISE.burstHz, lengthS: 0.16 + hex.length / 100 };
    return this.#add({ ...shape, hex, cn0DbHz, inS });
  }

  /** The Pluto script's bursts, at the level of their message, over a leak that begins now. Returns the bursts. */
  pluto({ hex = EXERCISE.hex, frequencyHz = EXERCISE.burstHz, cn0DbHz = 85, leakDb = 40, ...timing } = {}) {
    const { inS = 0.2, count = 1, periodS = 5 } = timing;
    this.carrier({ frequencyHz, cn0DbHz: cn0DbHz - leakDb });
    const burst = { kind: "pluto", hex, frequencyHz, cn0DbHz, lengthS: 0.1602 + hex.length / 100 };
    return Array.from({ length: count }, (_, index) => this.#add({ ...burst, inS: inS + index * periodS }));
  }

  ais({ bytes, frequencyHz = 161_975_000, cn0DbHz = 60, inS = 0.2 }) {
    return this.#add({ kind: "ais", hex: bytes.toHex(), frequencyHz, cn0DbHz, inS, lengthS: 0.08 });
  }

  carrier({ frequencyHz, cn0DbHz, inS = 0, lengthS = FOR_EVER_S }) {
    return this.#add({ kind: "carrier", frequencyHz, cn0DbHz, inS, lengthS });
  }

  /** `envelope` gives the amplitude at each time from its start. */
  am({ frequencyHz, cn0DbHz, envelope, inS = 0, lengthS }) {
    const path = join(scratch(), "envelope");
    const amplitudes = Float32Array.from({ length: 16_000 * lengthS + 2 }, (_, n) => envelope(n / 16_000));
    writeFileSync(path, amplitudes);
    return this.#add({ kind: "am", hex: path, frequencyHz, cn0DbHz, inS, lengthS });
  }

  broadcast({ frequencyHz = 88_500_000, cn0DbHz = 78 } = {}) {
    return this.#add({ kind: "fm", frequencyHz, cn0DbHz, inS: 0, lengthS: FOR_EVER_S });
  }

  /** Noise on one channel alone. */
  hiss({ frequencyHz, riseDb }) {
    return this.#add({ kind: "hiss", frequencyHz, cn0DbHz: 45 + riseDb, inS: 0, lengthS: FOR_EVER_S });
  }

  end(signal) {
    signal.toS = Date.now() / 1000;
    this.#write();
  }

  /** What the chips and the bus have done: claimed, center, gain, locked, unlocked, stall, bias-tee, streaming, released. */
  notes(name) {
    const path = this.env.DONGLE_LOG;
    return (existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [])
      .map((line) => line.split(" "))
      .map(([atS, socket, what, value]) => ({ atS: Number(atS), socket: Number(socket), what, value: Number(value) }))
      .filter(({ what }) => name === undefined || what === name);
  }

  #add({ inS, lengthS, ...rest }) {
    const fromS = Date.now() / 1000 + inS;
    const signal = { hex: "-", ...rest, fromS, toS: fromS + lengthS };
    this.#signals.push(signal);
    this.#write();
    return signal;
  }

  #write() {
    const { retuneMs, stallOneIn, unlockOneIn, ppm, dc, noiseDb, lossDb } = this.#settings;
    const lines = [
      ["set", retuneMs / RETUNE_TRANSFERS - TRANSFER_OVERHEAD_MS, stallOneIn, unlockOneIn, ppm, dc, noiseDb, lossDb],
      ["gap", ...this.#gap],
      ...this.#dongles.map(({ state, model, serial }) => ["dongle", state, model, serial]),
      ...this.#signals.map((s) => ["signal", s.kind, s.fromS, s.toS, s.frequencyHz, s.cn0DbHz, s.hex]),
    ];
    const path = this.env.DONGLE_SCENE;
    writeFileSync(`${path}.new`, lines.map((line) => `${line.join(" ")}\n`).join(""));
    // The dongle tells versions apart by their time, and two writes may share a tick of the clock.
    utimesSync(`${path}.new`, 0, ++this.#version);
    renameSync(`${path}.new`, path);
  }
}
