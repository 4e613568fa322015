// What a file's name says, in the habits of rtl_433, GQRX, SDR++, SDR#, HDSDR, SDR Console, SDRangel,
// KiwiSDR, SatDump and URH.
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
  const sdrangel = /(?<!\d)(\d{4})-(\d\d)-(\d\d)t(\d\d)_(\d\d)_(\d\d)_(\d{3})(?![\dkm.])/.exec(name);
  if (sdrangel) {
    const fields = sdrangel.slice(1).map(Number);
    return startAt(fields.with(5, fields[5] + fields[6] / 1000), "stated");
  }
  const yearFirst =
    /(?<!\d)(\d{4})[-_]?(\d\d)[-_]?(\d\d)[t_ -](\d\d)[-_:.]?(\d\d)[-_:.]?(\d\d)(?![\dkm])(z|[ _]?utc)?/.exec(name);
  if (!yearFirst) return undefined;
  return startAt(yearFirst.slice(1, 7).map(Number), yearFirst[7] || name.includes("gqrx_") ? "stated" : "UTC");
}

// In metres, whatever the case of their M.
const AMATEUR_BANDS = [2, 4, 6, 10, 12, 15, 17, 20, 30, 40, 60, 80, 160, 630, 2200];

// The bands on which a beacon, a homer, AIS or a satellite may be recorded.
const LIKELY_MHZ = [121, 122, 162, 243, 405, 406, 407, 433, 434, 437, 1544];

/** `20m` is an amateur band and `120m` a distance, where `406M` and `406.025m` are frequencies. */
function mayBeMetres(token: string): boolean {
  const metres = Number(/^(\d+) ?m$/i.exec(token)?.[1]);
  return AMATEUR_BANDS.includes(metres) || (token.endsWith("m") && metres > 2 && !LIKELY_MHZ.includes(metres));
}

/** `M` and `Hz` mark a frequency and `k` and `sps` a rate, unless the value can only be the other: `406.04M_2.4M`. */
function tuningIn(name: string): Pick<RecordingFacts, "rateHz" | "centerHz"> {
  const tokens = [...name.matchAll(/(?<![\d])(\d+(?:[.,]\d+)?) ?([kmg]?)(hz|sps)?(?![a-z\d])/gi)]
    .filter(([, , prefix, unit]) => unit || /[km]/i.test(prefix))
    .map(([text, digits, prefix, unit]) => ({
      text,
      hz: scaled(digits, prefix),
      mark: (unit ?? prefix).toLowerCase(),
    }));
  type Token = (typeof tokens)[number];
  const last = (mark: string, fits: (token: Token) => boolean): Token | undefined =>
    tokens.findLast((token) => token.mark === mark && fits(token));
  const low = ({ hz }: Token): boolean => hz <= MAX_RATE_HZ;
  const any = ({ hz, text }: Token): boolean => hz > 0 && !mayBeMetres(text);
  const high = (token: Token): boolean => !low(token) && any(token);
  const center =
    last("hz", high) ?? last("m", (token) => high(token) && token.hz % 1e6 !== 0) ?? last("m", high) ?? last("k", high);
  const rate = last("sps", any) ?? last("k", low);
  if (!center)
    return {
      centerHz: (last("hz", any) ?? last("m", (token) => any(token) && token.text.endsWith("M")))?.hz,
      rateHz: rate?.hz,
    };
  // `406.04M_2M` is a rate, but neither `2m_406.04M` nor `406.04M_2m` is.
  const inMegahertz = (token: Token): boolean =>
    low(token) && (any(token) || token.text.endsWith("M") || center.text === center.text.toLowerCase());
  return { centerHz: center.hz, rateHz: (rate ?? last("m", inMegahertz) ?? last("hz", low))?.hz };
}

/** GQRX's audio and a KiwiSDR's files give the frequency as a bare number after the time. */
function bareCenterHz(stem: string): number | undefined {
  const hertz = /(?:gqrx_\d{8}_\d{6}|^\d{8}t\d{6}z)_(\d{5,10})(?![a-z\d.])/.exec(stem)?.[1];
  const kilohertz = /t\d\d_\d\d_\d\dz_(\d+\.\d+)_[a-z]+$/.exec(stem)?.[1];
  return hertz ? Number(hertz) : kilohertz ? scaled(kilohertz, "k") : undefined;
}

function contentIn(stem: string): RecordingFacts["content"] {
  if (/(^|[^a-z])audio_\d+hz|hz_af(?![a-z])|_af$|gqrx_\d{8}_\d{6}_\d+$/.test(stem)) return "audio";
  return /baseband_\d+hz|hz_(iq|rf)(?![a-z])|_iq$|^sdrconnect_iq_/.test(stem) ? "iq" : undefined;
}

export function nameFacts(baseName: string): RecordingFacts {
  const [, asWritten = baseName, extension = ""] = /^(.*)\.([a-z][\w-]*)$/is.exec(baseName) ?? [];
  const stem = asWritten.toLowerCase();
  const start = startIn(stem);
  const gqrx = /\d{8}_\d{6}_(\d+)_(\d+)_fc/.exec(stem);
  if (gqrx) {
    const format = formatFacts(extension) ?? formatFacts("cf32");
    return { ...format, centerHz: Number(gqrx[1]), rateHz: Number(gqrx[2]), start };
  }
  // rtl_433 also takes the format from a word of the name, as in `x_cs16_250k.raw`.
  const format = formatFacts(extension) ?? formatFacts(/(?<![a-z\d])c[usf]\d+(?![a-z\d])/.exec(stem)?.[0] ?? "");
  // URH writes its decimal points as underscores: `-406_04MHz-`.
  const pointed = /^complex/i.test(extension)
    ? asWritten.replace(/(-\d{1,3})_(\d+[kmg](hz|sps))/gi, "$1.$2")
    : asWritten;
  const { centerHz = bareCenterHz(stem), rateHz } = tuningIn(pointed);
  return { ...format, content: format?.content ?? contentIn(stem), centerHz, rateHz, start };
}
