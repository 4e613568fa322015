// What is known of particular SoapySDR modules, from their source. Any other is taken at its word.
import { CString, type Pointer, read } from "bun:ffi";
import { TRANSFER_BYTES, TRANSFER_COUNT } from "../rtlsdr/stream.ts";
import type { Pairs } from "./library.ts";

/** A gain, and what each stage is set to for it. */
export type GainStep = readonly [gainDb: number, ...values: number[]];

export interface Model {
  leastRateHz?: number;
  streamArgs?: Pairs;
  biasTeeKey?: string;
  /** Where the module gives a wrong length. */
  deliverySamples?: number;
  /** The float at which the converter clips, if not 1. */
  rail?: number;
  /** It ignores a value that it was given before, even if that failed. */
  skipsRepeats?: true;
  /** Where its overall gain is not in dB. The steps rise, and the last stage, nearest the converter, rises last. */
  gains?: { stages: readonly string[]; steps(label: string): readonly GainStep[] };
  /** The maker's library, for a module that cannot report a failed order. */
  below?: {
    file: string;
    setFrequency: string;
    setStages: readonly string[];
    /** Whether this word of the module's object is the library's handle. No call gives it, but it lies by the serial. */
    isHandle(word: Pointer, serial: string): boolean;
  };
}

// biome-ignore format: a table
const HACKRF_STEPS: GainStep[] = [
  [0, 0, 0, 0], [8, 0, 8, 0], [16, 0, 16, 0], [24, 0, 24, 0], [32, 0, 32, 0],
  [40, 0, 32, 8], [48, 0, 32, 16], [56, 0, 32, 24], [64, 0, 32, 32], [72, 0, 32, 40],
];

// By the steps of the R820T that librtlsdr records. 40 is about what the module makes of 40.
// biome-ignore format: a table
const AIRSPY_STEPS: GainStep[] = [
  [-23, 0, 0, 4], [-14, 3, 3, 4], [-6.5, 5, 5, 4], [2.5, 7, 7, 4], [10, 9, 8, 4], [17.5, 11, 11, 4], [24.5, 14, 12, 4],
  [33, 14, 12, 8], [40, 14, 12, 10], [47, 14, 12, 12], [54, 14, 12, 14],
];

// Some of each model's RFGR states, and the dB that they take off below 420 MHz, by SDRplay's API specification.
const RSP_STATES: Record<string, Record<number, number>> = {
  RSP1: { 2: 19, 3: 43 },
  RSP1A: { 1: 6, 2: 12, 4: 20, 6: 32, 7: 38, 8: 57 },
  RSP2: { 1: 10, 3: 21, 5: 34, 7: 45, 8: 64 },
  RSPdx: { 3: 9, 5: 15, 8: 28.5, 12: 40.5, 16: 52.5, 20: 64.5 },
};

/** Both stages are reductions. IFGR is in dB, and its 40 is taken for ours. The RSP1B and RSPduo are like the RSP1A. */
function rspSteps(label: string): GainStep[] {
  const states = Object.entries(RSP_STATES[/RSP(1\b|2|dx)/.exec(label)?.[0] ?? "RSP1A"]).toReversed();
  return [
    ...states.map(([state, lessDb]): GainStep => [21 - lessDb, Number(state), 59]),
    ...[59, 50, 40, 30, 20].map((lessDb): GainStep => [80 - lessDb, 0, lessDb]),
  ];
}

const MODELS: Record<string, Model> = {
  // By default it delivers 128 ms at a time, too late for a shared tuner.
  rtlsdr: {
    streamArgs: { bufflen: `${TRANSFER_BYTES}`, asyncBuffs: `${TRANSFER_COUNT}`, buffers: `${2 * TRANSFER_COUNT}` },
  },
  bladerf: { biasTeeKey: "biastee_rx" },
  sdrplay: { biasTeeKey: "biasT_ctrl", skipsRepeats: true, gains: { stages: ["RFGR", "IFGR"], steps: rspSteps } },
  hackrf: {
    // Below this it has no filter narrow enough to keep aliases out.
    leastRateHz: 2_000_000,
    // It powers the antenna socket while receiving, whatever the name suggests.
    biasTeeKey: "bias_tx",
    gains: { stages: ["AMP", "LNA", "VGA"], steps: () => HACKRF_STEPS },
    // The module crashes as it logs a failure, by printing the frequency as a string.
    below: {
      file: "libhackrf.so.0",
      setFrequency: "hackrf_set_freq",
      setStages: ["hackrf_set_amp_enable", "hackrf_set_lna_gain", "hackrf_set_vga_gain"],
      // A std::string follows: its text, then its length.
      isHandle: (word, serial) =>
        read.u64(word, 16) === BigInt(serial.length) && `${new CString(read.ptr(word, 8) as Pointer)}` === serial,
    },
  },
  airspy: {
    deliverySamples: 65_536,
    // libairspy makes I/Q of real samples, which halves them.
    rail: 0.5,
    gains: { stages: ["LNA", "MIX", "VGA"], steps: () => AIRSPY_STEPS },
    // The module drops a failure in silence.
    below: {
      file: "libairspy.so.0",
      setFrequency: "airspy_set_freq",
      setStages: ["airspy_set_lna_gain", "airspy_set_mixer_gain", "airspy_set_vga_gain"],
      isHandle: (word, serial) => read.u64((word - 8) as Pointer).toString(16) === serial.replace(/^0+/, ""),
    },
  },
};

export const modelOf = (pairs: Pairs): Model => MODELS[pairs["remote:driver"] ?? pairs.driver] ?? {};
