import { coded } from "../common/coded.ts";
import { mistakesIn, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { type Bearing, SIGMA_RANGE_DEG, USUAL_SIGMA_DEG } from "../tracking/locate/bearings.ts";
import { parseBearing } from "./bearing.ts";
import { parsePosition } from "./position.ts";
import { type Row, readTable } from "./table.ts";

/** Those that a table of sweeps has too. */
export const OBSERVER_COLUMNS = {
  set: /^set$/,
  lat: /^lat(itude)?(deg(rees)?)?n?$/,
  lon: /^(lon|lng|long|longitude)(deg(rees)?)?e?$/,
  northSouth: /^(ns|lat(itude)?(ns|ref|dir|hem\w*))$/,
  eastWest: /^(ew|lon(g|gitude)?(ew|ref|dir|hem\w*))$/,
  north: /^(north|northref\w*|tm|truemag\w*|bearing(ref\w*|type))$/,
};

const COLUMNS = {
  ...OBSERVER_COLUMNS,
  bearingDeg: /^(true)?(bearing|azimuth|brg)(deg(rees)?)?(t|true)?$/,
  sigmaDeg: /^sigma(deg(rees)?)?$/,
};

const HEMISPHERE = /^(n|s|e|w|north|south|east|west)$/i;
const MAGNETIC = /^(°? ?m|mag\w*|compass)$/i;

/** Where a row was taken. The row's other `needed` cells must not be empty either. */
export function observerOf(
  { cells, beside }: Row<keyof typeof OBSERVER_COLUMNS>,
  needed: Record<string, string>,
): Position {
  const { lat, lon } = cells;
  const hemispheres = [
    cells.northSouth || HEMISPHERE.exec(beside.lat)?.[0],
    cells.eastWest || HEMISPHERE.exec(beside.lon)?.[0],
  ];
  const missing = Object.entries({ lat, lon, ...needed }).find(([, cell]) => cell === "");
  if (missing) throw new UserError("typed.noCell", { column: missing[0] });
  if (/[()]/.test(lat + lon)) throw new UserError("typed.brackets");
  // A spreadsheet writes a small number with an exponent.
  const angles = [lat, lon]
    .map((cell) => cell.replace(",", "."))
    .map((cell) => (/^[+-]?[\d.]+e[+-]?\d+$/i.test(cell) ? Number(cell).toFixed(9) : cell));
  return parsePosition(angles.map((angle, axis) => `${angle} ${hemispheres[axis] ?? ""}`.trim()).join("; "));
}

/** `mark` is a cell that may say from which north. */
export function trueDegrees(cell: string, mark: string): number {
  const { degrees, north } = parseBearing(cell.replace(/^[-−](?=\d)/, ""));
  if (north === "magnetic" || MAGNETIC.test(mark)) throw new UserError("typed.magnetic");
  return /^[-−]/.test(cell) ? (360 - degrees) % 360 : degrees;
}

function bearingOf(row: Row<keyof typeof COLUMNS>): Bearing {
  const { bearingDeg, sigmaDeg, north } = row.cells;
  const from = observerOf(row, { bearingDeg });
  const degrees = trueDegrees(bearingDeg, north || row.beside.bearingDeg);
  const sigma = sigmaDeg === "" ? USUAL_SIGMA_DEG : Number(sigmaDeg.replace(/^±|°$/g, "").replace(",", "."));
  const [least, most] = SIGMA_RANGE_DEG;
  if (!(sigma >= least && sigma <= most)) throw new UserError("typed.badSigma", { least, most });
  return { from, bearingDeg: degrees, sigmaDeg: sigma };
}

/** Null if the text is no table of bearings. */
export function readBearingTable(text: string): { set: string | null; bearing: Bearing }[] | null {
  const rows = readTable(text, COLUMNS, ["lat", "lon", "bearingDeg"]);
  return (
    rows?.map((row) => ({
      set: row.cells.set || null,
      bearing: mistakesIn(coded("table.line", { line: row.line }), () => bearingOf(row)),
    })) ?? null
  );
}
