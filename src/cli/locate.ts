import { Command } from "commander";
import { UserError } from "../common/errors.ts";
import { area, decimalDegrees, estimateStepDeg, roughDistance } from "../common/format-position.ts";
import { counted, decodeText, readTextFile } from "../common/text.ts";
import { readBearingTable } from "../tracking/locate/bearing-table.ts";
import { locateByBearings } from "../tracking/locate/bearings.ts";
import type { Located } from "../tracking/locate/estimate.ts";
import { jsonOption } from "./options.ts";

const MAX_TABLE_BYTES = 16 * 2 ** 20;
// The work grows with the square of the count.
const MOST_BEARINGS = 2000;

async function readEvidence(path: string): Promise<NonNullable<ReturnType<typeof readBearingTable>>> {
  const text = path === "-" ? decodeText(await Bun.stdin.bytes()) : readTextFile(path, MAX_TABLE_BYTES);
  try {
    if (text.includes("\0")) throw new UserError("it is not text. Save the table as CSV.");
    const rows = readBearingTable(text);
    if (!rows) throw new UserError("no line is a heading with the columns lat, lon and bearingDeg.");
    if (rows.length === 0) throw new UserError("there is no bearing under its heading.");
    return rows;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`Cannot read ${path === "-" ? "standard input" : path}: ${error.message}`);
  }
}

function words(set: string | null, count: number, located: Located): string {
  const heading = `${set === null ? "" : `${set.replace(/\p{C}/gu, " ")}: `}${counted(count, "bearing")}`;
  if ("reason" in located) return `${heading}\n  No estimate. ${located.reason}`;
  const places = located.candidates.map((place, rank, { length }) => {
    const odds = length > 1 ? ` (${Math.round(100 * place.probability)} %)` : "";
    return `  ${rank === 0 ? "Likeliest" : "Or"} near ${decimalDegrees(place, estimateStepDeg(located))}${odds}`;
  });
  const region = `  95 % region: ${area(located.areaM2)}, reaching ${roughDistance(located.reachM)} from it`;
  return [
    heading,
    ...places,
    `  Even odds within ${roughDistance(located.evenOddsM)} of the likeliest place`,
    region,
  ].join("\n");
}

async function locate(paths: string[], { json = false }: { json?: boolean }): Promise<void> {
  const rows = (await Promise.all(paths.map(readEvidence))).flat();
  const sets = Map.groupBy(rows, ({ set }) => set);
  if ([...sets.values()].some(({ length }) => length > MOST_BEARINGS)) {
    throw new UserError(`One beacon may have at most ${MOST_BEARINGS} bearings. Thin them out, or add a set column.`);
  }
  for (const [set, own] of sets) {
    const located = locateByBearings(own.map(({ bearing }) => bearing));
    const line = json
      ? JSON.stringify({ set, candidates: [], region: null, ...located })
      : words(set, own.length, located);
    await new Promise((written) => process.stdout.write(`${line}\n`, written));
  }
}

export const command = new Command("locate")
  .description("estimate where a beacon is from a table of bearings")
  .argument("<file...>", "a table of lat, lon and bearingDeg (true), and perhaps sigmaDeg and set; - is standard input")
  .addOption(jsonOption())
  .action(locate);
