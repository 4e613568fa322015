import { hexToBits } from "../../../common/bits.ts";
import { type Coded, coded } from "../../../common/coded.ts";
import { distinct } from "../../../common/distinct.ts";
import { doubtOf, judge, type Measurements, type Quantity } from "../../measure/measurement.ts";
import type { CheckedBurst } from "../burst.ts";
import { readMessage } from "../decode.ts";
import { FIRST_FIELD_END } from "../fgb/decoder/frame.ts";
import { isAllocated } from "../shared/countries.ts";
import { protectedFaults } from "../shared/sheet.ts";

// Here noise alone spoils one bit in a billion, so that a wrong bit is the beacon's or an interferer's.
const FLAWLESS_DB_HZ = 42;

/** A rule, whose value counts the breaches. */
function rule(name: Quantity, breaches: number, text: Coded, doubt?: Coded): Measurements {
  return judge(name, { max: 0 }, { value: breaches, uncertainty: 0, doubt }, { text });
}

/** Null where the burst does not reach those bits. */
function wrongBits({ hex, rawHex }: CheckedBurst, firstBit: number, lastBit: number): number | null {
  if (4 * Math.min(hex.length, rawHex.length) < lastBit) return null;
  const received = hexToBits(rawHex);
  return hexToBits(hex).filter((bit, i) => i >= firstBit - 1 && i < lastBit && bit !== received[i]).length;
}

/** A beacon's own mistake is in every burst, so the best burst speaks for it. */
function bitsRow(
  name: Quantity,
  bursts: readonly CheckedBurst[],
  span: [number, number],
  right: Coded,
): Measurements | null {
  const counts = bursts.map((burst) => wrongBits(burst, ...span)).filter((count) => count !== null);
  if (counts.length === 0) return null;
  const wrong = counts.reduce((least, count) => Math.min(least, count));
  if (wrong === 0) return rule(name, 0, right);
  return rule(name, wrong, coded("rule.wrongBits", { wrong }), weakness(bursts));
}

function weakness(bursts: readonly CheckedBurst[]): Coded | undefined {
  const strong = bursts.some(({ cn0DbHz, combined }) => combined === 1 && (cn0DbHz ?? 0) >= FLAWLESS_DB_HZ);
  return strong ? undefined : doubtOf("weakToBlame");
}

/** For a beacon that says its message is long, when no burst gave a second field that checks. */
function missingSecondField(bursts: readonly CheckedBurst[]): Measurements | null {
  const long = bursts.filter(({ fields }) => fields.format === "long");
  if (long.length === 0) return null;
  const sent = long.filter(({ measured }) => (measured?.burstMs?.value ?? 0) > 480);
  if (sent.length > 0) return rule("bch2Errors", 1, coded("rule.doesNotCheck"), weakness(sent));
  return rule("bch2Errors", 0, coded("rule.notReceived"), doubtOf("endedEarly"));
}

function frameRows(bursts: readonly CheckedBurst[], { protocol, selfTest }: CheckedBurst): Measurements {
  const checks = coded("rule.checks");
  return {
    ...bitsRow("syncErrors", bursts, [1, 24], coded("rule.sync", { selfTest: selfTest === true })),
    ...bitsRow("bch1Errors", bursts, [25, FIRST_FIELD_END], checks),
    // An orbitography message's second field has no code.
    ...(protocol !== "orbitography" &&
      (bitsRow("bch2Errors", bursts, [FIRST_FIELD_END + 1, 144], checks) ?? missingSecondField(bursts))),
  };
}

function fixedBitsRow(bursts: readonly CheckedBurst[]): Measurements {
  const all = [...new Set(bursts.map(({ hex }) => hex))]
    .flatMap((hex) => protectedFaults(readMessage(hex)))
    .filter(({ code }) => code !== "country")
    .map(({ code, meaning }) => coded("rule.fault", { field: coded(`bitField.${code}`), meaning }));
  const faults = distinct(all);
  const list = faults.length > 0 && faults.reduce((earlier, next) => coded("rule.andFault", { earlier, next }));
  const extra = {
    text: coded("rule.wrong", { wrong: faults.length }),
    ...(list && { note: coded("rule.faults", { list }) }),
  };
  return judge("fixedBitErrors", { max: 0 }, { value: faults.length, uncertainty: 0 }, extra);
}

function selfTestRow(bursts: readonly CheckedBurst[]): Measurements | null {
  const tests = bursts.filter(({ selfTest }) => selfTest);
  if (tests.length === 0) return null;
  if (tests.every(({ lat }) => lat === null)) return rule("selfTestPosition", 0, coded("rule.defaultPosition"));
  return rule("selfTestPosition", 1, coded("rule.realPosition"), doubtOf("gnssSelfTest"));
}

export function codingRows(bursts: readonly CheckedBurst[], latest: CheckedBurst): Measurements {
  const { countryCode: code, country: name } = latest;
  const country = isAllocated(code) ? coded("meaning.country", { code, name }) : coded("rule.notAllocated", { code });
  return {
    ...(latest.generation === 1 && frameRows(bursts, latest)),
    ...fixedBitsRow(bursts),
    ...selfTestRow(bursts),
    ...rule("countryErrors", Number(!isAllocated(code)), country),
  };
}
