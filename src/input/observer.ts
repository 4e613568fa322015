// Where a table's row was taken, and which way it faces.

import { UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { parseBearing } from "./bearing.ts";
import { parsePosition } from "./position.ts";
import { headingName, type Row, readTable } from "./table.ts";

const angleColumn = (axis: string, positive: string): RegExp[] =>
  ["dd|dec(imal)?(deg(rees)?)?|deg(rees)?|wgs84", "dms|d?dm"].map(
    (form) => new RegExp(`^(gps|obs(erver)?|station|rx)?(${axis})(${form})?${positive}?$`),
  );

const NORTHING = [/^(utm)?northing(m|utm)?$|^utm(y|n|north)$|^yutm$/, /^ym?$/];
const EASTING = [/^(utm)?easting(m|utm)?$|^utm(x|e|east)$|^xutm$/, /^xm?$/];

const COLUMNS = {
  set: /^set$/,
  lat: [...angleColumn("lat|latitude", "n"), ...NORTHING],
  lon: [...angleColumn("lon|lng|long|longitude", "e"), ...EASTING],
  zone: [] as RegExp[],
  northSouth: /^(ns|lat(itude)?(ns|ref|dir|hem\w*))$/,
  eastWest: /^(ew|lon(g|gitude)?(ew|ref|dir|hem\w*))$/,
  north: /^(north|nord|northref\w*|tm|truemag\w*|bearing(ref\w*|type))$/,
};

const GRID_COLUMNS = {
  zone: [/^utm(zone|fuseau)$|^(zone|fuseau)utm$/, /^(zone|fuseau)(number)?$/],
  northSouth: /^(ns|hemisphere|zoneletter)$/,
};

export type ObserverRow<Column extends string = never> = Row<keyof typeof COLUMNS | Column>;

const HEMISPHERE = /^(n|s|e|w|north|south|east|west)$/i;
const MAGNETIC = /^(°? ?m|mag.*|compass)$/i;
const MINUTES = /^(lat(itude)?|lon(g|gitude)?)?min(ute)?s?$/;

const isGrid = ({ headings: { lat, lon } }: ObserverRow): boolean =>
  [...NORTHING, ...EASTING].some((pattern) => pattern.test(headingName(lat)) || pattern.test(headingName(lon)));

/** As `readTable`, with the columns of a place too: latitude and longitude, or else UTM. */
export function readObserverTable<Column extends string>(
  text: string,
  columns: Record<Column, RegExp | RegExp[]>,
  needed: NoInfer<Column>[],
): ObserverRow<Column>[] | null {
  const read = (place: typeof COLUMNS) =>
    readTable<keyof typeof COLUMNS | Column>(text, { ...place, ...columns }, ["lat", "lon", ...needed]);
  const rows = read(COLUMNS);
  return rows?.[0] && isGrid(rows[0]) ? read({ ...COLUMNS, ...GRID_COLUMNS }) : rows;
}

/** Its thousands may be set apart in any way, since no grid reference is as short as 351.053. */
function metresOf(cell: string): string {
  const grouped = /^\d{1,3}([\s.,'’])\d{3}(\1\d{3})?(?!\d|e)/i;
  const metres = Number(
    cell
      .replace(grouped, (whole) => whole.replace(/\D/g, ""))
      .replace(",", ".")
      .replace(/ ?m$/, ""),
  );
  if (!Number.isFinite(metres)) throw new UserError("typed.badMetres", { text: JSON.stringify(cell.slice(0, 30)) });
  return metres.toFixed(2);
}

function gridPlace({ cells: { zone, northSouth, lat, lon }, headings }: ObserverRow): Position {
  const zoned = `${zone} ${northSouth.replace(/^s$/i, "south")}`.trim();
  if (!/^\d.*[a-z]$/i.test(zoned))
    throw new UserError("typed.noZone", { easting: headings.lon, northing: headings.lat });
  return parsePosition(`${zoned} ${metresOf(lon)} ${metresOf(lat)}`);
}

/** The row's other `needed` cells must not be empty either. */
export function observerOf(row: ObserverRow, needed: Record<string, string> = {}): Position {
  const { cells, beside, headings, others } = row;
  const { lat, lon } = cells;
  const missing = Object.entries({ [headings.lat]: lat, [headings.lon]: lon, ...needed }).find(
    ([, cell]) => cell === "",
  );
  if (missing) throw new UserError("typed.noCell", { column: missing[0] });
  if (isGrid(row)) return gridPlace(row);
  if (/[()]/.test(lat + lon)) throw new UserError("typed.brackets");
  const minutes = /^\D?\d+\D?$/.test(lat) && [...others.keys()].find((heading) => MINUTES.test(headingName(heading)));
  if (minutes) throw new UserError("typed.minutesApart", { column: minutes });
  const hemispheres = [
    cells.northSouth || HEMISPHERE.exec(beside.lat)?.[0],
    cells.eastWest || HEMISPHERE.exec(beside.lon)?.[0],
  ];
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
