import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { fileError, UserError } from "./errors.ts";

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
  try {
    if (statSync(path).size <= maxBytes) return decodeText(readFileSync(path));
  } catch (error) {
    throw fileError("read", path, error);
  }
  throw new UserError(
    `Cannot read ${path}: it is over the limit of ${maxBytes} bytes. Check that it is the right file.`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function megahertz(frequencyHz: number | null, decimals = 3): string | null {
  return frequencyHz === null ? null : `${(frequencyHz / 1e6).toFixed(decimals)} MHz`;
}
