import { CString, type Pointer, read } from "bun:ffi";
import { attempt, UserError } from "../../common/errors.ts";
import { lazyC } from "../native/compile.ts";
import { addressOf, cString, IS_LINUX, lazyLibrary, libc } from "../native/libc.ts";
import type { RangeHz } from "../tuning-plan.ts";
import gainRangeSource from "./gain-range.c" with { type: "text" };

/** SOAPY_SDR_RX and the first channel. No call is ever made in the other direction. */
export const RECEIVER = [1, 0] as const;

// The device, then RECEIVER.
const ON_RECEIVER = ["ptr", "i32", "usize"] as const;
const KWARGS_BYTES = 24;
const RANGE_BYTES = 24;

// Version 0.8, as in Debian 12 and 13. In 0.7 setupStream takes other arguments.
const HOMEBREW = process.arch === "arm64" ? "/opt/homebrew" : "/usr/local";
const FILE = IS_LINUX ? "libSoapySDR.so.0.8" : `${HOMEBREW}/lib/libSoapySDR.0.8.dylib`;
const bound = lazyLibrary(FILE, {
  SoapySDR_getLibVersion: { returns: "cstring" },
  SoapySDR_setLogLevel: { args: ["i32"] },
  SoapySDRKwargsList_clear: { args: ["ptr", "usize"] },
  SoapySDRKwargs_set: { args: ["ptr", "ptr", "ptr"], returns: "i32" },
  SoapySDRKwargs_clear: { args: ["ptr"] },
  SoapySDRDevice_lastError: { returns: "cstring" },
  SoapySDRDevice_enumerateStrArgs: { args: ["ptr", "ptr"], returns: "ptr" },
  SoapySDRDevice_make: { args: ["ptr"], returns: "ptr" },
  SoapySDRDevice_unmake: { args: ["ptr"], returns: "i32" },
  SoapySDRDevice_writeSetting: { args: ["ptr", "ptr", "ptr"], returns: "i32" },
  SoapySDRDevice_setAntenna: { args: [...ON_RECEIVER, "ptr"], returns: "i32" },
  SoapySDRDevice_getSampleRateRange: { args: [...ON_RECEIVER, "ptr"], returns: "ptr" },
  SoapySDRDevice_setSampleRate: { args: [...ON_RECEIVER, "f64"], returns: "i32" },
  SoapySDRDevice_getSampleRate: { args: ON_RECEIVER, returns: "f64" },
  SoapySDRDevice_getFrequencyRange: { args: [...ON_RECEIVER, "ptr"], returns: "ptr" },
  SoapySDRDevice_setFrequency: { args: [...ON_RECEIVER, "f64", "ptr"], returns: "i32" },
  SoapySDRDevice_setGainMode: { args: [...ON_RECEIVER, "bool"], returns: "i32" },
  SoapySDRDevice_setGain: { args: [...ON_RECEIVER, "f64"], returns: "i32" },
  SoapySDRDevice_setGainElement: { args: [...ON_RECEIVER, "ptr", "f64"], returns: "i32" },
  SoapySDRDevice_getStreamMTU: { args: ["ptr", "ptr"], returns: "u32" },
  SoapySDRDevice_setupStream: { args: ["ptr", "i32", "ptr", "ptr", "usize", "ptr"], returns: "ptr" },
  SoapySDRDevice_activateStream: { args: ["ptr", "ptr", "i32", "i64", "usize"], returns: "i32" },
  SoapySDRDevice_readStream: { args: ["ptr", "ptr", "ptr", "usize", "ptr", "ptr", "i64"], returns: "i32" },
  SoapySDRDevice_deactivateStream: { args: ["ptr", "ptr", "i32", "i64"], returns: "i32" },
  SoapySDRDevice_closeStream: { args: ["ptr", "ptr"], returns: "i32" },
});

/** Throws a UserError while it is not installed. */
export function soapySdr(): ReturnType<typeof bound> {
  const library = attempt(bound);
  if (!library) throw new UserError("soapy.missing", { system: process.platform });
  return library;
}

export type Pairs = Record<string, string>;

/** Lends a SoapySDRKwargs. */
export function withKwargs<Result>(pairs: Pairs, use: (kwargs: Uint8Array) => Result): Result {
  const kwargs = Buffer.alloc(KWARGS_BYTES);
  for (const [key, value] of Object.entries(pairs)) soapySdr().SoapySDRKwargs_set(kwargs, cString(key), cString(value));
  try {
    return use(kwargs);
  } finally {
    soapySdr().SoapySDRKwargs_clear(kwargs);
  }
}

/** What each device that matches says of itself. */
export function findDevices(args: string): Pairs[] {
  const count = new BigUint64Array(1);
  const list = soapySdr().SoapySDRDevice_enumerateStrArgs(cString(args), count);
  if (!list) return [];
  const devices = Array.from({ length: Number(count[0]) }, (_, index) => {
    const [size, keys, values] = [0, 8, 16].map((place) => read.ptr(list, index * KWARGS_BYTES + place));
    const text = (texts: number, at: number): string => `${new CString(read.ptr(texts as Pointer, 8 * at) as Pointer)}`;
    return Object.fromEntries(Array.from({ length: size }, (_, at) => [text(keys, at), text(values, at)]));
  });
  soapySdr().SoapySDRKwargsList_clear(list, count[0]);
  return devices;
}

const shim = lazyC(gainRangeSource, { gain_range: { args: ["ptr", ...ON_RECEIVER, "ptr"] } });

export function gainRangeDb(device: Pointer): RangeHz {
  const range = new Float64Array(3);
  shim().gain_range(addressOf("SoapySDRDevice_getGainRange", FILE), device, ...RECEIVER, range);
  return [range[0], range[1]];
}

export function rangesOf(device: Pointer, what: "SampleRate" | "Frequency"): RangeHz[] {
  const count = new BigUint64Array(1);
  const list = soapySdr()[`SoapySDRDevice_get${what}Range`](device, ...RECEIVER, count);
  if (!list) return [];
  const ranges = Array.from(
    { length: Number(count[0]) },
    (_, index): RangeHz => [read.f64(list, index * RANGE_BYTES), read.f64(list, index * RANGE_BYTES + 8)],
  );
  libc().free(list);
  return ranges;
}
