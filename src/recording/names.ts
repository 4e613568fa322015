// What a file's name says, in the habits of rtl_433, GQRX, SDR++, SDR#, HDSDR, SDR Console, SatDump and URH.
import { isValueType } from "./encodings.ts";
import { type RecordingFacts, type StartTime, startAt } from "./facts.ts";
import { scaled } from "./hertz.ts";

export const MIN_RATE_HZ = 8_000;
export const MAX_RATE_HZ = 20_000_000;

const FORMAT_ALIASES = new Map([
  ["data", "cu8"],
  ["complex16u", "cu8"],
  ["complex16s", "cs8"],
  ["c8", "cs8"],
  ["sc8", "cs8"],
  ["complex32u", "cu16"],
  ["complex32s", "cs16"],
  ["c16", "cs16"],
  ["sc16", "cs16"],
  ["cfile", "cf32"],
  ["complex", "cf32"],
  ["fc32", "cf32"],
]);

/** A format's name, ours or SigMF's: `cu8` and `ci16_le` are I/Q, `rf32_le` is audio, and a bare `s16` may be either. */
export function formatFacts(name: string): RecordingFacts | undefined {
  const lower = name.trim().toLowerCase();
  const parts = /^([cr]?)([usif]\d+)(?:_?([lb])e)?$/.exec(FORMAT_ALIASES.get(lower) ?? lower);
  const type = parts?.[2].replace("i", "s") ?? "";
  if (!parts || !isValueType(type)) return undefined;
  const encoding = { type, bigEndian: parts[3] === "b" };
  return parts[1] === "" ? { encoding } : { encoding, content: parts[1] === "c" ? "iq" : "audio" };
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

function startIn(name: string): StartTime | undefined {
  const dayFirst = /(?<!\d)(\d\d)-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d{4})(?!\d)/.exec(name);
  if (dayFirst) {
    const [hour, minute, second, day, month, year] = dayFirst.slice(1).map(Number);
    return startAt([year, month, day, hour, minute, second], "local");
  }
  const monthNamed = /(?<!\d)(\d\d)-([a-z]{3})-(\d{4})[ _](\d\d)(\d\d)(\d\d(?:\.\d{3})?)/.exec(name);
  if (monthNamed) {
    const [day, , year, ...time] = monthNamed.slice(1).map(Number);
    return startAt([year, MONTHS.indexOf(monthNamed[2]) + 1, day, ...time], "local");
  }
  const yearFirst = /(?<!\d)(\d{4})-?(\d\d)-?(\d\d)[t_ -](\d\d)[-_:.]?(\d\d)[-_:.]?(\d\d)(?![\dkm])(z?)/.exec(name);
  if (!yearFirst) return undefined;
  return startAt(yearFirst.slice(1, 7).map(Number), yearFirst[7] || name.includes("gqrx_") ? "stated" : "UTC");
}

/** `M` and `Hz` mark a frequency and `k` and `sps` a rate, unless the value can only be the other: `406.04M_2.4M`. */
function tuningIn(name: string): Pick<RecordingFacts, "rateHz" | "centerHz"> {
  const tokens = [...name.matchAll(/(?<![\d])(\d+(?:[.,]\d+)?) ?([kmg]?)(hz|sps)?(?![a-z\d])/g)]
    .filter(([, , prefix, unit]) => unit || prefix === "k" || prefix === "m")
    .map(([, digits, prefix, unit]) => ({ hz: scaled(digits, prefix), mark: unit ?? prefix }));
  const last = (mark: string, fits: (hz: number) => boolean): number | undefined =>
    tokens.findLast((token) => token.mark === mark && fits(token.hz))?.hz;
  const high = (hz: number): boolean => hz > MAX_RATE_HZ;
  const low = (hz: number): boolean => !high(hz);
  const any = (hz: number): boolean => hz > 0;
  const centerHz = last("hz", high) ?? last("m", high) ?? last("k", high);
  const rateHz = last("sps", any) ?? last("k", low);
  if (centerHz === undefined) return { centerHz: last("hz", any) ?? last("m", any), rateHz };
  return { centerHz, rateHz: rateHz ?? last("m", low) ?? last("hz", low) };
}

function contentIn(stem: string): RecordingFacts["content"] {
  if (/(^|[^a-z])audio_\d+hz|hz_af(?![a-z])|_af$|gqrx_\d{8}_\d{6}_\d+$/.test(stem)) return "audio";
  return /baseband_\d+hz|hz_(iq|rf)(?![a-z])|_iq$/.test(stem) ? "iq" : undefined;
}

export function nameFacts(baseName: string): RecordingFacts {
  const name = baseName.toLowerCase();
  const [, stem = name, extension = ""] = /^(.*)\.([a-z][\w-]*)$/s.exec(name) ?? [];
  const start = startIn(stem);
  const gqrx = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/.exec(stem);
  if (gqrx) {
    const format = formatFacts(extension) ?? formatFacts("cf32");
    return { ...format, centerHz: Number(gqrx[1]), rateHz: Number(gqrx[2]), start };
  }
  // rtl_433 also takes the format from a word of the name, as in `x_cs16_250k.raw`.
  const format = formatFacts(extension) ?? formatFacts(/(?<![a-z\d])c[usf]\d+(?![a-z\d])/.exec(stem)?.[0] ?? "");
  // URH writes its decimal points as underscores: `-406_04MHz-`.
  const pointed = extension.startsWith("complex") ? stem.replace(/(-\d{1,3})_(\d+[kmg](hz|sps))/g, "$1.$2") : stem;
  return { ...format, content: format?.content ?? contentIn(stem), ...tuningIn(pointed), start };
}
