// Brings one carrier to rest. A whole window is at hand, so its phase is smoothed both ways in time: there is no loop
// to pull in, and none to lag behind the Doppler rate.
import { multiply, type Baseband as TimedBaseband } from "../../../dsp/baseband.ts";
import { rotate, turnedSums } from "../../../dsp/rotator.ts";
import { BIT_RATE } from "../frame.ts";

export type Baseband = Omit<TimedBaseband, "startS">;

// Twelve samples a bit or more.
const LEAST_RATE_HZ = 12 * BIT_RATE;
// Two bits: the data sums to nearly nothing in them, and the carrier may be 600 Hz from where it was thought to be.
const BLOCK_S = 2 / BIT_RATE;
const SMOOTHING_S = { frequency: 0.08, phase: 0.012, notch: 0.02 };

/** Moves `offsetHz` to 0, and sums each `count` samples into one. */
function mixed(iq: Float32Array, offsetTurns: number, count: number): Float32Array {
  return turnedSums(iq, -2 * Math.PI * offsetTurns, count, new Float32Array(2 * Math.floor(iq.length / 2 / count)));
}

/** Running sums of interleaved I/Q, from 0. */
export function runningSums(iq: Float32Array): Float64Array {
  const sums = new Float64Array(iq.length + 2);
  for (let n = 0; n < iq.length; n++) sums[n + 2] = sums[n] + iq[n];
  return sums;
}

/** The mean of about `count` samples around each. */
function smoothed(iq: Float32Array, count: number): Float32Array {
  const sums = runningSums(iq);
  const out = new Float32Array(iq.length);
  const reach = 2 * Math.round(count / 2);
  for (let n = 0; n < iq.length; n += 2) {
    const from = Math.max(0, n - reach);
    const to = Math.min(iq.length, n + reach + 2);
    out[n] = (2 * (sums[to] - sums[from])) / (to - from);
    out[n + 1] = (2 * (sums[to + 1] - sums[from + 1])) / (to - from);
  }
  return out;
}

function turnBack(iq: Float32Array, n: number, angleRad: number): void {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  const i = iq[2 * n];
  iq[2 * n] = i * cos + iq[2 * n + 1] * sin;
  iq[2 * n + 1] = iq[2 * n + 1] * cos - i * sin;
}

export function basebandAt(iq: Float32Array, rateHz: number, offsetHz: number): Baseband {
  const count = Math.max(1, Math.floor(rateHz / LEAST_RATE_HZ));
  return { iq: mixed(iq, offsetHz / rateHz, count), rateHz: rateHz / count };
}

/** Takes out a line that stands quite still, and so spares a carrier that passes it. The result is a part of `room`. */
export function withoutSpike(iq: Float32Array, offsetTurns: number, room: Float32Array): Float32Array {
  const [sumI, sumQ] = mixed(iq, offsetTurns, iq.length / 2);
  const spike = room.subarray(0, iq.length).fill((Math.SQRT2 * Math.hypot(sumI, sumQ)) / iq.length);
  rotate(spike, Math.atan2(sumQ, sumI) - Math.PI / 4, 2 * Math.PI * offsetTurns);
  for (let n = 0; n < iq.length; n++) spike[n] = iq[n] - spike[n];
  return spike;
}

/** Takes out a line that may wander. */
export function without({ iq, rateHz }: Baseband, offsetHz: number): Baseband {
  const line = mixed(smoothed(mixed(iq, offsetHz / rateHz, 1), SMOOTHING_S.notch * rateHz), -offsetHz / rateHz, 1);
  for (let n = 0; n < iq.length; n++) line[n] = iq[n] - line[n];
  return { iq: line, rateHz };
}

/** The same samples with the carrier along I, and how far it was from 0 Hz on average. */
export function steadied({ iq, rateHz }: Baseband): Baseband & { offsetHz: number } {
  const count = Math.round(BLOCK_S * rateHz);
  const blocks = mixed(iq, 0, count);
  const length = blocks.length / 2;
  const turns = blocks.slice().fill(0, 0, 2);
  multiply(turns.subarray(2), blocks, -1);
  const steps = smoothed(turns, SMOOTHING_S.frequency / BLOCK_S);
  const phasesRad = new Float64Array(length);
  for (let n = 1; n < length; n++) {
    phasesRad[n] = phasesRad[n - 1] + Math.atan2(steps[2 * n + 1], steps[2 * n]);
    turnBack(blocks, n, phasesRad[n]);
  }
  const rest = smoothed(blocks, SMOOTHING_S.phase / BLOCK_S);
  for (let n = 0, restRad = 0; n < length; n++) {
    const changeRad = Math.atan2(rest[2 * n + 1], rest[2 * n]) - restRad;
    restRad += changeRad - 2 * Math.PI * Math.round(changeRad / (2 * Math.PI));
    phasesRad[n] += restRad;
  }
  const out = iq.slice();
  for (let n = 0; n < iq.length / 2; n++) {
    const place = (n + 0.5) / count - 0.5;
    const before = Math.max(0, Math.min(length - 2, Math.floor(place)));
    turnBack(out, n, phasesRad[before] + (place - before) * (phasesRad[before + 1] - phasesRad[before]));
  }
  const offsetHz = ((phasesRad[length - 1] - phasesRad[0]) * rateHz) / (2 * Math.PI * count * (length - 1));
  return { iq: out, rateHz, offsetHz };
}
