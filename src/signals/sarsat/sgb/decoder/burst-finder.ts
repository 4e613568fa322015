import { Resampler } from "../../../../dsp/resampler.ts";
import { CodeSearch, SEARCH_SAMPLES, SEARCH_STEP } from "./code-search.ts";
import { confirm } from "./confirm.ts";
import { type Despread, demodulate } from "./demodulate.ts";
import { History } from "./history.ts";
import { BIT_SAMPLES, BURST_SAMPLES, type CodePeak, SOUGHT_BITS, WORK_RATE_HZ } from "./timing.ts";
import { Whitener } from "./whitener.ts";

// This holds 99 % of a burst's power, 10 kHz off centre.
const BURST_WIDTH_HZ = 108_000;
// This bounds the work of one search, whatever is on the air.
const MAX_TRIED = 6;
const SAME_CARRIER_HZ = 60;
const MAX_ECHO_DELAY = 0.001 * WORK_RATE_HZ;
const MAX_GAP_ERROR = 0.1 * WORK_RATE_HZ;
// A burst that began this long before the stream is still found, to be reported as unreadable.
const FIRST_SEARCH = -0.2 * WORK_RATE_HZ;
// With no noise heard before a burst, this much after it is waited for, to measure C/N0 against.
const NOISE_SAMPLES = 0.09 * WORK_RATE_HZ;
const SILENCE = new Float32Array(4096);
let codeSearch: CodeSearch | undefined;

export type FoundBurst = Despread & Pick<CodePeak, "selfTest" | "score">;

/** Finds and demodulates the bursts within about 22 kHz of 0 Hz, on one unbroken timeline. */
export class BurstFinder {
  private readonly history = new History();
  private readonly resampler: Resampler;
  private readonly whitener: Whitener;
  private searchFrom = FIRST_SEARCH;
  private confirmed: CodePeak[] = [];
  private waiting: CodePeak[] = [];
  /** How many of the slice's samples have been pushed or skipped. */
  count = 0;

  constructor(
    private readonly rateHz: number,
    private readonly onFound: (found: FoundBurst) => void,
  ) {
    const widthHz = Math.min(BURST_WIDTH_HZ, 0.85 * rateHz);
    this.resampler = new Resampler({ inputRateHz: rateHz, outputRateHz: WORK_RATE_HZ, widthHz });
    this.whitener = new Whitener(this.history, widthHz);
  }

  push(iq: Float32Array): void {
    this.count += iq.length / 2;
    this.resampler.push(iq, (resampled) => this.whitener.push(resampled, this.advance));
  }

  /** So many samples were missed, and the carrier's phase may have jumped. */
  skip(count: number): void {
    this.history.addGap(this.workSample(this.count), this.workSample(this.count + count));
    for (let left = 2 * count; left > 0; left -= SILENCE.length) this.push(SILENCE.subarray(0, left));
  }

  finish(): void {
    const end = this.workSample(this.count);
    this.history.addGap(end, Infinity);
    // A burst that begins later than this has too little of its sought stretch in the stream.
    while (this.searchFrom < end - (SOUGHT_BITS * BIT_SAMPLES) / 2 || this.waiting.length > 0) this.push(SILENCE);
  }

  private workSample(count: number): number {
    return (count * WORK_RATE_HZ) / this.rateHz;
  }

  private readonly advance = (): void => {
    const { history } = this;
    if (history.end >= this.searchFrom + SEARCH_SAMPLES) {
      if (history.heardShare(this.searchFrom, this.searchFrom + SEARCH_SAMPLES) > 0) this.search();
      this.searchFrom += SEARCH_STEP;
    }
    while (this.waiting.length > 0 && history.end >= this.readyAt(this.waiting[0])) {
      const [candidate] = this.waiting.splice(0, 1);
      this.onFound({ ...candidate, ...demodulate(history, candidate) });
    }
  };

  private readyAt({ start }: CodePeak): number {
    const end = start + BURST_SAMPLES;
    return end + (this.history.densityOutside(start, end) === null ? NOISE_SAMPLES : BIT_SAMPLES / 8);
  }

  private search(): void {
    this.confirmed = this.confirmed.slice(-MAX_TRIED);
    codeSearch ??= new CodeSearch();
    for (const candidate of codeSearch.search(this.history, this.searchFrom).slice(0, MAX_TRIED)) {
      const burst = confirm(this.history, candidate);
      if (!burst) continue;
      const twin = this.confirmed.find((other) => this.areOne(burst, other));
      if (!twin) {
        this.confirmed.push(burst);
        this.waiting.push(burst);
      } else if (burst.score > twin.score) Object.assign(twin, burst);
    }
    this.waiting.sort((a, b) => a.start - b.start);
  }

  /** A burst may be found again as its echo, or on the other side of a gap whose length the radio had to guess. */
  private areOne(one: CodePeak, other: CodePeak): boolean {
    if (one.selfTest !== other.selfTest || Math.abs(one.offsetHz - other.offsetHz) > SAME_CARRIER_HZ) return false;
    const broken = this.history.resumes(one.start, one.start + BURST_SAMPLES);
    return Math.abs(one.start - other.start) < (broken ? MAX_GAP_ERROR : MAX_ECHO_DELAY);
  }
}
