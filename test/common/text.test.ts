import { expect, test } from "bun:test";
import { decodeText } from "../../src/common/text.ts";

const TEXT = "Curaçao\r\n2E1C\r";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16 with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(TEXT, "latin1")],
])("reads %s", (_name, bytes) => expect(decodeText(bytes)).toBe("Curaçao\n2E1C\n"));
