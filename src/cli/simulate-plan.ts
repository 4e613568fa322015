// Settles what `safet simulate` writes: the file's form, its tuning, and where each signal lies in it.
import { basename, extname } from "node:path";
import { UsageError } from "../common/errors.ts";
import type { SampleFormat } from "../dsp/samples.ts";
import { nativeFormat } from "../recording/encodings.ts";
import { frequencyText, rateText } from "../recording/hertz.ts";
import { formatFacts, MAX_RATE_HZ, MIN_RATE_HZ, nameFacts } from "../recording/names.ts";
import type { Output, Wrapping } from "../recording/write.ts";
import { simulationsFor } from "../signals/simulator/choices.ts";
import type { Simulated } from "../signals/simulator/flags.ts";
import type { Emitter } from "../signals/simulator/scene.ts";
import type { SimulateFlags } from "./simulate-options.ts";

/** A source's emitters, and the frequency that lies at the recording's centre as far as they are concerned. */
export interface Placed {
  source: Simulated;
  frequencyHz: number;
  centerHz: number;
  emitters: Emitter[];
}

export interface Plan {
  output: Output;
  placed: Placed[];
}

const NARROW_RATE_HZ = 48_000;
const WIDE_RATE_HZ = 240_000;
const ENDLESS_S = 10;
const TAIL_S = 1;
// Signals further apart than this belong to different bands.
const BAND_HZ = 1e6;

function formOf({ output, format, audio }: SimulateFlags): { wrapping: Wrapping; format: SampleFormat } {
  const wrapper = /^\.?(wav|sigmf)(-meta|-data)?$/i;
  const wrapping = (wrapper.exec(format ?? "") ?? wrapper.exec(extname(output)))?.[1].toLowerCase() ?? "raw";
  const flagged = format === undefined || wrapper.test(format) ? undefined : format;
  const encoding = flagged ? formatFacts(flagged)?.encoding : (nameFacts(basename(output)).encoding ?? { type: "s16" });
  const native = encoding && nativeFormat(encoding);
  if (!native || /\.(sdriq|mp3|flac|ogg|m4a|gz|zip)$/i.test(output)) {
    throw new UsageError("That format cannot be written. Choose cu8, cs8, cs16 or cf32, bare or in WAV or SigMF.");
  }
  if (wrapping === "wav" && native === "cs8") throw new UsageError("WAV cannot hold cs8. Choose cu8, cs16 or cf32.");
  if (wrapping === "sigmf" && output === "-") throw new UsageError("SigMF is a pair of files. Name one with -o.");
  if (audio && wrapping === "raw" && nameFacts(basename(output)).content === "iq") {
    throw new UsageError("That name is for I/Q. For audio choose one that ends in .wav.");
  }
  return { wrapping: wrapping as Wrapping, format: native };
}

function place(source: Simulated, frequencyHz: number, centerHz: number, { offset }: SimulateFlags): Placed {
  return { source, frequencyHz: frequencyHz + offset, centerHz, emitters: source.emitters(frequencyHz + offset) };
}

const fits = (source: Simulated, offsetHz: number, rateHz: number): boolean =>
  Math.abs(offsetHz) + source.halfWidthHz <= rateHz / 2;

/** On a given centre, each signal takes the first of its channels that is in reach. */
function placeAround(centerHz: number, sources: Simulated[], rateHz: number, flags: SimulateFlags): Placed[] {
  return sources.map((source) => {
    const channelHz = source.channelsHz.find((hz) => fits(source, hz + flags.offset - centerHz, rateHz));
    return place(source, flags.frequency ?? channelHz ?? source.channelsHz[0], centerHz, flags);
  });
}

