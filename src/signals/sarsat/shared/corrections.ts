import type { BeaconMessage } from "./message.ts";

/** The keys of `fields` that tell of a correction, if there was one. Bits are numbered as in the standard. */
export function correctionFields(
  generation: 1 | 2,
  corrected: string,
  correctedBits: number[],
): BeaconMessage["fields"] {
  if (correctedBits.length === 0) return {};
  const bch1Errors = correctedBits.filter((bit) => bit <= 106).length;
  const counts: BeaconMessage["fields"] =
    generation === 1
      ? { bch1Errors, bch2Errors: correctedBits.length - bch1Errors }
      : { bchErrors: correctedBits.length };
  return { corrected, ...counts, correctedBits };
}
