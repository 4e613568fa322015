import { type IqBlock, SAMPLE_BYTES } from "../../dsp/samples.ts";
import type { Band } from "../../signals/signal.ts";
import type { Tuner } from "../radio.ts";
import { SampleClock } from "./sample-clock.ts";

interface Unstamped extends Pick<IqBlock, "bytes" | "centerHz" | "gainDb"> {
  band: Band;
  firstSample: number;
}

const LATENESS = { usb: { patienceS: 0.2, leastLossS: 0.004 }, network: { patienceS: 5, leastLossS: 0.05 } };

/**
 * Gives a tuner's samples their times, so that the decoders see each loss as a gap in its place. USB does not say
 * when it loses samples, so those that come late are held until it is plain whether they were only queued.
 */
export class Stamper {
  readonly clock: SampleClock;
  /** Thrown away because a loss lay somewhere among them. */
  private spoiltSamples = 0;
  private held: Unstamped[] = [];
  private stampedUntilS = -Infinity;

  constructor(
    private readonly tuner: Tuner,
    private readonly onBlock: (block: IqBlock, band: Band) => void,
  ) {
    this.clock = new SampleClock({ rateHz: tuner.plan.rateHz, ...LATENESS[tuner.remote ? "network" : "usb"] });
  }

  get droppedSamples(): number {
    return this.clock.droppedSamples + this.spoiltSamples;
  }

  /** Call it for each delivery, before its samples are given. */
  arrive(samples: number, atS: number): void {
    const loss = this.clock.arrive(samples, atS);
    // A network's delays last too long to wait out, so its stamps are put right at a quiet moment instead.
    if (this.tuner.remote) return;
    if (loss) {
      this.spoiltSamples += loss.toSample - loss.fromSample;
      this.held = this.held.filter(({ firstSample }) => firstSample >= loss.toSample);
      this.clock.restamp(loss.lengthS);
    }
    while (this.held.length > 0 && !this.isInDoubt(this.held[0])) this.stamp(this.held.shift() as Unstamped);
  }

  give(run: Unstamped): void {
    if (this.isInDoubt(run)) this.held.push({ ...run, bytes: run.bytes.slice() });
    else this.stamp(run);
  }

  private isInDoubt(run: Unstamped): boolean {
    return !this.tuner.remote && this.endOf(run) > this.clock.doubtFromSample;
  }

  private endOf({ firstSample, bytes }: Unstamped): number {
    return firstSample + bytes.length / SAMPLE_BYTES[this.tuner.format];
  }

  private stamp(run: Unstamped): void {
    const { bytes, centerHz, gainDb, band } = run;
    const { format, plan } = this.tuner;
    const startS = this.clock.stampS(run.firstSample);
    if (startS < this.stampedUntilS) return;
    this.stampedUntilS = this.clock.stampS(this.endOf(run));
    this.onBlock({ kind: "iq", bytes, format, rateHz: plan.rateHz, centerHz, gainDb, startS }, band);
  }
}
