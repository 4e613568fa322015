import { askedContent, type Simulated, type SimulationFlags, transmissions } from "../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter } from "../simulator/scene.ts";
import { encodeAisPosition, encodeAisText } from "./message/encode.ts";
import { AIS_BIT_RATE, frameBits, lineLevels } from "./message/frame.ts";
import { gmskPhase } from "./message/gmsk.ts";
import { AIS_CHANNELS_HZ } from "./message/report.ts";

export interface AisBurstOptions {
  /** The message, without its check. */
  bytes: Uint8Array;
  frequencyHz: number;
  cn0DbHz: number;
  /** When the training sequence begins; the power rises just before. */
  startS?: number;
  bitRate?: number;
  /** Twice the deviation over the bit rate. */
  modulationIndex?: number;
  /** Mirror the modulation, as swapped I and Q would. */
  inverted?: boolean;
  phaseRad?: number;
  /** The frequency error at the start, which dies away as the synthesiser settles. */
  settlingHz?: number;
}

const RAMP_BITS = 4;
const SETTLING_S = 0.005;

/** One AIS transmission. */
export function aisBurst(options: AisBurstOptions): Emitter {
  const { bytes, frequencyHz, startS = 0, bitRate = AIS_BIT_RATE, modulationIndex = 0.5, phaseRad = 0 } = options;
  const settlingRad = 2 * Math.PI * (options.settlingHz ?? 0) * SETTLING_S;
  const levels = lineLevels(frameBits(bytes));
  const phaseAt = gmskPhase(levels);
  const deviation = (options.inverted ? -2 : 2) * modulationIndex;
  const amplitude = amplitudeFor(options.cn0DbHz);
  const onS = startS - RAMP_BITS / bitRate;
  const offS = startS + (levels.length + RAMP_BITS) / bitRate;
  return emitter(frequencyHz, onS, offS, (iq, tuning, from, to) => {
    for (let n = from; n < to; n++) {
      const sinceS = tuning.startS - startS + n / tuning.rateHz;
      const timeBits = sinceS * bitRate;
      const level = amplitude * Math.min(1, 1 + Math.min(timeBits, levels.length - timeBits) / RAMP_BITS);
      const carrierRad =
        2 * Math.PI * (frequencyHz - tuning.centerHz) * sinceS - settlingRad * Math.exp(-sinceS / SETTLING_S);
      const phase = phaseRad + carrierRad + deviation * phaseAt(timeBits);
      iq[2 * n] += level * Math.cos(phase);
      iq[2 * n + 1] += level * Math.sin(phase);
    }
  });
}

const AIS_TEXT_AFTER_S = 0.2;

export function simulateAis(flags: SimulationFlags): Simulated {
  const { mmsi, text } = flags;
  const messages = [
    encodeAisPosition({ mmsi, ...askedContent(flags) }),
    ...(text ? [encodeAisText({ mmsi, text })] : []),
  ];
  return {
    name: "AIS report",
    channelsHz: AIS_CHANNELS_HZ,
    halfWidthHz: 8000,
    emitters: (frequencyHz) =>
      transmissions([messages], flags).flatMap((each) =>
        messages.map((bytes, n) =>
          aisBurst({ ...each, bytes, frequencyHz, startS: each.startS + n * AIS_TEXT_AFTER_S }),
        ),
      ),
  };
}
