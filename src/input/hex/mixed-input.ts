import { coded } from "../../common/coded.ts";
import { readSentences } from "../../signals/ais/message/nmea.ts";
import type { AisMessage } from "../../signals/ais/message/report.ts";
import type { DecodedMessage } from "../../signals/sarsat/shared/sheet.ts";
import { type CenterAlert, type FoundAlert, findAlerts } from "./center-alert.ts";
import { findXmlAlerts } from "./center-xml.ts";
import { echoOf, type HexEntry, LINE_END, linesOf, readHexArguments, readHexList } from "./hex-input.ts";

export type AlertEntry = { line: number; input: string; message: DecodedMessage; alert: CenterAlert };
export type MixedEntry = HexEntry | AlertEntry | { line: number; input: string; ais: AisMessage };
export type ReadEntry = Exclude<MixedEntry, { error: unknown }>;

/** A logger may put a time or a tag before the sentence, and more after its checksum. Some begin it with $. */
const SENTENCE = /[!$][A-Z]{2}VD[MO],(\d?),?(\d?),?(\d?),?(\w?)[^*\s]*(?:\*\w\w)?/;
/** A plotter's log has its other instruments' between them. */
const OTHER_SENTENCE =
  /[!$][A-Z][A-Z\d]{3,7},[^$!]*\*[\dA-F]{2}|^\W*[!$](?:G[A-Z]|II|[A-Z]{2}(?=[A-Z]{3},.*,))[A-Z]{3},/i;

/** Stands in for a sentence while the hex around it is read. It joins no group, and is no heading. */
const NOT_HEX = "?".repeat(20);

/** The sentences of each message, with the index of its first. Those of two messages may be mixed. */
function gathered(matches: (RegExpExecArray | null)[]): { first: number; parts: RegExpExecArray[] }[] {
  const messages: ReturnType<typeof gathered> = [];
  const open = new Map<string, RegExpExecArray[]>();
  for (const [first, match] of matches.entries()) {
    if (!match) continue;
    const [, count, part, sequence, channel] = match;
    const key = `${count} ${sequence} ${channel}`;
    const parts = open.get(key);
    if (parts && Number(part) === parts.length + 1) parts.push(match);
    else messages.push({ first, parts: open.set(key, [match]).get(key) ?? [] });
  }
  return messages;
}

function withSentences(texts: string[], readHex: (texts: string[]) => HexEntry[]): MixedEntry[] {
  const matches = texts.map((text) => SENTENCE.exec(text));
  const isSentence = texts.map((text, index) => matches[index] !== null || OTHER_SENTENCE.test(text));
  const others = texts.map((text, index) => (isSentence[index] ? NOT_HEX : text));
  const hasHex = others.some((text) => text !== NOT_HEX && text.trim());
  const hex = hasHex ? readHex(others).filter(({ line }) => !isSentence[line - 1]) : [];
  const sentences = gathered(matches).map(({ first, parts }): MixedEntry => {
    const mended = parts.map(([text]) => text.replace("$", "!").replace(/\*..$/, (sum) => sum.toUpperCase()));
    const ais = readSentences(mended.join("\n"));
    const input = echoOf(parts.map((part) => part.input));
    return { line: first + 1, input, ...(ais ? { ais } : { error: coded("hex.badSentence") }) };
  });
  return [...hex, ...sentences].sort((a, b) => a.line - b.line);
}

function alertsIn(lines: string[]): FoundAlert[] {
  const inXml = findXmlAlerts(lines);
  const rest = [...lines];
  for (const { first, last } of inXml) rest.fill("", first, last + 1);
  return [...inXml, ...findAlerts(rest)];
}

const readPlainList = (lines: string[]): MixedEntry[] => withSentences(lines, (rest) => readHexList(rest.join("\n")));

/** As `readHexList`, with `!AIVDM` sentences and rescue centres' alerts among the lines. */
export function readMixedList(text: string): MixedEntry[] {
  const lines = text.split(LINE_END);
  const alerts = alertsIn(lines);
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
  if (args.some((arg) => alertsIn(linesOf(arg)).length > 0)) return readMixedList(args.join("\n"));
  return withSentences(
    args.flatMap((arg) => (SENTENCE.test(arg) ? linesOf(arg.trim()) : arg)),
    readHexArguments,
  );
}
