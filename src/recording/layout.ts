// Settles how a recording's bytes are to be read, and words that for the user.
import type { AudioMode } from "../dsp/samples.ts";
import type { Layout, Shape } from "./blocks.ts";
import type { ByteSource } from "./byte-source.ts";
import type { Encoding } from "./encodings.ts";
import type { Evidence, Finding } from "./evidence.ts";
import { type Container, RecordingFault } from "./facts.ts";
import { frequencyText, rateText } from "./hertz.ts";
import { MAX_RATE_HZ, MIN_RATE_HZ } from "./names.ts";
import { examineTwoChannels } from "./two-channels.ts";

const MAX_AUDIO_RATE_HZ = 384_000;
const USUAL_AUDIO_RATE_HZ = 48_000;

interface Subject {
  name: string;
  source: ByteSource;
  container: Container;
  evidence: Evidence;
  mode: AudioMode | null;
}

function encodingAndRate({ evidence, mode }: Subject): [Finding<Encoding>, Finding<number>] {
  // Bare audio is what rtl_fm and arecord write.
  const usual: Finding<Encoding> | undefined = mode ? { value: { type: "s16" }, origin: "custom" } : undefined;
  const encoding = evidence.find("encoding") ?? usual;
  const rate = evidence.find("rateHz");
  if (!encoding) {
    const [what, flags] = rate ? ["format is", ""] : ["format and rate are", " and --rate (such as 250k)"];
    throw new RecordingFault(`its sample ${what} unknown. Give --format (cu8, cs8, cs16 or cf32)${flags}`);
  }
  if (!rate) throw new RecordingFault("its sample rate is unknown. Give --rate, such as --rate 250k");
  if (rate.value < MIN_RATE_HZ || rate.value > MAX_RATE_HZ) {
    const range = `${rateText(MIN_RATE_HZ)} to ${rateText(MAX_RATE_HZ)}`;
    throw new RecordingFault(
      `a sample rate of ${rate.value} (from ${rate.origin}) is outside ${range}. Give the true one with --rate`,
    );
  }
  return [encoding, rate];
}

function audioSentences(mixes: number[][], mode: AudioMode | null): string[] {
  return [
    ...(mixes.length > 1 ? ["Its channels differ, so each is searched."] : []),
    ...(mode ? [] : ["It is tried as both FM and AM audio; --audio fm or --audio am picks one."]),
  ];
}

/** "cu8 I/Q, 250 kS/s (from the name), centre 406.04 MHz (from the flags)". */
function listed(findings: Finding<string>[]): string {
  return findings
    .map(({ value, origin }, index) => (findings[index + 1]?.origin === origin ? value : `${value} (from ${origin})`))
    .join(", ");
}

function centerOf({ evidence, container }: Subject, rateHz: number): Finding<number> | undefined {
  const found = evidence.find("centerHz");
  if (!found || found.value === null) return undefined;
  // A name such as `iq_192kHz.wav` gives the rate again.
  const onlyNamed = evidence.flags.centerHz === undefined && container.facts.centerHz === undefined;
  return onlyNamed && found.value <= rateHz ? undefined : { ...found, value: found.value };
}

export async function settleLayout(subject: Subject): Promise<{ layout: Layout; sentences: string[] }> {
  const { name, source, container, evidence, mode } = subject;
  const [{ value: encoding, origin: encodingOrigin }, rate] = encodingAndRate(subject);
  const rateHz = rate.value;
  const center = centerOf(subject, rateHz);
  const stated = evidence.find("content")?.value ?? (container.facts.centerHz ? "iq" : undefined);
  const channels = container.facts.channels ?? (stated === "audio" ? 1 : 2);
  const raw = container.facts.channels === undefined;
  if (stated === "iq" && channels !== 2) {
    throw new RecordingFault(
      `I/Q takes two channels and it has ${channels}. Leave out --iq and --format to read it as audio`,
    );
  }
  if (
    stated === "audio" &&
    (container.facts.content === "iq" || (raw && !evidence.flags.encoding && evidence.named.content === "iq"))
  ) {
    throw new RecordingFault("it is I/Q, not a receiver's audio. Leave out --audio");
  }
  const examined =
    channels === 2 && !raw && stated !== "iq"
      ? await examineTwoChannels(source, container.segments[0], encoding, rateHz)
      : undefined;
  const likely = raw || center || rateHz > USUAL_AUDIO_RATE_HZ ? "iq" : "audio";
  const content = stated ?? (rateHz > MAX_AUDIO_RATE_HZ ? "iq" : (examined?.content ?? likely));
  if (content === "audio" && rateHz > MAX_AUDIO_RATE_HZ) {
    throw new RecordingFault(
      `audio at ${rateText(rateHz)} is above the limit of ${rateText(MAX_AUDIO_RATE_HZ)}. Resample it`,
    );
  }

  const apart = Array.from({ length: channels }, (_, one) =>
    Array.from({ length: channels }, (_, each) => Number(each === one)),
  );
  const shape: Shape =
    content === "iq"
      ? { kind: "iq", rateHz, centerHz: center?.value ?? null }
      : { kind: "audio", rateHz, mode, mixes: examined?.mixes ?? apart };
  const findings = [
    {
      value: content === "iq" ? `c${encoding.type} I/Q` : `${channels}-channel ${encoding.type} audio`,
      origin: encodingOrigin,
    },
    { value: rateText(rateHz), origin: rate.origin },
    ...(center && content === "iq" ? [{ value: `centre ${frequencyText(center.value)}`, origin: center.origin }] : []),
  ];
  const sentences = [`Reading ${name} as ${listed(findings)}.`];
  if (examined && !stated) {
    sentences.push(
      content === "iq"
        ? "Its two channels look like I and Q. If they are a receiver's audio, give --audio fm or --audio am."
        : "Its two channels look like a receiver's audio. If they are I and Q, give --iq.",
    );
  }
  if (shape.kind === "audio") sentences.push(...audioSentences(shape.mixes, mode));
  else if (!center)
    sentences.push(
      "Its centre frequency is unknown, so its whole width is searched for every signal. --center gives it.",
    );
  const segments =
    evidence.flags.centerHz === undefined
      ? container.segments
      : container.segments.map((each) => ({ ...each, centerHz: undefined }));
  return { layout: { name, shape, encoding, channels, segments }, sentences };
}
