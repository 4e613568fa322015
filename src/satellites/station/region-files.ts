import { statSync } from "node:fs";
import { UserError } from "../../common/errors.ts";
import { readTextFile } from "../../common/text.ts";
import { errorWords } from "../../words/say.ts";
import { type Region, readRegions } from "../sightings/regions.ts";

interface RegionFile {
  regions: Region[];
  problem: string | null;
}

const MAX_FILE_BYTES = 32 * 2 ** 20;
const known = new Map<string, RegionFile & { version: string }>();

function versionOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size} ${mtimeMs}`;
  } catch {
    return "";
  }
}

function read(path: string): RegionFile {
  let text: string | undefined;
  try {
    text = readTextFile(path, MAX_FILE_BYTES);
    return { regions: readRegions(text), problem: null };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return {
      regions: [],
      problem: text === undefined ? errorWords(error) : `Cannot read ${path}: ${errorWords(error)}`,
    };
  }
}

/** It is read again only when it has changed. A bad file has no regions, so that it never holds an alert up. */
export function regionFile(path: string | null): RegionFile {
  if (path === null) return { regions: [], problem: null };
  const version = versionOf(path);
  if (known.get(path)?.version !== version) known.set(path, { ...read(path), version });
  return known.get(path) as RegionFile;
}
