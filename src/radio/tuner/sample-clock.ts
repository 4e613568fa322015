export interface SampleClockOptions {
  rateHz: number;
  /** Samples that stay late for this long follow a loss, and were not merely queued. */
  patienceS: number;
  /** A smaller slip is taken for a busy processor. */
  leastLossS: number;
}

/** Time went missing somewhere among these samples. */
export interface Loss {
  fromSample: number;
  toSample: number;
  lengthS: number;
}

interface LateDelivery {
  fromSample: number;
  toSample: number;
  /** When sample 0 was taken, if these were not queued. */
  originS: number;
  flowedS: number;
}

// Twice what a cheap crystal is off.
const MOST_DRIFT = 200e-6;

/**
 * Works out when samples were taken from when they arrive. None arrives before it is taken, so the promptest
 * arrival ties the count to the clock. Stamps follow the count alone, until they are told to jump.
 */
export class SampleClock {
  /** Samples that have arrived, or whose places are known. */
  count = 0;
  droppedSamples = 0;
  /** When sample 0 was taken. */
  private originS = Infinity;
  private readonly late: LateDelivery[] = [];
  private arrivedS = -Infinity;
  private flowedS = 0;
  private stampOriginS: number | null = null;

  constructor(private readonly options: SampleClockOptions) {}

  /** Samples from here on came late, and it is not yet known whether some were lost. */
  get doubtFromSample(): number {
    return this.late[0]?.fromSample ?? Infinity;
  }

  /** Samples that are known to be missing keep their places in the count. */
  miss(samples: number): void {
    this.count += samples;
    this.droppedSamples += samples;
  }

  /** Returns a loss once it is sure of one. */
  arrive(samples: number, atS: number): Loss | null {
    const { rateHz, patienceS, leastLossS } = this.options;
    const { late } = this;
    const lengthS = samples / rateHz;
    // Neither a pause nor the rush that follows it counts: only time in which samples flowed at about their pace.
    this.flowedS += Math.min(atS - this.arrivedS, 2 * lengthS + patienceS / 5);
    this.arrivedS = atS;
    this.count += samples;
    const originS = atS - this.count / rateHz;
    this.originS = Math.min(originS, this.originS + MOST_DRIFT * lengthS);
    if (originS - this.originS < leastLossS) late.length = 0;
    else late.push({ fromSample: this.count - samples, toSample: this.count, originS, flowedS: this.flowedS });
    if (late.length === 0 || this.flowedS - late[0].flowedS < patienceS) return null;
    const newOriginS = late.reduce((least, each) => Math.min(least, each.originS), Infinity);
    const isPrompt = (each: LateDelivery): boolean => each.originS - newOriginS < leastLossS;
    // A device that pauses loses samples before the late ones. A full queue loses them after its rush.
    const { toSample } = late.find(isPrompt) as LateDelivery;
    const loss = { fromSample: late[0].fromSample, toSample, lengthS: newOriginS - this.originS };
    late.splice(0, late.findLastIndex(isPrompt) + 1);
    this.originS = newOriginS;
    this.droppedSamples += Math.round(loss.lengthS * rateHz);
    return loss;
  }

  /** The best guess at when a sample was taken. After a loss it errs early for a while. */
  takenS(sample: number): number {
    return this.originS + sample / this.options.rateHz;
  }

  stampS(sample: number): number {
    this.stampOriginS ??= this.originS;
    return this.stampOriginS + sample / this.options.rateHz;
  }

  /** How far stamps have fallen behind the clock. */
  get stampErrorS(): number {
    return this.originS - this.stampS(0);
  }

  /** Stamps may go back here, so the caller withholds samples until they pass the last that it gave out. */
  restamp(byS = this.stampErrorS): void {
    this.stampOriginS = this.stampS(0) + byS;
  }
}
