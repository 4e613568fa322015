import { readSentences } from "../ais/message/nmea.ts";
import type { AisMessage } from "../ais/message/report.ts";
import { echoOf, type HexEntry, linesOf, readHexArguments, readHexList } from "./hex-input.ts";

export type MixedEntry = HexEntry | { line: number; input: string; ais: AisMessage };

/** A logger may put a time or a tag before the sentence, and more after its checksum. */
const SENTENCE = /![A-Z]{2}VD[MO],(\d?),?(\d?)[^*\s]*(?:\*\w\w)?/;
/** Stands in for a sentence while the hex around it is read. It joins no group, and is no heading. */
const NOT_HEX = "?".repeat(20);
const REFUSAL =
  "This AIS sentence fails its checksum, lacks its other parts, or holds no possible message. Copy it whole.";

function withSentences(texts: string[], readHex: (texts: string[]) => HexEntry[]): MixedEntry[] {
  const matches = texts.map((text) => SENTENCE.exec(text));
  const entries: MixedEntry[] = readHex(texts.map((text, index) => (matches[index] ? NOT_HEX : text))).filter(
    ({ line }) => !matches[line - 1],
  );
  for (let index = 0; index < texts.length; index++) {
    if (!matches[index]) continue;
    const first = index;
    while (Number(matches[index + 1]?.[2]) === Number(matches[index]?.[2]) + 1) index++;
    const parts = matches.slice(first, index + 1).map((match) => match?.[0]);
    const ais = readSentences(parts.join("\n"));
    entries.push({
      line: first + 1,
      input: echoOf(texts.slice(first, index + 1)),
      ...(ais ? { ais } : { error: REFUSAL }),
    });
  }
  return entries.sort((a, b) => a.line - b.line);
}

/** As `readHexList`, with `!AIVDM` sentences among the lines. */
export function readMixedList(text: string): MixedEntry[] {
  return withSentences(linesOf(text), (lines) => readHexList(lines.join("\n")));
}

/** As `readHexArguments`, with `!AIVDM` sentences among the arguments. */
export function readMixedArguments(args: string[]): MixedEntry[] {
  return withSentences(
    args.flatMap((arg) => (SENTENCE.test(arg) ? linesOf(arg.trim()) : arg)),
    readHexArguments,
  );
}
