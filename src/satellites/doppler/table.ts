import { UserError } from "../../common/errors.ts";
import { type Evidence, evidenceIn } from "../../input/evidence.ts";
import { type Row, readTable } from "../../input/table.ts";
import { parseIsoTime } from "../../recording/facts.ts";
import type { DopplerPoint } from "./locate.ts";

const COLUMNS = {
  set: /^set$/,
  utc: /^(utc(time)?|(date)?time(stamp)?(utc)?)$/,
  hz: /^(f|freq|frequency)?hz$|^freq(uency)?$/,
  mhz: /^(f|freq|frequency)?mhz$/,
};

const CARRIER_RANGE_HZ = [1e7, 1e11];

/** With its thousands set apart in any way. No carrier is so low that one mark alone could be such a mark. */
function numberOf(cell: string): number {
  const bare = cell.replace(/[\s'’_]|m?hz$/gi, "");
  const last = /[.,](?=[^.,]*$)/.exec(bare);
  const isDecimal = last && bare.indexOf(last[0]) === last.index;
  const [whole, rest] = isDecimal ? [bare.slice(0, last.index), bare.slice(last.index + 1)] : [bare, "0"];
  if (!/^\+?(\d+(e\+?\d+)?|\d{1,3}([.,]\d{3})+)$/i.test(whole)) return Number.NaN;
  return /e/i.test(whole) ? Number(whole) : Number(`${whole.replace(/[.,]/g, "")}.${rest}`);
}

function pointOf({ utc, hz, mhz }: Row<keyof typeof COLUMNS>["cells"]): DopplerPoint {
  const time = utc.replace(/^(\d{4})[/.](\d\d)[/.]/, "$1-$2-").replace(/(:\d\d),(?=\d)/, "$1.");
  const utcMs = /\d:\d\d:\d\d/.test(time.slice(0, 19)) ? parseIsoTime(time)?.utcMs : undefined;
  if (utcMs === undefined) throw new UserError("doppler.badTime");
  const cell = hz || mhz;
  const value = numberOf(cell) * (/mhz$/i.test(cell) || hz === "" ? 1e6 : 1);
  if (!(value >= CARRIER_RANGE_HZ[0] && value <= CARRIER_RANGE_HZ[1])) throw new UserError("doppler.badHz");
  // A spreadsheet shows 4.06E+08, and saves what it shows.
  const [, decimals, exponent] = /[.,](\d*)e\+?(\d+)/i.exec(cell) ?? [];
  if (exponent && Number(exponent) - decimals.length > 1) throw new UserError("doppler.rounded");
  return { utcMs, hz: value };
}

/** Null if the text is no table of Doppler points. */
export function readDopplerTable(text: string): (Evidence & { point: DopplerPoint })[] | null {
  const rows = readTable(text, COLUMNS, ["utc", "hz"]) ?? readTable(text, COLUMNS, ["utc", "mhz"]);
  return rows && evidenceIn(rows, ({ cells }) => ({ point: pointOf(cells) }));
}
