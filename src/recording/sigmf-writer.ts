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

export function sigmfMetadataText({ format, channels, rateHz, centerHz, startUtcMs, summary }: RecordingNotes): string {
  const metadata = {
    global: {
      "core:datatype": (channels === 2 ? "c" : "r") + DATATYPES[format],
      "core:version": "1.0.0",
      "core:sample_rate": rateHz,
      "core:recorder": "SAFE-T",
      "core:description": summary,
    },
    captures: [
      {
        "core:sample_start": 0,
        ...(centerHz !== null && { "core:frequency": centerHz }),
        ...(startUtcMs !== null && { "core:datetime": new Date(startUtcMs).toISOString() }),
      },
    ],
    annotations: [],
  };
  return `${JSON.stringify(metadata, null, 2)}\n`;
}
