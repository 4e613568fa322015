import { existsSync, readFileSync } from "node:fs";
import type { DongleInfo } from "./probe.ts";

const LIBUSB_ACCESS = -3;
const LIBUSB_BUSY = -6;
const DVB_MODULE = "dvb_usb_rtl28xxu";

export const NO_DONGLE = "No RTL-SDR dongle is plugged in. Plug one in, or try another USB port or cable.";

/** What to do about the kernel's television driver, if it is loaded. `root` is where /proc and /sys are. */
export function dvbAdvice(root = ""): string | null {
  const modules = existsSync(`${root}/proc/modules`) ? readFileSync(`${root}/proc/modules`, "latin1") : "";
  if (!modules.split("\n").some((line) => line.startsWith(`${DVB_MODULE} `))) return null;
  return (
    `The kernel's DVB television module ${DVB_MODULE} is loaded and may hold the dongle. ` +
    `Run "sudo rmmod ${DVB_MODULE}", and put "blacklist ${DVB_MODULE}" in /etc/modprobe.d/safet.conf.`
  );
}

/** What a code from rtlsdr_open means, and what to do. */
export function openAdvice(code: number): string {
  if (code === LIBUSB_ACCESS) {
    return 'No permission to open the dongle. Run "sudo usermod -aG plugdev $USER", log in again and replug it.';
  }
  if (code === LIBUSB_BUSY) {
    const otherwise = `Close the program that is using it (rtl_tcp, SDR++, another safet), or blacklist the DVB module ${DVB_MODULE}.`;
    return `The dongle is busy. ${dvbAdvice() ?? otherwise}`;
  }
  return `The dongle would not open (error ${code}). Plug it in again, or try another USB port or cable.`;
}

/** The library has no call for its version, so its file is asked: by name, or by a message that came with the V4. */
function driverKnowsV4(): boolean {
  try {
    const path = /\/.*librtlsdr[^/\n]*$/m.exec(readFileSync("/proc/self/maps", "utf8"))?.[0] ?? "";
    return /\.so\.[2-9]/.test(path) || readFileSync(path).includes("Blog V4 Detected");
  } catch {
    // There is no /proc to find it by, and so no reason to doubt it.
    return true;
  }
}

/** An older driver assumes the wrong crystal for this dongle, tunes far off, and reports no error. */
export function blogV4Advice({ product }: DongleInfo): string | null {
  if (!/Blog V4/i.test(product) || driverKnowsV4()) return null;
  return "This librtlsdr is too old for an RTL-SDR Blog V4, which will hear nothing. Install librtlsdr 2.0 or later.";
}
