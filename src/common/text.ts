import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { fileError, UserError } from "./errors.ts";

function markedEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, UTF-16 shows as a zero beside each ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return "utf-16be";
  return null;
}

/** Whether the text is in a code page, which cannot be told from its bytes. It is read as Western European. */
export const isInCodePage = (bytes: Uint8Array): boolean => !markedEncoding(bytes) && !isUtf8(bytes);

function decodeBytes(bytes: Uint8Array): string {
  // Windows-1252 is what Notepad calls ANSI.
  const encoding = markedEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
  return new TextDecoder(encoding as Bun.Encoding).decode(bytes);
}

/** Text as any editor saves it: UTF-8 or UTF-16, with or without a byte-order mark. Line ends become "\n". */
export function decodeText(bytes: Uint8Array): string {
  return decodeBytes(bytes).replace(/\r+\n?/g, "\n");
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
