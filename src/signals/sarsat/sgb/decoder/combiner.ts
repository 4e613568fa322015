// Makes a message of bursts that each lost a part. Only undecoded bursts are kept, and they are spent once they have made
// one. The parity covers every bit, so a blend of two messages fails it as a random word does. What is left to prove is
// which burst carried the message, and only its own parity, or all its data, can show that.
import type { Bits } from "../../../../common/bits.ts";
import { clamp } from "../../../../common/numbers.ts";
import { LONGEST_INTERVAL_S } from "../../shared/facts.ts";
import { logChance } from "../../shared/soft-decoder.ts";
import { SGB_BCH } from "../message/codes.ts";
import { PREAMBLE_BITS } from "../spreading.ts";
import type { Changes } from "./changes.ts";
import { type Decoded, decodeChanges, decodeRepeated, isWorthDecoding, MAX_CERTAINTY } from "./soft-decode.ts";

export interface Unread {
  t: number;
  offsetHz: number;
  changes: Changes;
}

export interface Made<Burst> {
  decoded: Decoded;
  used: Burst[];
  /** The latest burst that surely carried the message. */
  carrier: Burst;
}

type Span = readonly [from: number, to: number];

const MOST_COMBINED = 6;
const MOST_KEPT = 32;
const KEPT_S = (MOST_COMBINED - 1) * LONGEST_INTERVAL_S;
// From one burst to the next: Doppler shifts, and a dongle that is warming up.
const SAME_HZ = 200;
const WANDER_HZ_PER_S = 5;
// No beacon repeats sooner.
const LEAST_INTERVAL_S = 4;

const PREAMBLE = 2 * PREAMBLE_BITS;
const WHOLE: Span = [0, PREAMBLE + SGB_BCH.length];
// T.018 bits 1-42 and 93-154 stay as they are, and those between hold the position. The rest may differ in every burst.
const IDENTITY: Span[] = [
  [0, PREAMBLE + 42],
  [PREAMBLE + 92, PREAMBLE + 154],
];
const MAIN_FIELD: Span[] = [...IDENTITY, [IDENTITY[0][1], IDENTITY[1][0]]];
// Two bursts differ if they are this sure of opposite things in more than one place.
const FIRM = 4;
// Log-odds against another message's having the same parity where a burst was heard: 16 firm bits.
const SURE_PARITY = 11;
const SURE_DATA = 0.999;
// One burst is believed this far, and twice as far where others repeat it. They must do so in nearly all of it.
const REPEATED = { certainty: 9, share: 0.85 };

function differ(one: Changes, other: Changes, [from, to]: Span): boolean {
  let count = 0;
  for (let n = from; n < to; n++) {
    if (one[n] * other[n] < 0 && Math.min(Math.abs(one[n]), Math.abs(other[n])) > FIRM) count++;
  }
  return count > 1;
}

/** Adds a burst to a sum unless they differ in that span, and returns whether it did. */
function addTo(sum: Changes, { changes }: Unread, span: Span): boolean {
  if (differ(sum, changes, span)) return false;
  for (let n = span[0]; n < span[1]; n++) sum[n] += changes[n];
  return true;
}

const mayBeOne = (one: Changes, other: Changes): boolean => !IDENTITY.some((span) => differ(one, other, span));

/** Takes some bursts to have carried one message. The others give what they can of its main field. */
function sumOf<Burst extends Unread>(alike: Burst[], others: Burst[]): { sum: Changes; used: Burst[] } | null {
  const sum = new Float32Array(WHOLE[1]);
  if (!alike.every((burst) => addTo(sum, burst, WHOLE))) return null;
  const own = sum.slice();
  const lenders = others.filter(
    (burst) => mayBeOne(sum, burst.changes) && MAIN_FIELD.filter((span) => addTo(sum, burst, span)).length > 0,
  );
  return { sum: sum.map((odds, n) => (Math.abs(own[n]) > FIRM ? own[n] : odds)), used: [...alike, ...lenders] };
}

