// Settles how a recording's bytes are to be read, and on what grounds.
import { type Coded, coded, verbatim } from "../common/coded.ts";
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
const BARE_AUDIO: Clue<Encoding> = { value: { type: "s16" }, origin: coded("origin.bareAudio") };

type Content = Shape["kind"];

interface Subject {
  name: Coded;
  source: ByteSource;
  container: Container;
  evidence: Evidence;
  mode: AudioMode | null;
}

interface Judged {
  content: Content;
  guessed?: boolean;
  orAudio?: true;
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
  if (!encoding) throw new RecordingFault(rate ? "flags.noFormat" : "flags.noFormatOrRate");
  if (!rate) throw new RecordingFault("flags.noRate");
  if (rate.value < MIN_RATE_HZ || rate.value > MAX_RATE_HZ) {
    throw new RecordingFault("flags.badRate", { ...rate, least: rateText(MIN_RATE_HZ), most: rateText(MAX_RATE_HZ) });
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
    throw new RecordingFault("flags.notTwoChannels", { channels });
  }
  if (stated !== "audio") return stated;
  if (content === "iq" || (bare && !evidence.flags.encoding && evidence.named.content === "iq")) {
    throw new RecordingFault("flags.notAudio");
  }
  if (rateHz > MAX_AUDIO_RATE_HZ) {
    throw new RecordingFault("recording.fastAudio", { rate: rateText(rateHz), most: rateText(MAX_AUDIO_RATE_HZ) });
  }
  return stated;
}

/** What two channels hold, and whether the user should be told that it was judged from the samples. */
function judgedContent({ evidence, container }: Subject, examined: TwoChannels | null, fallback: Content): Judged {
  const hinted = evidence.named.content ?? (container.facts.centerHz ? "iq" : undefined);
  if (!hinted && examined?.isNoise) return { content: "iq", orAudio: true };
  // A strong signal at exactly 0 Hz looks much like audio, so it takes more to overrule a hint of I/Q.
  const content = hinted === "iq" && !examined?.oneSound ? hinted : (examined?.content ?? hinted ?? fallback);
  return { content, guessed: content !== hinted };
}

/** "cu8 I/Q, 250 kS/s (from the name), centre 406.04 MHz (from the flags)". */
function listed({ shape, channels }: Layout, { encoding, rate, center }: SampleClues): Coded[] {
  const { type } = encoding.value;
  const findings = [
    {
      ...encoding,
      value: shape.kind === "iq" ? coded("recording.iq", { type }) : coded("recording.audio", { channels, type }),
    },
    { ...rate, value: verbatim(rateText(rate.value)) },
    ...(center && shape.kind === "iq"
      ? [{ ...center, value: coded("recording.center", { frequency: frequencyText(center.value) }) }]
      : []),
  ];
  return findings.map(({ value, origin }, index) =>
    Bun.deepEquals(findings[index + 1]?.origin, origin) ? value : coded("recording.from", { value, origin }),
  );
}

function caveats(shape: Shape, guessed: boolean): (Coded | false)[] {
  if (shape.kind === "iq") {
    const look = shape.orAudio ? coded("recording.looksEither") : guessed && coded("recording.looksIq");
    return [look, shape.centerHz === null && coded("recording.noCenter")];
  }
  return [
    guessed && coded("recording.looksAudio"),
    shape.mixes.length > 1 && coded("recording.channelsDiffer"),
    shape.mode === null && coded("recording.bothModes"),
  ];
}

function otherRates(segments: Segment[]): Coded[] {
  const rates = [...new Set(segments.flatMap(({ rateHz }) => rateHz ?? []))];
  return rates.length > 0 ? [coded("recording.laterRates", { rates: rates.map(rateText) })] : [];
}

export async function settleLayout(subject: Subject): Promise<{ layout: Layout; sentences: Coded[] }> {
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
  const {
    content,
    guessed = false,
    orAudio,
  }: Judged = stated
    ? { content: stated }
    : judgedContent(subject, examined, centerHz || rateHz > USUAL_AUDIO_RATE_HZ ? "iq" : "audio");
  const shape: Shape =
    content === "iq"
      ? { kind: "iq", rateHz, centerHz, ...(orAudio && { orAudio }) }
      : { kind: "audio", rateHz, mode, mixes: examined?.mixes ?? eachChannel(channels) };
  const segments = container.segments.map((segment) => ({
    ...segment,
    ...(evidence.flags.centerHz !== undefined && { centerHz: undefined }),
    ...(evidence.flags.rateHz !== undefined && { rateHz: undefined }),
  }));
  const layout = { name, shape, encoding, channels, segments };
  const sentences = [
    coded("recording.reading", { name, findings: listed(layout, figures) }),
    ...caveats(shape, guessed),
    ...otherRates(segments),
  ];
  return { layout, sentences: sentences.filter((sentence) => sentence !== false) };
}
