import { statSync } from "node:fs";
import { type Coded, coded } from "../common/coded.ts";
import { attempt, faultOf, mistakesIn } from "../common/errors.ts";
import { readTextFile } from "../common/text.ts";
import { type Region, readRegions } from "../input/regions.ts";

interface RegionFile {
  regions: Region[];
  problem: Coded | null;
}

const MAX_FILE_BYTES = 32 * 2 ** 20;
const known = new Map<string, RegionFile & { version: string }>();

function read(path: string): RegionFile {
  try {
    const text = readTextFile(path, MAX_FILE_BYTES);
    return { regions: mistakesIn(coded("mistake.inFile", { path }), () => readRegions(text)), problem: null };
  } catch (error) {
    return { regions: [], problem: faultOf(error) };
  }
}

/** It is read again only when it has changed. A bad file has no regions, so that it never holds an alert up. */
export function regionFile(path: string | null): RegionFile {
  if (path === null) return { regions: [], problem: null };
  const entry = attempt(() => statSync(path));
  const version = `${entry?.size} ${entry?.mtimeMs}`;
  if (known.get(path)?.version !== version) known.set(path, { ...read(path), version });
  return known.get(path) as RegionFile;
}
