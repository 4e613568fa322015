// Settles how a recording's bytes are to be read, and words that for the user.
import type { AudioMode } from "../dsp/samples.ts";
import type { Layout, Shape } from "./blocks.ts";
import type { ByteSource } from "./byte-source.ts";
import type { Encoding } from "./encodings.ts";
import {
  type Clue,
  type Container,
  type Evidence,
  type RecordingFacts,
  RecordingFault,
  type Segment,
} from "./facts.ts";
import { frequencyText, rateText } from "./hertz.ts";
import { MAX_RATE_HZ, MIN_RATE_HZ } from "./names.ts";
import { eachChannel, examineTwoChannels, type TwoChannels } from "./two-channels.ts";

const MAX_AUDIO_RATE_HZ = 384_000;
const USUAL_AUDIO_RATE_HZ = 48_000;
// What rtl_fm writes.
const BARE_AUDIO: Clue<Encoding> = { value: { type: "s16" }, origin: "the default for bare audio" };

type Content = Shape["kind"];

interface Subject {
  name: string;
  source: ByteSource;
  container: Container;
  evidence: Evidence;
  mode: AudioMode | null;
}

interface SampleClues {
  encoding: Clue<Encoding>;
  rate: Clue<number>;
  center: Clue<number> | undefined;
}

function centerOf({ evidence, container }: Subject, rateHz: number): Clue<number> | undefined {
  const found = evidence.find("centerHz");
  if (!found || found.value === null) return undefined;
  // A name such as `iq_192kHz.wav` gives the rate again.
  const onlyNamed = evidence.flags.centerHz === undefined && container.facts.centerHz === undefined;
  return onlyNamed && found.value <= rateHz ? undefined : { ...found, value: found.value };
}

function figuresOf(subject: Subject): SampleClues {
  const encoding = subject.evidence.find("encoding") ?? (subject.mode ? BARE_AUDIO : undefined);
  const rate = subject.evidence.find("rateHz");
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
  return { encoding, rate, center: centerOf(subject, rate.value) };
}

/** I/Q or audio, where that needs no look at the samples. */
function statedContent({ evidence, container }: Subject, rateHz: number): RecordingFacts["content"] {
  const { channels, content } = container.facts;
  const bare = channels === undefined;
  const stated =
    evidence.flags.content ??
    content ??
    (bare ? (evidence.named.content ?? "iq") : rateHz > MAX_AUDIO_RATE_HZ ? "iq" : undefined);
  if (stated === "iq" && !bare && content !== "iq" && channels !== 2) {
    throw new RecordingFault(
      `I/Q takes two channels and it has ${channels}. Leave out --iq and --format to read it as audio`,
    );
  }
  if (stated !== "audio") return stated;
  if (content === "iq" || (bare && !evidence.flags.encoding && evidence.named.content === "iq")) {
    throw new RecordingFault("it is I/Q, not a receiver's audio. Leave out --audio");
  }
  if (rateHz > MAX_AUDIO_RATE_HZ) {
    throw new RecordingFault(
      `audio at ${rateText(rateHz)} is above the limit of ${rateText(MAX_AUDIO_RATE_HZ)}. Resample it`,
    );
  }
  return stated;
}

/** What two channels hold, and whether the user should be told that it was judged from the samples. */
function judgedContent({ evidence, container }: Subject, examined: TwoChannels | null, fallback: Content) {
  const hinted = evidence.named.content ?? (container.facts.centerHz ? "iq" : undefined);
  // A strong signal at exactly 0 Hz looks much like audio, so it takes more to overrule a hint of I/Q.
  const content = hinted === "iq" && !examined?.oneSound ? hinted : (examined?.content ?? hinted ?? fallback);
  return { content, guessed: content !== hinted };
}

/** "cu8 I/Q, 250 kS/s (from the name), centre 406.04 MHz (from the flags)". */
function listed({ shape, channels }: Layout, { encoding, rate, center }: SampleClues): string {
  const { type } = encoding.value;
  const findings = [
    { ...encoding, value: shape.kind === "iq" ? `c${type} I/Q` : `${channels}-channel ${type} audio` },
    { ...rate, value: rateText(rate.value) },
    ...(center && shape.kind === "iq" ? [{ ...center, value: `centre ${frequencyText(center.value)}` }] : []),
  ];
  return findings
    .map(({ value, origin }, index) => (findings[index + 1]?.origin === origin ? value : `${value} (from ${origin})`))
    .join(", ");
}

function caveats(shape: Shape, guessed: boolean): (string | false)[] {
  if (shape.kind === "iq") {
    return [
      guessed && "Its two channels look like I and Q. If they are a receiver's audio, give --audio fm or --audio am.",
      shape.centerHz === null &&
        "Its centre frequency is unknown, so its whole width is searched for every signal. --center gives it.",
    ];
  }
  return [
    guessed && "Its two channels look like a receiver's audio. If they are I and Q, give --iq.",
    shape.mixes.length > 1 && "Its channels differ, so each is searched.",
    shape.mode === null && "It is tried as both FM and AM audio; --audio fm or --audio am picks one.",
  ];
}

function otherRates(segments: Segment[]): string[] {
  const rates = [...new Set(segments.flatMap(({ rateHz }) => rateHz ?? []))];
  return rates.length > 0 ? [`Later captures are read at their own rate: ${rates.map(rateText).join(", ")}.`] : [];
}

export async function settleLayout(subject: Subject): Promise<{ layout: Layout; sentences: string[] }> {
  const { name, source, container, evidence, mode } = subject;
  const figures = figuresOf(subject);
  const encoding = figures.encoding.value;
  const rateHz = figures.rate.value;
  const centerHz = figures.center?.value ?? null;
  const stated = statedContent(subject, rateHz);
  const channels = container.facts.channels ?? (stated === "audio" ? 1 : 2);
  const live = source.size === null && !container.decoded;
  const examined =
    channels === 2 && stated !== "iq"
      ? await examineTwoChannels(source, container.segments[0], encoding, rateHz, live)
      : null;
  const { content, guessed } = stated
    ? { content: stated, guessed: false }
    : judgedContent(subject, examined, centerHz || rateHz > USUAL_AUDIO_RATE_HZ ? "iq" : "audio");
  const shape: Shape =
    content === "iq"
      ? { kind: "iq", rateHz, centerHz }
      : { kind: "audio", rateHz, mode, mixes: examined?.mixes ?? eachChannel(channels) };
  const segments = container.segments.map((segment) => ({
    ...segment,
    ...(evidence.flags.centerHz !== undefined && { centerHz: undefined }),
    ...(evidence.flags.rateHz !== undefined && { rateHz: undefined }),
  }));
  const layout = { name, shape, encoding, channels, segments };
  const sentences = [
    `Reading ${name} as ${listed(layout, figures)}.`,
    ...caveats(shape, guessed),
    ...otherRates(segments),
  ];
  return { layout, sentences: sentences.filter((sentence) => sentence !== false) };
}
