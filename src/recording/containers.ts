// Finds a recording's samples and whatever describes them: by content first, since names get changed.

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { coded } from "../common/coded.ts";
import { attempt, UserError } from "../common/errors.ts";
import { readTextFile } from "../common/text.ts";
import { evidentType, TOLD_APART } from "./bare-samples.ts";
import { ascii, type Input, openInput, STANDARD_INPUT } from "./byte-source.ts";
import { type Container, MAX_METADATA_BYTES, type RecordingFacts, RecordingFault } from "./facts.ts";
import { likelyMedia, markedMedia, readThroughFfmpeg } from "./ffmpeg.ts";
import { readPortapack } from "./portapack.ts";
import { isSdriq, readSdriq } from "./sdriq.ts";
import { MAX_SIGMF_BYTES, SigmfMetadata } from "./sigmf.ts";
import { isTar, readSigmfArchive } from "./sigmf-archive.ts";
import { isWav, readWav } from "./wav.ts";

const HEAD_BYTES = 512;
const SIGMF_PAIR = /\.sigmf-(meta|data)$/i;
const PACKED = {
  mark: /^(.\x8b[\b][^ -\xff]|PK[^ -\xff]{4}|7z\xbc\xaf|\xfd7zXZ|\(\xb5\/\xfd|BZh\d1AY|Rar!)/s,
  extension: /\.(gz|tgz|zip|7z|xz|bz2|zst|rar)$/i,
};
// What a server sends first, and so what `nc HOST 1234 >FILE` saves.
const RTL_TCP = { mark: /^RTL0\0\0\0/, bytes: 12 };

const BARE: Container = { origin: coded("origin.look"), facts: {}, segments: [{ offset: 0, bytes: Infinity }] };

/** A file beside `path`, whatever the case of its name and however its accents are composed. */
function sibling(path: string, name: string): string | undefined {
  const folder = dirname(path);
  if (existsSync(join(folder, name))) return join(folder, name);
  const folded = (text: string): string => text.normalize().toLowerCase();
  const match = attempt(() => readdirSync(folder))?.find((entry) => folded(entry) === folded(name));
  return match && join(folder, match);
}

const stemOf = (path: string): string => basename(path).replace(/\.[a-z][\w-]*$/i, "");

/** The metadata of a SigMF pair, which may be named by either file or by what their names share. */
function sigmfMetadataPath(path: string): string | undefined {
  if (path === STANDARD_INPUT) return undefined;
  if (/\.sigmf-meta$/i.test(path)) return path;
  if (SIGMF_PAIR.test(path)) return sibling(path, `${stemOf(path)}.sigmf-meta`);
  return existsSync(path) ? undefined : sibling(path, `${basename(path).replace(/\.(sigmf-?)?$/i, "")}.sigmf-meta`);
}

/** What the flags and the name say. */
interface Claims {
  flags: RecordingFacts;
  named: RecordingFacts;
}

/** A sidecar that cannot be read is no obstacle to samples that can be read without it. */
function without(sidecar: string, error: unknown): Container {
  if (!(error instanceof UserError)) throw error;
  const code = error instanceof RecordingFault ? "recording.sidecarFaulty" : "recording.sidecarUnread";
  return { ...BARE, notes: [coded(code, { name: basename(sidecar), fault: error.fault })] };
}

/** Samples with no header, whose bytes outrank their name. */
async function bareContainer({ path, source }: Input, { flags, named }: Claims): Promise<Container> {
  const sidecar = /\.c(8|16)$/i.test(path) && sibling(path, `${stemOf(path)}.TXT`);
  let container = BARE;
  try {
    if (sidecar) container = readPortapack(readTextFile(sidecar, MAX_METADATA_BYTES), basename(sidecar));
  } catch (error) {
    container = without(sidecar || "", error);
  }
  const claimed = named.encoding;
  // With no rate it is refused anyway, and the refusal should name all that it lacks.
  const hasRate = flags.rateHz ?? container.facts.rateHz ?? named.rateHz;
  if (flags.encoding || !hasRate || (claimed && (claimed.bigEndian || !TOLD_APART.includes(claimed.type)))) {
    return container;
  }
  const type = await evidentType(source);
  if (!type || type === claimed?.type) return container;
  return {
    ...container,
    origin: sidecar ? coded("origin.lookAnd", { origin: container.origin }) : coded("origin.look"),
    facts: { ...container.facts, encoding: { type } },
    notes: [...(container.notes ?? []), ...(claimed ? [coded("flags.misnamed", { claimed: claimed.type, type })] : [])],
  };
}

async function containerOf(input: Input, claims: Claims): Promise<Container> {
  const { path, source } = input;
  const formatKnown = Boolean(claims.flags.encoding ?? claims.named.encoding);
  const head = await source.peek(0, HEAD_BYTES);
  const mark = ascii(head, 0, 16);
  if (head.length === 0) throw new RecordingFault("recording.empty");
  if (isWav(head)) return (await readWav(source)) ?? readThroughFfmpeg(input, "wav");
  if (isSdriq(head) || (/\.sdriq$/i.test(path) && !formatKnown && !markedMedia(head))) return readSdriq(head);
  if (isTar(head)) return readSigmfArchive(source);
  if (RTL_TCP.mark.test(mark)) {
    const segments = [{ offset: RTL_TCP.bytes, bytes: Infinity }];
    return { origin: coded("origin.rtlTcp"), facts: { encoding: { type: "u8" }, content: "iq" }, segments };
  }
  // Bare samples can begin with any bytes, so a short mark or an extension counts only where they are not that.
  const maybeBare = Boolean(await evidentType(source));
  const media = markedMedia(head) ?? (formatKnown || maybeBare ? undefined : likelyMedia(head, path));
  if (media) return readThroughFfmpeg(input, media);
  if (!maybeBare && (PACKED.mark.test(mark) || PACKED.extension.test(path))) {
    throw new RecordingFault("recording.packed");
  }
  const container = await bareContainer(input, claims);
  if (formatKnown || container.facts.encoding) return container;
  if (/\.wav$/i.test(path)) throw new RecordingFault("flags.noWavHeader");
  if (SIGMF_PAIR.test(path)) throw new RecordingFault("flags.noSigmfMeta");
  return container;
}

export interface LocatedSamples {
  input: Input;
  describe(claims: Claims): Promise<Container>;
}

function locatePair(path: string, metadataPath: string): LocatedSamples {
  const usual = sibling(path, `${stemOf(metadataPath)}.sigmf-data`);
  const read = (): SigmfMetadata => new SigmfMetadata(readTextFile(metadataPath, MAX_SIGMF_BYTES));
  let metadata: SigmfMetadata | undefined;
  try {
    metadata = read();
  } catch (error) {
    if (!usual) throw error;
  }
  const dataPath = (metadata?.dataset && sibling(path, basename(metadata.dataset))) || usual;
  if (!dataPath) throw new RecordingFault("sigmf.noData");
  const input = openInput(dataPath);
  return {
    input,
    async describe({ flags, named }) {
      try {
        return (metadata ?? read()).container(0, input.source.size ?? Infinity);
      } catch (error) {
        if (!(flags.encoding ?? named.encoding)) throw error;
        return without(metadataPath, error);
      }
    },
  };
}

/** Opens the file that holds the samples. `path` may name its sidecar instead. */
export function locateSamples(path: string): LocatedSamples {
  const metadataPath = sigmfMetadataPath(path);
  if (metadataPath) return locatePair(path, metadataPath);
  const described =
    /\.txt$/i.test(path) && (sibling(path, `${stemOf(path)}.C16`) ?? sibling(path, `${stemOf(path)}.C8`));
  const input = openInput(described || path);
  return { input, describe: (claims) => containerOf(input, claims) };
}
