import { type Coded, coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import type { Band } from "../signals/signal.ts";

/** The one rate and the one centre at which each band is received, since decoders keep their state by tuning. */
export interface TuningPlan {
  rateHz: number;
  centersHz: ReadonlyMap<string, number>;
}

/** From and to. */
export type RangeHz = readonly [number, number];

const NARROW_RATE_HZ = 1_024_000;
// The most that a dongle sends without loss, and within a Pluto's range.
export const WIDE_RATE_HZ = 2_400_000;
// Beyond this share of the rate from the centre, a dongle's filter droops and lets aliases in.
const FLAT_SHARE = 0.44;
const DC_CLEARANCE_HZ = 40_000;
const SEARCH_STEP_HZ = 4000;
// Where a signal at +f shows again: its mirror image, and the harmonics that clipping I and Q makes.
const GHOST_ORDERS = [-1, -3, 5, -7, 9];

function overlapHz([lowA, highA]: RangeHz, [lowB, highB]: RangeHz): number {
  return Math.max(0, Math.min(highA, highB) - Math.max(lowA, lowB));
}

function spansOf(band: Band, centerHz: number): RangeHz[] {
  return band.channels.map((each) => [
    each.centerHz - each.spanHz / 2 - centerHz,
    each.centerHz + each.spanHz / 2 - centerHz,
  ]);
}

function crossingHz(these: readonly RangeHz[], those: readonly RangeHz[]): number {
  return these.reduce((sum, one) => those.reduce((inner, other) => inner + overlapHz(one, other), sum), 0);
}

function ghostCost(spans: readonly RangeHz[], rateHz: number): number {
  let cost = 0;
  for (const order of GHOST_ORDERS) {
    for (const [low, high] of spans) {
      const middleHz = (order * (low + high)) / 2;
      const aliasHz = middleHz - rateHz * Math.round(middleHz / rateHz);
      // Signals keep to the middle third of a channel.
      const reachHz = (Math.abs(order) * (high - low)) / 6;
      cost += crossingHz([[aliasHz - reachHz, aliasHz + reachHz]], spans) / order ** 2;
    }
  }
  return cost;
}

function bestCenterHz(band: Band, others: readonly Band[], taken: readonly RangeHz[], rateHz: number): number {
  const cost = (centerHz: number): number => {
    const spans = spansOf(band, centerHz);
    const neighbours = others.flatMap((other) => spansOf(other, centerHz));
    return (
      100 * crossingHz(spans, [[-DC_CLEARANCE_HZ, DC_CLEARANCE_HZ]]) +
      // A channel that lay in two tunings would have two decoders, each with half the evidence.
      100 * crossingHz(neighbours, [[-rateHz / 2, rateHz / 2]]) +
      // With bands at different offsets, samples that outlive a retune cannot put a signal in the wrong band.
      10 * crossingHz(spans, taken) +
      ghostCost(spans, rateHz) +
      Math.abs((band.lowHz + band.highHz) / 2 - centerHz) / 1000
    );
  };
  let best = Math.round((band.lowHz + band.highHz) / 2);
  const lowestHz = Math.ceil((band.highHz - FLAT_SHARE * rateHz) / SEARCH_STEP_HZ) * SEARCH_STEP_HZ;
  for (let centerHz = lowestHz; centerHz <= band.lowHz + FLAT_SHARE * rateHz; centerHz += SEARCH_STEP_HZ) {
    if (cost(centerHz) < cost(best)) best = centerHz;
  }
  return best;
}

/** `rateFrom` gives the lowest rate that the radio offers at or above the one needed. */
export function planTunings(bands: readonly Band[], rateFrom = (neededHz: number): number => neededHz): TuningPlan {
  const wide = bands.filter((band) => band.highHz - band.lowHz > FLAT_SHARE * NARROW_RATE_HZ - DC_CLEARANCE_HZ);
  const rateHz = rateFrom(wide.length > 0 ? WIDE_RATE_HZ : NARROW_RATE_HZ);
  const centersHz = new Map<string, number>();
  const taken: RangeHz[] = [];
  // Wide bands have the fewest places to go, so they choose first.
  for (const band of new Set([...wide, ...bands])) {
    const others = bands.filter((other) => other !== band);
    const centerHz = bestCenterHz(band, others, taken, rateHz);
    centersHz.set(band.name, centerHz);
    taken.push(...spansOf(band, centerHz));
  }
  return { rateHz, centersHz };
}

export function centerOf(plan: TuningPlan, band: Band): number {
  return plan.centersHz.get(band.name) ?? band.lowHz;
}

/** Which bands lie outside a radio's ranges, and a warning that says so. Throws if all do. */
export function reachOf(
  chip: string | null,
  bands: readonly Band[],
  rangesHz: readonly RangeHz[],
): { outOfReach: string[]; reachesBroadcasts: boolean; warning: Coded | null } {
  const missed = bands.filter(({ lowHz, highHz }) => !rangesHz.some(([from, to]) => from <= lowHz && highHz <= to));
  const mhz = channelsInMhz(missed);
  const warning = chip ? coded("radio.chipOutOfReach", { chip, mhz }) : coded("radio.outOfReach", { mhz });
  if (missed.length === bands.length) throw new UserError(warning);
  const reachesBroadcasts = rangesHz.some(([from, to]) => from <= 87e6 && 109e6 <= to);
  return { outOfReach: missed.map(({ name }) => name), reachesBroadcasts, warning: missed.length > 0 ? warning : null };
}

export function channelsInMhz(bands: readonly Band[]): number[] {
  return [...new Set(bands.flatMap((band) => band.channels.map(({ centerHz }) => centerHz / 1e6)))];
}

/** What to ask of a radio whose crystal is off, and whose driver does not allow for it. */
export function correctedHz(centerHz: number, ppm: number | null): number {
  return Math.round(centerHz / (1 + (ppm ?? 0) / 1e6));
}
