// Orbital elements, as two-line sets or as an OMM (CCSDS 502.0) in JSON, XML, KVN or CSV.

import { json2satrec, type OMMJsonObject, twoline2satrec } from "satellite.js";
import { type Coded, coded } from "../../common/coded.ts";
import { attempt, mistakesIn, UserError } from "../../common/errors.ts";
import { parseXml } from "../../common/parse-xml.ts";
import { readTextFile } from "../../common/text.ts";
import { readTable } from "../../input/table.ts";
import { parseIsoTime } from "../../recording/facts.ts";
import { catalogueNumber, Orbit } from "./orbit.ts";

const MAX_FILE_BYTES = 16 * 2 ** 20;
const LINE_LENGTH = 69;
// Mail and web pages squeeze the spaces out, so each field is found by its form and put back in its columns.
const LINE_FORMS = [
  /^(1) (\w{1,5})([A-Z])? (?:(\w{1,8}) )?(\d\d[ \d]{1,3}\.\d{8}) ([+-]?0?\.\d{8}) ([+-]?\d{5}[+ -]\d) ([+-]?\d{5}[+ -]\d) (?:(\d) )?(\d{1,5})$/,
  /^(2) (\w{1,5}) ([\d.]{6,8}) ([\d.]{6,8}) (\d{7}) ([\d.]{6,8}) ([\d.]{6,8}) (\d\d?\.\d{8}) ?(\d{1,6})$/,
];
const FIELD_WIDTHS = [
  [1, 6, 1, 9, 15, 11, 9, 9, 2, 6],
  [1, 6, 9, 9, 8, 9, 9, 12, 6],
];

const NUMBERS = [
  "MEAN_MOTION",
  "ECCENTRICITY",
  "INCLINATION",
  "RA_OF_ASC_NODE",
  "ARG_OF_PERICENTER",
  "MEAN_ANOMALY",
  "BSTAR",
];
const KEYS = ["OBJECT_NAME", "NORAD_CAT_ID", "EPOCH", "MEAN_ELEMENT_THEORY", ...NUMBERS];

type Omm = Record<string, unknown>;

function checkedLine(line: string | undefined, kind: 0 | 1, number: number): string {
  const fields = LINE_FORMS[kind].exec(line ?? "")?.slice(1);
  if (!fields) throw new UserError("elements.notWhole", { number, kind: kind + 1 });
  const columns = FIELD_WIDTHS[kind].map((width, at) => (fields[at] ?? "").padStart(width)).join("");
  const sum = [...columns.slice(0, -1)].reduce((total, sign) => total + (sign === "-" ? 1 : Number(sign) || 0), 0);
  if (columns.length === LINE_LENGTH && columns.endsWith(String(sum % 10))) return columns;
  throw new UserError("elements.checksum", { number });
}

