import { decimationFor } from "../dsp/downconverter.ts";
import { signalNamed } from "../signals/list.ts";
import type { Band, Channel } from "../signals/signal.ts";

/** One decoder's share of a stream. Offsets are from the stream's centre. */
export interface WatchedRange {
  signal: string;
  channelHz: number | null;
  stray?: true;
  lowHz: number;
  highHz: number;
}

/** One downconversion, and the decoders that share it. */
export interface SlicePlan {
  offsetHz: number;
  widthHz: number;
  ranges: WatchedRange[];
}

export interface Stream {
  rateHz: number;
  centerHz: number | null;
}

// Slices about the same centre, whose widths differ by less than this share, are downconverted once.
const SHARED_WITHIN = 0.1;

export function rangeOf(channel: Channel, centerHz: number, rateHz: number): WatchedRange {
  return {
    signal: channel.signal,
    channelHz: channel.centerHz,
    lowHz: Math.max(-rateHz / 2, channel.centerHz - channel.spanHz / 2 - centerHz),
    highHz: Math.min(rateHz / 2, channel.centerHz + channel.spanHz / 2 - centerHz),
  };
}

/** The parts of the watched bands that lie in a stream. */
export function watchedRanges(bands: readonly Band[], { centerHz, rateHz }: Stream): WatchedRange[] {
  if (centerHz === null) return [];
  return bands
    .flatMap((band) => band.channels.map((channel) => rangeOf(channel, centerHz, rateHz)))
    .filter((range) => range.highHz > range.lowHz);
}

function tiles(range: WatchedRange): WatchedRange[] {
  const spanHz = range.highHz - range.lowHz;
  const least = Math.ceil(spanHz / signalNamed(range.signal).decoding.tileHz);
  // An odd count keeps the middle of the range, where signals usually are, off a seam.
  const count = least % 2 === 0 ? least + 1 : least;
  return Array.from({ length: count }, (_, index) => ({
    ...range,
    lowHz: range.lowHz + (index * spanHz) / count,
    highHz: range.lowHz + ((index + 1) * spanHz) / count,
  }));
}

/** Cuts a stream into slices: the watched bands that lie in it or, failing any, its whole width. */
export function planSlices(bands: readonly Band[], signals: readonly string[], stream: Stream): SlicePlan[] {
  const { rateHz } = stream;
  const watched = watchedRanges(bands, stream);
  const ranges: WatchedRange[] =
    watched.length > 0
      ? watched
      : signals.map((signal) => ({ signal, channelHz: null, lowHz: -rateHz / 2, highHz: rateHz / 2 }));
  return slicesFor(ranges, rateHz);
}

export function slicesFor(ranges: readonly WatchedRange[], rateHz: number): SlicePlan[] {
  const plans: SlicePlan[] = [];
  for (const range of ranges.filter(({ signal }) => rateHz >= signalNamed(signal).decoding.minRateHz).flatMap(tiles)) {
    const neededHz = range.highHz - range.lowHz + 2 * signalNamed(range.signal).decoding.guardHz;
    // A stream too narrow to decimate is handed over as it is.
    const whole = decimationFor(rateHz, neededHz) === 1;
    const offsetHz = whole ? 0 : (range.lowHz + range.highHz) / 2;
    const widthHz = whole ? rateHz : neededHz;
    const twin = plans.find(
      (plan) => plan.offsetHz === offsetHz && Math.abs(plan.widthHz - widthHz) <= SHARED_WITHIN * widthHz,
    );
    if (twin) {
      twin.widthHz = Math.max(twin.widthHz, widthHz);
      twin.ranges.push(range);
    } else plans.push({ offsetHz, widthHz, ranges: [range] });
  }
  return plans;
}
