import { dlopen, type FFITypeOrString, type Library } from "bun:ffi";
import { readFileSync, realpathSync } from "node:fs";
import { UserError } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import { pathOfLibrary } from "../native/libc.ts";

/** One installed librtlsdr. */
export interface DriverFile {
  path: string;
  /** Those of `MODELS` that it can tune. */
  models: string[];
}

/** Dongles that an older driver opens, tunes far off, and reports no error for. */
export const MODELS = ["Blog V4L", "Blog V4"];

const call = <const Args extends FFITypeOrString[]>(...args: Args) => ({ args, returns: "i32" }) as const;

const CALLS = {
  rtlsdr_get_device_count: call(),
  rtlsdr_get_device_usb_strings: call("u32", "ptr", "ptr", "ptr"),
  rtlsdr_open: call("ptr", "u32"),
  rtlsdr_close: call("ptr"),
  rtlsdr_get_tuner_type: call("ptr"),
  rtlsdr_set_sample_rate: call("ptr", "u32"),
  rtlsdr_set_center_freq: call("ptr", "u32"),
  rtlsdr_set_freq_correction: call("ptr", "i32"),
  rtlsdr_set_agc_mode: call("ptr", "i32"),
  rtlsdr_set_tuner_gain_mode: call("ptr", "i32"),
  rtlsdr_set_tuner_gain: call("ptr", "i32"),
  rtlsdr_reset_buffer: call("ptr"),
  rtlsdr_read_async: call("ptr", "ptr", "ptr", "u32", "u32"),
  rtlsdr_cancel_async: call("ptr"),
};
// Builds from before 0.6 lack it.
const BIAS_TEE = { rtlsdr_set_bias_tee: call("ptr", "i32") };

type Librtlsdr = Library<typeof CALLS>["symbols"] & Partial<Library<typeof BIAS_TEE>["symbols"]>;

const FILES: Partial<Record<NodeJS.Platform, string[]>> = {
  // Releases 2.0.0 and 2.0.1 install as .so.2, and those before and since as .so.0.
  linux: ["librtlsdr.so.0", "librtlsdr.so.2"],
  // Homebrew's folders on Apple's and Intel's processors, and that of MacPorts.
  darwin: ["", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"].map((folder) => `${folder}librtlsdr.dylib`),
  // Windows has none: the inbox needs POSIX pipes and clocks.
};

/** The library has no call for its version, so its file is searched for the names of the newer dongles. */
export function describeDriver(path: string): DriverFile {
  const content = readFileSync(path);
  return { path: realpathSync(path), models: MODELS.filter((model) => content.includes(model)) };
}

/** The newest that is installed. Throws a UserError while there is none. */
export function driverFile(system = process.platform): DriverFile {
  const installed = (FILES[system] ?? [])
    .flatMap((file) => pathOfLibrary(file, "rtlsdr_open") ?? [])
    .map(describeDriver);
  if (installed.length > 0) return installed.sort((a, b) => b.models.length - a.models.length)[0];
  throw new UserError("dongle.noDriver", { system });
}

/** Throws a UserError while the driver is not installed. */
export const librtlsdr = once((): Librtlsdr => {
  const { path } = driverFile();
  const hasBiasTee = pathOfLibrary(path, "rtlsdr_set_bias_tee") !== null;
  return dlopen(path, { ...CALLS, ...(hasBiasTee && BIAS_TEE) } as typeof CALLS).symbols;
});
