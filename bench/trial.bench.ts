// The customer's ten-minute trial and a crew's roll call, at once: the compiled program in real time, over the real
// librtlsdr and one played dongle each.
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { BOAT, CREW, CREW_LIST } from "../test/support/crew.ts";
import { NASA_ID } from "../test/support/reports.ts";
import { printTable, verdict } from "./support/report.ts";

const WATCH_S = 600;
const [HOMER_S, FIRST_BURST_S, PERIOD_S, BURSTS] = [420, 8, 53, 7];

const row = (name, got, isRight) => [name, got, verdict(isRight)];

async function launch(list, play) {
  const { scratch, startReceiver } = await import("../test/support/safet.ts");
  const { PlayedDongles } = await import("../test/support/usb-dongle/dongles.ts");
  const [air, path] = [new PlayedDongles({ ppm: 25 }), join(scratch(), "list.csv")];
  await Bun.write(path, list);
  play(air);
  const launchedMs = Date.now();
  const receiver = await startReceiver(["--roll-call", path, "--position", `${BOAT.lat}, ${BOAT.lon}`], air);
  console.error(`Watch it at ${receiver.url}`);
  const calls = [];
  for (let atS = 0; atS < WATCH_S; atS = (Date.now() - launchedMs) / 1000) {
    calls.push({ atS, ...(await receiver.status()).signals });
    await Bun.sleep(1000);
  }
  return { receiver, calls, text: async (route) => (await fetch(receiver.url + route)).text() };
}

async function trial() {
  const list = `Capsule, ${NASA_ID}, 406.025, 38.9989, -76.8411\nHomer, 121.65`;
  const { receiver, calls, text } = await launch(list, (air) => {
    air.homer({ cn0DbHz: 85, lengthS: HOMER_S });
    air.pluto({ cn0DbHz: 85, inS: FIRST_BURST_S, count: BURSTS, periodS: PERIOD_S });
  });
  const changes = calls.filter((call, at) => call.rollCallVerdict !== calls[at - 1]?.rollCallVerdict);
  const whileOn = calls.filter(({ atS }) => atS > FIRST_BURST_S + 3 && atS < HOMER_S);
  const counts = [
    receiver.events().filter(({ type }) => type === "burst").length,
    Number(/Bursts<\/dt> <dd[^>]*>(\d+)/.exec(await text("/"))?.[1]),
    (await text("/history.kml")).match(/<Point>/g)?.length,
  ];
  const others = receiver.events().filter(({ type }) => type === "unreadable").length;
  const [score] = parse(await text("/search/1/report.csv"), { bom: true, columns: true });
  await receiver.stop();
  return [
    row(
      "GO for as long as both radiate",
      changes.map(({ atS, rollCallVerdict }) => `${rollCallVerdict} at ${atS.toFixed(0)} s`).join(", "),
      whileOn.every(({ rollCallVerdict }) => rollCallVerdict === "go"),
    ),
    row(
      "Bursts in log, page and KML; unreadable",
      `${counts.join(", ")}; ${others}`,
      others === 0 && counts.every((count) => count === BURSTS),
    ),
    row("Score: first homer", `${score.firstHomerS} s`, score.firstHomerS > 0 && score.firstHomerS < 4),
    row("Score: first burst", `${score.firstBurstS} s`, Math.abs(score.firstBurstS - FIRST_BURST_S) < 1),
    row("Score: the homer ceased", `${score.homerCeasedS} s`, Math.abs(score.homerCeasedS - HOMER_S) < 3),
    row("Score: bursts", score.burstsReceived, Number(score.burstsReceived) === BURSTS),
  ];
}

/** The third of the crew stops after a minute and a half, and the fourth never starts. */
async function crew() {
  const { receiver, calls } = await launch(CREW_LIST, (air) => {
    air.homer({ cn0DbHz: 65 });
    for (let inS = 5; inS < WATCH_S; inS += 50) air.burst({ cn0DbHz: 65, inS });
    for (const [at, { hex }] of CREW.slice(0, 3).entries()) {
      for (let inS = 9 + 7 * at; inS < (at === 2 ? 90 : WATCH_S); inS += 29 + at) air.burst({ hex, cn0DbHz: 55, inS });
    }
  });
  await receiver.stop();
  const states = calls.at(-1).rollCall.map(({ state }) => state);
  const silences = calls.flatMap(({ alarms }) => alarms.flatMap(({ cause, name }) => (cause === "silent" ? name : [])));
  const alarmed = [...new Set(silences)].join(", ");
  return [
    row("The crew's call", states.join(", "), states.join() === `${"radiating,".repeat(4)}silent,never heard`),
    row("Who ever alarmed as silent", alarmed, alarmed === "Crew 3"),
  ];
}

export async function run(): Promise<void> {
  const rows = (await Promise.all([trial(), crew()])).flat();
  printTable("The trial and the crew, one dongle 25 ppm off", ["", "Result", "Verdict"], rows);
}
