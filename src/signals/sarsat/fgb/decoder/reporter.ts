import { coded } from "../../../../common/coded.ts";
import type { EmitBurst } from "../../shared/facts.ts";
import { type Combination, Combiner } from "./combiner.ts";
import type { BurstReading } from "./demodulate.ts";
import { CARRIER_S, FIRST_FIELD_END, LEAST_SYNC } from "./frame.ts";
import { CORE_HZ } from "./humps.ts";
import { type CarrierLine, LASTING_S } from "./line-tracker.ts";
import type { Attempt } from "./read-candidate.ts";
import type { TrustedMessage } from "./trust.ts";

interface Reported {
  reading: BurstReading;
  /** The digits of the first field, when it was trusted. */
  identity: string | null;
  /** How many lines that came and went within it have been tried. */
  fleetingTries: number;
}

const REMEMBERED_S = 3;
// A burst's images, harmonics and sidebands keep its timing.
const SAME_START_S = 0.006;
const GHOST_POWER_RATIO = 0.1;
// Locked to a line among its data, a burst reads as nonsense of nearly its own strength.
const MAIN_LOBES_HZ = 1500;
const SAME_CARRIER_HZ = 40;
// An echo, or what is left of a burst that was taken out, keeps its timing too, and may be misread as another beacon.
const ECHO_HZ = 200;
// The peaks of a burst's data spectrum lie below this × its power / (their distance in hertz)², and stand out little.
const SIDEBAND_HZ2 = 40_000;
const SIDEBAND_CONTRAST = 150;
// Sharp or noisy edges make a comb of lines at multiples of the bit rate, across the whole band. To try each would hold the
// decoder up for seconds on a Pi.
const COMB = { withinHz: 8, withinS: 0.09 };
// They make fleeting lines too. Noise makes one in 10 s, so more than this within one burst are its own.
const MOST_FLEETING = 3;
// See `Alignment`. A strong burst's sync word has no excuse for being less than perfect.
const PLAIN_SYNC = 10;
const PERFECT_SYNC = 15;
export const STRONG_DB_HZ = 35;
const PLAIN_MODULATION = 50;

const endOfBurst = ({ firstBitS, bitCount, bitRate }: BurstReading): number => firstBitS + bitCount / bitRate;

const isDuring = ({ onsetS, peakS }: CarrierLine, reading: BurstReading): boolean =>
  peakS >= reading.firstBitS - CARRIER_S - 0.1 && onsetS <= endOfBurst(reading) + 0.08;

const heardOf = ({ firstBitS, offsetHz, cn0DbHz }: BurstReading) => ({
  t: Math.max(0, firstBitS - CARRIER_S),
  offsetHz,
  cn0DbHz,
});

const identityOf = ({ hex }: TrustedMessage): string => hex.slice(6, Math.floor(FIRST_FIELD_END / 4));

/** Turns verdicts into detections, one for each transmission. A burst must come before its ghosts. */
export class Reporter {
  readonly combiner = new Combiner();
  private recent: Reported[] = [];

  constructor(private readonly emit: EmitBurst) {}

  /** Whether a line is only part of a burst that has been dealt with. */
  explains(line: CarrierLine): boolean {
    const { hz, power, contrast, onsetS, peakS, heldS, hump } = line;
    return this.recent.some(({ reading, identity, fleetingTries }) => {
      if (!isDuring(line, reading)) return false;
      const distanceHz = Math.abs(hz - reading.offsetHz);
      if (hump) {
        const isOwn = distanceHz < CORE_HZ || power < GHOST_POWER_RATIO * reading.power;
        return identity !== null && isOwn && onsetS < endOfBurst(reading);
      }
      if (distanceHz < SAME_CARRIER_HZ) return identity !== null && peakS < endOfBurst(reading);
      if (identity !== null && heldS === 0 && fleetingTries >= MOST_FLEETING) return true;
      const offCombHz = Math.abs(distanceHz - reading.bitRate * Math.round(distanceHz / reading.bitRate));
      const beginsWithData = Math.abs(onsetS - reading.firstBitS) < COMB.withinS;
      if (identity !== null && beginsWithData && offCombHz < COMB.withinHz && power < reading.power) return true;
      return (
        (contrast < SIDEBAND_CONTRAST || heldS < LASTING_S) && power * distanceHz ** 2 < SIDEBAND_HZ2 * reading.power
      );
    });
  }

  noteTry(line: CarrierLine): void {
    for (const old of this.recent) if (line.heldS === 0 && isDuring(line, old.reading)) old.fleetingTries++;
  }

  /** When the last burst that was decoded on a line's frequency, and was over before its peak, ended. */
  clearSinceS({ hz, peakS }: CarrierLine): number {
    const ends = this.recent
      .filter(({ reading, identity }) => identity !== null && Math.abs(hz - reading.offsetHz) < MAIN_LOBES_HZ)
      .map(({ reading }) => endOfBurst(reading));
    return Math.max(...ends.filter((endS) => endS < peakS));
  }

  /** Returns why nothing was decoded, or null. */
  report({ readings, verdict, trace }: Attempt): string | null {
    const own = verdict.message ? verdict.reading : readings.at(0);
    if (own) this.recent = this.recent.filter((old) => own.firstBitS - old.reading.firstBitS < REMEMBERED_S);
    if (own && own.sync < LEAST_SYNC) return "no sync word";
    if (own && this.isGhost(own, verdict.message)) return "ghost of a stronger burst";
    let best = verdict.message && { message: verdict.message, combined: 1, reading: verdict.reading };
    if (!best?.message.complete) {
      const sum = this.combiner.add({ readings: best ? [best.reading] : readings, trace, identified: best !== null });
      if (sum?.isLatest) best = sum;
      else if (sum) this.emitBurst(sum);
    }
    const reading = best?.reading ?? own;
    if (!reading) return "no frame";
    const plain =
      reading.sync > (reading.cn0DbHz > STRONG_DB_HZ ? PERFECT_SYNC : PLAIN_SYNC) &&
      reading.modulation > PLAIN_MODULATION;
    if (best || plain) this.recent.push({ reading, identity: best && identityOf(best.message), fleetingTries: 0 });
    if (best) this.emitBurst(best);
    if (best || verdict.message) return null;
    if (plain) this.emit({ type: "unreadable", ...heardOf(reading), reason: coded(`unreadable.${verdict.reason}`) });
    return verdict.reason;
  }

  private emitBurst({ message, combined, reading }: Omit<Combination, "isLatest">): void {
    const { firstBitS, bitRate, inverted } = reading;
    this.emit({
      type: "burst",
      generation: 1,
      ...heardOf(reading),
      ...message,
      combined,
      firstBitS,
      bitRate,
      inverted,
    });
  }

  readonly isGhost = (reading: BurstReading, message: TrustedMessage | null): boolean =>
    this.recent.some((old) => {
      const together = Math.abs(old.reading.firstBitS - reading.firstBitS) < SAME_START_S;
      const overlaps = reading.firstBitS < endOfBurst(old.reading) && old.reading.firstBitS < endOfBurst(reading);
      const apartHz = Math.abs(old.reading.offsetHz - reading.offsetHz);
      if (message)
        return (
          (overlaps && old.identity === identityOf(message)) || (together && old.identity !== null && apartHz < ECHO_HZ)
        );
      const near = apartHz < MAIN_LOBES_HZ;
      return together || (overlaps && (near || reading.power < GHOST_POWER_RATIO * old.reading.power));
    });
}
