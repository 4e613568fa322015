export interface SampleClockOptions {
  rateHz: number;
  /** Samples that stay late for this long were lost, not queued. */
  patienceS: number;
  /** A smaller slip is a crystal's drift or a busy processor. */
  leastDropS: number;
  /** Samples that have queued come far faster than they were taken, as over USB and unlike over a slow network. */
  queuesRush?: boolean;
}

/**
 * Works out when samples were taken from when they arrive. None arrives before it is taken, so the promptest
 * recent arrival ties the count to the clock. Stamps follow the count alone, until `restamp` lets them jump.
 */
export class SampleClock {
  /** Samples that have arrived. */
  count = 0;
  droppedSamples = 0;
  // When sample 0 was taken, going by the promptest arrival in each of two spells.
  private earlierOriginS = Infinity;
  private laterOriginS = Infinity;
  private countedOriginS = Infinity;
  private spellS = 0;
  private arrivedS = -Infinity;
  private stampOriginS: number | null = null;

  constructor(private readonly options: SampleClockOptions) {}

  arrive(samples: number, nowS: number): void {
    const { rateHz, patienceS, leastDropS, queuesRush } = this.options;
    const lengthS = samples / rateHz;
    const waitedS = nowS - this.arrivedS;
    this.count += samples;
    this.arrivedS = nowS;
    const originS = nowS - this.count / rateHz;
    const atPace = Math.abs(waitedS - lengthS) < lengthS / 5;
    // Late, and yet in no hurry: nothing is queued behind it, so what is missing was lost.
    if (queuesRush && atPace && originS - this.takenS(0) > 2 * lengthS)
      this.earlierOriginS = this.laterOriginS = originS;
    this.laterOriginS = Math.min(this.laterOriginS, originS);
    // Neither a pause nor the rush that follows it counts: only time in which samples flowed at about their pace.
    this.spellS += Math.min(waitedS, 2 * lengthS);
    if (this.spellS < patienceS / 2) return;
    const slipS = this.takenS(0) - this.countedOriginS;
    if (slipS > leastDropS) this.droppedSamples += Math.round(slipS * rateHz);
    this.countedOriginS = this.takenS(0);
    this.earlierOriginS = this.laterOriginS;
    this.laterOriginS = Infinity;
    this.spellS = 0;
  }

  /** The best guess at when a sample was taken. After a drop it errs early for a while. */
  takenS(sample: number): number {
    return Math.min(this.earlierOriginS, this.laterOriginS) + sample / this.options.rateHz;
  }

  stampS(sample: number): number {
    this.stampOriginS ??= this.takenS(0);
    return this.stampOriginS + sample / this.options.rateHz;
  }

  /** How far stamps have fallen behind the clock. */
  get stampErrorS(): number {
    return this.takenS(0) - this.stampS(0);
  }

  /** Stamps may go back here, so the caller withholds samples until they pass the last that it gave out. */
  restamp(): void {
    this.stampOriginS = null;
  }
}
