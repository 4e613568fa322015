import type { Emit, Slice } from "../decoding.ts";
import type { Signal, WantedBand } from "../signal.ts";
import { BURST, isRepeatedOn, UNREADABLE } from "./burst.ts";
import { FgbAudioDecoder } from "./fgb/audio-decoder/audio-decoder.ts";
import { BandDecoder } from "./fgb/decoder/band-decoder.ts";
import { NARROW_WIDTH_HZ } from "./fgb/decoder/line-finder.ts";
import { AUDIO_GAUGE, BurstGauge } from "./fgb/measure/gauge.ts";
import { simulateFgb } from "./fgb/simulator.ts";
import { BEACON_BAND, BEACON_CENTER_HZ } from "./shared/facts.ts";

// 406.0-406.1 MHz, and 25 kHz either side for a crystal 60 ppm off.
const SPAN_HZ = 150_000;
const REPEATED_HZ = 406_025_000;
// The same crystal is four times as far off on a downlink.
const REPEATER_SPAN_HZ = 200_000;

/** A satellite's repeater moves the whole band, and its bursts are otherwise as they were sent. */
const repeaterBand = (repeaterHz: number): WantedBand => ({
  name: "Repeater",
  kind: "satellite",
  traffic: "messages",
  rank: 5,
  ownTuner: true,
  channels: [{ signal: "fgb", centerHz: repeaterHz + BEACON_CENTER_HZ - REPEATED_HZ, spanHz: REPEATER_SPAN_HZ }],
});

/** In a repeater's band, a burst also says which frequency it stands for. */
function withUplink({ centerHz, channelHz }: Slice, emit: Emit): Emit {
  if (centerHz === null || channelHz === null || !isRepeatedOn({ frequencyHz: channelHz })) return emit;
  const zeroHz = BEACON_CENTER_HZ + centerHz - channelHz;
  return (found) => emit(Object.assign(found, { uplinkHz: Math.round(zeroHz + (found.offsetHz ?? 0)) }));
}

/** The first-generation 406 MHz beacon (C/S T.001). */
export const fgb = {
  name: "fgb",
  bands: ({ extraBeaconRangesHz, repeaterHz }) => [
    { ...BEACON_BAND, channels: [{ signal: "fgb", centerHz: BEACON_CENTER_HZ, spanHz: SPAN_HZ }] },
    ...extraBeaconRangesHz.map(([lowHz, highHz]) => ({
      ...BEACON_BAND,
      name: String(Math.floor(lowHz / 1e6)),
      rank: 2,
      channels: [{ signal: "fgb", centerHz: (lowHz + highHz) / 2, spanHz: highHz - lowHz }],
    })),
    ...(repeaterHz ? [repeaterBand(repeaterHz)] : []),
  ],
  decoding: {
    guardHz: NARROW_WIDTH_HZ / 2,
    // All that an RTL-SDR gives, so that one decoder sees a strong burst together with its ghosts.
    tileHz: 3_200_000,
    minRateHz: 8_000,
    tellsOfCarriers: true,
    fromIq: (slice, emit) => new BandDecoder(slice, withUplink(slice, emit)),
    audio: { mode: "fm", create: (rateHz, emit) => new FgbAudioDecoder(rateHz, emit) },
    gauge: (slice) => (slice ? new BurstGauge(slice) : AUDIO_GAUGE),
  },
  events: [BURST, UNREADABLE],
  simulate: simulateFgb,
} satisfies Signal;
