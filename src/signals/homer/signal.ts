import { CARRIER } from "../carrier.ts";
import type { Emit } from "../decoding.ts";
import type { BandPlan, Channel, Signal, WantedBand } from "../signal.ts";
import { AudioDetector } from "./decoder/audio-detector.ts";
import { IqDetector } from "./decoder/iq-detector.ts";
import { AUDIO_WIDTH_HZ } from "./decoder/tone-meter.ts";
import { HOMER, type HomerDetection } from "./event.ts";
import { HomerGauges } from "./measure/gauge.ts";
import { simulateHomer } from "./simulator.ts";

export const DEFAULT_HOMERS_HZ = [121_500_000, 121_650_000, 121_775_000];

// A homer may be 50 ppm off and so may the dongle: ±15 kHz at 121.5 MHz, and twice that at 243.
const SPAN_HZ = 30_000;
// What fits beside the DC spike of one tuning at 1.024 MS/s.
const BAND_WIDTH_HZ = 400_000;

function bands({ homersHz }: BandPlan): WantedBand[] {
  const groups: Channel[][] = [];
  for (const centerHz of [...new Set(homersHz)].sort((a, b) => a - b)) {
    const channel = { signal: "homer", centerHz, spanHz: SPAN_HZ * (centerHz > 200e6 ? 2 : 1) };
    const group = groups.at(-1);
    if (group && centerHz + channel.spanHz - group[0].centerHz <= BAND_WIDTH_HZ) group.push(channel);
    else groups.push([channel]);
  }
  const nameOf = ([{ centerHz }]: Channel[]): string => String(Math.floor(centerHz / 1e6));
  return groups.map((channels) => ({ name: nameOf(channels), kind: "homer", traffic: "steady", rank: 1, channels }));
}

function onChannel(channelHz: number | null, emit: Emit): Emit<HomerDetection> {
  return (found) => emit(Object.assign(found, { channelHz }));
}

/**
 * The swept-tone homer (ICAO Annex 10 Volume III, 5.2): a carrier, amplitude-modulated by a tone that sweeps over at
 * least 700 Hz within 300-1600 Hz, two to four times a second. It carries no identity.
 */
export const homer = {
  name: "homer",
  bands,
  decoding: {
    guardHz: AUDIO_WIDTH_HZ / 2,
    tileHz: 150_000,
    minRateHz: AUDIO_WIDTH_HZ,
    // The search's frame is then 2048 samples.
    relaxedRateHz: 89_100,
    straySpacingHz: 25_000,
    tellsOfCarriers: true,
    restoresClipping: true,
    fromIq: (slice, emit) => new IqDetector(slice, onChannel(slice.channelHz, emit)),
    audio: { mode: "am", create: (rateHz, emit) => new AudioDetector(rateHz, onChannel(null, emit)) },
    gauge: (slice, rateHz) => new HomerGauges(slice, rateHz),
  },
  events: [HOMER, CARRIER],
  simulate: simulateHomer,
} satisfies Signal;
