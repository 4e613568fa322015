// SDRangel's header, little-endian: u32 rate, u64 Hz, u64 time, u32 bits, u32 zero, and a CRC-32 of those 28 bytes.

import { viewOf } from "../common/bits.ts";
import { coded } from "../common/coded.ts";
import { type Container, plausibleStart, positive, RecordingFault } from "./facts.ts";

const SDRIQ_HEADER_BYTES = 32;

export function isSdriq(head: Uint8Array): boolean {
  if (head.length < SDRIQ_HEADER_BYTES) return false;
  const view = viewOf(head);
  return (
    [16, 24].includes(view.getUint32(20, true)) && view.getUint32(28, true) === Bun.hash.crc32(head.subarray(0, 28))
  );
}

export function readSdriq(head: Uint8Array): Container {
  const view = viewOf(head);
  const bits = head.length < SDRIQ_HEADER_BYTES ? 0 : view.getUint32(20, true);
  if (bits !== 16 && bits !== 24) throw new RecordingFault("flags.sdriqDamaged");
  const stamp = Number(view.getBigUint64(12, true));
  return {
    origin: coded("origin.sdriq"),
    facts: {
      encoding: { type: bits === 16 ? "s16" : "s24in32" },
      content: "iq",
      rateHz: positive(view.getUint32(0, true)),
      centerHz: positive(Number(view.getBigUint64(4, true))),
      // Older versions count seconds and newer ones milliseconds. No plausible date fits both.
      start: plausibleStart(stamp) ?? plausibleStart(1000 * stamp),
    },
    segments: [{ offset: SDRIQ_HEADER_BYTES, bytes: Infinity }],
    notes: isSdriq(head) ? [] : [coded("flags.sdriqChecksum")],
  };
}
