import { readFileSync } from "node:fs";

/** One of the small files in which the system describes itself, if this system has it. */
export function systemText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8").trim();
  } catch {
    return undefined;
  }
}
