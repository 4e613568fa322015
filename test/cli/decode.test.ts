import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { safet, scratch } from "../support/safet.ts";

const NASA = "FFFE2F970E00800127299B1E21F600657969";
const ID = "193BFCE031BFDFF";

function fileOf(bytes) {
  const path = join(scratch(), "list é.txt");
  writeFileSync(path, bytes);
  return path;
}

test.concurrent("prints an overview, any correction, and the table with its bit ranges", async () => {
  const { stdout, code } = await safet(["decode", NASA.replace("0080", "1080")]);
  expect(stdout).toMatch(/Country +USA \(368\)/);
  expect(stdout).toMatch(/Position +38\.998889, -76\.841111/);
  expect(stdout).toContain(`Corrected bit 44: the message is ${NASA}`);
  expect(stdout).toMatch(/ 75-85 +Longitude +10100110011 +76° 45′ W/);
  expect(code).toBe(0);
});

test.concurrent("a bad line gives its input and its cause, and the rest are read", async () => {
  const list = Buffer.from(`\ufeffMessages\r\n\r\n${NASA}\r\n2E1CO\r\n${ID}\r\n`, "utf16le");
  const result = await safet(["decode", "--json", "--file", fileOf(list)]);
  expect(result.json()).toMatchObject([
    { hex: NASA },
    { input: "2E1CO", error: expect.stringMatching(/letter O/) },
    { hexId: ID },
  ]);
  expect(result.stderr).toMatch(/^safet: Line 4: .*\n$/);
  expect(result.code).toBe(1);
});

test.concurrent.each([[["-"]], [["--file", "-"]]])("reads standard input with %p", async (args) => {
  const result = await safet(["decode", "--json", ...args], { stdin: `${ID}\n${NASA}` });
  expect(result.json().map(({ hex }) => hex)).toEqual([ID, NASA]);
});

test.concurrent.each([
  [/Give a message/, 2, () => []],
  [/no such file/, 1, () => ["--file", "missing.txt"]],
  [/no messages/, 1, () => ["--file", fileOf("\n\n")]],
  [/not text/, 1, () => ["--file", fileOf(Buffer.from("RIFF\0\0\0\0WAVE"))]],
  [/at most 4 MiB/, 1, () => ["--file", "/dev/zero"]],
  [/"\s\[2J"/, 1, () => ["\u001b[2J"]],
])("says %p in one line", async (reason, exitCode, args) => {
  const { stdout, stderr, code } = await safet(["decode", ...args()]);
  expect(stderr).toMatch(reason);
  expect([stdout, stderr.split("\n").length, code]).toEqual(["", 2, exitCode]);
});
