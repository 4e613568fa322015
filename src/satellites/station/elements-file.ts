import { coded } from "../../common/coded.ts";
import { mistakesIn } from "../../common/errors.ts";
import { readTextFile } from "../../common/text.ts";
import { readElements } from "../orbit/elements.ts";
import type { Orbit } from "../orbit/orbit.ts";

const MAX_FILE_BYTES = 16 * 2 ** 20;

export function readElementsFile(path: string): Orbit[] {
  const text = readTextFile(path, MAX_FILE_BYTES);
  return mistakesIn(coded("mistake.inFile", { path }), () => readElements(text));
}
