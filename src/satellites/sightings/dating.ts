// Settles when the counter read 0. A Doppler position needs that to a tenth of a second.
import { type Coded, coded } from "../../common/coded.ts";
import type { Position } from "../../common/position.ts";
import { TICK_MS } from "../../signals/sarp/frame.ts";
import type { EventOf } from "../../tracking/events.ts";
import { type DopplerPoint, passesAmong } from "../doppler/locate.ts";
import type { Orbit } from "../orbit/orbit.ts";
import { CLOCK_SLACK_MS, utcOfTick, WRAP_MS, zerosApartMs } from "./counter.ts";
import { fitReference, LEAST_REFERENCE_POINTS } from "./reference.ts";

export type DownlinkEvent = EventOf<"downlink">;

export interface Dating {
  zeroMs: number;
  referenceId: string | null;
  /** When it was known to be right, and how well. */
  atMs: number;
  sigmaS: number;
  warning: Coded | null;
}

export interface Undated {
  reason: Coded;
  /** The setting is wrong, and so is whatever was worked out from it. */
  isRefuted?: true;
}

export interface DatingSources {
  typedZeroMs: number | null;
  sites: Record<string, Position>;
  orbitAt(utcMs: number): Orbit | null;
}

// Taken for the satellite's oscillator, whose true rate the stream does not give.
const COUNTER_ERROR = 1e-7;
const TYPED_SIGMA_S = 0.05;
// Old elements alone can make a reference beacon seem a few seconds out.
const AGREE_WITHIN = { ms: 2000, perDayMs: 100 };
const PASSES_TRIED = 3;

/** Null where that is not known: a recording is played at another time than it was made. */
const receivedMsOf = ({ time, replayed }: DownlinkEvent): number | null =>
  time === null || replayed ? null : Date.parse(time);

export const clockSigmaS = ({ atMs, sigmaS }: Dating, utcMs: number): number =>
  Math.hypot(sigmaS, (COUNTER_ERROR * (utcMs - atMs)) / 1000);

/** A beacon's messages as passes. With no time of arrival, the zero is taken to be the last before the live messages. */
export function passesOf(messages: readonly DownlinkEvent[], zeroMs: number, live?: DownlinkEvent) {
  return passesAmong(
    messages.map((message): DopplerPoint & { tick: number; receivedMs: number } => {
      const { tick, frequencyHz, boot } = message;
      const receivedMs = receivedMsOf(message) ?? zeroMs + (live?.boot === boot ? live.tick : tick) * TICK_MS;
      return { utcMs: utcOfTick(zeroMs, tick, receivedMs), hz: frequencyHz ?? 0, tick, receivedMs };
    }),
  );
}

function byReference(messages: readonly DownlinkEvent[], sources: DatingSources, roughZeroMs: number | null) {
  const passes = Object.entries(sources.sites).flatMap(([referenceId, site]) => {
    const own = messages.filter((message) => message.hexId === referenceId && receivedMsOf(message) !== null);
    // Any zero will do to sort them into passes, if it keeps them clear of the counter's wrapping.
    const last = own.at(-1);
    const zeroMs = roughZeroMs ?? (last ? (receivedMsOf(last) ?? 0) - last.tick * TICK_MS - WRAP_MS / 2 : 0);
    return passesOf(own, zeroMs).map((points) => ({ referenceId, site, points, latest: points[points.length - 1] }));
  });
  const newestFirst = passes
    .filter(({ points }) => points.length >= LEAST_REFERENCE_POINTS)
    .sort((a, b) => b.latest.utcMs - a.latest.utcMs);
  for (const { referenceId, site, points, latest } of newestFirst.slice(0, PASSES_TRIED)) {
    const orbit = sources.orbitAt(latest.receivedMs);
    const fit = orbit && fitReference(orbit, site, points, latest.receivedMs, roughZeroMs);
    if (fit) return { ...fit, referenceId, ageDays: orbit.ageDays(fit.atMs) };
  }
  return null;
}

/** `messages` are in the order of their arrival. */
export function dateCounter(messages: readonly DownlinkEvent[], sources: DatingSources): Dating | Undated {
  const { typedZeroMs } = sources;
  const isTimed = messages.some((message) => receivedMsOf(message) !== null);
  const live = messages.findLast((message) => message.live && receivedMsOf(message) !== null);
  const roughZeroMs = live ? (receivedMsOf(live) ?? 0) - live.tick * TICK_MS : null;
  const fit = byReference(messages, sources, roughZeroMs);
  const measured = fit && { zeroMs: fit.zeroMs, referenceId: fit.referenceId, atMs: fit.atMs, sigmaS: fit.sigmaS };
  if (typedZeroMs === null) {
    if (measured) return { ...measured, warning: null };
    return { reason: coded("counter.unset", { isTimed }) };
  }
  const outS = (zeroMs: number): number => Math.round(zerosApartMs(zeroMs, typedZeroMs) / 1000);
  const agreeMs = AGREE_WITHIN.ms + AGREE_WITHIN.perDayMs * (fit?.ageDays ?? 0);
  if (measured && zerosApartMs(measured.zeroMs, typedZeroMs) > agreeMs) {
    return { ...measured, warning: coded("counter.overruled", { outS: outS(measured.zeroMs) }) };
  }
  if (roughZeroMs !== null && zerosApartMs(roughZeroMs, typedZeroMs) > CLOCK_SLACK_MS) {
    return { reason: coded("counter.refuted", { outS: outS(roughZeroMs) }), isRefuted: true };
  }
  const warning = isTimed ? null : coded("counter.untimed");
  return { zeroMs: typedZeroMs, referenceId: null, atMs: typedZeroMs, sigmaS: TYPED_SIGMA_S, warning };
}
