import { type Bits, readField, readFields, readSigned } from "../../../common/bits.ts";
import { round } from "../../../common/numbers.ts";
import { decodeMessage } from "../../sarsat/decode.ts";
import { isAllocated } from "../../sarsat/shared/countries.ts";

/** What every AIS report is reduced to. */
export interface AisMessage {
  mmsi: string;
  messageType: number;
  /** Null for an ordinary ship or station. */
  device: "AIS-SART" | "man overboard" | "EPIRB-AIS" | null;
  /** Null for an ordinary ship or station. */
  category: "distress" | "test" | null;
  lat: number | null;
  lon: number | null;
  text: string | null;
  /** Present when a distress device says that it has no fix, and is repeating its last position. */
  fixLost?: true;
  /** The 15-hex ID of the device's own 406 MHz beacon, when its text gives one. */
  hexId: string | null;
  /** The `!AIVDM` sentence; a long message's sentences are joined by line feeds. */
  nmea: string;
}

export const AIS_CHANNELS_HZ = [161_975_000, 162_025_000];

export const STEPS_PER_DEG = 600_000;
export const NO_LAT_DEG = 91;
export const NO_LON_DEG = 181;

/** Navigational status in a distress device's message 1. */
export const STATUS_ACTIVE = 14;
export const STATUS_TEST = 15;

/** By the first three digits of the identity (ITU-R M.585). */
const DEVICES: Readonly<Record<string, AisMessage["device"]>> = {
  970: "AIS-SART",
  972: "man overboard",
  974: "EPIRB-AIS",
};

// In place of the UTC second of the fix: the positioning system is not working.
const SECOND_WITHOUT_FIX = 63;

interface MessageLayout {
  /** The least and most bits that ITU-R M.1371 allows, in whole bytes. */
  bits: readonly [number, number];
  /** Where the 28 bits of longitude begin; the 27 of latitude follow. */
  lonBit?: number;
  textBit?: number;
}

const CLASS_A: MessageLayout = { bits: [168, 168], lonBit: 62 };
const BASE_STATION: MessageLayout = { bits: [168, 168], lonBit: 80 };

/** By message type. Bits are numbered from 1 here, and from 0 in most descriptions. */
const LAYOUTS: Partial<Record<number, MessageLayout>> = {
  1: CLASS_A,
  2: CLASS_A,
  3: CLASS_A,
  4: BASE_STATION,
  5: { bits: [424, 424] },
  6: { bits: [88, 1008] },
  7: { bits: [72, 168] },
  8: { bits: [56, 1008] },
  9: CLASS_A,
  10: { bits: [72, 72] },
  11: BASE_STATION,
  12: { bits: [72, 1008], textBit: 73 },
  13: { bits: [72, 168] },
  14: { bits: [40, 1008], textBit: 41 },
  15: { bits: [88, 160] },
  16: { bits: [96, 144] },
  17: { bits: [80, 816] },
  18: { bits: [168, 168], lonBit: 58 },
  19: { bits: [312, 312], lonBit: 58 },
  20: { bits: [72, 160] },
  21: { bits: [272, 360], lonBit: 165 },
  22: { bits: [168, 168] },
  23: { bits: [160, 160] },
  24: { bits: [160, 168] },
  25: { bits: [40, 168] },
  26: { bits: [64, 1064] },
  27: { bits: [96, 96] },
};

/** The fewest and the most bits in a message of this type, if there is such a type. */
export function lengthRange(messageType: number): readonly [number, number] | undefined {
  return LAYOUTS[messageType]?.bits;
}

function positionAt(bits: Bits, lonBit: number | undefined): Pick<AisMessage, "lat" | "lon"> {
  if (lonBit === undefined) return { lat: null, lon: null };
  const lon = round(readSigned(bits, lonBit, lonBit + 27) / STEPS_PER_DEG, 6);
  const lat = round(readSigned(bits, lonBit + 28, lonBit + 54) / STEPS_PER_DEG, 6);
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : { lat: null, lon: null };
}

function textAt(bits: Bits, textBit: number | undefined): string | null {
  if (textBit === undefined) return null;
  const codes = readFields(bits.subarray(textBit - 1), 6);
  const text = String.fromCharCode(...codes.map((code) => (code < 32 ? code + 64 : code)));
  // "@" ends the text; what follows it is padding.
  return text.split("@")[0].trim();
}

/** The form of this text is not certain, so a longer run of digits counts where just one part of it can be an ID. */
function beaconIdIn(text: string): string | null {
  const digits = /(?:ID)?([0-9A-F]{15,})/.exec(text)?.[1] ?? "";
  const count = digits.length === 23 ? 1 : Math.max(0, digits.length - 14);
  const ids = Array.from({ length: count }, (_, at) => decodeMessage(digits.slice(at, at + 15)));
  const likely = ids.filter(({ countryCode }) => count === 1 || isAllocated(countryCode));
  return likely.length === 1 ? likely[0].hexId : null;
}

/** Reads a message's bits. Null where its type, its length or its identity is one that no station sends. */
export function readReport(bits: Bits): Omit<AisMessage, "nmea"> | null {
  const messageType = readField(bits, 1, 6);
  const layout = LAYOUTS[messageType];
  const paddedBits = 8 * Math.ceil(bits.length / 8);
  if (!layout || bits.length < layout.bits[0] - (layout.lonBit ? 0 : 2) || paddedBits > layout.bits[1] + 8) return null;
  const mmsi = String(readField(bits, 9, 38)).padStart(9, "0");
  if (mmsi.length > 9) return null;
  const text = textAt(bits, layout.textBit);
  const isPosition = messageType <= 3;
  // These devices send nothing but positions and broadcast text.
  const device = isPosition || messageType === 14 ? (DEVICES[mmsi.slice(0, 3)] ?? null) : null;
  const isTest = isPosition ? readField(bits, 39, 42) === STATUS_TEST : /\bTEST\b/.test(text ?? "");
  return {
    mmsi,
    messageType,
    device,
    category: device && (isTest ? "test" : "distress"),
    ...positionAt(bits, layout.lonBit),
    ...(device && isPosition && readField(bits, 138, 143) === SECOND_WITHOUT_FIX && { fixLost: true }),
    text,
    hexId: device === "EPIRB-AIS" && text ? beaconIdIn(text) : null,
  };
}
