// A SigMF archive: the samples and their metadata in one tar file.
import { coded } from "../common/coded.ts";
import { decodeText } from "../common/text.ts";
import { ascii, type ByteSource } from "./byte-source.ts";
import { type Container, RecordingFault } from "./facts.ts";
import { MAX_SIGMF_BYTES, SigmfMetadata } from "./sigmf.ts";

const MAX_ARCHIVE_ENTRIES = 1000;
export const TAR_BLOCK = 512;

export const isTar = (head: Uint8Array): boolean => ascii(head, 257, 262) === "ustar";

/** Octal text or, for 8 GiB and more, binary marked by the top bit. */
function tarSize(header: Uint8Array): number {
  if (header[124] < 0x80) return Number.parseInt(ascii(header, 124, 136), 8);
  return header.subarray(125, 136).reduce((size, byte) => 256 * size + byte, 0);
}

/** The first recording in a `.sigmf` archive. */
export async function readSigmfArchive(source: ByteSource): Promise<Container> {
  const { size } = source;
  if (size === null) throw new RecordingFault("sigmf.piped");
  const entries: { name: string; offset: number; bytes: number }[] = [];
  for (let offset = 0; entries.length < MAX_ARCHIVE_ENTRIES; ) {
    const header = await source.peek(offset, TAR_BLOCK);
    const bytes = tarSize(header);
    if (!isTar(header) || !(bytes >= 0)) break;
    offset += TAR_BLOCK;
    // Extended headers and macOS's "._" twins carry the names of the files that they describe.
    const name = ascii(header, 0, 100).split("\0")[0].toLowerCase();
    const ordinary = /[0\0]/.test(ascii(header, 156, 157)) && !/(^|\/)\._/.test(name);
    entries.push({ name: ordinary ? name : "", offset, bytes: Math.min(bytes, size - offset) });
    offset += TAR_BLOCK * Math.ceil(bytes / TAR_BLOCK);
  }
  const metas = entries.filter(({ name }) => name.endsWith(".sigmf-meta"));
  const data = entries.find(({ name }) => name === metas[0]?.name.replace(/meta$/, "data"));
  if (!data) throw new RecordingFault("sigmf.noPair");
  if (metas[0].bytes > MAX_SIGMF_BYTES) throw new RecordingFault("sigmf.tooLarge", { most: MAX_SIGMF_BYTES });
  const text = decodeText(await source.peek(metas[0].offset, metas[0].bytes));
  const container = new SigmfMetadata(text).container(data.offset, data.bytes);
  if (metas.length > 1) container.notes?.push(coded("sigmf.firstRecording", { count: metas.length }));
  return container;
}
