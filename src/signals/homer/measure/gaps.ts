import type { Coded } from "../../../common/coded.ts";
import { doubtOf, type Figures } from "../../measure/measurement.ts";
import type { Tone } from "../decoder/tone-meter.ts";

// Shorter than this is a fade or a flyback.
const SHORTEST_GAP_S = 0.12;
// Each edge is placed to within a frame's hop.
const GAP_UNCERTAINTY_S = 0.02;
// A beacon pauses its homer once in each period of its bursts.
const WHOLE_PERIOD_S = 53;

/** Times a homer's silences. The last one is its end, and does not count. */
export class HomerGaps {
  private last: Tone | null = null;
  private first: Tone | null = null;
  private frames = 0;
  private silentFrames = 0;
  private pendingFrames = 0;
  private count = 0;
  private longestS = 0;

  add(tone: Tone, sounding: boolean): void {
    if (!sounding) {
      this.pendingFrames++;
      return;
    }
    const { last } = this;
    this.first ??= tone;
    this.last = tone;
    const pending = last ? this.pendingFrames : 0;
    this.pendingFrames = 0;
    this.frames += pending + 1;
    if (!last || pending === 0 || tone.t - last.t < SHORTEST_GAP_S) return;
    this.silentFrames += pending;
    if (tone.look !== last.look) return;
    this.count++;
    this.longestS = Math.max(this.longestS, ((tone.t - last.t) * (pending + 0.7)) / (pending + 1));
  }

  figures(doubt: Coded | undefined): Figures {
    const { first, last, count, frames } = this;
    if (!first || !last || last.t - first.t < 1) return {};
    const spanS = last.t - first.t;
    const share = 1 - this.silentFrames / frames;
    const looks = last.look - first.look;
    if (looks > spanS / 2) {
      const uncertainty = 200 * Math.sqrt((share * (1 - share) + 1 / looks) / looks);
      return {
        onAirPercent: { value: 100 * share, uncertainty, doubt: doubtOf("missesGaps") },
      };
    }
    const brief = spanS < WHOLE_PERIOD_S ? doubtOf("brief") : undefined;
    // A regular rest is counted once too seldom, since the span starts and ends on the air.
    const uncertainty = (100 * (GAP_UNCERTAINTY_S * Math.max(1, count) + this.longestS * share)) / spanS;
    return {
      onAirPercent: { value: 100 * share, uncertainty, doubt: doubt ?? brief },
      gapCount: { value: count, uncertainty: 0, doubt },
      longestGapS: {
        value: this.longestS,
        uncertainty: count > 0 ? GAP_UNCERTAINTY_S : SHORTEST_GAP_S,
        doubt: doubt ?? (count > 0 ? undefined : brief),
      },
    };
  }
}
