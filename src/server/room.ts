import { statfsSync } from "node:fs";
import { freemem } from "node:os";
import { attempt } from "../common/errors.ts";

// The log matters more than any map or recording.
const SPARED_DISK_BYTES = 200e6;
/** What a scan needs, with some left over for the receiver and its screen. */
export const SPARED_MEMORY_BYTES = 150e6;
const TMPFS = 0x01021994;
const OVERLAY = 0x794c7630;

/** How much may be written in a folder. The appliance's read-only root is an overlay, whose changes are kept in memory. */
export function roomBytes(folder: string, appliance: boolean): number {
  const { type = 0, bavail = 0, bsize = 0 } = attempt(() => statfsSync(folder)) ?? {};
  const inMemory = type === TMPFS || (appliance && type === OVERLAY);
  const memoryBytes = inMemory ? (freemem() - SPARED_MEMORY_BYTES) / 2 : Infinity;
  return Math.max(0, Math.min(bavail * bsize - SPARED_DISK_BYTES, memoryBytes));
}
