import { attempt } from "../../common/errors.ts";
import { librtlsdr } from "./library.ts";

/** A dongle on the bus. Its strings are empty when they cannot be read. */
export interface DongleInfo {
  index: number;
  maker: string;
  product: string;
  serial: string;
}

/** Zero, too, when there is no driver. */
export const countDongles = (): number => attempt(() => librtlsdr().rtlsdr_get_device_count()) ?? 0;

export function listDongles(): DongleInfo[] {
  const library = librtlsdr();
  return Array.from({ length: library.rtlsdr_get_device_count() }, (_, index) => {
    const buffers = [Buffer.alloc(256), Buffer.alloc(256), Buffer.alloc(256)] as const;
    library.rtlsdr_get_device_usb_strings(index, ...buffers);
    const [maker, product, serial] = buffers.map((buffer) =>
      buffer
        .toString("latin1")
        .split("\0")[0]
        .replace(/[^ -~]/g, "?")
        .trim(),
    );
    return { index, maker, product, serial };
  });
}
