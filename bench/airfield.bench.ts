// A day at an airfield: whether the station says anything untrue, and still tells of each ELT that is tested.
import { airfieldDay } from "../test/support/airfield.ts";
import { FIRST_SEED } from "../test/support/homers.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const DAY_S = 86_400;

export async function run({ full }: BenchOptions): Promise<void> {
  if (!Bun.which("espeak-ng")) return console.log("SKIPPED: it needs espeak-ng");
  const stretches = full ? 48 : 4;
  const everyS = DAY_S / stretches;
  // `HEARD_S=1800` leaves nothing of the full day out, and takes hours.
  const heardS = Math.min(everyS, Number(process.env.HEARD_S ?? 50));
  const { untrue, calls, overloads, tests, missed } = await airfieldDay({
    seed: FIRST_SEED,
    heardS,
    everyS,
    stretches,
  });
  printTable(
    `24 hours on one dongle, of which ${stretches} stretches of ${heardS} s are heard`,
    ["What", "Count"],
    [
      ["Calls, ACARS and spells of sparks", calls],
      ["Times that the gain was cut", overloads],
      ["ELT tests, each a homer of 10 s and a burst", tests],
      ...missed.map(({ what, stretch, atS }) => [`Missed: its ${what}`, `stretch ${stretch}, ${atS.toFixed(1)} s`]),
      ["Untrue alarms, notices and warnings", `${untrue.length}, ${verdict(untrue.length === 0)}`],
      ...untrue.map(({ claim, stretch, atS }) => [claim, `stretch ${stretch}, ${atS.toFixed(1)} s`]),
    ],
  );
}
