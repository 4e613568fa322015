import { hexToBits } from "../../../common/bits.ts";
import { judge, type Measurement, type Measurements } from "../../measure/measurement.ts";
import { isAllocated } from "../coding/countries.ts";
import { readMessage } from "../decode.ts";
import type { CheckedBurst } from "./checked-burst.ts";

// Here noise alone spoils one bit in a billion, so that a wrong bit is the beacon's or an interferer's.
const FLAWLESS_DB_HZ = 42;
const FIRST_FIELD_END = 106;

/** A rule, whose value counts the breaches. */
function rule(label: string, breaches: number, text: string, doubt?: string): Measurement {
  return judge({ label, max: 0 }, { value: breaches, uncertainty: 0, doubt }, { text });
}

/** Null where the burst does not reach those bits. */
function wrongBits({ hex, rawHex }: CheckedBurst, firstBit: number, lastBit: number): number | null {
  if (4 * Math.min(hex.length, rawHex.length) < lastBit) return null;
  const received = hexToBits(rawHex);
  return hexToBits(hex).filter((bit, i) => i >= firstBit - 1 && i < lastBit && bit !== received[i]).length;
}

/** A beacon's own mistake is in every burst, so the best burst speaks for it. */
function bitsRow(
  label: string,
  bursts: readonly CheckedBurst[],
  span: [number, number],
  right: string,
): Measurement | null {
  const counts = bursts.map((burst) => wrongBits(burst, ...span)).filter((count) => count !== null);
  if (counts.length === 0) return null;
  const wrong = counts.reduce((least, count) => Math.min(least, count));
  if (wrong === 0) return rule(label, 0, right);
  return rule(label, wrong, `${wrong} wrong bit${wrong === 1 ? "" : "s"}`, weakness(bursts));
}

function weakness(bursts: readonly CheckedBurst[]): string | undefined {
  const strong = bursts.some(({ cn0DbHz, combined }) => combined === 1 && (cn0DbHz ?? 0) >= FLAWLESS_DB_HZ);
  return strong ? undefined : "The signal is too weak to blame the beacon.";
}

/** For a beacon that says its message is long, when no burst gave a second field that checks. */
function missingSecondField(bursts: readonly CheckedBurst[]): Measurement | null {
  const long = bursts.filter(({ fields }) => fields.format === "long");
  if (long.length === 0) return null;
  const sent = long.filter(({ measured }) => (measured?.burstMs?.value ?? 0) > 480);
  if (sent.length > 0) return rule("BCH-2", 1, "does not check", weakness(sent));
  return rule("BCH-2", 0, "not received", "The burst ended early, as a self-test may, or was cut off.");
}

function frameRows(bursts: readonly CheckedBurst[], latest: CheckedBurst): Record<string, Measurement | null> {
  // An orbitography message's second field has no code.
  const hasBch2 = latest.protocol !== "orbitography";
  return {
    syncErrors: bitsRow("Sync", bursts, [1, 24], latest.selfTest ? "right (self-test)" : "right (normal)"),
    bch1Errors: bitsRow("BCH-1", bursts, [25, FIRST_FIELD_END], "checks"),
    bch2Errors: hasBch2
      ? (bitsRow("BCH-2", bursts, [FIRST_FIELD_END + 1, 144], "checks") ?? missingSecondField(bursts))
      : null,
  };
}

function faultsOf({ hex, generation }: CheckedBurst): string[] {
  const trustedBits = generation === 1 && hex.length < 36 ? FIRST_FIELD_END : Infinity;
  return readMessage(hex)
    .sheet.faults.filter(({ lastBit, name }) => lastBit <= trustedBits && !/country/i.test(name))
    .map(({ name, meaning }) => `${name}: ${meaning}`);
}

function selfTestRow(bursts: readonly CheckedBurst[]): Measurement | null {
  const tests = bursts.filter(({ selfTest }) => selfTest);
  if (tests.length === 0) return null;
  const label = "Self-test position";
  if (tests.every(({ lat }) => lat === null)) return rule(label, 0, "default");
  return rule(
    label,
    1,
    "a real position",
    "Only a GNSS self-test may send one. In an ordinary self-test it is a fault.",
  );
}

export function codingRows(bursts: readonly CheckedBurst[], latest: CheckedBurst): Measurements {
  const messages = [...new Map(bursts.map((burst) => [burst.hex, burst])).values()];
  const faults = [...new Set(messages.flatMap(faultsOf))];
  const allocated = isAllocated(latest.countryCode);
  const country = allocated ? `${latest.countryCode}, ${latest.country}` : `${latest.countryCode}, not allocated`;
  const fixedBits = rule("Fixed bits and codes", faults.length, faults.length > 0 ? `${faults.length} wrong` : "right");
  const rows = {
    ...(latest.generation === 1 && frameRows(bursts, latest)),
    fixedBitErrors: faults.length > 0 ? { ...fixedBits, note: `${faults.join("; ")}.` } : fixedBits,
    selfTestPosition: selfTestRow(bursts),
    countryErrors: rule("Country", Number(!allocated), country),
  };
  return Object.fromEntries(Object.entries(rows).filter((entry): entry is [string, Measurement] => entry[1] !== null));
}
