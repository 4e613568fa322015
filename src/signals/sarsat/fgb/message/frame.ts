import { bitsToHex, span } from "../../../../common/bits.ts";
import { BchCode } from "../../shared/bch.ts";
import { country, named, parity, term } from "../../shared/field-readers.ts";
import type { Sheet } from "../../shared/sheet.ts";
import type { Protocol } from "./identity.ts";
import { readLocationProtocol } from "./location.ts";
import { readUserProtocol } from "./user.ts";

/** Over bits 25-106 (T.001 Annex B). */
export const BCH1 = new BchCode({ length: 82, reach: 3, generator: 0x26d9e3n, fieldPolynomial: 0b10001001 });

/** Over bits 107-144. */
export const BCH2 = new BchCode({ length: 38, reach: 2, generator: 0x1539n, fieldPolynomial: 0b1000011 });

/** Bits 1-24 in hex. */
export const NORMAL_SYNC = "FFFE2F";
export const SELF_TEST_SYNC = "FFFED0";

export const SHORT_BITS = 112;
export const LONG_BITS = 144;

/** Bits 1-24. Returns whether they mark a self-test, or null where they are neither pattern. */
export function readSync(sheet: Sheet): boolean | null {
  const sync = bitsToHex(span(sheet.bits, 1, 24));
  const known = sync === NORMAL_SYNC || sync === SELF_TEST_SYNC;
  sheet.describe(1, 15, "bitSync", { says: term(sheet.holds(1, "1".repeat(15)) ? "allOnes" : "notAllOnes") });
  sheet.describe(16, 24, "frameSync", {
    says: term(known ? (sync === SELF_TEST_SYNC ? "selfTest" : "normal") : "noSync"),
  });
  return known ? sync === SELF_TEST_SYNC : null;
}

/** Bits 25 onward; an ID begins at bit 26. */
export function readFrame(sheet: Sheet): Protocol {
  if (sheet.lastBit > 85) sheet.read([[25, 25, "format", named(["short", "long"]), "format"]]);
  sheet.read([
    [26, 26, "protocolFlag", named(["location", "user"])],
    [27, 36, "country", country],
    [86, 106, "bch1", parity("25-85")],
    [133, 144, "bch2", parity("107-132")],
  ]);
  return sheet.number(26) ? readUserProtocol(sheet) : readLocationProtocol(sheet);
}
