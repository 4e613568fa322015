import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { CommandError, mistakesIn, onFile, UsageError, UserError } from "../common/errors.ts";
import { decimalDegrees, estimateStepDeg, threeDigits } from "../common/format-position.ts";
import type { Position } from "../common/position.ts";
import { decodeText } from "../common/text.ts";
import { readBearingTable } from "../input/bearing-table.ts";
import { byTransmitter, type Evidence, unusedColumns } from "../input/evidence.ts";
import { readKrakenLog } from "../input/kraken.ts";
import { readSweepTable } from "../input/sweep-table.ts";
import type { DopplerPoint } from "../satellites/doppler/locate.ts";
import { readDopplerTable } from "../satellites/doppler/table.ts";
import { onlyOrbitAt, readElementsFile } from "../satellites/orbit/elements.ts";
import { locateByBearings } from "../tracking/locate/bearings.ts";
import type { Located } from "../tracking/locate/estimate.ts";
import { thinned } from "../tracking/locate/finder.ts";
import { fitSweepAt } from "../tracking/locate/sweep.ts";
import { area, roughDistance } from "../words/format.ts";
import { publicJson, say } from "../words/say.ts";
import { jsonOption, note, print } from "./options.ts";
import { inputName, readInput } from "./read-input.ts";
import { type DrawnSet, dopplerDrawing } from "./satellites/drawing.tsx";
import { answerByDoppler } from "./satellites/locate.ts";
import { type OrbitFlags, satelliteOption, tleOption } from "./satellites/options.ts";
import { between, position } from "./simulate-options.ts";

interface LocateFlags extends OrbitFlags {
  json?: boolean;
  height?: number;
  encoded?: Position;
  draw?: string;
}

interface TableRow extends Evidence {
  point?: DopplerPoint;
  /** Which of the command's files it is from. */
  file: number;
}

const MAX_TABLE_BYTES = 16 * 2 ** 20;
// The work grows with the square of the count.
const MOST_BEARINGS = 2000;
const MOST_POINTS = 20_000;
const MOST_LINES_NAMED = 5;

const printable = (name: string): string => name.replace(/\p{C}/gu, " ");

function leftOutLines(rows: Evidence[]): string[] {
  const leftOut = rows.flatMap(({ line, leftOut: reason }) => (reason ? { line, reason } : []));
  return [...Map.groupBy(leftOut, ({ reason }) => reason.coded).values()].map((own) => {
    const lines = own.slice(0, MOST_LINES_NAMED).map(({ line }) => String(line));
    return say("table.leftOut", { count: own.length, lines, more: own.length - lines.length, reason: own[0].reason });
  });
}

function readEvidence(path: string, file: number): TableRow[] {
  const bytes = readInput(path, MAX_TABLE_BYTES);
  if (!bytes) throw new UserError("file.tooLarge", { path: inputName(path), maxBytes: MAX_TABLE_BYTES });
  const text = decodeText(bytes);
  return mistakesIn(`Cannot read ${inputName(path)}`, () => {
    if (text.includes("\0")) throw new CommandError("it is not text. Save the table as CSV.");
    const rows = readKrakenLog(text) ?? readBearingTable(text) ?? readSweepTable(text) ?? readDopplerTable(text);
    if (!rows)
      throw new CommandError(
        "no line is a heading with the columns lat, lon and bearingDeg, or utc and hz, or lat, lon, headingDeg and levelDb. Nor is it a log as a KrakenSDR writes it.",
      );
    if (rows.length === 0) throw new CommandError("there is no row under its heading.");
    const usable = rows.filter((row) => !row.leftOut);
    if (usable.length === 0) throw new CommandError(`no row can be used. ${leftOutLines(rows).join(" ")}`);
    const columns = unusedColumns(usable).map((heading) => heading.slice(0, 40));
    const unused = columns.length > 0 ? [say("table.unused", { count: columns.length, columns })] : [];
    for (const omission of [...unused, ...leftOutLines(rows)])
      note(`safet: ${inputName(path)}: ${printable(omission)}`);
    return usable.map((row) => ({ ...row, file }));
  });
}

function estimateLines(located: Located): string[] {
  if ("reason" in located) return [`No estimate. ${say(located.reason)}`];
  const places = located.candidates.map((place, rank, { length }) => {
    const odds = length > 1 ? ` (${Math.round(100 * place.probability)} %)` : "";
    return `${rank === 0 ? "Likeliest" : "Or"} near ${decimalDegrees(place, estimateStepDeg(located))}${odds}`;
  });
  return [
    ...places,
    `Even odds within ${roughDistance(located.evenOddsM)} of the likeliest place`,
    `95 % region: ${area(located.areaM2)}, reaching ${roughDistance(located.reachM)} from it`,
  ];
}

function sweepLine(fit: { sweep: string | null } & ReturnType<typeof fitSweepAt>): string {
  const result =
    "reason" in fit
      ? say("sweep.none", { reason: fit.reason })
      : `${threeDigits(fit.bearingDeg)}°T ±${fit.sigmaDeg.toFixed(0)}° from ${decimalDegrees(fit.from)}`;
  return `${fit.sweep === null ? "Sweep" : `Sweep ${printable(fit.sweep)}`}: ${result}`;
}

