import { dlopen, type FFIFunction, type Pointer } from "bun:ffi";
import { readFileSync, realpathSync } from "node:fs";
import { UserError } from "../../common/errors.ts";
import { IS_LINUX, pathOfLibrary } from "../native/libc.ts";

/** The calls of librtlsdr that are used, without their "rtlsdr_". */
export interface Librtlsdr {
  get_device_count(): number;
  get_device_usb_strings(index: number, maker: Uint8Array, product: Uint8Array, serial: Uint8Array): number;
  open(device: BigUint64Array, index: number): number;
  close(device: Pointer): number;
  get_tuner_type(device: Pointer): number;
  set_sample_rate(device: Pointer, rateHz: number): number;
  set_center_freq(device: Pointer, centerHz: number): number;
  set_freq_correction(device: Pointer, ppm: number): number;
  set_agc_mode(device: Pointer, on: number): number;
  set_tuner_gain_mode(device: Pointer, manual: number): number;
  set_tuner_gain(device: Pointer, tenthsDb: number): number;
  reset_buffer(device: Pointer): number;
  read_async(device: Pointer, callback: Pointer, context: Pointer, buffers: number, bufferBytes: number): number;
  cancel_async(device: Pointer): number;
  /** Builds from before 0.6 lack it. */
  set_bias_tee?(device: Pointer, on: number): number;
}

/** One installed librtlsdr. */
export interface DriverFile {
  path: string;
  /** Those of `MODELS` that it can tune. */
  models: string[];
}

/** Dongles that an older driver opens, tunes far off, and reports no error for. */
export const MODELS = ["Blog V4L", "Blog V4"];

type Signatures = Partial<Record<keyof Librtlsdr, FFIFunction["args"]>>;

const ESSENTIAL: Signatures = {
  get_device_count: [],
  get_device_usb_strings: ["u32", "ptr", "ptr", "ptr"],
  open: ["ptr", "u32"],
  close: ["ptr"],
  get_tuner_type: ["ptr"],
  set_sample_rate: ["ptr", "u32"],
  set_center_freq: ["ptr", "u32"],
  set_freq_correction: ["ptr", "i32"],
  set_agc_mode: ["ptr", "i32"],
  set_tuner_gain_mode: ["ptr", "i32"],
  set_tuner_gain: ["ptr", "i32"],
  reset_buffer: ["ptr"],
  read_async: ["ptr", "ptr", "ptr", "u32", "u32"],
  cancel_async: ["ptr"],
};
// Releases 2.0.0 and 2.0.1 install as .so.2, and those before and since as .so.0.
const FILES = IS_LINUX
  ? ["librtlsdr.so.0", "librtlsdr.so.2"]
  : ["librtlsdr.dylib", "/opt/homebrew/lib/librtlsdr.dylib"];

/** The library has no call for its version, so its file is searched for the names of the newer dongles. */
export function describeDriver(path: string): DriverFile {
  const content = readFileSync(path);
  return { path: realpathSync(path), models: MODELS.filter((model) => content.includes(model)) };
}

/** The newest that is installed. Throws a UserError while there is none. */
export function driverFile(): DriverFile {
  const installed = FILES.flatMap((file) => pathOfLibrary(file, "rtlsdr_open") ?? []).map(describeDriver);
  if (installed.length > 0) return installed.sort((a, b) => b.models.length - a.models.length)[0];
  throw new UserError("dongle.noDriver");
}

function bind(path: string, signatures: Signatures): Librtlsdr {
  const wanted = Object.entries(signatures).map(([name, args]) => [`rtlsdr_${name}`, { args, returns: "i32" }]);
  const { symbols } = dlopen(path, Object.fromEntries(wanted));
  return Object.fromEntries(Object.keys(signatures).map((name) => [name, symbols[`rtlsdr_${name}`]])) as never;
}

let loaded: Librtlsdr | undefined;

/** Throws a UserError while the driver is not installed. */
export function librtlsdr(): Librtlsdr {
  if (loaded) return loaded;
  const { path } = driverFile();
  const hasBiasTee = pathOfLibrary(path, "rtlsdr_set_bias_tee") !== null;
  loaded = bind(path, { ...ESSENTIAL, ...(hasBiasTee && { set_bias_tee: ["ptr", "i32"] }) });
  return loaded;
}
