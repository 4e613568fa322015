import { median } from "../../common/numbers.ts";
import type { FrameSpectrum } from "./frame-spectrum.ts";

// What rtl_power allows a dongle's synthesizer once the driver has returned.
const LEAST_SETTLE_S = 0.005;
// A real dongle's retune is many USB transfers. A call that returns sooner has not waited for it.
const CREDIBLE_CALL_S = 0.003;
// Until it is measured, where the call's return proves nothing.
const ASSUMED_SETTLE_S = { local: 0.05, remote: 0.3 };
// A carrier that outlasts this was not left behind: it is in both tunings.
const LONGEST_SETTLE_S = 2;
// Of a frame's noise floor. Noise reaches it in one frame of a thousand.
const PRESENT_POWER = 8;
const REMEMBERED = 5;

/**
 * Measures how long a retune takes. The driver's call is timed. What follows it is timed by carriers: how long one
 * in the old band lingers in the samples, and how long one known in the new band takes to show.
 */
export class RetuneMeter {
  retunes = 0;
  /** Null until there has been a retune. */
  callS: number | null = null;
  /** From the call's return to the first sample that is surely of the new band. */
  settleS: number;
  private readonly callsS: number[] = [];
  private readonly lingeredS: number[] = [];
  private readonly showedS: number[] = [];
  private returnedS = 0;
  private oldBin: number | null = null;
  private newBin: number | null = null;

  constructor(private readonly remote: boolean) {
    this.settleS = this.settling();
  }

  /** Nothing has yet shown how long a network holds samples back. */
  get guessed(): boolean {
    return this.remote && this.lingeredS.length === 0;
  }

  /** The bins are those of a strong carrier in the band left and in the band entered, where there is one. */
  begin(orderedS: number, returnedS: number, oldBin: number | null, newBin: number | null): void {
    this.retunes++;
    this.remember(this.callsS, returnedS - orderedS);
    this.returnedS = returnedS;
    this.oldBin = oldBin;
    this.newBin = newBin;
  }

  /** True while the old band's carrier shows that a frame is not yet of the new band. */
  isStale(spectrum: FrameSpectrum, startS: number): boolean {
    const afterS = startS - this.returnedS;
    if (afterS > LONGEST_SETTLE_S) this.oldBin = this.newBin = null;
    if (this.newBin !== null && spectrum.around(this.newBin) > PRESENT_POWER) {
      this.remember(this.showedS, afterS);
      this.newBin = null;
    }
    if (this.oldBin === null) return false;
    if (spectrum.around(this.oldBin) > PRESENT_POWER) return true;
    this.remember(this.lingeredS, afterS);
    this.oldBin = null;
    return false;
  }

  private remember(values: number[], value: number): void {
    if (values.push(value) > REMEMBERED) values.shift();
    this.callS = median(this.callsS);
    this.settleS = this.settling();
  }

  private settling(): number {
    const credible = (this.callS ?? 0) >= CREDIBLE_CALL_S;
    const assumedS = this.remote ? ASSUMED_SETTLE_S.remote : credible ? 0 : ASSUMED_SETTLE_S.local;
    // Either can show that the assumption is too short, but it takes both to show that it is too long.
    const lingerS = this.lingeredS.length > 0 ? median(this.lingeredS) : assumedS;
    const showS = this.showedS.length >= 3 ? median(this.showedS) : assumedS;
    return Math.max(0, lingerS, showS) + LEAST_SETTLE_S;
  }
}