function draw(path: string, sets: DrawnSet[]): void {
  if (sets.length === 0) throw new CommandError("There is no Doppler position to draw.");
  onFile("write", path, () => writeFileSync(path, dopplerDrawing(sets)));
}

/** A sweep's rows need not be together. */
function sweepsIn(rows: TableRow[]) {
  const swept = rows.flatMap(({ swept, file }) => (swept ? { ...swept, file } : []));
  return [...Map.groupBy(swept, ({ sweep, file }) => `${file} ${sweep}`).values()].map((own) => ({
    sweep: own[0].sweep,
    points: own.map(({ point }) => point),
  }));
}

const bearingsIn = (rows: TableRow[]) =>
  [...Map.groupBy(rows, ({ finder }) => finder)].flatMap(([finder, own]) => {
    const bearings = own.flatMap(({ bearing }) => bearing ?? []);
    return finder === undefined ? bearings : thinned(bearings);
  });

async function locate(paths: string[], flags: LocateFlags): Promise<void> {
  const rows = paths.flatMap(readEvidence);
  const sets = [...byTransmitter(rows)].map(([set, own]) => ({
    set,
    bearings: bearingsIn(own),
    sweeps: sweepsIn(own),
    points: own.flatMap(({ point }) => point ?? []),
  }));
  if (
    sets.some(
      ({ bearings, sweeps, points }) => bearings.length + sweeps.length > MOST_BEARINGS || points.length > MOST_POINTS,
    )
  ) {
    throw new CommandError(
      `One beacon may have at most ${MOST_BEARINGS} bearings and ${MOST_POINTS} Doppler points. Thin them out, or add a set column.`,
    );
  }
  if (flags.tle === undefined && rows.some(({ point }) => point)) {
    throw new UsageError("Doppler points need the satellite's orbit. Give its elements with --tle FILE.");
  }
  if (flags.draw !== undefined && !/\.svg$/i.test(flags.draw))
    throw new UsageError("Give --draw a name that ends in .svg.");
  const orbits = flags.tle === undefined ? [] : readElementsFile(flags.tle);
  const orbitAt = (utcMs: number) => onlyOrbitAt(orbits, utcMs, flags.satellite);
  const drawn: DrawnSet[] = [];
  for (const { set, bearings: tabled, sweeps, points } of sets) {
    const name = set === null ? "" : `${printable(set)}: `;
    const fits = sweeps.map(({ sweep, points }) => ({ sweep, ...fitSweepAt(points) }));
    const swept = fits.filter((fit) => "bearingDeg" in fit);
    const bearings = [...tabled, ...swept];
    const { height: heightM, encoded } = flags;
    const doppler = points.length > 0 ? answerByDoppler({ points, bearings, orbitAt, heightM, encoded }) : null;
    if (doppler?.drawn) drawn.push({ set, ...doppler.drawn });
    const byBearings = (bearings.length > 0 || !doppler) && !doppler?.drawn ? locateByBearings(bearings) : undefined;
    const estimate = byBearings ?? doppler?.narrowed;
    const counts = Object.entries({ "Doppler point": points.length, bearing: tabled.length, sweep: sweeps.length })
      .filter(([, count]) => count > 0)
      .map(([noun, count]) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`);
    const lines = [
      name + counts.join(" and "),
      ...fits.map(sweepLine),
      ...(estimate ? estimateLines(estimate) : []),
      ...(doppler?.lines ?? []),
    ];
    const ofSweeps = fits.length > 0 && { bearings: swept, refusedSweeps: fits.filter((fit) => "reason" in fit) };
    const answer = flags.json
      ? publicJson({ set, candidates: [], region: null, ...(byBearings ?? doppler?.json), ...ofSweeps })
      : lines.join("\n  ");
    await print(`${answer}\n`);
    for (const warning of doppler?.warnings ?? []) note(`safet: ${name}${warning}`);
  }
  if (flags.draw !== undefined) draw(flags.draw, drawn);
}

export const command = new Command("locate")
  .description(
    "estimate where a beacon is from a table of bearings, of antenna sweeps, or of a satellite's Doppler points",
  )
  .argument(
    "<file...>",
    "a table of lat, lon and bearingDeg (true), and perhaps sigmaDeg; of lat, lon, headingDeg (true), levelDb and sweep; or of utc and hz; each may have set; or a KrakenSDR's log; - is standard input",
  )
  .addOption(tleOption())
  .addOption(satelliteOption())
  .option("--height <m>", "Doppler: the beacon's height (default: sea level)", between(-500, 9000))
  .option("--encoded <place>", "Doppler: a position that the beacon sent, to settle the side", position)
  .option("--draw <file>", "Doppler: draw the curve and the candidates, as SVG")
  .addOption(jsonOption())
  .action(locate);
