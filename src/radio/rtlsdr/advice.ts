import { existsSync, readFileSync } from "node:fs";
import { UserError } from "../../common/errors.ts";
import { type DriverFile, MODELS } from "./library.ts";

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

/** Throws for a dongle that this driver would open and hear nothing with. */
export function refuseUnknownModel(product: string, { models }: DriverFile): void {
  const model = MODELS.find((name) => product.toLowerCase().includes(name.toLowerCase()));
  if (!model || models.includes(model)) return;
  const remedy = model === "Blog V4" ? "librtlsdr 2.0 or later" : "its maker's driver, rtl-sdr-blog";
  throw new UserError(
    `This librtlsdr is too old for an RTL-SDR ${model}, which would hear nothing. Install ${remedy}.`,
  );
}
