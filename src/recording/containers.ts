// Finds a recording's samples and whatever describes them: by content first, since names get changed.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readTextFile } from "../common/text.ts";
import { ascii, ByteSource, STANDARD_INPUT } from "./byte-source.ts";
import { type Container, MAX_METADATA_BYTES, RecordingFault } from "./facts.ts";
import { readPortapack } from "./portapack.ts";
import { isSdriq, readSdriq } from "./sdriq.ts";
import { isTar, readSigmfArchive, SigmfMetadata } from "./sigmf.ts";
import { CONVERT_ADVICE, isWav, readWav } from "./wav.ts";

const HEAD_BYTES = 512;
const SIGMF_PAIR = /\.sigmf-(meta|data)$/i;

// Bare samples can begin with any bytes, so a mark counts only where nothing says that they are samples.
const FOREIGN_FILES = [
  {
    mark: /^(ID3[^ -~]|OggS|fLaC|#!AMR|caff|.{4}ftyp|FORM.{4}AIF|\.snd|riff\.)/s,
    extension: /\.(mp[34]|m4a|aac|ogg|opus|flac|wma|webm|mkv)$/i,
    fault: `it is audio or video in a form other than WAV. ${CONVERT_ADVICE}`,
  },
  {
    mark: /^(.\x8b[\b]|PK[^ -~]{2}|7z\xbc\xaf|\xfd7zXZ|\(\xb5\/\xfd)/s,
    extension: /\.(gz|tgz|zip|7z|xz|bz2|zst|rar)$/i,
    fault: "it is compressed. Unpack it first",
  },
];

/** A file beside `path`, whatever the case of its name and however its accents are composed. */
function sibling(path: string, name: string): string | undefined {
  const folder = dirname(path);
  if (existsSync(join(folder, name))) return join(folder, name);
  const folded = (text: string): string => text.normalize().toLowerCase();
  try {
    const match = readdirSync(folder).find((entry) => folded(entry) === folded(name));
    return match && join(folder, match);
  } catch {
    return undefined;
  }
}

const stemOf = (path: string): string => basename(path).replace(/\.[a-z][\w-]*$/i, "");

/** The metadata of a SigMF pair, which may be named by either file or by what their names share. */
function sigmfMetadataPath(path: string): string | undefined {
  if (path === STANDARD_INPUT) return undefined;
  if (/\.sigmf-meta$/i.test(path)) return path;
  if (SIGMF_PAIR.test(path)) return sibling(path, `${stemOf(path)}.sigmf-meta`);
  return existsSync(path) ? undefined : sibling(path, `${basename(path).replace(/\.(sigmf-?)?$/i, "")}.sigmf-meta`);
}

async function containerOf(source: ByteSource, formatKnown: boolean): Promise<Container> {
  const { path } = source;
  const head = await source.peek(0, HEAD_BYTES);
  if (head.length === 0) throw new RecordingFault("it is empty. Check that the recorder wrote something");
  if (isWav(head)) return readWav(source);
  if (isSdriq(head) || (/\.sdriq$/i.test(path) && !formatKnown)) return readSdriq(head);
  if (isTar(head)) return readSigmfArchive(source);
  const foreign = FOREIGN_FILES.find(
    ({ mark, extension }) => extension.test(path) || (!formatKnown && mark.test(ascii(head, 0, 16))),
  );
  if (foreign) throw new RecordingFault(foreign.fault);
  if (!formatKnown) {
    if (/\.wav$/i.test(path))
      throw new RecordingFault("it has no WAV header. For bare samples give --format and --rate");
    if (SIGMF_PAIR.test(path)) {
      throw new RecordingFault("its .sigmf-meta file is missing. Put it beside this one, or give --format and --rate");
    }
  }
  const sidecar = /\.c(8|16)$/i.test(path) && sibling(path, `${stemOf(path)}.TXT`);
  if (sidecar) return readPortapack(readTextFile(sidecar, MAX_METADATA_BYTES), basename(sidecar));
  return { origin: "", facts: {}, segments: [{ offset: 0, bytes: Infinity }] };
}

export interface LocatedSamples {
  source: ByteSource;
  describe(formatKnown: boolean): Promise<Container>;
}

/** Opens the file that holds the samples. `path` may name its sidecar instead. */
export function locateSamples(path: string): LocatedSamples {
  const metadataPath = sigmfMetadataPath(path);
  if (metadataPath) {
    const metadata = new SigmfMetadata(readTextFile(metadataPath, MAX_METADATA_BYTES));
    const usual = `${stemOf(metadataPath)}.sigmf-data`;
    const dataPath = sibling(path, basename(metadata.dataset ?? usual)) ?? sibling(path, usual);
    if (!dataPath) throw new RecordingFault("its .sigmf-data file is missing. Keep the pair together");
    const source = new ByteSource(dataPath);
    return { source, describe: async () => metadata.container(0, source.size ?? Infinity) };
  }
  const described =
    /\.txt$/i.test(path) && (sibling(path, `${stemOf(path)}.C16`) ?? sibling(path, `${stemOf(path)}.C8`));
  const source = new ByteSource(described || path);
  return { source, describe: (formatKnown) => containerOf(source, formatKnown) };
}
