import { readFileSync } from "node:fs";
import { attempt } from "./errors.ts";

/** One of the small files in which the system describes itself. Empty if this system has none. */
export const systemText = (path: string): string => attempt(() => readFileSync(path, "utf8").trim()) ?? "";
