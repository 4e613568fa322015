import { Option } from "commander";
import { mistakesIn } from "../common/errors.ts";
import { readTextFile } from "../common/text.ts";
import { MOST_LIST_BYTES, readRollCall } from "../input/roll-call.ts";
import type { Expected } from "../signals/expected.ts";

export const rollCallOption = (): Option =>
  new Option("--roll-call <file>", "a table of what to expect, with the columns name and id");

export function readRollCallFile(path: string): Expected[] {
  const text = readTextFile(path, MOST_LIST_BYTES);
  return mistakesIn(path, () => readRollCall(text));
}
