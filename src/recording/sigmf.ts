// SigMF's JSON metadata. Only the type of the samples is needed: any other field that makes no sense is noted and left out.

import { type Coded, coded } from "../common/coded.ts";
import { bytesPerValue } from "./encodings.ts";
import {
  type Container,
  parseIsoTime,
  plausibleStart,
  positive,
  RecordingFault,
  type Segment,
  type StartTime,
} from "./facts.ts";
import { parseHertz } from "./hertz.ts";
import { formatFacts, MAX_RATE_HZ, MIN_RATE_HZ } from "./names.ts";

/** Annotations can run to megabytes. */
export const MAX_SIGMF_BYTES = 32 * 2 ** 20;
// Each tuning gets decoders of its own, and so memory.
const MAX_TUNINGS = 32;
const MAX_STREAMS = 64;

/** One JSON object's members, under keys of any case. Null and blank members count as absent. */
class Members {
  private readonly values: Map<string, unknown>;

  constructor(
    json: unknown,
    private readonly note: (fact: Coded) => void,
  ) {
    const entries = typeof json === "object" && json !== null ? Object.entries(json) : [];
    this.values = new Map(entries.map(([key, value]) => [key.trim().toLowerCase(), value]));
  }

  get(key: string): unknown {
    const value = this.values.get(key);
    return (typeof value === "string" ? value.trim() || undefined : value) ?? undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    return value === undefined || typeof value === "string" ? value : this.leaveOut(key, "text");
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    const number = typeof value === "string" ? parseHertz(value) : value;
    if (typeof number === "number" && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
    return this.leaveOut(key, "number");
  }

  count(key: string): number | undefined {
    const value = this.number(key);
    if (value === undefined || (Number.isInteger(value) && value >= 0)) return value;
    return this.leaveOut(key, "count");
  }

  time(key: string): StartTime | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    if (typeof value === "number") {
      const unix = plausibleStart(value) ?? plausibleStart(1000 * value);
      if (unix) this.note(coded("sigmf.unixTime", { key }));
      if (unix) return unix;
    }
    const start = typeof value === "string" ? parseIsoTime(value) : undefined;
    return start ?? this.leaveOut(key, "time");
  }

  private leaveOut(key: string, wanted: "text" | "number" | "count" | "time"): undefined {
    this.note(coded("sigmf.leftOut", { key, wanted }));
  }
}

export class SigmfMetadata {
  /** By their JSON, so that each is said once. */
  private readonly notes = new Map<string, Coded>();
  private readonly note = (fact: Coded): void => void this.notes.set(JSON.stringify(fact), fact);
  private readonly global: Members;
  /** In order of their first samples. */
  private readonly captures: { start: number; capture: Members }[];

  constructor(text: string) {
    let json: unknown;
    try {
      // JSON5 also takes the comments and trailing commas that people leave, and the NaN that Python writes.
      json = Bun.JSON5.parse(text.trim());
    } catch (error) {
      const cause = (error as SyntaxError).message.replace(/\s+/g, " ").slice(0, 80);
      throw new RecordingFault("sigmf.notJson", { cause });
    }
    const top = new Members(json, this.note);
    this.global = new Members(top.get("global"), this.note);
    const listed = [top.get("captures") ?? []].flat().map((capture) => new Members(capture, this.note));
    if (listed.length === 0) listed.push(new Members({}, this.note));
    this.captures = listed
      .flatMap((capture, index) => {
        const start = capture.count("core:sample_start") ?? (index === 0 ? 0 : undefined);
        if (start === undefined) this.note(coded("sigmf.noStart"));
        return start === undefined ? [] : [{ start, capture }];
      })
      .sort((a, b) => a.start - b.start);
  }

  /** The name of the samples' file, where it is not the usual one. */
  get dataset(): string | undefined {
    return this.global.text("core:dataset");
  }

  /** For samples that take `bytes` from `offset` on. */
  container(offset: number, bytes: number): Container {
    const { global } = this;
    const datatype = global.text("core:datatype");
    const format = formatFacts(datatype ?? "");
    if (!format?.encoding) {
      if (datatype === undefined) throw new RecordingFault("sigmf.noDatatype");
      throw new RecordingFault("sigmf.badDatatype", { datatype: JSON.stringify(datatype.slice(0, 20)) });
    }
    const streams = global.count("core:num_channels") || 1;
    if (streams > MAX_STREAMS) throw new RecordingFault("sigmf.manyStreams", { streams });
    const audio = format.content === "audio";
    if (streams > 1 && !audio) this.note(coded("sigmf.firstStream", { streams }));
    const channels = audio ? streams : 2 * streams;
    const [{ capture: first }] = this.captures;
    const rateHz = this.rateOf(first);
    const end = offset + bytes - (global.count("core:trailing_bytes") ?? 0);
    const segments = this.readable(this.segments(offset, end, channels * bytesPerValue(format.encoding), rateHz));
    const start = first.time("core:datetime") ?? global.time("core:datetime");
    return {
      origin: coded("origin.sigmf"),
      facts: { ...format, content: audio ? "audio" : "iq", channels, rateHz, centerHz: segments[0].centerHz, start },
      segments,
      notes: [...this.notes.values()],
    };
  }

  /** SDRangel's may change from one capture to the next. */
  private rateOf(capture: Members): number | undefined {
    const own = positive(capture.number("sdrangel:sample_rate") ?? capture.number("core:sample_rate") ?? 0);
    return own ?? positive(this.global.number("core:sample_rate") ?? 0);
  }

  private segments(offset: number, end: number, frameBytes: number, firstRateHz?: number): Segment[] {
    const { global, captures } = this;
    // Indices count from the start of a whole series of files, and this file's samples begin at core:offset.
    const first = Math.min(captures[0].start, global.count("core:offset") ?? 0);
    let centerHz = positive(global.number("core:frequency") ?? 0);
    let [at, missed] = [offset, Number.NaN];
    return captures.map(({ start, capture }, index) => {
      const from = at + (capture.count("core:header_bytes") ?? 0);
      const frames = (captures[index + 1]?.start ?? Infinity) - (index === 0 ? first : start);
      const bytes = Math.max(0, Math.min(frames * frameBytes, end - from));
      if (index > 0 && from >= end) this.note(coded("sigmf.cutShort"));
      at = from + bytes;
      centerHz = positive(capture.number("core:frequency") ?? 0) ?? centerHz;
      const missedBefore = missed;
      missed = (capture.count("core:global_index") ?? Number.NaN) - start;
      const rateHz = this.rateOf(capture);
      return {
        offset: from,
        bytes,
        centerHz,
        rateHz: rateHz === firstRateHz ? undefined : rateHz,
        startUtcMs: capture.time("core:datetime")?.utcMs,
        missedFrames: positive(missed - missedBefore),
      };
    });
  }

  private readable(segments: Segment[]): Segment[] {
    const tunings = new Set<string>();
    const kept = segments.filter(({ centerHz, rateHz }) => {
      if (rateHz !== undefined && (rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ)) return false;
      const tuning = `${centerHz} ${rateHz}`;
      if (tunings.size < MAX_TUNINGS) tunings.add(tuning);
      return tunings.has(tuning);
    });
    const count = segments.length - kept.length;
    if (count > 0) this.note(coded("sigmf.unreadCaptures", { count, most: MAX_TUNINGS }));
    return kept;
  }
}
