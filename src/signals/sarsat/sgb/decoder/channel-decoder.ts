import { coded } from "../../../../common/coded.ts";
import { toDb } from "../../../../common/numbers.ts";
import { Downconverter } from "../../../../dsp/downconverter.ts";
import { bytesOf } from "../../../../dsp/samples.ts";
import type { Chunk, SignalDecoder } from "../../../decoding.ts";
import type { EmitBurst, FoundInSlice } from "../../shared/facts.ts";
import { sgbToHex } from "../message/codes.ts";
import { PREAMBLE_BITS } from "../spreading.ts";
import { BurstFinder, type FoundBurst } from "./burst-finder.ts";
import { Combiner, type Unread } from "./combiner.ts";
import type { Decoded } from "./soft-decode.ts";
import { BIT_S, CHANNEL_WIDTH_HZ, WORK_RATE_HZ } from "./timing.ts";

// After a longer gap nothing is known of the noise, so the decoder starts afresh.
const MAX_GAP_S = 10;
// A burst of about 26.5 dB-Hz scores this when it is confirmed. Noise does not come near it.
const PLAIN_SCORE = 11;
// A strong burst matches its own code at other delays too, 18 dB down or more. It lasts 1 s.
const SIDELOBE = { belowDb: 12, withinS: 1 };
const SKIRT_HZ = 9000;
const ECHO_S = 0.5;
const REMEMBERED_S = 3;

export type HeardBurst = FoundBurst & Unread & { startS: number };
type Placed = Pick<FoundInSlice, "t" | "offsetHz" | "cn0DbHz">;

export function isSidelobe(one: Placed, of: Placed): boolean {
  return (
    Math.abs(one.t - of.t) < SIDELOBE.withinS &&
    Math.abs((one.offsetHz ?? 0) - (of.offsetHz ?? 0)) < CHANNEL_WIDTH_HZ &&
    (one.cn0DbHz ?? 0) < (of.cn0DbHz ?? 0) - SIDELOBE.belowDb
  );
}

/** What a burst's level loses beyond a stream's edges: 1.5 dB at 44 kS/s. It fits both chip shapes within 0.5 dB. */
function cutOffDb(rateHz: number, offsetHz: number): number {
  const beyond = (edgeHz: number): number => 1 / (1 + Math.exp(Math.max(0, edgeHz) / SKIRT_HZ));
  return -2 * toDb(1 - beyond(rateHz / 2 - offsetHz) - beyond(rateHz / 2 + offsetHz));
}

/** Decodes the bursts near one frequency of a slice. */
export class ChannelDecoder implements SignalDecoder {
  private readonly downconverter: Downconverter;
  private finder: BurstFinder | null = null;
  private originS = 0;
  private recent: (Placed & { hex: string | null })[] = [];

  constructor(
    private readonly inputRateHz: number,
    readonly offsetHz: number,
    private readonly emit: EmitBurst,
    readonly rejections: Record<string, number> = {},
    private readonly combiner = new Combiner<HeardBurst>(),
  ) {
    this.downconverter = new Downconverter({ inputRateHz, offsetHz, widthHz: CHANNEL_WIDTH_HZ });
  }

  push({ samples, startS, afterGap }: Pick<Chunk, "samples" | "startS" | "afterGap">): void {
    const { rateHz, decimation } = this.downconverter;
    if (afterGap) this.downconverter.reset();
    if (this.finder && afterGap) {
      const missed = Math.round((startS - this.originS) * rateHz) - this.finder.count;
      if (missed >= 0 && missed < MAX_GAP_S * rateHz) this.finder.skip(missed);
      else this.finish();
    }
    if (!this.finder) {
      this.finder = new BurstFinder(rateHz, (found) => this.report(found));
      this.originS = startS;
    }
    const isReady = this.offsetHz === 0 && decimation === 1;
    this.finder.push(isReady ? samples : this.downconverter.push(bytesOf(samples), "cf32"));
  }

  finish(): void {
    this.finder?.finish();
    this.finder = null;
  }

  private report(found: FoundBurst): void {
    const { decoded, selfTest, score, cut } = found;
    const offsetHz = this.offsetHz + found.offsetHz;
    const cn0DbHz = found.cn0DbHz + cutOffDb(this.inputRateHz, offsetHz);
    const startS = this.originS + found.start / WORK_RATE_HZ;
    const heard = { t: Math.max(0, startS), offsetHz, cn0DbHz };
    const burst = { ...found, ...heard, startS };
    const hex = decoded && sgbToHex(decoded.word, selfTest);
    // Once a burst has been removed, its image or a late echo can be read too.
    if (hex && this.recent.some((other) => other.hex === hex && Math.abs(other.t - heard.t) < ECHO_S)) return;
    const plain = score >= PLAIN_SCORE && !this.recent.some((other) => isSidelobe(heard, other));
    this.recent = [...this.recent.filter(({ t }) => t > heard.t - REMEMBERED_S), { ...heard, hex }];
    if (decoded) {
      if (!selfTest) this.combiner.supersede(burst);
      this.announce(burst, decoded, 1);
      return;
    }
    // A self-test comes once.
    const made = plain && !selfTest ? this.combiner.add(burst) : null;
    if (made) this.announce(made.carrier, made.decoded, made.used.length);
    if (made?.carrier === burst) return;
    const reason = !plain ? "too faint" : cut ? "partly missed" : "too many errors";
    this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
    if (plain) this.emit({ type: "unreadable", ...heard, reason: coded("unreadable.secondGeneration", { cut }) });
  }

  private announce(burst: HeardBurst, { word, sliced }: Decoded, combined: number): void {
    const { t, offsetHz, cn0DbHz, startS, pace, selfTest } = burst;
    this.emit({
      type: "burst",
      t,
      offsetHz,
      cn0DbHz,
      generation: 2,
      hex: sgbToHex(word, selfTest),
      rawHex: sgbToHex(sliced, selfTest),
      complete: true,
      combined,
      firstBitS: startS + (PREAMBLE_BITS * BIT_S) / pace,
      bitRate: (2 * pace) / BIT_S,
      // Swapped I and Q look the same as the other sense of Q, and beacons may use either.
      inverted: false,
    });
  }
}
