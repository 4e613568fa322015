import { type Bits, hexToBits } from "../../common/bits.ts";
import type { Simulated, SimulationFlags } from "../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter } from "../simulator/scene.ts";
import {
  BIT_RATE,
  DOWNLINK_HZ,
  FRAME_BITS,
  IDLE_HEX,
  MESSAGES_PER_FRAME,
  type Noted,
  SYNC_HEX,
  writeSlot,
} from "./frame.ts";

/** A satellite's pass, which whoever knows its orbit works out. Times are seconds from the start of the recording. */
export interface Flight {
  lengthS: number;
  /** Every burst that the satellite hears before the recording ends, oldest first. */
  bursts: (Omit<Noted, "live"> & { atS: number })[];
  /** What the downlink's frequency is multiplied by. */
  dopplerFactor(atS: number): number;
}

const INDEX_RAD = 0.39;
const IDLE_SLOT = hexToBits(IDLE_HEX.repeat(8));
const FRAME_S = FRAME_BITS / BIT_RATE;

/** The memory is replayed newest first, and a burst that has just been heard takes the next slot. */
function streamOf({ lengthS, bursts }: Flight): Bits {
  const frames = Math.ceil(lengthS / FRAME_S);
  const stream = new Uint8Array(frames * FRAME_BITS);
  let heard = bursts.filter(({ atS }) => atS < 0).length;
  let replayed = -1;
  const nextSlot = (nowS: number): Bits => {
    if (bursts[heard]?.atS <= nowS) return writeSlot({ ...bursts[heard++], live: true }, false);
    const isNewest = replayed < 0;
    if (isNewest) replayed = heard - 1;
    return replayed < 0 ? IDLE_SLOT : writeSlot({ ...bursts[replayed--], live: false }, isNewest);
  };
  for (let frame = 0; frame < frames; frame++) {
    const slots = Array.from({ length: MESSAGES_PER_FRAME }, () => [...nextSlot(frame * FRAME_S)]);
    stream.set([...hexToBits(SYNC_HEX), ...slots.flat()], frame * FRAME_BITS);
  }
  return stream;
}

function downlink(flight: Flight, frequencyHz: number, { cn0, deviation = INDEX_RAD }: SimulationFlags): Emitter {
  const stream = streamOf(flight);
  // The Doppler shift at each whole second, and the turns that it has added by then.
  const shiftsHz = Array.from(
    { length: flight.lengthS + 2 },
    (_, atS) => frequencyHz * (flight.dopplerFactor(atS) - 1),
  );
  const turns = [0];
  for (let atS = 1; atS < shiftsHz.length; atS++) turns.push(turns[atS - 1] + (shiftsHz[atS - 1] + shiftsHz[atS]) / 2);
  return emitter(frequencyHz, 0, flight.lengthS, (iq, tuning, from, to) => {
    const amplitude = amplitudeFor(cn0);
    for (let n = from; n < to; n++) {
      const atS = tuning.startS + n / tuning.rateHz;
      const whole = Math.floor(atS);
      const part = atS - whole;
      const shifted = turns[whole] + part * (shiftsHz[whole] + (part / 2) * (shiftsHz[whole + 1] - shiftsHz[whole]));
      const half = Math.floor(2 * BIT_RATE * atS);
      const dataRad = stream[half >> 1] ^ (half & 1) ? deviation : -deviation;
      const phaseRad = 2 * Math.PI * (((frequencyHz - tuning.centerHz) * atS + shifted) % 1) + dataRad;
      iq[2 * n] += amplitude * Math.cos(phaseRad);
      iq[2 * n + 1] += amplitude * Math.sin(phaseRad);
    }
  });
}

export function simulateSarp(flags: SimulationFlags): Simulated {
  const { flight } = flags;
  if (!flight) throw new Error("The stream cannot be simulated without a flight");
  return {
    name: "satellite data stream",
    channelsHz: [DOWNLINK_HZ],
    halfWidthHz: 42_000,
    tailS: 0,
    emitters: (frequencyHz) => [downlink(flight, frequencyHz, flags)],
  };
}
