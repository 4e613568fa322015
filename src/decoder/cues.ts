import type { AirNews } from "../radio/sharing/expectations.ts";
import { type Detection, SIGNAL_EVENTS } from "../signals/list.ts";
import type { Band } from "../signals/signal.ts";
import type { LiveHomer } from "./decoder.ts";

function bandAt(bands: readonly Band[], frequencyHz: number | null): string | undefined {
  return bands.find(({ lowHz, highHz }) => frequencyHz !== null && lowHz <= frequencyHz && frequencyHz <= highHz)?.name;
}

/** What a detection says about when to listen again, if anything. */
export function newsOfDetection(detection: Detection, bands: readonly Band[]): AirNews | null {
  const { type, t, frequencyHz, cn0DbHz } = detection;
  const cue = SIGNAL_EVENTS.get(type)?.cue?.(detection);
  return cue ? { ...cue, band: bandAt(bands, frequencyHz), t, cn0DbHz } : null;
}

export function newsOfHomers(
  homers: readonly LiveHomer[],
  bands: readonly Band[],
  promisingChannelsHz: readonly number[],
): AirNews {
  return {
    homerBands: homers.flatMap(({ channelHz }) => bandAt(bands, channelHz) ?? []),
    promisingBands: promisingChannelsHz.flatMap((channelHz) => bandAt(bands, channelHz) ?? []),
  };
}
