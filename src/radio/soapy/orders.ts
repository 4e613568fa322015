// Frequency and gain, as either thread sets them. Each is negative on failure, and is told how often it has failed.
import { CFunction, type Pointer, read } from "bun:ffi";
import { addressOf, cString, IS_LINUX } from "../native/libc.ts";
import { type Pairs, RECEIVER, soapySdr } from "./library.ts";
import { type GainStep, modelOf } from "./models.ts";

/** An open device. It may be sent to another thread. */
export interface SoapyDevice {
  pointer: Pointer;
  pairs: Pairs;
  /** Where the module keeps its handle to the maker's library, if orders go straight there. */
  handleAt: Pointer | null;
  steps: readonly GainStep[];
}

// The HackRF's handle is word 32.
const SEARCHED_WORDS = 40;

/** Call it before anything is set, while no other number in the object can pass for the serial's length. */
export function findHandle(pointer: Pointer, pairs: Pairs): Pointer | null {
  const { below } = modelOf(pairs);
  if (!below || !IS_LINUX || pairs.driver === "remote" || !pairs.serial) return null;
  if (!addressOf(below.setFrequency, below.file, "if loaded")) return null;
  const words = Array.from({ length: SEARCHED_WORDS }, (_, index) => (pointer + 8 * (index + 1)) as Pointer);
  return words.find((word) => below.isHandle(word, pairs.serial)) ?? null;
}

const bound = new Map<string, CallableFunction>();

function callBelow(file: string, name: string, handleAt: Pointer, value: number): number {
  // Found in the order in which the loader finds it for the module.
  const bind = (): CallableFunction =>
    CFunction({ ptr: (addressOf(name) ?? addressOf(name, file)) as Pointer, args: ["ptr", "u64"], returns: "i32" });
  return bound.getOrInsertComputed(name, bind)(read.ptr(handleAt), value);
}

export function setFrequency({ pointer, pairs, handleAt }: SoapyDevice, hz: number, failures: number): number {
  const { below, skipsRepeats } = modelOf(pairs);
  if (below && handleAt) return callBelow(below.file, below.setFrequency, handleAt, hz);
  return soapySdr().SoapySDRDevice_setFrequency(pointer, ...RECEIVER, hz + (skipsRepeats ? failures : 0), null);
}

export function setGain({ pointer, pairs, handleAt }: SoapyDevice, step: GainStep, failures: number): number {
  const { gains, below, skipsRepeats } = modelOf(pairs);
  const [gainDb, ...values] = step;
  if (!gains) return soapySdr().SoapySDRDevice_setGain(pointer, ...RECEIVER, gainDb);
  const setStage = (value: number, stage: number): number =>
    below && handleAt
      ? callBelow(below.file, below.setStages[stage], handleAt, value)
      : soapySdr().SoapySDRDevice_setGainElement(pointer, ...RECEIVER, cString(gains.stages[stage]), value);
  // A change to one stage sends them all again.
  if (skipsRepeats && failures > 0) setStage(values[values.length - 1] ^ 1, values.length - 1);
  return Math.min(...values.map(setStage));
}
