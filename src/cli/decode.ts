import { createReadStream } from "node:fs";
import { Command } from "commander";
import { fileError, UsageError, UserError } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import type { CenterAlert } from "../input/hex/center-alert.ts";
import { alertLines, describeTyped, type TypedMessage, unreadWords } from "../input/hex/describe.ts";
import { type MixedEntry, readMixedArguments, readMixedList } from "../input/hex/mixed-input.ts";
import type { FieldRow } from "../signals/sarsat/coding/message.ts";
import { bitRange } from "../signals/sarsat/decode.ts";

const MAX_LIST_BYTES = 4 * 2 ** 20;
const BITS_COLUMN = 24;
const ALERT_LABEL_COLUMN = 19;

async function readList(path: string): Promise<MixedEntry[]> {
  const name = path === "-" ? "standard input" : path;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_LIST_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError("read", name, error);
  }
  if (size > MAX_LIST_BYTES)
    throw new UserError(
      `Cannot read ${name}: a list may have at most 4 MiB. Split it, or use safet scan for a recording.`,
    );
  const text = decodeText(Buffer.concat(chunks));
  if (text.includes("\0"))
    throw new UserError(
      `Cannot read ${name}: it is not text. Save a list as text or CSV, or use safet scan for a recording.`,
    );
  const entries = readMixedList(text);
  if (entries.length === 0) throw new UserError(`There are no messages in ${name}. Put one on each line.`);
  return entries;
}

function table(rows: FieldRow[]): string[] {
  const nameWidth = Math.max(...rows.map(({ name }) => name.length));
  const line = (range: string, name: string, bits: string, meaning: string): string =>
    `${range.padStart(7)}  ${name.padEnd(nameWidth)}  ${bits.padEnd(BITS_COLUMN)}  ${meaning}`.trimEnd();
  return [
    line("Bits", "Field", "Value", "Meaning"),
    ...rows.flatMap((row) =>
      (row.bits.match(new RegExp(`.{1,${BITS_COLUMN}}`, "g")) ?? []).map((bits, index) =>
        index === 0 ? line(bitRange(row), row.name, bits, row.meaning) : line("", "", bits, ""),
      ),
    ),
  ];
}

function alertText(alert: CenterAlert): string[] {
  const lines = [...alertLines(alert), ...alert.cautions.map((caution) => ["Note", caution])];
  return ["", ...lines.map(([label, text]) => `${label.padEnd(ALERT_LABEL_COLUMN)} ${text}`)];
}

function textOf({ raw, lines, explanation, alert }: TypedMessage): string {
  const overview = [...Object.entries(lines), ...(explanation?.notes ?? []).map((note) => ["Note", note])]
    .filter(([, text]) => text)
    .map(([label, text]) => `${label?.padEnd(10)} ${text}`);
  return [
    raw,
    ...overview,
    ...(alert ? alertText(alert) : []),
    ...(explanation ? ["", ...table(explanation.rows)] : []),
    "",
  ].join("\n");
}

function complain(words: string): void {
  console.error(`safet: ${words.replace(/[\p{Cc}\p{Cf}]+/gu, " ")}`);
  process.exitCode = 1;
}

function print(entry: MixedEntry, place: string, json: boolean): void {
  if (!("error" in entry)) {
    const typed = describeTyped(entry);
    process.stdout.write(`${json ? JSON.stringify(typed.json) : textOf(typed)}\n`);
    const unread = typed.alert && unreadWords(typed.alert);
    if (unread) complain(place + unread);
    return;
  }
  const { input, error } = entry;
  if (json) process.stdout.write(`${JSON.stringify({ input, error })}\n`);
  complain(`${place}Cannot read "${input}". ${error}`);
}

export const command = new Command("decode")
  .description("Explain 406 MHz messages and beacon IDs field by field, AIS sentences, or a rescue centre's alert")
  .argument("[hex...]", "a message of 22, 28, 30, 36, 51 or 63 digits, an ID of 15 or 23, or an !AIVDM sentence")
  .option(
    "--file <path>",
    "a list, a table or an alert (SIT 185); - is standard input",
    (path, paths: string[] = []) => [...paths, path],
  )
  .option("--json", "one object a line")
  .addHelpText("after", "\nExample:\n  safet decode FFFE2F970E00800127299B1E21F600657969")
  .action(async (args: string[], { file = [], json = false }: { file?: string[]; json?: boolean }) => {
    const paths = args.includes("-") ? [...file, "-"] : file;
    if (args.length + paths.length === 0)
      throw new UsageError("Give a message or an ID in hex, or a list with --file PATH.");
    for (const entry of readMixedArguments(args.filter((arg) => arg !== "-"))) print(entry, "", json);
    for (const path of paths) {
      for (const entry of await readList(path)) print(entry, `Line ${entry.line}: `, json);
    }
  });
