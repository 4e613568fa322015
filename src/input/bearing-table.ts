import { coded } from "../common/coded.ts";
import { mistakesIn, UserError } from "../common/errors.ts";
import { type Bearing, SIGMA_RANGE_DEG, USUAL_SIGMA_DEG } from "../tracking/locate/bearings.ts";
import { parseBearing } from "./bearing.ts";
import { parsePosition } from "./position.ts";
import { type Row, readTable } from "./table.ts";

const COLUMNS = {
  set: /^set$/,
  lat: /^lat(itude)?(deg(rees)?)?n?$/,
  lon: /^(lon|lng|long|longitude)(deg(rees)?)?e?$/,
  northSouth: /^(ns|lat(itude)?(ns|ref|dir|hem\w*))$/,
  eastWest: /^(ew|lon(g|gitude)?(ew|ref|dir|hem\w*))$/,
  north: /^(north|northref\w*|tm|truemag\w*|bearing(ref\w*|type))$/,
  bearingDeg: /^(true)?(bearing|azimuth|brg)(deg(rees)?)?(t|true)?$/,
  sigmaDeg: /^sigma(deg(rees)?)?$/,
};

const HEMISPHERE = /^(n|s|e|w|north|south|east|west)$/i;
const MAGNETIC = /^(°? ?m|mag\w*|compass)$/i;

function bearingOf({ cells, beside }: Row<keyof typeof COLUMNS>): Bearing {
  const { lat, lon, bearingDeg, sigmaDeg } = cells;
  const hemispheres = [
    cells.northSouth || HEMISPHERE.exec(beside.lat)?.[0],
    cells.eastWest || HEMISPHERE.exec(beside.lon)?.[0],
  ];
  const missing = Object.entries({ lat, lon, bearingDeg }).find(([, cell]) => cell === "");
  if (missing) throw new UserError("typed.noCell", { column: missing[0] });
  if (/[()]/.test(lat + lon)) throw new UserError("typed.brackets");
  // A spreadsheet writes a small number with an exponent.
  const angles = [lat, lon]
    .map((cell) => cell.replace(",", "."))
    .map((cell) => (/^[+-]?[\d.]+e[+-]?\d+$/i.test(cell) ? Number(cell).toFixed(9) : cell));
  const from = parsePosition(angles.map((angle, axis) => `${angle} ${hemispheres[axis] ?? ""}`.trim()).join("; "));
  const { degrees, north } = parseBearing(bearingDeg.replace(/^[-−](?=\d)/, ""));
  if (north === "magnetic" || MAGNETIC.test(cells.north || beside.bearingDeg)) throw new UserError("typed.magnetic");
  const sigma = sigmaDeg === "" ? USUAL_SIGMA_DEG : Number(sigmaDeg.replace(/^±|°$/g, "").replace(",", "."));
  const [least, most] = SIGMA_RANGE_DEG;
  if (!(sigma >= least && sigma <= most)) throw new UserError("typed.badSigma", { least, most });
  return { from, bearingDeg: /^[-−]/.test(bearingDeg) ? (360 - degrees) % 360 : degrees, sigmaDeg: sigma };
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
