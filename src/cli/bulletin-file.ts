import { closeSync, openSync, readSync } from "node:fs";
import { type Coded, coded } from "../common/coded.ts";
import { fileError, UserError } from "../common/errors.ts";
import { MAX_CAP_BYTES } from "../signals/cubesat/bulletin/read-cap.ts";

export const placeOf = (path: string): Coded =>
  coded("mistake.inFile", { path: path === "-" ? "standard input" : path });

/** A file's bytes, or standard input's for "-". A pipe has no size, so the reading itself stops at the limit. */
export function readBulletinFile(path: string): Uint8Array {
  const bytes = new Uint8Array(MAX_CAP_BYTES + 1);
  let length = 0;
  try {
    const file = path === "-" ? 0 : openSync(path, "r");
    for (let count = -1; count !== 0 && length < bytes.length; length += count) {
      count = readSync(file, bytes, length, bytes.length - length, null);
    }
    if (path !== "-") closeSync(file);
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (length > MAX_CAP_BYTES)
    throw new UserError("mistake.at", { place: placeOf(path), mistake: coded("cap.tooLarge") });
  return bytes.slice(0, length);
}
