import { coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { SIGMA_RANGE_DEG, USUAL_SIGMA_DEG } from "../tracking/locate/bearings.ts";
import { type Evidence, evidenceIn } from "./evidence.ts";
import { type ObserverRow, observerOf, readObserverTable, trueDegrees } from "./observer.ts";
import { headingName, isNoValue } from "./table.ts";

const BEARING = "(bearing|azimuth?|az|brg|rel[eè]vement|peilung|lob)(deg(rees|r[eé]s)?)?";
const TRUE = new RegExp(`^true${BEARING}t?$|^${BEARING}(t|true|vrai|g[eé]o(graphique)?)(deg(rees)?)?$`);
const MAGNETIC = new RegExp(`^(mag(netic)?|compass)${BEARING}$|^${BEARING}(m|mag.*)$`);
/** An angle that may be the bearing instead, or that the bearing may be measured from. */
const RIVAL = /bearing|azimut|gisement|direction|^(rel(ative)?)?(dir|doa|aoa|angle)(deg(rees)?)?$/;
const FACING = /heading|^(hdg|course|cog|cap|orientation|declination|d[eé]clinaison)(deg(rees)?)?(t|true)?$/;
/** Such as a bearing's error, or the wind's direction. */
const NO_RIVAL = /err|sd$|std|sigma|acc|uncert|qual|conf|wind|(id|no|number|count|time)$/;

const COLUMNS = {
  bearingDeg: [TRUE, new RegExp(`^${BEARING}$`), MAGNETIC],
  // SATER Map means its uncertainty as two sigmas, but fills in 5° by itself. As one sigma, it errs on the safe side.
  sigmaDeg: [/^sigma(deg(rees)?)?$/, /^(uncertainty|incertitude)(deg(rees)?)?$/],
  signal: /^signal$/,
};

type BearingRow = ObserverRow<keyof typeof COLUMNS>;

/** The heading of another column of angles. Our own `bearingDeg` is true whichever way the observer faces. */
function rivalIn(rows: BearingRow[]): string | undefined {
  const [{ headings, others }] = rows;
  return [...others.keys()].find((heading) => {
    const name = headingName(heading);
    const isAngle = RIVAL.test(name) || (FACING.test(name) && headings.bearingDeg !== "bearingDeg");
    return isAngle && !NO_RIVAL.test(name) && rows.some((row) => /\d/.test(row.others.get(heading) ?? ""));
  });
}

function sigmaOf({ cells: { sigmaDeg }, headings }: BearingRow): number {
  if (sigmaDeg === "" || isNoValue(sigmaDeg)) return USUAL_SIGMA_DEG;
  const sigma = Number(sigmaDeg.replace(/^±|°$/g, "").replace(",", "."));
  const [least, most] = SIGMA_RANGE_DEG;
  if (sigma >= least && sigma <= most) return sigma;
  throw new UserError("typed.badSigma", { column: headings.sigmaDeg, least, most });
}

/** `isCorrected` is for a table that has the bearing as it was read, with its north, beside the true one. */
function bearingOf(row: BearingRow, isCorrected: boolean): Partial<Evidence> {
  const { lat, lon, bearingDeg, north, signal } = row.cells;
  if ([lat, lon, bearingDeg].some(isNoValue)) return { leftOut: coded("table.noValue") };
  const from = observerOf(row);
  if (bearingDeg === "") return { leftOut: coded("table.noValue") };
  // SATER Map keeps an azimuth for a team that heard nothing.
  if (signal === "S0") return { leftOut: coded("table.notHeard") };
  const degrees = trueDegrees(bearingDeg, isCorrected ? "" : north || row.beside.bearingDeg);
  return { bearing: { from, bearingDeg: degrees, sigmaDeg: sigmaOf(row) } };
}

/** Null if the text is no table of bearings. */
export function readBearingTable(text: string): Evidence[] | null {
  const rows = readObserverTable(text, COLUMNS, ["bearingDeg"]);
  if (!rows?.length) return rows && [];
  const [first, second] = [rows[0].headings.bearingDeg, rivalIn(rows)];
  if (MAGNETIC.test(headingName(first))) throw new UserError("typed.magnetic");
  if (second && !TRUE.test(headingName(first))) throw new UserError("table.twoAngles", { first, second });
  return evidenceIn(rows, (row) => bearingOf(row, second !== undefined));
}
