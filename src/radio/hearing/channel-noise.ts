import { toDb } from "../../common/numbers.ts";
import type { Channel } from "../../signals/signal.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";
import { FAULT_DB, LEAST_SPAN_S, WINDOW_S } from "./noise-floor.ts";
import { densityAround, splatterAt } from "./noise-frame.ts";

// Enough bins for a median. Noise of half this width fills one.
const CELL_HZ = 10_000;
// The rest of a channel's span allows for the worst of crystals.
const USED_SHARE = 2 / 3;
// Less is the scatter of the measurement, or the ripple of a radio's filter.
const LEAST_EXCESS_DB = 3;

/** Noise that lies on one channel alone. The rest of the tuning is its yardstick, so nothing has to be learned. */
export class ChannelNoise {
  /** Above the band's floor, while that makes the channel noisy, and otherwise 0. */
  excessDb = 0;
  private readonly cellsHz: number[];
  private frames: { atS: number; excessDb: number }[] = [];

  constructor(readonly channel: Channel) {
    const count = Math.max(1, Math.round((2 * USED_SHARE * channel.spanHz) / CELL_HZ) - 1);
    this.cellsHz = Array.from({ length: count }, (_, at) => channel.centerHz + ((at - (count - 1) / 2) * CELL_HZ) / 2);
  }

  /** `riseDb` is that of the band's own floor. */
  see(spectrum: FrameSpectrum, centerHz: number, riseDb: number, nowS: number): void {
    const cells = this.cellsHz.map((hz) => ({ hz, density: densityAround(spectrum, hz - centerHz, CELL_HZ) }));
    const { hz, density } = cells.reduce((worst, cell) => (cell.density > worst.density ? cell : worst));
    // What may be a signal's splatter is no news of noise.
    const isNews =
      toDb(density) < Math.max(LEAST_EXCESS_DB, this.excessDb) || density > splatterAt(spectrum, hz - centerHz);
    this.frames = this.frames.filter(({ atS }) => nowS - atS < WINDOW_S);
    this.frames.push({ atS: nowS, excessDb: isNews ? toDb(density) : this.excessDb });
    if (nowS - this.frames[0].atS < LEAST_SPAN_S.toBlame) return;
    // The lower quartile, since second-generation bursts look like noise, and a few new beacons fill half the time.
    const { excessDb } = this.frames.toSorted((a, b) => a.excessDb - b.excessDb)[this.frames.length >> 2];
    const limitDb = FAULT_DB[this.excessDb > 0 ? "ends" : "begins"] - Math.max(0, riseDb);
    this.excessDb = excessDb >= Math.max(LEAST_EXCESS_DB, limitDb) ? excessDb : 0;
  }
}