/** With no centre, signals of any band lie side by side, clear of the middle and of each other's mirror images. */
function placeSideBySide(sources: Simulated[], rateHz: number, flags: SimulateFlags): Placed[] {
  const spareHz = rateHz - sources.reduce((sum, source) => sum + 2 * source.halfWidthHz, 0);
  const gapHz = Math.max(0, spareHz / (sources.length + 1));
  let edgeHz = -rateHz / 2 + gapHz / 4;
  return sources.map((source) => {
    const offsetHz = flags.audio ? 0 : 100 * Math.round((edgeHz + gapHz + source.halfWidthHz) / 100);
    edgeHz += gapHz + 2 * source.halfWidthHz;
    const frequencyHz = flags.frequency ?? source.channelsHz[0];
    return place(source, frequencyHz, frequencyHz - offsetHz, flags);
  });
}

function lengthS(placed: Placed[]): number {
  const ends = placed.flatMap(({ source, emitters }) =>
    emitters.map(({ startS, endS }) => (endS === Infinity ? startS + ENDLESS_S : endS + (source.tailS ?? TAIL_S))),
  );
  return ends.length === 0 ? ENDLESS_S : Math.ceil(10 * Math.max(...ends)) / 10;
}

function summaryOf(placed: Placed[], centered: boolean, flags: SimulateFlags): string {
  const parts = placed.map(({ source, emitters, frequencyHz, centerHz }) => {
    const where = centered ? ` on ${frequencyText(frequencyHz)}` : ` at ${frequencyHz - centerHz} Hz`;
    return `${emitters.length} ${source.name}${emitters.length === 1 ? "" : "s"}${flags.audio ? "" : where}`;
  });
  return parts.length === 0 ? "Simulated noise" : `Simulated: ${parts.join(" and ")}, at ${flags.cn0} dB-Hz`;
}

export function planSimulation(kinds: string[], flags: SimulateFlags): Plan {
  const form = formOf(flags);
  const named = nameFacts(basename(flags.output));
  const sources = simulationsFor(kinds, flags);
  if (flags.frequency !== undefined && sources.length > 1) {
    throw new UsageError("--frequency is for one kind of signal. For several, use --offset.");
  }
  const wide = sources.some((source) => !fits(source, 0, NARROW_RATE_HZ));
  const rateHz = flags.rate ?? named.rateHz ?? (wide ? WIDE_RATE_HZ : NARROW_RATE_HZ);
  if (rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ || (form.wrapping === "wav" && !Number.isInteger(rateHz))) {
    throw new UsageError(`A rate of ${rateText(rateHz)} cannot be written to that file. Give another with --rate.`);
  }
  const askedHz = flags.audio ? 0 : (flags.center ?? named.centerHz);
  const usualHz = sources.map((source) => flags.frequency ?? source.channelsHz[0]);
  const middleHz = (Math.min(...usualHz) + Math.max(...usualHz)) / 2;
  const oneBand = sources.length > 1 && usualHz.every((hz) => Math.abs(hz - middleHz) < BAND_HZ);
  const aroundHz = askedHz ?? (oneBand ? middleHz : 0);
  const all = aroundHz ? placeAround(aroundHz, sources, rateHz, flags) : placeSideBySide(sources, rateHz, flags);
  const placed = all.filter(({ source, frequencyHz, centerHz }) => fits(source, frequencyHz - centerHz, rateHz));
  const lost = all.find((each) => !placed.includes(each));
  // The exercise may be written one band at a time.
  if (lost && !(kinds.includes("exercise") && askedHz && placed.length > 0)) {
    throw new UsageError(
      `The ${lost.source.name} on ${frequencyText(lost.frequencyHz)} does not fit in ${rateText(rateHz)} around ${frequencyText(lost.centerHz)}. Change --rate, --center or --frequency.`,
    );
  }
  const centerHz = aroundHz || (askedHz === undefined && placed.length === 1 ? placed[0].centerHz : null);
  const output: Output = {
    ...form,
    path: flags.output,
    channels: flags.audio ? 1 : 2,
    rateHz,
    centerHz,
    startUtcMs: flags.start ?? null,
    frames: Math.round((flags.duration ?? lengthS(all)) * rateHz),
    summary: summaryOf(placed, centerHz !== null, flags),
  };
  return { output, placed };
}
