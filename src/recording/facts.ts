import { type Code, type Coded, coded, isCoded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { isoUtcMs } from "../common/time.ts";
import type { ByteSource } from "./byte-source.ts";
import type { Encoding } from "./encodings.ts";

/** The most that a header chunk or a sidecar file may hold. */
export const MAX_METADATA_BYTES = 4 * 2 ** 20;

export interface StartTime {
  utcMs: number;
  /** Set where the recorder did not state a time zone: the one that was assumed. */
  assumedZone?: "UTC" | "local";
}

/** What one source (the flags, a header, a sidecar or the name) says about a recording. */
export interface RecordingFacts {
  encoding?: Encoding;
  channels?: number;
  content?: "iq" | "audio";
  rateHz?: number;
  /** Null says that there is none. */
  centerHz?: number | null;
  start?: StartTime;
}

/** A run of samples taken at one tuning. */
export interface Segment {
  offset: number;
  /** Infinity: up to the end of the input. */
  bytes: number;
  centerHz?: number;
  /** Where it is not that of the first. */
  rateHz?: number;
  startUtcMs?: number;
  /** How many samples went by unrecorded just before it, where the recorder counted them. */
  missedFrames?: number;
}

/** What a header or a sidecar gives. */
export interface Container {
  origin: Coded;
  facts: RecordingFacts;
  /** What the segments lie in, where that is not the file as it stands. */
  samples?: ByteSource;
  segments: Segment[];
  notes?: Coded[];
  /** What comes to light only once all of it has been read. */
  closingNotes?(readS: number): Promise<Coded[]>;
  /** Another program is decoding it, and expects about this length. */
  decoded?: { lengthS?: number; close(): void };
}

/** A fault in a recording, as a clause that follows "Cannot read FILE: ". */
export class RecordingFault<C extends Code = Code> extends UserError<C> {}

/** Whether a fault's cure is one of scan's flags. The codes of those share a prefix. */
export function asksForFlags({ coded: code, values = {} }: Coded): boolean {
  return code.startsWith("flags.") || Object.values(values).some((value) => isCoded(value) && asksForFlags(value));
}

export const positive = (value: number): number | undefined =>
  Number.isFinite(value) && value > 0 ? value : undefined;

/** Recorders with no clock write zeros or rubbish, which must not date a burst. */
export function plausibleStart(utcMs: number, assumedZone?: StartTime["assumedZone"]): StartTime | undefined {
  return utcMs >= Date.UTC(1982, 0) && utcMs < Date.UTC(2200, 0) ? { utcMs, assumedZone } : undefined;
}

/** From year, month, day, hour, minute and second. `zone` is "stated" where the recorder says that they are UTC. */
export function startAt(fields: number[], zone: "stated" | "UTC" | "local"): StartTime | undefined {
  const [year, month, day, hour, minute, second] = fields;
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute));
  if (date.getUTCMonth() !== month - 1 || !(hour < 24 && minute < 60 && second < 61)) return undefined;
  const minuteMs = (zone === "local" ? new Date(year, month - 1, day, hour, minute) : date).getTime();
  return plausibleStart(minuteMs + Math.round(1000 * second), zone === "stated" ? undefined : zone);
}

/** ISO 8601, taken as UTC where it names no zone. */
export function parseIsoTime(text: string): StartTime | undefined {
  return plausibleStart(isoUtcMs(text, "Z") ?? Number.NaN, isoUtcMs(text) === null ? "UTC" : undefined);
}

export interface Clue<Value> {
  value: Value;
  origin: Coded;
}

/** Whether two times are one moment, as clocks in different zones would show it. */
function zonesApart(oneMs: number, otherMs: number): boolean {
  const quarters = (oneMs - otherMs) / 900_000;
  return Math.abs(quarters) < 57 && Math.abs(quarters - Math.round(quarters)) * 900 < 60;
}

/** Answers each question from the flags, else the header or sidecar, else the name. */
export class Evidence {
  private readonly sources: [Coded, RecordingFacts][];

  constructor(
    readonly flags: RecordingFacts,
    container: Container,
    readonly named: RecordingFacts,
  ) {
    // SDRangel writes local time in its header, and UTC in the name.
    const { start } = container.facts;
    const nameHasZone =
      start?.assumedZone && named.start && !named.start.assumedZone && zonesApart(start.utcMs, named.start.utcMs);
    this.sources = [
      [coded("origin.flags"), flags],
      [container.origin, nameHasZone ? { ...container.facts, start: undefined } : container.facts],
      [coded("origin.name"), named],
    ];
  }

  find<Key extends keyof RecordingFacts>(key: Key): Clue<Exclude<RecordingFacts[Key], undefined>> | undefined {
    const found = this.sources.find(([, facts]) => facts[key] !== undefined);
    return found && { origin: found[0], value: found[1][key] as Exclude<RecordingFacts[Key], undefined> };
  }
}
