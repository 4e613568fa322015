import type { AirNews } from "../radio/sharing/expectations.ts";
import { type Detection, SIGNAL_EVENTS } from "../signals/list.ts";
import type { Band } from "../signals/signal.ts";
import type { Decoder } from "./decoder.ts";

// How far from its band a channel can lie in the same tuning.
const STRAY_REACH_HZ = 2_400_000;

function bandAt(bands: readonly Band[], hz: number | null, slackHz = 0): string | undefined {
  return bands.find(({ lowHz, highHz }) => hz !== null && lowHz - slackHz <= hz && hz <= highHz + slackHz)?.name;
}

/** What a detection says about when to listen again, if anything. */
export function newsOfDetection(detection: Detection, bands: readonly Band[]): AirNews | null {
  const { type, t, frequencyHz, cn0DbHz } = detection;
  const cue = SIGNAL_EVENTS.get(type)?.cue?.(detection);
  return cue ? { ...cue, band: bandAt(bands, frequencyHz), t, cn0DbHz } : null;
}

export function newsOfHomers(decoder: Decoder): AirNews {
  const named = (channelsHz: (number | null)[], slackHz = 0): string[] =>
    channelsHz.flatMap(
      (channelHz) => bandAt(decoder.bands, channelHz) ?? bandAt(decoder.bands, channelHz, slackHz) ?? [],
    );
  const unsettled = decoder.unsettled();
  return {
    homerBands: named(decoder.homers().map(({ channelHz }) => channelHz)),
    promisingBands: named(decoder.promisingChannelsHz()),
    unsettledBands: named(
      unsettled.map(({ channelHz }) => channelHz),
      STRAY_REACH_HZ,
    ),
    aim: unsettled[0]?.aim,
  };
}
