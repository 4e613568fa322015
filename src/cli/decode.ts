import { Command } from "commander";
import { CommandError, UsageError } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import { type MixedEntry, readMixedArguments, readMixedList } from "../input/hex/mixed-input.ts";
import { unreadWords } from "../words/center-alert.ts";
import { publicJson, say } from "../words/say.ts";
import { aisText, messageText } from "./decode-text.ts";
import { complain } from "./options.ts";
import { inputName, readInput } from "./read-input.ts";

const MAX_LIST_BYTES = 4 * 2 ** 20;

function readList(path: string): MixedEntry[] {
  const name = inputName(path);
  const bytes = readInput(path, MAX_LIST_BYTES);
  if (!bytes)
    throw new CommandError(
      `Cannot read ${name}: a list may have at most 4 MiB. Split it, or use safet scan for a recording.`,
    );
  const text = decodeText(bytes);
  if (text.includes("\0"))
    throw new CommandError(
      `Cannot read ${name}: it is not text. Save a list as text or CSV, or use safet scan for a recording.`,
    );
  const entries = readMixedList(text);
  if (entries.length === 0) throw new CommandError(`There are no messages in ${name}. Put one on each line.`);
  return entries;
}

function print(entry: MixedEntry, place: string, json: boolean): void {
  const write = (lines: string[]): void => void process.stdout.write(`${lines.join("\n")}\n`);
  if ("error" in entry) {
    const { input, error } = entry;
    if (json) write([publicJson({ input, error })]);
    complain(`${place}Cannot read "${input}". ${say(error)}`);
  } else if ("ais" in entry) {
    write(json ? [publicJson(entry.ais)] : [...aisText(entry.ais), ""]);
  } else {
    const alert = "alert" in entry ? entry.alert : undefined;
    write(json ? [publicJson({ ...entry.message, alert })] : [...messageText(entry.message, alert), ""]);
    const unread = alert && unreadWords(alert);
    if (unread) complain(place + unread);
  }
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
  .action((args: string[], { file = [], json = false }: { file?: string[]; json?: boolean }) => {
    const paths = args.includes("-") ? [...file, "-"] : file;
    if (args.length + paths.length === 0)
      throw new UsageError("Give a message or an ID in hex, or a list with --file PATH.");
    for (const entry of readMixedArguments(args.filter((arg) => arg !== "-"))) print(entry, "", json);
    for (const path of paths) for (const entry of readList(path)) print(entry, `Line ${entry.line}: `, json);
  });
