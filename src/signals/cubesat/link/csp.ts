// CubeSat Space Protocol, version 1. A packet opens with one big-endian word:
//   priority 2 | source 5 | destination 5 | destination port 6 | source port 6 | flags 8
// A fragment ends with its offset and the whole message's length, 32 bits each, before any CRC.
import crc32c from "crc-32/crc32c";
import { viewOf } from "../../../common/bits.ts";

const HEADER_BYTES = 4;
const TRAILER_BYTES = 8;
const CRC_BYTES = 4;
const FLAGS = { fragment: 0x10, encrypted: 0x04, crc: 0x01 };

// As in D-SAT's recording.
const DSAT_HEADER = 0x88a4a300;
const FRAGMENT_BYTES = 207;

export interface Route {
  source: number;
  destination: number;
  destinationPort: number;
  sourcePort: number;
}

/** A part of a message, or all of it. */
export interface Fragment {
  data: Uint8Array;
  offset: number;
  messageBytes: number;
}

export function routeOf(packet: Uint8Array): Route {
  const word = viewOf(packet).getUint32(0);
  return {
    source: (word >> 25) & 31,
    destination: (word >> 20) & 31,
    destinationPort: (word >> 14) & 63,
    sourcePort: (word >> 8) & 63,
  };
}

/** Null if the packet is encrypted, fails its CRC, or claims a place outside its message. */
export function fragmentOf(packet: Uint8Array): Fragment | null {
  const [view, flags] = [viewOf(packet), packet[HEADER_BYTES - 1]];
  const crcAt = packet.length - (flags & FLAGS.crc ? CRC_BYTES : 0);
  const trailerAt = crcAt - (flags & FLAGS.fragment ? TRAILER_BYTES : 0);
  if (flags & FLAGS.encrypted || trailerAt <= HEADER_BYTES) return null;
  if (flags & FLAGS.crc) {
    // Satellites differ in its byte order.
    const claimed = [view.getInt32(crcAt), view.getInt32(crcAt, true)];
    if (!claimed.includes(crc32c.buf(packet.subarray(HEADER_BYTES, crcAt)))) return null;
  }
  const data = packet.subarray(HEADER_BYTES, trailerAt);
  if (!(flags & FLAGS.fragment)) return { data, offset: 0, messageBytes: data.length };
  const [offset, messageBytes] = [view.getUint32(trailerAt), view.getUint32(trailerAt + 4)];
  return offset + data.length <= messageBytes ? { data, offset, messageBytes } : null;
}

export function packetsOf(message: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(message.length / FRAGMENT_BYTES) }, (_, index) => {
    const data = message.subarray(index * FRAGMENT_BYTES, (index + 1) * FRAGMENT_BYTES);
    const packet = new Uint8Array(HEADER_BYTES + data.length + TRAILER_BYTES);
    const view = viewOf(packet);
    view.setUint32(0, DSAT_HEADER + FLAGS.fragment);
    packet.set(data, HEADER_BYTES);
    view.setUint32(packet.length - TRAILER_BYTES, index * FRAGMENT_BYTES);
    view.setUint32(packet.length - 4, message.length);
    return packet;
  });
}
