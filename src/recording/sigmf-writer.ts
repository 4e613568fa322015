import type { SampleFormat } from "../dsp/samples.ts";

export const SIGMF_META = ".sigmf-meta";
export const SIGMF_DATA = ".sigmf-data";

const DATATYPES: Record<SampleFormat, string> = { cu8: "u8", cs8: "i8", cs16: "i16_le", cf32: "f32_le" };

/** What a recording that SAFE-T writes says about itself. */
export interface RecordingNotes {
  format: SampleFormat;
  /** Two for I/Q. Audio has one, with values of the type that `format` names. */
  channels: 1 | 2;
  rateHz: number;
  centerHz: number | null;
  startUtcMs: number | null;
  /** One line on what it holds. */
  summary: string;
}

/** A stretch with no gap in it. */
export interface Run {
  firstFrame: number;
  /** Where it would begin if nothing had been missed. */
  streamFrame: number;
}

export function sigmfMetadataText(notes: RecordingNotes, runs: Run[] = [{ firstFrame: 0, streamFrame: 0 }]): string {
  const { format, channels, rateHz, centerHz, startUtcMs, summary } = notes;
  const metadata = {
    global: {
      "core:datatype": (channels === 2 ? "c" : "r") + DATATYPES[format],
      "core:version": "1.0.0",
      "core:sample_rate": rateHz,
      "core:recorder": "SAFE-T",
      "core:description": summary,
    },
    captures: runs.map(({ firstFrame, streamFrame }) => ({
      "core:sample_start": firstFrame,
      ...(runs.length > 1 && { "core:global_index": streamFrame }),
      ...(centerHz !== null && { "core:frequency": centerHz }),
      ...(startUtcMs !== null && {
        "core:datetime": new Date(startUtcMs + (1000 * streamFrame) / rateHz).toISOString(),
      }),
    })),
    annotations: [],
  };
  return `${JSON.stringify(metadata, null, 2)}\n`;
}
