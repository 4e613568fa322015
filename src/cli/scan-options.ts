import { type Command, InvalidArgumentError, Option } from "commander";
import type { AudioMode } from "../dsp/samples.ts";
import { parseIsoTime } from "../recording/facts.ts";
import { parseHertz, parseRadioFrequency, rateText } from "../recording/hertz.ts";
import { formatFacts, MAX_RATE_HZ, MIN_RATE_HZ } from "../recording/names.ts";
import type { Overrides } from "../recording/open.ts";

/** The flags that say how to read a recording. */
export interface RecordingFlags {
  format?: string;
  rate?: number;
  /** 0 for none. */
  center?: number;
  audio?: AudioMode;
  iq?: boolean;
  start?: number;
}

export function refuse(advice: string): never {
  throw new InvalidArgumentError(advice);
}

function parseFormat(text: string): string {
  if (formatFacts(text) || /^(auto|wav|rf64|sigmf|sdriq)$/i.test(text)) return text;
  return refuse("Choose from cu8, cs8, cs16 and cf32, or for audio u8, s16 and f32.");
}

export function parseRate(text: string): number {
  const rateHz = parseHertz(text) ?? 0;
  if (rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ) return rateHz;
  return refuse(`Give a rate from ${rateText(MIN_RATE_HZ)} to ${rateText(MAX_RATE_HZ)}, such as 250k or 1.024M.`);
}

export const parseFrequency = (text: string): number =>
  parseRadioFrequency(text) ?? refuse("Give a frequency such as 406.025M.");

export const parseCenter = (text: string): number => (/^none$/i.test(text) ? 0 : parseFrequency(text));

export const parseStart = (text: string): number =>
  parseIsoTime(text)?.utcMs ?? refuse("Give a time such as 2026-01-31T12:00:00Z.");

export function parseAudioMode(text: string): AudioMode {
  if (/^(n|nb)?fm$/i.test(text)) return "fm";
  return /^am$/i.test(text) ? "am" : refuse("Choose fm or am.");
}

/** Adds the FILE argument and the flags of `RecordingFlags`. */
export function withRecordingOptions(command: Command): Command {
  return command
    .argument("<file>", "a recording of I/Q or of a receiver's audio, or - for standard input")
    .option("--format <format>", "of bare samples: cu8, cs8, cs16 or cf32; for audio u8, s16 or f32", parseFormat)
    .option("--rate <hz>", "samples a second, such as 250k", parseRate)
    .option("--center <hz>", "the frequency at the centre of I/Q, such as 406.025M, or none", parseCenter)
    .option("--audio <fm|am>", "it is a receiver's audio: fm for 406 MHz bursts and AIS, am for homers", parseAudioMode)
    .addOption(new Option("--iq", "its two channels are I and Q").conflicts("audio"))
    .option("--start <time>", "when it began, such as 2026-01-31T12:00:00Z", parseStart);
}

export function overridesOf({ format, rate, center, audio, iq, start }: RecordingFlags): Overrides {
  return { format, rateHz: rate, centerHz: center === 0 ? null : center, audio, iq, startUtcMs: start };
}
