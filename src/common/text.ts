import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { onFile, UserError } from "./errors.ts";

/**
 * As a browser reads it: by its byte-order mark, as UTF-8, by its XML declaration, or else as Windows-1252, which is
 * what Notepad calls ANSI. Line ends become "\n".
 */
export function decodeText(bytes: Uint8Array): string {
  // Loaded only now, since the threads read no text.
  const { decodeBuffer } = require("encoding-sniffer") as typeof import("encoding-sniffer");
  return decodeBuffer(Buffer.from(bytes), isUtf8(bytes) ? { userEncoding: "utf-8" } : {}).replace(/\r+\n?/g, "\n");
}

export function readTextFile(path: string, maxBytes: number): string {
  return onFile("read", path, () => {
    if (statSync(path).size > maxBytes) throw new UserError("file.tooLarge", { path, maxBytes });
    return decodeText(readFileSync(path));
  });
}

/** The first of `area`, `area-2`, `area-3` and so on that is not taken. */
export function freeName(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}-${count}`;
  return name;
}
