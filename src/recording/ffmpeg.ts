// MP3, M4A, Ogg, FLAC and the like, which ffmpeg turns into a stream of WAV.
import { coded } from "../common/coded.ts";
import { ascii, type ByteSource, type Input, PipeSource } from "./byte-source.ts";
import { type Container, RecordingFault } from "./facts.ts";
import { readWav } from "./wav.ts";

// No playlist is among these, so a file cannot name others to be read.
const DEMUXERS = "mp3,aac,mov,ogg,flac,wav,w64,aiff,caf,au,amr,matroska,asf,avi,wv";
// Marks too long for bare samples to begin with by chance.
const MARKS: [string, RegExp][] = [
  ["MP3", /^ID3[^ -\xff]/],
  ["mp4", /^\0\0\0.ftyp/s],
  ["Ogg", /^OggS\0/],
  ["FLAC", /^fLaC/],
  ["AMR", /^#!AMR/],
  ["WebM", /^.E\xdf\xa3/s],
  ["WMA", /^0&\xb2u\x8ef/],
  ["audio", /^(caff|FORM.{4}AIF|\.snd|riff\.|wvpk|RIFF.{4}AVI )/s],
];
// MP3 with no tag, and bare AAC, begin with only the few bits of a frame's header.
const FRAME = /^\xff[\xe2\xe3\xf0-\xf3\xf8-\xfd]/;
const EXTENSION = /\.(mp[234]|m4a|aac|og[ag]|opus|flac|wma|webm|mk[av]|3gp|amr)$/i;
const LOSSLESS = /^(pcm_[suf]|flac|alac|wavpack)/;
const MOST_LOG_CHARACTERS = 2 ** 16;

/** The kind of file that these first bytes surely begin. */
export const markedMedia = (head: Uint8Array): string | undefined =>
  MARKS.find(([, mark]) => mark.test(ascii(head, 0, 16)))?.[0];

/** The kind of file that this probably is, where nothing says that it is bare samples. */
export const likelyMedia = (head: Uint8Array, path: string): string | undefined =>
  EXTENSION.exec(path)?.[1].toUpperCase() ?? (FRAME.test(ascii(head, 0, 2)) ? "frames" : undefined);

function streamOf(source: ByteSource): ReadableStream<Uint8Array> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      const bytes = new Uint8Array(2 ** 16);
      const count = await source.readInto(bytes, offset);
      offset += count;
      if (count === 0) controller.close();
      else controller.enqueue(bytes.subarray(0, count));
    },
  });
}

function sourceOf(stream: ReadableStream<Uint8Array>): ByteSource {
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array(0);
  return new PipeSource(async (target) => {
    if (rest.length === 0) rest = (await reader.read()).value ?? rest;
    const part = rest.subarray(0, target.length);
    target.set(part);
    rest = rest.subarray(part.length);
    return part.length;
  });
}

/** What ffmpeg writes on standard error. */
class Commentary {
  text = "";
  /** It has described its input, or has ended. */
  readonly begun = Promise.withResolvers<void>();
  readonly ended: Promise<void>;

  constructor(stream: ReadableStream<Uint8Array>) {
    this.ended = this.follow(stream).finally(this.begun.resolve);
  }

  /** Its first complaint of that level, less the part that names a filter and an address. */
  complaint(level: string): string | undefined {
    return new RegExp(`\\[(?:${level})\\] +(?:\\S+:\\S*: )?(.{1,100})`).exec(this.text)?.[1].replace(/[.!\s]+$/, "");
  }

  private async follow(stream: ReadableStream<Uint8Array>): Promise<void> {
    for await (const bytes of stream) {
      if (this.text.length < MOST_LOG_CHARACTERS) this.text += Buffer.from(bytes).toString();
      if (this.text.includes("Stream mapping:") || this.text.length >= MOST_LOG_CHARACTERS) this.begun.resolve();
    }
  }
}

export async function readThroughFfmpeg({ source, descriptor }: Input, media: string): Promise<Container> {
  const kind = coded("ffmpeg.kind", { kind: media });
  const ffmpeg = Bun.which("ffmpeg");
  if (!ffmpeg) throw new RecordingFault("ffmpeg.missing", { kind, system: process.platform });
  // A file goes by its descriptor, so that ffmpeg can seek in it and never sees its name. Windows has no /dev/stdin.
  const piped = source.size === null || process.platform === "win32";
  const child = Bun.spawn(
    [
      ...[ffmpeg, "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info", "-threads", "1"],
      ...["-protocol_whitelist", "file,pipe", "-format_whitelist", DEMUXERS],
      ...["-i", piped ? "pipe:0" : "file:/dev/stdin"],
      ...["-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1"],
    ],
    {
      stdin: piped ? streamOf(source) : descriptor,
      stderr: "pipe",
      env: { ...process.env, AV_LOG_FORCE_NOCOLOR: "1" },
    },
  );
  // It ends on a gentler signal only once it has written all that it holds.
  const close = (): void => child.kill("SIGKILL");
  try {
    const commentary = new Commentary(child.stderr);
    const decoded = sourceOf(child.stdout);
    if ((await decoded.peek(0, 12)).length < 12) {
      await commentary.ended;
      const silent = commentary.text.includes("matches no streams");
      const cause = silent
        ? coded("ffmpeg.noSound")
        : (commentary.complaint("error|fatal") ?? coded("ffmpeg.noReason"));
      throw new RecordingFault("ffmpeg.failed", { kind, cause, piped: `${piped}` });
    }
    await commentary.begun.promise;
    const wav = await readWav(decoded);
    if (!wav) throw new RecordingFault("ffmpeg.notPlain");
    const [described] = commentary.text.split("Stream mapping:");
    const codecs = [...described.matchAll(/Stream #0:.*?: Audio: (\w+)/g)].map(([, codec]) => codec);
    const [, hours, minutes, seconds] = /Duration: (\d+):(\d+):([\d.]+)/.exec(described)?.map(Number) ?? [];
    const lengthS = 3600 * hours + 60 * minutes + seconds || undefined;
    return {
      ...wav,
      origin: coded("origin.ffmpeg", { codec: codecs[0] ?? kind }),
      // Two microphones in a room may look like I and Q, which nobody keeps in a lossy form.
      facts: { ...wav.facts, ...(!LOSSLESS.test(codecs[0] ?? "") && { content: "audio" }) },
      notes: codecs.length > 1 ? [coded("ffmpeg.firstTrack", { count: codecs.length })] : [],
      decoded: { lengthS, close },
      async closingNotes(readS) {
        await commentary.ended;
        const failed = (await child.exited) !== 0;
        const complaint = commentary.complaint("error|fatal") ?? (failed ? coded("ffmpeg.endedEarly") : undefined);
        // Without a stated length, ffmpeg estimates one from the bit rate.
        const stated = lengthS && !commentary.text.includes("Estimating duration") ? lengthS : 0;
        return [
          ...(complaint ? [coded("ffmpeg.partly", { complaint })] : []),
          ...(readS < stated - 0.5 ? [coded("ffmpeg.short", { readS, stated })] : []),
        ];
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}