function surelyCarried({ changes }: Unread, sent: Bits): boolean {
  const heard = changes.subarray(PREAMBLE);
  if (heard.some((odds, n) => (sent[n] ? -odds : odds) > 2 * FIRM)) return false;
  const fit = (from: number, to: number): number =>
    logChance(heard.subarray(from, to), sent.subarray(from, to), MAX_CERTAINTY);
  const { dataBits, parityBits, length } = SGB_BCH;
  return fit(dataBits, length) + parityBits * Math.LN2 > SURE_PARITY || fit(0, dataBits) > Math.log(SURE_DATA);
}

/** Tries each choice of the bursts that are alike, from all of them down to the oldest alone. */
function fromPieces<Burst extends Unread>(series: Burst[]): Made<Burst> | null {
  let tries = 0;
  for (let choice = 2 ** series.length - 1; choice > 0; choice--) {
    const alike = series.filter((_, index) => (choice >> (series.length - 1 - index)) & 1);
    const made = sumOf(
      alike,
      series.filter((burst) => !alike.includes(burst)),
    );
    if (!made || !isWorthDecoding(made.sum)) continue;
    // Every try is another chance to be wrong, so each must be surer than the last.
    const decoded = decodeChanges(made.sum, (++tries) ** 2);
    if (!decoded) continue;
    const carrier = series.find((burst) => surelyCarried(burst, decoded.sent));
    return carrier ? { decoded, carrier, used: made.used } : null;
  }
  return null;
}

/** Waves that keep step with a beacon take the same part of every burst. The others then only vouch for what one heard. */
function fromRepeats<Burst extends Unread>(series: Burst[]): Made<Burst> | null {
  const limited = (odds: number): number => clamp(odds, -REPEATED.certainty, REPEATED.certainty);
  for (const carrier of series) {
    const own = carrier.changes;
    const sum = new Float32Array(own.length);
    const others = series.filter(
      (burst) => burst !== carrier && !differ(own, burst.changes, WHOLE) && addTo(sum, burst, WHOLE),
    );
    const firm = [...own.keys()].filter((n) => Math.abs(own[n]) > FIRM);
    const vouched = firm.filter((n) => Math.sign(own[n]) * sum[n] > FIRM);
    if (vouched.length < REPEATED.share * firm.length) continue;
    const changes = own.map(limited);
    for (const n of firm) changes[n] += limited(sum[n]);
    const decoded = decodeRepeated(changes);
    if (decoded) return { decoded, carrier, used: [carrier, ...others] };
  }
  return null;
}

const isNear = (earlier: Unread, later: Unread): boolean =>
  Math.abs(earlier.offsetHz - later.offsetHz) < SAME_HZ + WANDER_HZ_PER_S * (later.t - earlier.t);

export class Combiner<Burst extends Unread> {
  /** Latest first. */
  private kept: Burst[] = [];

  /** A burst was read alone, so what its beacon sent earlier is no news. */
  supersede(read: Unread): void {
    this.kept = this.kept.filter((old) => !isNear(old, read) || !mayBeOne(old.changes, read.changes));
  }

  add(latest: Burst): Made<Burst> | null {
    const earlier = this.kept.filter(({ t }) => latest.t - t < KEPT_S);
    this.kept = [latest, ...earlier].slice(0, MOST_KEPT);
    const repeats = earlier.filter(
      (old) => latest.t - old.t > LEAST_INTERVAL_S && isNear(old, latest) && mayBeOne(old.changes, latest.changes),
    );
    const series = [latest, ...repeats].slice(0, MOST_COMBINED);
    const made = series.length > 1 ? (fromPieces(series) ?? fromRepeats(series)) : null;
    if (made) this.kept = this.kept.filter((burst) => burst !== made.carrier && !made.used.includes(burst));
    return made;
  }
}
