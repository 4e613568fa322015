import type { Signal } from "../common/signals.ts";
import { decimationFor } from "../dsp/downconverter.ts";
import type { Band, Channel } from "./bands.ts";
import { MODULES } from "./modules.ts";

/** One decoder's share of a stream. Offsets are from the stream's centre. */
export interface Search {
  signal: Signal;
  channelHz: number | null;
  lowHz: number;
  highHz: number;
}

/** One downconversion, and the decoders that share it. */
export interface SlicePlan {
  offsetHz: number;
  widthHz: number;
  searches: Search[];
}

export interface Stream {
  rateHz: number;
  centerHz: number | null;
}

// Slices about the same centre, whose widths differ by less than this share, are downconverted once.
const SHARED_WITHIN = 0.1;

function searchOf(channel: Channel, centerHz: number, rateHz: number): Search {
  return {
    signal: channel.signal,
    channelHz: channel.centerHz,
    lowHz: Math.max(-rateHz / 2, channel.centerHz - channel.spanHz / 2 - centerHz),
    highHz: Math.min(rateHz / 2, channel.centerHz + channel.spanHz / 2 - centerHz),
  };
}

/** The parts of the watched bands that lie in a stream. */
export function watchedSearches(bands: readonly Band[], { centerHz, rateHz }: Stream): Search[] {
  if (centerHz === null) return [];
  return bands
    .flatMap((band) => band.channels.map((channel) => searchOf(channel, centerHz, rateHz)))
    .filter((search) => search.highHz > search.lowHz);
}

function tiles(search: Search): Search[] {
  const spanHz = search.highHz - search.lowHz;
  const least = Math.ceil(spanHz / MODULES[search.signal].tileHz);
  // An odd count keeps the middle of the range, where signals usually are, off a seam.
  const count = least % 2 === 0 ? least + 1 : least;
  return Array.from({ length: count }, (_, index) => ({
    ...search,
    lowHz: search.lowHz + (index * spanHz) / count,
    highHz: search.lowHz + ((index + 1) * spanHz) / count,
  }));
}

/** Cuts a stream into slices: the watched bands that lie in it or, failing any, its whole width. */
export function planSlices(bands: readonly Band[], signals: readonly Signal[], stream: Stream): SlicePlan[] {
  const { rateHz } = stream;
  const watched = watchedSearches(bands, stream);
  const searches: Search[] =
    watched.length > 0
      ? watched
      : signals.map((signal) => ({ signal, channelHz: null, lowHz: -rateHz / 2, highHz: rateHz / 2 }));
  const plans: SlicePlan[] = [];
  for (const search of searches.filter(({ signal }) => rateHz >= MODULES[signal].minRateHz).flatMap(tiles)) {
    const neededHz = search.highHz - search.lowHz + 2 * MODULES[search.signal].guardHz;
    // A stream too narrow to decimate is handed over as it is.
    const whole = decimationFor(rateHz, neededHz) === 1;
    const offsetHz = whole ? 0 : (search.lowHz + search.highHz) / 2;
    const widthHz = whole ? rateHz : neededHz;
    const twin = plans.find(
      (plan) => plan.offsetHz === offsetHz && Math.abs(plan.widthHz - widthHz) <= SHARED_WITHIN * widthHz,
    );
    if (twin) {
      twin.widthHz = Math.max(twin.widthHz, widthHz);
      twin.searches.push(search);
    } else plans.push({ offsetHz, widthHz, searches: [search] });
  }
  return plans;
}
