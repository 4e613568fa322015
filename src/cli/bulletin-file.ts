import { type Coded, coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { MAX_CAP_BYTES } from "../signals/cubesat/bulletin/read-cap.ts";
import { inputName, readInput } from "./read-input.ts";

export const placeOf = (path: string): Coded => coded("mistake.inFile", { path: inputName(path) });

export function readBulletinFile(path: string): Uint8Array {
  const bytes = readInput(path, MAX_CAP_BYTES);
  if (!bytes) throw new UserError("mistake.at", { place: placeOf(path), mistake: coded("cap.tooLarge") });
  return bytes;
}
