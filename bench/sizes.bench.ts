// Every command and page on an input, and on one ten times as large. The larger logs have the targets for memory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../src/common/random.ts";
import { capXml } from "../test/support/cubesat.ts";
import { EPOCH_MS, passesAt, TLE, tableOf } from "../test/support/doppler-passes.ts";
import { lacksTool } from "../test/support/needs.ts";
import { distressHex } from "../test/support/reports.ts";
import { safet, scratch, startReceiver, until } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { type Cost, commandCost, pageCost, receiverCost, TIME } from "./support/cost.ts";
import { bearingOn, longLog, type Shape } from "./support/logs.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const TARGET_MB = 200;
const SEED = Number(process.env.SEED ?? 1);

const HISTORY_FORMATS = ["kml", "gpx", "geojson", "csv"];
const EXPORTS = [...HISTORY_FORMATS, "cap", "text"].map((format) => `export ${format}`);
const DOWNLOADS = [...HISTORY_FORMATS.map((format) => `/history.${format}`), "/beacon/ID/alert"];
const REPORTS = ["/search/1/report", "/search/1/report.csv"];
const PAGES =
  `/ /api/status /api/events /api/map /map /hunt /history /beacons /beacon/ID /homers /homers/alert /bearings
  /bearings.csv /roll-call /search/1 /health /more /connect /clock /settings /maps /decode /recordings /backup /bulletins
  /passes /sightings`.split(/\s+/);
const EVERYTHING = [...EXPORTS, "backup -o backup.zip", "launch", ...PAGES, ...REPORTS, ...DOWNLOADS];

const LOGS: { shape: Shape; count: number; title: string; targeted: string[] }[] = [
  { shape: "hunt", count: 10_000, title: "bearings", targeted: ["launch"] },
  { shape: "watch", count: 100_000, title: "bursts of 20 beacons", targeted: [...EXPORTS, ...DOWNLOADS] },
  { shape: "crowd", count: 10_000, title: "beacons", targeted: REPORTS },
  { shape: "harbour", count: 100_000, title: "events of all kinds", targeted: EXPORTS },
];

type Costs = Map<string, Cost>;

function saved(name: string, text: string): string {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

const listOf = <Item>(length: number, itemAt: (n: number) => Item): Item[] =>
  Array.from({ length }, (_, n) => itemAt(n));

/** Pages are asked for in turn, of one receiver that listens to a played dongle. */
async function logCosts(binary: string, db: string, wanted: string[]): Promise<Costs> {
  const costs: Costs = new Map();
  const hasBeacons = (await safet(["export", "cap", "--db", db], { binary })).code === 0;
  const possible = wanted.filter((name) => hasBeacons || !/ID|cap/.test(name));
  for (const name of possible.filter((each) => each.includes(" ")))
    costs.set(name, await commandCost(binary, [...name.split(" "), "--db", db]));
  await using receiver = await startReceiver(["--db", db], { binary, env: new PlayedDongles().env });
  await until(() => receiver.events().some(({ state }) => state === "ready"), "the radio");
  const [beacon] = (await receiver.status()).signals.beacons;
  costs.set("launch", receiverCost(receiver.child.pid));
  for (const path of possible.filter((each) => each.startsWith("/")))
    costs.set(path, await pageCost(receiver, path.replace("ID", beacon?.id)));
  return costs;
}

/** Of the commands that read no log. `scale` is 1 or 10. */
async function commandCosts(binary: string, scale: number, full: boolean): Promise<Costs> {
  const random = new Random(SEED);
  const bearings = listOf(100 * scale, () => bearingOn(random)).map(
    ({ from, bearingDeg, sigmaDeg }) => `${from.lat},${from.lon},${bearingDeg},${sigmaDeg}`,
  );
  const table = saved("bearings.csv", ["lat,lon,bearingDeg,sigmaDeg", ...bearings].join("\n"));
  const costs: Costs = new Map([["locate, 100 bearings", await commandCost(binary, ["locate", table])]]);
  if (!full) return costs;
  const [place, tle] = [{ lat: 48, lon: -5 }, saved("test.tle", TLE)];
  const messages = listOf(1000 * scale, (serial) => distressHex(serial, random.uniform(-80, 80), 5));
  const passes = listOf(3 * scale, () => passesAt(place, random)[0]);
  const bulletins = listOf(30 * scale, (n) => saved("alert.xml", capXml({ identifier: `A${n}` })));
  const [recording, backup] = ["x_406.04M_250k.cu8", "backup.zip"].map((name) => join(scratch(), name));
  await commandCost(binary, ["backup", "-o", backup, "--db", longLog("watch", 5000 * scale, SEED)]);
  const forecast = ["--tle", tle, "--position", "48, -5", "--from", new Date(EPOCH_MS).toISOString()];
  const commands = {
    "decode, one message": ["decode", ...messages.slice(0, scale)],
    "decode, 1,000 messages": ["decode", "--file", saved("list.txt", messages.join("\n"))],
    "locate, 3 passes": ["locate", "--tle", tle, saved("passes.csv", tableOf(passes))],
    "passes, one day": ["passes", ...forecast, "--hours", String(24 * scale)],
    "bulletin, 30 files": ["bulletin", ...bulletins],
    "simulate, 10 s": ["simulate", "fgb", "--period", "5", "--count", String(2 * scale), "-o", recording],
    "scan of that": ["scan", recording],
    "check of that": ["check", recording],
    "restore, 5,000 events": ["restore", backup],
  };
  for (const [name, args] of Object.entries(commands)) costs.set(name, await commandCost(binary, args));
  return costs;
}

function printCosts(title: string, small: Costs, large: Costs, targeted: string[]): void {
  const rows = [...large].map(([name, { processorS, peakMb }]) => [
    name,
    ...[small.get(name).processorS, processorS].map((seconds) => (1000 * seconds).toFixed(0)),
    ...[small.get(name).peakMb, peakMb].map((megabytes) => megabytes.toFixed(0)),
    targeted.includes(name) ? verdict(peakMb <= TARGET_MB) : "",
  ]);
  printTable(title, ["", "Processor, ms", "Tenfold", "Peak, MB", "Tenfold", `Target ${TARGET_MB} MB`], rows);
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  if (lacksDongle() || lacksTool(TIME)) return;
  const [small, large] = [await commandCosts(binary, 1, full), await commandCosts(binary, 10, full)];
  printCosts("Commands", small, large, ["locate, 100 bearings"]);
  for (const { shape, count, title, targeted } of LOGS) {
    const costsAt = (size: number) => logCosts(binary, longLog(shape, size, SEED), full ? EVERYTHING : targeted);
    const heading = `A log of ${(count / 10).toLocaleString("en")} ${title}`;
    printCosts(heading, await costsAt(count / 10), await costsAt(count), targeted);
  }
}
