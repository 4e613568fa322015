import { librtlsdr } from "./library.ts";

/** A dongle on the bus. Its strings are empty when they cannot be read. */
export interface DongleInfo {
  index: number;
  maker: string;
  product: string;
  serial: string;
}

/** Zero, too, when there is no driver. */
export function countDongles(): number {
  try {
    return librtlsdr().get_device_count();
  } catch {
    return 0;
  }
}

export function listDongles(): DongleInfo[] {
  const library = librtlsdr();
  return Array.from({ length: library.get_device_count() }, (_, index) => {
    const buffers = [Buffer.alloc(256), Buffer.alloc(256), Buffer.alloc(256)] as const;
    library.get_device_usb_strings(index, ...buffers);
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

export function describeDongle({ maker, product, serial }: DongleInfo): string {
  return `${`${maker} ${product}`.trim() || "RTL-SDR dongle"}${serial && `, serial ${serial}`}`;
}
