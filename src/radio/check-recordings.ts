import { statSync } from "node:fs";
import { attempt } from "../common/errors.ts";
import { openRecording } from "../recording/open.ts";
import { wantedRadios } from "./spec.ts";

/** A radio that is missing may yet be plugged in, but a recording that cannot be read never will be. */
export async function checkRecordings(radios: string[]): Promise<void> {
  for (const spec of wantedRadios(radios)) {
    // Opening a pipe would use up its first samples.
    if (spec.kind !== "file" || attempt(() => statSync(spec.path).isFIFO())) continue;
    await (await openRecording(spec.path)).close();
  }
}
