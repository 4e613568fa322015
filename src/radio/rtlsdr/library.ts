import { dlopen, type FFIFunction, type Pointer } from "bun:ffi";
import { UserError } from "../../common/errors.ts";

/** The calls of librtlsdr that are used, without their "rtlsdr_". Old builds and forks lack the optional ones. */
export interface Librtlsdr {
  get_device_count(): number;
  open(device: BigUint64Array, index: number): number;
  close(device: Pointer): number;
  set_sample_rate(device: Pointer, rateHz: number): number;
  set_center_freq(device: Pointer, centerHz: number): number;
  reset_buffer(device: Pointer): number;
  read_async(device: Pointer, callback: Pointer | null, context: null, buffers: number, bufferBytes: number): number;
  cancel_async(device: Pointer): number;
  get_device_usb_strings?(index: number, maker: Uint8Array, product: Uint8Array, serial: Uint8Array): number;
  get_tuner_type?(device: Pointer): number;
  get_tuner_gains?(device: Pointer, tenthsDb: Int32Array): number;
  set_tuner_gain_mode?(device: Pointer, manual: number): number;
  set_tuner_gain?(device: Pointer, tenthsDb: number): number;
  set_agc_mode?(device: Pointer, on: number): number;
  set_freq_correction?(device: Pointer, ppm: number): number;
  set_bias_tee?(device: Pointer, on: number): number;
}

type Signatures = Partial<Record<keyof Librtlsdr, FFIFunction["args"]>>;

const ESSENTIAL: Signatures = {
  get_device_count: [],
  open: ["ptr", "u32"],
  close: ["ptr"],
  set_sample_rate: ["ptr", "u32"],
  set_center_freq: ["ptr", "u32"],
  reset_buffer: ["ptr"],
  read_async: ["ptr", "ptr", "ptr", "u32", "u32"],
  cancel_async: ["ptr"],
};
const OPTIONAL: Signatures = {
  get_device_usb_strings: ["u32", "ptr", "ptr", "ptr"],
  get_tuner_type: ["ptr"],
  get_tuner_gains: ["ptr", "ptr"],
  set_tuner_gain_mode: ["ptr", "i32"],
  set_tuner_gain: ["ptr", "i32"],
  set_agc_mode: ["ptr", "i32"],
  set_freq_correction: ["ptr", "i32"],
  set_bias_tee: ["ptr", "i32"],
};
const FILES =
  process.platform === "darwin"
    ? ["librtlsdr.dylib", "/opt/homebrew/lib/librtlsdr.dylib"]
    : ["librtlsdr.so.0", "librtlsdr.so.2"];

function bind(file: string, signatures: Signatures): Partial<Librtlsdr> | null {
  const wanted = Object.entries(signatures).map(([name, args]) => [`rtlsdr_${name}`, { args, returns: "i32" }]);
  try {
    const { symbols } = dlopen(file, Object.fromEntries(wanted));
    return Object.fromEntries(Object.keys(signatures).map((name) => [name, symbols[`rtlsdr_${name}`]]));
  } catch {
    return null;
  }
}

let loaded: Librtlsdr | undefined;

/** Throws a UserError while the driver is not installed. */
export function librtlsdr(): Librtlsdr {
  for (const file of loaded ? [] : FILES) {
    const essential = bind(file, ESSENTIAL);
    if (!essential) continue;
    const optional = Object.entries(OPTIONAL).map(([name, args]) => bind(file, { [name]: args }));
    loaded = Object.assign(essential, ...optional);
    break;
  }
  if (loaded) return loaded;
  throw new UserError("The RTL-SDR driver (librtlsdr) is missing. Install it: sudo apt install rtl-sdr.");
}
