// A sum of bursts proves that a message was sent, but not that each of them carried it: the position may have changed, or
// another beacon taken over. If it did, then all the bursts on one side of the change carried something else. So a burst
// surely carried the message if the sum from it to the latest says so, and the sum from it to the oldest too.
import { type Bits, hexToBits } from "../../../../common/bits.ts";
import { logChance } from "../../shared/soft-decoder.ts";
import { FIRST_FIELD_END } from "./frame.ts";
import { CODE_WORDS, normalSyncOdds, type TrustedMessage } from "./trust.ts";
import { hasSecondCode, uncodedDoubt } from "./uncoded.ts";

// Log-odds of all other messages. Under `sure` any burst will do, and under `surest` the one that has the least.
const MOST_DOUBT = { sure: -2, surest: 4 };
// The burst itself must favour the message. So must each end of the sum, nearly: two messages can add up to a third.
const MOST_DISSENT = { own: -1, end: 0.5 };
// With no parity, a rival is only one bit away.
const MOST_UNCODED_DOUBT = 0.005;
// The log-odds against each data bit's having changed: for a neighbouring serial number or place, and for any other.
const STEADINESS = [3, 1];

export const add = (sum: Float32Array, soft: Float32Array): Float32Array =>
  sum.map((value, place) => value + soft[place]);

/** The log-odds of all other codewords against a field's own. Each data bit that they change counts `pull` against them. */
function rivalOdds(witness: Float32Array, bits: Bits, field: number, pull: number): number {
  const { from, to, decoder } = CODE_WORDS[field];
  const word = bits.subarray(from, to);
  const dataBits = word.length - decoder.code.parityBits;
  const soft = witness.subarray(from, to).map((value, at) => value + (at < dataBits ? (2 * word[at] - 1) * pull : 0));
  const best = decoder.decode(soft, Infinity);
  const others = best.rivalsChance + (best.word.every((bit, at) => bit === word[at]) ? 0 : best.chance);
  return Math.log(others) - logChance(soft, word, Infinity);
}

/** The log-likelihood that some soft bits give to a changed field, against the message's own. */
export function dissent(soft: Float32Array, bits: Bits, field: number): number {
  const { from, to, decoder } = CODE_WORDS[field];
  const dataBits = to - from - decoder.code.parityBits;
  const odds = STEADINESS.map(
    (pull) => rivalOdds(soft, bits, field, pull) - Math.log((1 + Math.exp(-pull)) ** dataBits - 1),
  );
  return Math.max(...odds);
}

/** Of bursts' soft bits, latest first, the index of the latest that surely carried a message; -1 if none did. */
export function sureCarrier(bursts: Float32Array[], { hex, complete }: TrustedMessage): number {
  const bits = hexToBits(hex);
  const fields = complete && hasSecondCode(bits) ? [0, 1] : [0];
  const uncodedEnd = complete && !hasSecondCode(bits) ? bits.length : FIRST_FIELD_END;
  const doubtOf = (witness: Float32Array): number =>
    uncodedDoubt(witness, bits, uncodedEnd) > MOST_UNCODED_DOUBT
      ? Infinity
      : Math.max(
          // Bit 24 is a one in an alert, and a zero in a self-test.
          (1 - 2 * bits[23]) * normalSyncOdds(witness),
          ...fields.map((field) => rivalOdds(witness, bits, field, 0)),
        );
  const toLatest = bursts.map((_, index) => bursts.slice(0, index + 1).reduce(add));
  const toOldest = bursts.map((_, index) => bursts.slice(index).reduce(add));
  const dissents = (soft: Float32Array, most: number): boolean =>
    fields.some((field) => dissent(soft, bits, field) > most);
  let surest = { index: -1, doubt: MOST_DOUBT.surest };
  for (let index = 0; index < bursts.length && surest.doubt >= MOST_DOUBT.sure; index++) {
    const doubt = Math.max(doubtOf(toLatest[index]), doubtOf(toOldest[index]));
    if (doubt < surest.doubt && !dissents(bursts[index], MOST_DISSENT.own)) surest = { index, doubt };
  }
  const ends = [...toLatest.slice(0, -1), ...toOldest.slice(1)];
  return surest.index < 0 || ends.some((end) => dissents(end, MOST_DISSENT.end)) ? -1 : surest.index;
}
