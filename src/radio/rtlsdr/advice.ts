import { type Coded, coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { systemText } from "../../common/system-text.ts";
import { type DriverFile, MODELS } from "./library.ts";

const LIBUSB_ACCESS = -3;
const LIBUSB_BUSY = -6;

/** What to do about the kernel's television driver, if it is loaded. `root` is where /proc and /sys are. */
export function dvbAdvice(root = ""): Coded | null {
  return /^dvb_usb_rtl28xxu /m.test(systemText(`${root}/proc/modules`)) ? coded("dongle.dvbLoaded") : null;
}

/** What a code from rtlsdr_open means, and what to do. */
export function openAdvice(code: number): Coded {
  if (code === LIBUSB_ACCESS) return coded("dongle.forbidden");
  if (code === LIBUSB_BUSY) return coded("dongle.busy", { advice: dvbAdvice() ?? coded("dongle.closeOthers") });
  return coded("dongle.unopened", { code });
}

/** Throws for a dongle that this driver would open and hear nothing with. */
export function refuseUnknownModel(product: string, { models }: DriverFile): void {
  const model = MODELS.find((name) => product.toLowerCase().includes(name.toLowerCase()));
  if (model && !models.includes(model))
    throw new UserError(model === "Blog V4" ? "dongle.needsV2" : "dongle.needsMakers", { model });
}
