// A second-generation burst (C/S T.018, section 2.3): one second of spread offset QPSK.

import {
  askedContent,
  isSecondGeneration,
  type Simulated,
  type SimulationFlags,
  transmissions,
} from "../../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter } from "../../simulator/scene.ts";
import { BEACON_CENTER_HZ } from "../shared/facts.ts";
import { sgbFromHex } from "./message/codes.ts";
import { encodeSgb, sealSgb } from "./message/encode.ts";
import { repadded } from "./message/padding.ts";
import { ARM_CHIPS, CHIP_RATE, CHIPS_PER_BIT, PREAMBLE_BITS, spreadingCode } from "./spreading.ts";

export const CHIP_SHAPES = ["half-sine", "root-raised-cosine", "rectangular"] as const;
export type ChipShape = (typeof CHIP_SHAPES)[number];

export interface SgbBurstOptions {
  /** 63 digits, sent as they are, errors and all. Pad bits 10 choose the self-test codes. */
  hex: string;
  /** At `startS`. */
  frequencyHz: number;
  cn0DbHz: number;
  /** When the first chip of I begins. */
  startS?: number;
  shape?: ChipShape;
  /** 1 for I + jQ, -1 for I - jQ. */
  qSense?: 1 | -1;
  /** How fast the chips run. It does not move the carrier. */
  chipRatePpm?: number;
  /** The carrier's phase at `startS`. */
  phaseRad?: number;
  driftHzPerS?: number;
}

const ROLL_OFF = 0.8;
const STEPS_PER_CHIP = 256;

function rootRaisedCosine(x: number): number {
  const edge = 4 * ROLL_OFF * x;
  const top = Math.sin(Math.PI * x * (1 - ROLL_OFF)) + edge * Math.cos(Math.PI * x * (1 + ROLL_OFF));
  return top / (Math.PI * x * (1 - edge * edge));
}

/** Each pulse by chips from its centre, and how many neighbours on either side it reaches. */
const PULSES: Record<ChipShape, { reach: number; at(x: number): number }> = {
  "half-sine": { reach: 0, at: (x) => Math.cos(Math.PI * x) },
  "root-raised-cosine": { reach: 3, at: rootRaisedCosine },
  rectangular: { reach: 0, at: () => 1 },
};

/** A pulse of half unit power. Its steps are off the round numbers, where the root-raised cosine is 0 / 0. */
function pulseTable(shape: ChipShape): Float32Array {
  const { reach, at } = PULSES[shape];
  const table = Float32Array.from({ length: (2 * reach + 1) * STEPS_PER_CHIP }, (_, step) =>
    at((step + 0.5) / STEPS_PER_CHIP - reach - 0.5),
  );
  const power = table.reduce((sum, value) => sum + value * value, 0) / STEPS_PER_CHIP;
  return table.map((value) => value / Math.sqrt(2 * power));
}

// Silent chips on either side of an arm, so that no pulse reads past its ends.
const MARGIN = 8;

function armChips(hex: string, arm: number): Int8Array {
  const { bits, selfTest } = sgbFromHex(hex);
  const code = spreadingCode(selfTest)[arm];
  const chips = new Int8Array(ARM_CHIPS + 2 * MARGIN);
  for (let chip = 0; chip < ARM_CHIPS; chip++) {
    const pair = Math.floor(chip / CHIPS_PER_BIT) - PREAMBLE_BITS;
    chips[MARGIN + chip] = pair >= 0 && bits[2 * pair + arm] ? -code[chip] : code[chip];
  }
  return chips;
}

function armAt(chips: Int8Array, pulse: Float32Array, reach: number, position: number): number {
  const step = Math.floor((position + MARGIN) * STEPS_PER_CHIP);
  let chip = Math.floor(step / STEPS_PER_CHIP) + reach;
  let sum = 0;
  for (let at = step % STEPS_PER_CHIP; at < pulse.length; at += STEPS_PER_CHIP) sum += chips[chip--] * pulse[at];
  return sum;
}

export function sgbBurst(options: SgbBurstOptions): Emitter {
  const { hex, frequencyHz, cn0DbHz, startS = 0, shape = "half-sine", qSense = 1 } = options;
  const { chipRatePpm = 0, phaseRad = 0, driftHzPerS = 0 } = options;
  const chipRate = CHIP_RATE * (1 + chipRatePpm / 1e6);
  const endS = startS + (ARM_CHIPS + 0.5) / chipRate;
  const { reach } = PULSES[shape];
  let waveform: { chipsI: Int8Array; chipsQ: Int8Array; pulse: Float32Array } | undefined;
  return emitter(frequencyHz, startS, endS, (iq, tuning, from, to) => {
    // Made when first heard: a long drill lists many bursts.
    waveform ??= { chipsI: armChips(hex, 0), chipsQ: armChips(hex, 1), pulse: pulseTable(shape) };
    const { chipsI, chipsQ, pulse } = waveform;
    const stepS = 1 / tuning.rateHz;
    const firstS = tuning.startS + from * stepS - startS;
    const offsetHz = frequencyHz - tuning.centerHz;
    const firstRad = phaseRad + 2 * Math.PI * firstS * (offsetHz + (driftHzPerS * firstS) / 2);
    const stepRad = 2 * Math.PI * stepS * (offsetHz + driftHzPerS * (firstS + stepS / 2));
    const bendRad = 2 * Math.PI * driftHzPerS * stepS * stepS;
    let cos = amplitudeFor(cn0DbHz) * Math.cos(firstRad);
    let sin = amplitudeFor(cn0DbHz) * Math.sin(firstRad);
    let stepCos = Math.cos(stepRad);
    let stepSin = Math.sin(stepRad);
    for (let n = from; n < to; n++) {
      const position = (firstS + (n - from) * stepS) * chipRate;
      const i = armAt(chipsI, pulse, reach, position);
      const q = qSense * armAt(chipsQ, pulse, reach, position - 0.5);
      iq[2 * n] += i * cos - q * sin;
      iq[2 * n + 1] += i * sin + q * cos;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
      stepCos -= bendRad * stepSin;
      stepSin += bendRad * stepCos;
    }
  });
}

function sgbMessages(flags: SimulationFlags): string[] {
  const given = flags.hex?.filter(isSecondGeneration).map((hex) => repadded(hex) ?? hex) ?? [];
  return given.length > 0
    ? given.map((hex) => (hex.length === 51 ? sealSgb(hex) : hex))
    : [encodeSgb(askedContent(flags))];
}

export function simulateSgb(flags: SimulationFlags): Simulated {
  return {
    name: "second-generation burst",
    channelsHz: [BEACON_CENTER_HZ],
    halfWidthHz: 38_400,
    emitters: (frequencyHz) =>
      transmissions(sgbMessages(flags), flags).map((each) =>
        sgbBurst({ ...each, hex: each.message, frequencyHz, shape: flags.chipShape }),
      ),
  };
}
