import { median } from "../../../../common/numbers.ts";
import { Framer } from "../../../../dsp/framer.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";

const BIN_HZ = 2000;
const BAND_HZ = 48_000;
// Narrow signals count for no more than this multiple of their band's median.
const BIN_LIMIT = 1.3;
// Standard deviations of a band's level in noise. A false cue only costs time.
const THRESHOLD = 4;
// Enough looks for a burst to fill less than half of them.
const REMEMBERED_LOOKS = 21;
// A second cue must lie outside the first one's main lobe.
const APART_HZ = 80_000;

/** Watches a wide stream for a rise of the noise as broad as a burst. */
export class EnergyCue {
  private readonly fft: SimdFft;
  private readonly framer: Framer;
  private readonly powers: Float32Array;
  private readonly bandBins: number;
  private readonly bandStep: number;
  private readonly framesPerLook: number;
  private readonly minRise: number;
  private readonly looks: number[][] = [];
  private frames = 0;

  constructor(
    private readonly rateHz: number,
    lookS: number,
    private readonly onCue: (offsetHz: number) => void,
  ) {
    const size = 2 ** Math.round(Math.log2(rateHz / BIN_HZ));
    this.fft = SimdFft.of(size);
    this.framer = new Framer(2 * size, size);
    this.powers = new Float32Array(size);
    this.bandBins = Math.round((BAND_HZ / rateHz) * size);
    this.bandStep = Math.round(this.bandBins / 8);
    this.framesPerLook = Math.floor((2 * lookS * rateHz) / size);
    this.minRise = 1 + (1.2 * THRESHOLD) / Math.sqrt(BAND_HZ * lookS);
  }

  push(iq: Float32Array): void {
    this.framer.push(iq, (frame) => {
      this.fft.addPowers(frame, 0, this.powers);
      if (++this.frames % this.framesPerLook === 0) this.look();
    });
  }

  private bandLevels(): number[] {
    const { powers, bandBins, bandStep } = this;
    return Array.from({ length: Math.floor((powers.length - bandBins) / bandStep) + 1 }, (_, band) => {
      const bins = powers.subarray(band * bandStep, band * bandStep + bandBins);
      const limit = BIN_LIMIT * median(bins);
      return bins.reduce((sum, power) => sum + Math.min(power, limit), 0);
    });
  }

  private look(): void {
    const { looks, powers } = this;
    const levels = this.bandLevels();
    // A recording may begin with a burst. Until there is a past, a band is compared with the quiet ones.
    const quiet = levels.toSorted((a, b) => a - b)[levels.length >> 2];
    const risen = levels
      .map((level, band) => ({
        level,
        usual: looks.length > 0 ? median(looks.map((look) => look[band])) : quiet,
        offsetHz: ((band * this.bandStep + (this.bandBins - 1) / 2) / powers.length - 0.5) * this.rateHz,
      }))
      .filter(({ level, usual }) => level > this.minRise * usual)
      .sort((a, b) => b.level - b.usual - (a.level - a.usual));
    if (looks.push(levels) > REMEMBERED_LOOKS) looks.shift();
    powers.fill(0);
    const second = risen.find(({ offsetHz }) => Math.abs(offsetHz - risen[0].offsetHz) > APART_HZ);
    for (const cue of [risen.at(0), second]) if (cue) this.onCue(cue.offsetHz);
  }
}
