import { coded } from "../../common/coded.ts";
import { readSentences } from "../../signals/ais/message/nmea.ts";
import type { AisMessage } from "../../signals/ais/message/report.ts";
import type { DecodedMessage } from "../../signals/sarsat/shared/sheet.ts";
import { type CenterAlert, findAlerts } from "./center-alert.ts";
import { echoOf, type HexEntry, LINE_END, linesOf, readHexArguments, readHexList } from "./hex-input.ts";

export type AlertEntry = { line: number; input: string; message: DecodedMessage; alert: CenterAlert };
export type MixedEntry = HexEntry | AlertEntry | { line: number; input: string; ais: AisMessage };
export type ReadEntry = Exclude<MixedEntry, { error: unknown }>;

/** A logger may put a time or a tag before the sentence, and more after its checksum. Some begin it with $. */
const SENTENCE = /[!$][A-Z]{2}VD[MO],(\d?),?(\d?)[^*\s]*(?:\*\w\w)?/;
/** Stands in for a sentence while the hex around it is read. It joins no group, and is no heading. */
const NOT_HEX = "?".repeat(20);

function withSentences(texts: string[], readHex: (texts: string[]) => HexEntry[]): MixedEntry[] {
  const matches = texts.map((text) => SENTENCE.exec(text));
  const entries: MixedEntry[] = readHex(texts.map((text, index) => (matches[index] ? NOT_HEX : text))).filter(
    ({ line }) => !matches[line - 1],
  );
  for (let index = 0; index < texts.length; index++) {
    if (!matches[index]) continue;
    const first = index;
    while (Number(matches[index + 1]?.[2]) === Number(matches[index]?.[2]) + 1) index++;
    const parts = matches
      .slice(first, index + 1)
      .map((match) => match?.[0].replace("$", "!").replace(/\*..$/, (sum) => sum.toUpperCase()));
    const ais = readSentences(parts.join("\n"));
    entries.push({
      line: first + 1,
      input: echoOf(texts.slice(first, index + 1)),
      ...(ais ? { ais } : { error: coded("hex.badSentence") }),
    });
  }
  return entries.sort((a, b) => a.line - b.line);
}

const readPlainList = (lines: string[]): MixedEntry[] => withSentences(lines, (rest) => readHexList(rest.join("\n")));

/** As `readHexList`, with `!AIVDM` sentences and rescue centres' alerts among the lines. */
export function readMixedList(text: string): MixedEntry[] {
  const lines = text.split(LINE_END);
  const alerts = findAlerts(lines);
  if (alerts.length === 0) return readPlainList(lines);
  const ids = alerts.flatMap(({ result }) => ("message" in result ? result.message.hexId : []));
  const around = [...lines];
  for (const { first, last } of alerts) around.fill("", first, last + 1);
  // Around an alert stand a mail's heading and signature, which may name its beacon again.
  const others = readPlainList(around).filter(
    (entry) =>
      "ais" in entry ||
      ("message" in entry && !ids.some((id) => id.startsWith(entry.message.hex) || id === entry.message.hexId)),
  );
  const own = alerts.map(({ first, result }) => ({ line: first + 1, input: echoOf([lines[first].trim()]), ...result }));
  return [...own, ...others].sort((a, b) => a.line - b.line);
}

/** As `readHexArguments`, with `!AIVDM` sentences among the arguments, or one alert in quotes. */
export function readMixedArguments(args: string[]): MixedEntry[] {
  if (args.some((arg) => findAlerts(linesOf(arg)).length > 0)) return readMixedList(args.join("\n"));
  return withSentences(
    args.flatMap((arg) => (SENTENCE.test(arg) ? linesOf(arg.trim()) : arg)),
    readHexArguments,
  );
}
