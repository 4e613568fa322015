import type { Sounding } from "./sweep-fit.ts";

// Rides out a pause of 2 s and a Morse letter after it, and still tells of the end within 5 s.
const SILENCE_S = 4;
const LONGEST_PAUSE_S = 2.3;
// A shared tuner that returns this soon has been listening, since a homer stays on for at least 0.75 s.
const LONGEST_GLANCE_AWAY_S = 0.6;
// A homer that never rests cannot sound only while the tuner is away for a burst.
const BURST_AWAY_S = 1.25;
// Longer than this and the radio was lost, not waiting for a burst.
const LONGEST_BLIND_S = 8;
const TWO_LOOKS_S = 0.35;

/** The spans of time in which the band was being listened to. */
export class Attention {
  private readonly spans: Sounding[] = [];

  note(startS: number, endS: number): void {
    const last = this.spans.at(-1);
    if (last && startS - last.lastS < LONGEST_GLANCE_AWAY_S) last.lastS = endS;
    else if (this.spans.push({ firstS: startS, lastS: endS }) > 64) this.spans.shift();
  }

  /** How long each span has lasted since a time. */
  since(timeS: number): number[] {
    return this.spans.filter(({ lastS }) => lastS > timeS).map(({ firstS, lastS }) => lastS - Math.max(firstS, timeS));
  }

  /** The time since then that was spent away for single bursts. */
  burstsSinceS(timeS: number): number {
    return this.spans.reduce((sum, { firstS }, index) => {
      const leftS = this.spans[index - 1]?.lastS ?? -Infinity;
      return sum + (leftS > timeS && firstS - leftS < BURST_AWAY_S ? firstS - leftS : 0);
    }, 0);
  }
}

/** Decides when a homer that was announced has ended. Only time spent listening counts against it. */
export class Presence {
  private longestRestS = 0;

  constructor(
    private readonly attention: Attention,
    public heardS: number,
  ) {}

  hear(lastS: number): void {
    if (lastS <= this.heardS) return;
    const restS = Math.max(0, ...this.attention.since(this.heardS));
    this.longestRestS = Math.max(restS, this.longestRestS - (lastS - this.heardS) / 10);
    this.heardS = lastS;
  }

  hasEnded(nowS: number): boolean {
    const silentS = this.attention.since(this.heardS);
    const steady = this.longestRestS < 1;
    const bridgedS = steady ? this.attention.burstsSinceS(this.heardS) : 0;
    if (silentS.reduce((sum, spanS) => sum + spanS, bridgedS) >= SILENCE_S) return true;
    const elapsedS = nowS - this.heardS;
    if (elapsedS < SILENCE_S || elapsedS > LONGEST_BLIND_S + SILENCE_S) return false;
    // The tuner was away for longer. A homer that never rests cannot have paused both before and after.
    const silentSpans = silentS.filter((spanS) => spanS > TWO_LOOKS_S).length;
    return Math.max(...silentS) > LONGEST_PAUSE_S || (steady && silentSpans > 1 && silentS[0] > 2 * TWO_LOOKS_S);
  }
}