function twoLineSets(text: string): Orbit[] {
  const lines = text
    .split("\n")
    .map((line, index) => ({ number: index + 1, line: line.replace(/[−–]/g, "-").replace(/\s+/g, " ").trim() }))
    .filter(({ line }) => line !== "");
  const isOfKind = (at: number, kind: number): boolean => new RegExp(`^${kind} \\w?\\d+[A-Z]? `).test(lines[at]?.line);
  return lines.flatMap(({ line, number }, at) => {
    if (isOfKind(at, 2) && !isOfKind(at - 1, 1)) throw new UserError("elements.noFirstLine", { number });
    if (!isOfKind(at, 1)) return [];
    const first = checkedLine(line, 0, number);
    const second = checkedLine(lines[at + 1]?.line, 1, lines[at + 1]?.number ?? number + 1);
    if (first.slice(2, 7) !== second.slice(2, 7)) throw new UserError("elements.mixed", { number });
    const name = at === 0 || isOfKind(at - 1, 2) ? "" : lines[at - 1].line.replace(/^0 |^```.*/, "");
    return new Orbit(twoline2satrec(first, second), name, `0 ${name.slice(0, 40)}\n${first}\n${second}`);
  });
}

function xmlMessages(text: string): Omm[] {
  return [...parseXml(text).getElementsByTagNameNS("*", "segment")].map((segment) =>
    Object.fromEntries(KEYS.map((key) => [key, segment.getElementsByTagNameNS("*", key)[0]?.textContent])),
  );
}

function keyValueMessages(text: string): Omm[] {
  const messages = text.split(/^\s*CCSDS_OMM_VERS.*/m).filter((part) => part.includes("MEAN_MOTION"));
  // A unit may follow in brackets.
  return messages.map((message) =>
    Object.fromEntries([...message.matchAll(/^[ \t]*(\w+)[ \t]*=([^[\n]*)/gm)].map((pair) => pair.slice(1))),
  );
}

function messagesIn(text: string): Omm[] {
  if (text.startsWith("<")) return xmlMessages(text);
  const json = /^[[{]/.test(text) && attempt(() => JSON.parse(text));
  if (json === null) throw new UserError("elements.brokenJson");
  if (json) return [json].flat().map((each) => ({ ...each }));
  if (/^\s*MEAN_MOTION\s*=/m.test(text)) return keyValueMessages(text);
  const columns = Object.fromEntries(KEYS.map((key) => [key, new RegExp(`^${key.replaceAll("_", "")}$`, "i")]));
  return readTable(text, columns, ["EPOCH", "MEAN_MOTION"])?.map(({ cells }) => cells) ?? [];
}

/** An OMM may give the day of the year. A spreadsheet may drop the seconds, in which a satellite goes 400 km. */
function epochOf(text: string): number | undefined {
  if (!/\d:\d\d:\d\d/.test(text.slice(0, 19))) return undefined;
  const [, year, day, rest] = /^(\d{4})-(\d{3})(T.*)$/.exec(text) ?? [];
  const date = year && new Date(Date.UTC(Number(year), 0, Number(day))).toISOString().slice(0, 10);
  return parseIsoTime(date ? date + rest : text)?.utcMs;
}

function orbitOf(message: Omm): Orbit {
  const text = (key: string): string => String(message[key] ?? "").trim();
  const numbers = NUMBERS.map((key) => [key, text(key) === "" ? Number.NaN : Number(text(key).replace(",", "."))]);
  const epochMs = epochOf(text("EPOCH"));
  const missing = epochMs === undefined ? "EPOCH" : numbers.find(([, value]) => !Number.isFinite(value))?.[0];
  if (missing) throw new UserError("elements.missing", { missing: String(missing) });
  if (!/^(SGP4|SGP\/SGP4|TLE)?$/i.test(text("MEAN_ELEMENT_THEORY"))) throw new UserError("elements.notSgp4");
  const omm = {
    ...Object.fromEntries(numbers),
    NORAD_CAT_ID:
      text("NORAD_CAT_ID")
        .replace(/[.,]0{1,2}$|\W/g, "")
        .slice(0, 9) || "0",
    EPOCH: new Date(epochMs ?? 0).toISOString(),
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  };
  const name = text("OBJECT_NAME").slice(0, 40);
  return new Orbit(json2satrec(omm as OMMJsonObject), name, JSON.stringify({ ...omm, OBJECT_NAME: name }));
}

/** Throws a UserError, whose words follow "Cannot read FILE: ". */
export function readElements(text: string): Orbit[] {
  const orbits = /MEAN_MOTION/i.test(text) ? messagesIn(text.trim()).map(orbitOf) : twoLineSets(text);
  if (orbits.length === 0) throw new UserError("elements.none");
  return orbits;
}

export function readElementsFile(path: string): Orbit[] {
  const text = readTextFile(path, MAX_FILE_BYTES);
  return mistakesIn(coded("mistake.inFile", { path }), () => readElements(text));
}

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]|^0+/gu, "");

/** For each satellite, or the one that is named or numbered, the set that is nearest to a time. */
export function orbitsAt(orbits: readonly Orbit[], utcMs: number, wanted?: string | null): Orbit[] {
  const isWanted = (sets: Orbit[]): boolean =>
    !wanted ||
    sets.some(({ name, catalogue }) => plain(name) === plain(wanted) || catalogue === catalogueNumber(plain(wanted)));
  const satellites = [
    ...Map.groupBy(orbits, ({ catalogue, name }) => (Number(catalogue) === 0 ? name : catalogue)).values(),
  ].filter(isWanted);
  if (satellites.length === 0)
    throw new UserError("elements.noSuch", { wanted: wanted ?? "", choices: choices(orbits) });
  return satellites.map((sets) => sets.reduce((a, b) => (b.ageDays(utcMs) < a.ageDays(utcMs) ? b : a)));
}

function choices(orbits: readonly Orbit[]): Coded {
  const names = [...new Set(orbits.map(({ name, catalogue }) => `${name} (${catalogue})`))];
  return coded("elements.choices", { names: names.slice(0, 5), more: Math.max(0, names.length - 5) });
}

/** Doppler points do not say which satellite measured them, and the wrong one would give a wrong place. */
export function onlyOrbitAt(orbits: readonly Orbit[], utcMs: number, wanted?: string | null): Orbit {
  const [orbit, other] = orbitsAt(orbits, utcMs, wanted);
  if (!other) return orbit;
  throw new UserError("elements.several", { choices: choices(orbits) });
}
