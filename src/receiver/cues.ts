import type { Band } from "../decoder/bands.ts";
import type { LiveHomer } from "../decoder/decoder.ts";
import type { Detection } from "../decoder/detections.ts";
import { decodeMessage } from "../message/decode.ts";
import { summarize } from "../message/summary.ts";
import type { Cue } from "./sharing/expectations.ts";

// An unreadable burst has no identity but its channel, and channels are 3 kHz apart.
const CHANNEL_HZ = 3000;

function bandAt(bands: readonly Band[], frequencyHz: number | null): Band | undefined {
  return bands.find(({ lowHz, highHz }) => frequencyHz !== null && lowHz <= frequencyHz && frequencyHz <= highHz);
}

/** What a detection says about when to listen again, if anything. */
export function cueOf(detection: Detection, bands: readonly Band[]): Cue | null {
  const { t, frequencyHz } = detection;
  if (detection.type === "ais") return detection.device === null ? null : { type: "ais", t };
  const band = bandAt(bands, frequencyHz)?.name;
  if (detection.type === "homer" || band === undefined) return null;
  const heard = { type: "burst", band, t, cn0DbHz: detection.cn0DbHz ?? 0 } as const;
  if (detection.type === "unreadable") {
    return { ...heard, id: String(Math.round((frequencyHz ?? 0) / CHANNEL_HZ)), generation: 1, epirb: false };
  }
  const message = decodeMessage(detection.hex);
  // A self-test comes once.
  if (message.selfTest) return null;
  const epirb = summarize(message).beaconClass === "EPIRB";
  return { ...heard, id: message.hexId, generation: detection.generation, epirb };
}

export function homersCue(homers: readonly LiveHomer[], bands: readonly Band[]): Cue {
  return { type: "homers", bands: homers.flatMap(({ channelHz }) => bandAt(bands, channelHz)?.name ?? []) };
}
