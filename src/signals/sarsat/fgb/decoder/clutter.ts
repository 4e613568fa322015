import { type CarrierLine, LASTING_S } from "./line-tracker.ts";

const MEMORY_S = 8;
const MOST_FAILURES = 256;
// A place is busy after this many failures within this distance. There only a clear and lasting line is worth a try.
const BUSY_FAILURES = 3;
const BUSY_HZ = 2000;
const CLEAR_CONTRAST = 60;
// One line that comes and goes is tried again only when it is much stronger, or has been left alone for a while.
const SAME_LINE_FAILURES = 2;
const SAME_LINE_S = 3;
const SAME_LINE_HZ = 15;
const SAME_POWER_RATIO = 3;

/** Remembers the lines that proved to be no beacon, so that a homer or a voice does not take all the tries. */
export class Clutter {
  private failures: CarrierLine[] = [];

  note(candidate: CarrierLine): void {
    const recent = this.failures.filter(({ peakS }) => candidate.peakS - peakS < MEMORY_S);
    this.failures = [...recent, candidate].slice(-MOST_FAILURES);
  }

  explains({ hz, power, contrast, peakS, heldS }: CarrierLine): boolean {
    let nearby = 0;
    let alike = 0;
    for (const failure of this.failures) {
      const distanceHz = Math.abs(failure.hz - hz);
      if (peakS - failure.peakS > MEMORY_S || distanceHz > BUSY_HZ) continue;
      nearby++;
      const sameLine = distanceHz < SAME_LINE_HZ && peakS - failure.peakS < SAME_LINE_S;
      if (sameLine && power < SAME_POWER_RATIO * failure.power) alike++;
    }
    return alike >= SAME_LINE_FAILURES || (nearby >= BUSY_FAILURES && (contrast < CLEAR_CONTRAST || heldS < LASTING_S));
  }
}
