// The positions in a rescue centre's alert: C/S A.002's SIT 185, old and new, and the tables of the US centre.
import { orRefusal, UserError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import { METRES_PER_NAUTICAL_MILE, type Position, rangeAndBearing } from "../../common/position.ts";
import { parsePosition } from "../position.ts";

const LABELS = {
  reference: /MCC REFERENCE|CONFIRMED|CONFIRMEE|RESOLVED|RESOLUE|COMPOSITE/,
  GNSS: /GNSS|ENCODED|ENCODEE|GPS/,
  DOA: /DOA/,
  "Doppler A": /DOPPLER ?A|SOLUTION A/,
  "Doppler B": /DOPPLER ?B|SOLUTION B/,
};

/** `reference` is the centre's own best, also called confirmed or resolved. `GNSS` is what the beacon sent to it. */
export type CenterPositionKind = keyof typeof LABELS;

export interface CenterPosition extends Position {
  kind: CenterPositionKind;
  /** From 0 to 1, of one of two Doppler positions. */
  probability: number | null;
  errorM: number | null;
  /** Of a GNSS position: the beacon is within this of it each way, where the centre says so. */
  withinDeg?: number;
}

const KINDS = Object.keys(LABELS) as CenterPositionKind[];
const SOLUTIONS: Record<string, CenterPositionKind> = { A: "Doppler A", B: "Doppler B", D: "DOA", E: "GNSS" };
const LABEL = `\\b(?:${KINDS.map((kind) => `(${LABELS[kind].source})`).join("|")})\\b`;
// A dash is a minus only where it stands apart from the label, and against a decimal number.
const FILLER =
  /[\s:=*/()]|(?<! )-|-(?!\d+\.\d+[,;/ ]+-?\d)|\b(?:POSITION|LOCATION|ALTITUDE|LAT(?:ITUDE)?|LONGITUDE|DURATION|SRR|BUFFER|BUFF_2)\b/;
// A figure that is no date of a pass, number of a paragraph, height or age.
const FIGURE =
  /(?=(?:[NS] ?|-)?\d)(?!\d\d? ?[A-Z]{3,4} ?\d|\d+\.\s|\d+ ?(?:M|METERS?|METRES?|FEET|FT|MINUTES?|HOURS?)\b)/;
const LABELLED = new RegExp(`${LABEL}(?=((?:${FILLER.source}){0,120}))\\${KINDS.length + 1}${FIGURE.source}`, "g");
// Probability, expected error and solution.
const TABLE_ROW =
  /(?:\b(\d+|N\/A) )?(?:\b(\d+|N\/A) )?(?<!DOPPLER |SOLUTION )(?<=^|\s)([ABDE]) (?=\d\d? \d\d[.,]\d+ ?[NS]\b)/gm;
const ANGLES = [
  /^\d[\d.,°'" -]*[NS](?:[\s,:/-]|LONG?(?:ITUDE)?:?)*\d[\d.,°'" -]*[EWO](?![A-Z])/,
  /^[NS] ?\d[\d.,°'" -]*[EWO] ?\d+(?:\.\d+°?|[° -]+\d+[.,]\d+'?)/,
  /^-?\d+\.\d+[,;/ ]+-?\d+\.\d+(?![\d.]| ?[NSEW]\b)/,
];
const ANY_PAIR = /\d[\d.,°' -]{2,12}[NS][\s,/-]*\d[\d.,°' -]{2,13}[EW]\b/g;
const PROBABILITY = /\bPROB[A-Z.]*[\s:]*(\d+)/;
const ERROR = /\b(?:ERROR|ACCURACY)[\s:]*(?:OVER\s)?(\d+(?:\.\d+)?)\s?(NM|KM)/;
const UNCERTAINTY = /\bUNCERTAINTY[\s:]*(?:PLUS[\s/-]?(?:OR\s)?MINUS|\+\/-|±)\s?(\d+(?:\.\d+)?)\s?(SEC|MIN|DEG)/;
const PER_DEGREE: Record<string, number> = { SEC: 3600, MIN: 60, DEG: 1 };
const NEXT_ITEM = new RegExp(`${LABEL}|\\s\\d\\d?\\. `);

interface Found {
  kind: CenterPositionKind;
  at: number;
  /** Where the figures stand before the position. */
  row?: { percent: number; errorNm: number };
}

function starts(text: string): Found[] {
  const labelled = [...text.matchAll(LABELLED)].map(({ 0: label, index, ...groups }) => ({
    kind: KINDS.find((_, rank) => groups[rank + 1]) as CenterPositionKind,
    at: index + label.length,
  }));
  const rows = [...text.matchAll(TABLE_ROW)].map(({ 0: start, 1: percent, 2: error, 3: solution, index }) => ({
    kind: SOLUTIONS[solution],
    at: index + start.length,
    row: { percent: Number(percent), errorNm: Number(error) },
  }));
  return [...labelled, ...rows].sort((a, b) => a.at - b.at);
}

function read({ kind, row }: Found, rest: string): CenterPosition | null {
  // A mail program may have broken the line within it.
  const [angles] = [rest, rest.replaceAll("\n", " ")].flatMap((text) =>
    ANGLES.flatMap((form) => form.exec(text) ?? []),
  );
  const [remarks] = rest.split(NEXT_ITEM);
  const [, error, unit] = ERROR.exec(remarks) ?? [];
  const percent = row?.percent ?? Number(PROBABILITY.exec(remarks)?.[1]);
  const errorM = (row?.errorNm ?? Number(error)) * (unit === "KM" ? 1000 : METRES_PER_NAUTICAL_MILE);
  const place = orRefusal(() => parsePosition((angles ?? "").replace(/LONG?(ITUDE)?:?/, " ")));
  if (place instanceof UserError) return null;
  return {
    kind,
    lat: round(place.lat, 6),
    lon: round(place.lon, 6),
    probability: percent <= 100 && (kind === "Doppler A" || kind === "Doppler B") ? percent / 100 : null,
    // An error of 000 means that it is not known.
    errorM: Math.round(errorM) || null,
  };
}

/** `alert` is in capitals, with single spaces. `unread` quotes whatever was meant as a position and is not among them. */
export function centerPositions(alert: string): { positions: CenterPosition[]; unread: string[] } {
  // The US centre repeats the positions of its earlier messages.
  const [text] = alert.split(/\bPREVIOUS (?:PASS|MESSAGE) INFO/);
  const found = starts(text);
  const positions: CenterPosition[] = [];
  const unread: string[] = [];
  // What the remarks name may be an earlier position, or the vessel's.
  const remarksAt = text.slice(found[0]?.at).search(/\bREMAR(KS|QUES)\b/);
  const [, size, unit] = UNCERTAINTY.exec(text) ?? [];
  const coarseness = size && { withinDeg: Number(size) / PER_DEGREE[unit] };
  for (const each of found) {
    const rest = text.slice(each.at, each.at + 200);
    const position = remarksAt >= 0 && each.at > found[0].at + remarksAt ? null : read(each, rest);
    if (position) positions.push({ ...position, ...(position.kind === "GNSS" && coarseness) });
    else unread.push(`${each.kind}: ${rest.slice(0, 40).split("\n")[0]}`);
  }
  const unlabelled = [...text.matchAll(ANY_PAIR)].filter(({ index }) =>
    found.every(({ at }) => Math.abs(at - index) > 16),
  );
  return { positions, unread: [...unread, ...unlabelled.map(([pair]) => pair.replace(/\s+/g, " "))] };
}

// A beacon's position that is coarser than this says less than a Doppler one.
const COARSE_DEG = 0.1;

/** Where to go first. Of two Doppler positions, the nearer to what the beacon sent is the real one. */
export function bestFirst(positions: readonly CenterPosition[]): CenterPosition[] {
  const sent = positions.find(({ kind }) => kind === "GNSS");
  const rank = ({ kind, withinDeg = 0 }: CenterPosition): number =>
    withinDeg > COARSE_DEG ? KINDS.length : Math.min(KINDS.indexOf(kind), KINDS.indexOf("Doppler A"));
  const doubt = (each: CenterPosition): number =>
    sent ? rangeAndBearing(sent, each).rangeM : -(each.probability ?? 0);
  return positions.toSorted((a, b) => rank(a) - rank(b) || doubt(a) - doubt(b));
}
