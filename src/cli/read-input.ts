import { closeSync, openSync, readSync } from "node:fs";
import { type Coded, coded } from "../common/coded.ts";
import { onFile, UserError, whenReady } from "../common/errors.ts";
import { MAX_CAP_BYTES } from "../signals/cubesat/bulletin/read-cap.ts";

export const inputName = (path: string): string => (path === "-" ? "standard input" : path);

/** A file's bytes, or standard input's for "-". Null beyond the limit, at which reading stops, since a pipe has no size. */
export function readInput(path: string, mostBytes: number): Uint8Array | null {
  const bytes = new Uint8Array(mostBytes + 1);
  let length = 0;
  onFile("read", inputName(path), () => {
    const file = path === "-" ? 0 : openSync(path, "r");
    for (let count = -1; count !== 0 && length < bytes.length; length += count)
      count = whenReady(() => readSync(file, bytes, length, bytes.length - length, null));
    if (path !== "-") closeSync(file);
  });
  return length > mostBytes ? null : bytes.slice(0, length);
}

export const placeOf = (path: string): Coded => coded("mistake.inFile", { path: inputName(path) });

export function readBulletinFile(path: string): Uint8Array {
  const bytes = readInput(path, MAX_CAP_BYTES);
  if (!bytes) throw new UserError("mistake.at", { place: placeOf(path), mistake: coded("cap.tooLarge") });
  return bytes;
}
