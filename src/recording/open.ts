import { basename } from "node:path";
import { type Coded, chain, coded, verbatim } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { type AudioMode, durationS, type SampleBlock } from "../dsp/samples.ts";
import { type BlockOptions, BlockReader, frameBytesOf, type Layout, refuseNonNumbers, type Shape } from "./blocks.ts";
import { type ByteSource, type Input, STANDARD_INPUT } from "./byte-source.ts";
import { locateSamples } from "./containers.ts";
import { type Container, Evidence, type RecordingFacts, RecordingFault } from "./facts.ts";
import { settleLayout } from "./layout.ts";
import { formatFacts, nameFacts } from "./names.ts";

/** What the user says about a recording. It outranks headers, sidecars and names. */
export interface Overrides {
  /** A name that `formatFacts` knows. Others, such as "wav", say nothing that the content does not. */
  format?: string;
  rateHz?: number;
  /** Null: the centre is unknown, whatever the file says. */
  centerHz?: number | null;
  /** It is audio, demodulated this way. */
  audio?: AudioMode;
  /** Its two channels are I and Q. */
  iq?: boolean;
  startUtcMs?: number;
}

export interface Recording {
  name: Coded;
  shape: Shape;
  startUtcMs: number;
  /** It does not say when it began, and nor did the user. */
  isStartGuessed: boolean;
  /** The length of its samples; null for a pipe, and only about right for what ffmpeg decodes. */
  lengthS: number | null;
  /** How it is being read, and on what grounds. */
  assumptions: Coded[];
  /** And what of it is damaged, left out or not read. More may come as warnings while it is read. */
  cautions: Coded[];
  /** Can be run once, and closes the recording. A block is valid until the next is asked for. */
  blocks(options?: BlockOptions): AsyncGenerator<SampleBlock>;
  close(): void;
}

function flagFacts({ format, rateHz, centerHz, audio, iq, startUtcMs }: Overrides): RecordingFacts {
  return {
    ...formatFacts(format ?? ""),
    ...(audio && { content: "audio" }),
    ...(iq && { content: "iq" }),
    rateHz,
    centerHz,
    start: startUtcMs === undefined ? undefined : { utcMs: startUtcMs },
  };
}

/** Null for a pipe. `spareBytes` are at the end, and make no whole sample. */
function extentOf({ size }: ByteSource, layout: Layout): { lengthS: number; spareBytes: number } | null {
  if (size === null) return null;
  const frameBytes = frameBytesOf(layout);
  const extent = { lengthS: 0, spareBytes: 0 };
  for (const { offset, bytes, rateHz = layout.shape.rateHz } of layout.segments) {
    const held = Math.max(0, Math.min(bytes, size - offset));
    extent.lengthS += Math.floor(held / frameBytes) / rateHz;
    extent.spareBytes += held % frameBytes;
  }
  return extent;
}

function dating(evidence: Evidence, input: Input, lengthS: number | null): { utcMs: number; sentence: Coded } {
  const stated = evidence.find("start");
  const iso = (utcMs: number): string => new Date(utcMs).toISOString().replace(".000", "");
  if (stated) {
    const { utcMs, assumedZone = "stated" } = stated.value;
    return { utcMs, sentence: coded("recording.began", { time: iso(utcMs), origin: stated.origin, assumedZone }) };
  }
  // A file is last written as its recording ends.
  const utcMs = Math.round(lengthS === null ? Date.now() : input.modifiedMs - 1000 * lengthS);
  return {
    utcMs,
    sentence: coded(lengthS === null ? "recording.datedNow" : "recording.datedByFile", { time: iso(utcMs) }),
  };
}

/** Opens a file, or standard input for "-", and works out what it holds. Throws a `UserError` where that cannot be known. */
export async function openRecording(path: string, overrides: Overrides = {}): Promise<Recording> {
  const name = path === STANDARD_INPUT ? coded("recording.standardInput") : verbatim(path);
  let input: Input | undefined;
  let container: Container | undefined;
  const close = (): void => {
    container?.decoded?.close();
    input?.close();
  };
  const worded = (error: unknown, more: Coded[] = []): unknown =>
    error instanceof RecordingFault
      ? new UserError(chain("chain.sentences", [coded("recording.unreadable", { name, fault: error.fault }), ...more]))
      : error;
  try {
    const located = locateSamples(path);
    input = located.input;
    const flags = flagFacts(overrides);
    const named = nameFacts(basename(input.path));
    container = await located.describe({ flags, named });
    const { samples: source = input.source, notes = [], closingNotes, decoded } = container;
    // --format tells of bare samples, and not of what ffmpeg makes.
    const evidence = new Evidence(decoded ? { ...flags, encoding: undefined } : flags, container, named);
    const mode = overrides.audio ?? null;
    const { layout, sentences } = await settleLayout({ name, source, container, evidence, mode });
    const extent = extentOf(source, layout);
    if (extent?.lengthS === 0) throw new RecordingFault("recording.noSamples");
    await refuseNonNumbers(source, layout);
    const lengthS = extent?.lengthS ?? (input.source.size === null ? null : (decoded?.lengthS ?? null));
    const start = dating(evidence, input, lengthS);
    const spare = extent?.spareBytes ? [coded("recording.spareBytes", { count: extent.spareBytes })] : [];
    return {
      name,
      shape: layout.shape,
      startUtcMs: start.utcMs,
      isStartGuessed: !evidence.find("start"),
      lengthS,
      assumptions: [...sentences, start.sentence],
      cautions: [...notes, ...spare],
      async *blocks(options = {}) {
        try {
          let readS = 0;
          for await (const block of new BlockReader(source, layout, options).blocks()) {
            readS = block.startS + durationS(block);
            yield block;
          }
          for (const note of (await closingNotes?.(readS)) ?? []) options.onWarning?.(note);
        } catch (error) {
          throw worded(error);
        } finally {
          close();
        }
      },
      close,
    };
  } catch (error) {
    close();
    // A field that was left out may be why a figure is unknown.
    throw worded(error, container?.notes);
  }
}
