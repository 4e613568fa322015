import { basename } from "node:path";
import { UserError } from "../common/errors.ts";
import type { AudioMode, SampleBlock } from "../dsp/samples.ts";
import { type BlockOptions, BlockReader, frameBytesOf, type Layout, refuseNonNumbers, type Shape } from "./blocks.ts";
import { type ByteSource, STANDARD_INPUT } from "./byte-source.ts";
import { locateSamples } from "./containers.ts";
import { Evidence, type RecordingFacts, RecordingFault } from "./facts.ts";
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
  /** Its path, or "standard input". */
  name: string;
  shape: Shape;
  startUtcMs: number;
  /** It does not say when it began, and nor did the user. */
  isStartGuessed: boolean;
  /** The length of its samples; null for a pipe. */
  lengthS: number | null;
  /** Sentences for the user: how it is being read, and on what grounds. */
  assumptions: string[];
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

function lengthOf({ size }: ByteSource, layout: Layout): number | null {
  if (size === null) return null;
  const bytes = layout.segments.reduce((sum, each) => sum + Math.max(0, Math.min(each.bytes, size - each.offset)), 0);
  return Math.floor(bytes / frameBytesOf(layout)) / layout.shape.rateHz;
}

function dating(evidence: Evidence, source: ByteSource, lengthS: number | null): { utcMs: number; sentence: string } {
  const stated = evidence.find("start");
  const iso = (utcMs: number): string => new Date(utcMs).toISOString().replace(".000", "");
  if (stated) {
    const { utcMs, assumedZone } = stated.value;
    const zone = assumedZone === "local" ? "this computer's" : assumedZone;
    const doubt = zone ? `; it names no time zone, so ${zone} is assumed, and --start corrects that` : "";
    return { utcMs, sentence: `It began at ${iso(utcMs)} (from ${stated.origin}${doubt}).` };
  }
  // A file is last written as its recording ends.
  const utcMs = Math.round(lengthS === null ? Date.now() : source.modifiedMs - 1000 * lengthS);
  const ground = lengthS === null ? "now" : "the file's own time, less its length";
  return {
    utcMs,
    sentence: `It does not say when it began, so it is dated from ${ground}: ${iso(utcMs)}. --start sets the time.`,
  };
}

/** Opens a file, or standard input for "-", and works out what it holds. Throws a `UserError` where that cannot be known. */
export async function openRecording(path: string, overrides: Overrides = {}): Promise<Recording> {
  const name = path === STANDARD_INPUT ? "standard input" : path;
  let opened: ByteSource | undefined;
  try {
    const { source, describe } = locateSamples(path);
    opened = source;
    const flags = flagFacts(overrides);
    const named = nameFacts(basename(source.path));
    const container = await describe(Boolean(flags.encoding ?? named.encoding));
    const evidence = new Evidence(flags, container, named);
    const { layout, sentences } = await settleLayout({
      name,
      source,
      container,
      evidence,
      mode: overrides.audio ?? null,
    });
    const lengthS = lengthOf(source, layout);
    if (lengthS === 0) throw new RecordingFault("it holds no samples. Check that the recorder wrote some");
    await refuseNonNumbers(source, layout);
    const start = dating(evidence, source, lengthS);
    return {
      name,
      shape: layout.shape,
      startUtcMs: start.utcMs,
      isStartGuessed: !evidence.find("start"),
      lengthS,
      assumptions: [...sentences, ...(container.notes ?? []), start.sentence],
      async *blocks(options = {}) {
        try {
          yield* new BlockReader(source, layout, options).blocks();
        } finally {
          source.close();
        }
      },
      close: () => source.close(),
    };
  } catch (error) {
    opened?.close();
    throw error instanceof RecordingFault ? new UserError(`Cannot read ${name}: ${error.message}.`) : error;
  }
}
