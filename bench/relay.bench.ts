// A real Mosquitto on loopback and the compiled binary: a long backlog going out, and many stations coming in.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import mqtt from "mqtt";
import { median } from "../src/common/numbers.ts";
import { Log } from "../src/log/log.ts";
import type { NewEvent } from "../src/tracking/events.ts";
import { mosquitto } from "../test/support/mosquitto.ts";
import { burstAt, distressHex, handClock, logbookWith } from "../test/support/reports.ts";
import { scratch, startReceiver, until } from "../test/support/safet.ts";
import { type BenchOptions, printTable } from "./support/report.ts";

const BEACONS = 20;
const STATIONS = 50;
const LIMIT_MS = 900_000;

type Running = Awaited<ReturnType<typeof startReceiver>>;

/** `count` bursts of a few beacons, a second apart, ending now. */
function bursts(count: number): NewEvent[] {
  const reports = Array.from({ length: BEACONS }, (_, n) => burstAt(n, distressHex(n + 1, 50 + n / 10, 10)));
  const models = logbookWith(reports, { clock: handClock() }).log.events({}, BEACONS);
  return Array.from({ length: count }, (_, n) => {
    const { id, search, ...model } = models[n % BEACONS];
    const time = new Date(Date.now() - 1000 * (count - n)).toISOString();
    return { ...model, uid: crypto.randomUUID(), t: n, monotonicS: n, time };
  });
}

/** Times the status page until `finished`, and gives the rows that every case shares. */
async function watchUntil(receiver: Running, finished: () => boolean): Promise<string[][]> {
  const answersMs: number[] = [];
  const poll = async (): Promise<boolean> => {
    const askedMs = performance.now();
    await (await fetch(receiver.url)).text();
    answersMs.push(performance.now() - askedMs);
    await Bun.sleep(100);
    return finished();
  };
  await until(poll, "the broker", LIMIT_MS);
  const peakKb = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${receiver.child.pid}/status`, "utf8"))?.[1]);
  return [
    [
      "Status page meanwhile, median and worst",
      `${median(answersMs).toFixed(0)} ms, ${Math.max(...answersMs).toFixed(0)} ms`,
    ],
    ["Peak memory", `${(peakKb / 1024).toFixed(0)} MB`],
  ];
}

const secondsSince = (startedMs: number): string => `${((performance.now() - startedMs) / 1000).toFixed(1)} s`;

async function backlog(count: number, binary: string): Promise<void> {
  await using broker = await (await mosquitto()).start();
  const { events } = await broker.subscriber();
  const [path, queued] = [join(scratch(), "log.db"), bursts(count)];
  const log = new Log(path);
  log.append(queued);
  log.close();
  const startedMs = performance.now();
  await using sender = await startReceiver(["--radio", "none", "--db", path, "--mqtt", broker.url], { binary });
  await until(() => events.length >= BEACONS);
  const latestS = secondsSince(startedMs);
  const latest = new Set(queued.slice(-BEACONS).map(({ uid }) => uid));
  const meanwhile = await watchUntil(sender, () => events.length >= count);
  const distinct = new Set(events.map(({ uid }) => uid)).size;
  printTable(
    `A backlog of ${count} events`,
    ["", "Measured"],
    [
      [
        `Launch to the first ${BEACONS} events`,
        `${latestS}; ${events.slice(0, BEACONS).filter(({ uid }) => latest.has(uid)).length} were a beacon's latest`,
      ],
      ["Launch to the last", secondsSince(startedMs)],
      ["Lost, repeated", `${count - distinct}, ${events.length - distinct}`],
      ...meanwhile,
    ],
  );
}

async function crowd(eventsEach: number, binary: string): Promise<void> {
  await using broker = await (await mosquitto()).start();
  const path = join(scratch(), "log.db");
  await using listener = await startReceiver(["--radio", "none", "--db", path, "--mqtt", broker.url], { binary });
  await until(async () => (await listener.status()).relay.connected);
  const clients = await Promise.all(Array.from({ length: STATIONS }, () => mqtt.connectAsync(broker.url)));
  const log = new Log(path, "read");
  const startedMs = performance.now();
  const sending = clients.map(async (client, index) => {
    const stationPosition = { lat: 49 + index / 50, lon: 9 };
    // Each is sent twice, as after a power cut.
    for (const event of bursts(eventsEach).flatMap((each) => [each, each])) {
      await client.publishAsync(`safet/case${index}/events`, JSON.stringify({ ...event, stationPosition }), { qos: 1 });
    }
    await client.endAsync();
  });
  const meanwhile = await watchUntil(listener, () => log.count({}) >= STATIONS * eventsEach);
  const tookS = secondsSince(startedMs);
  await Promise.all(sending);
  const { signals } = await listener.status();
  printTable(
    `${STATIONS} stations sending ${eventsEach} events each at once, every one twice`,
    ["", "Measured"],
    [
      ["All logged after", tookS],
      ["Logged, of those sent", `${log.count({})} of ${STATIONS * eventsEach}`],
      ["Stations and beacons shown", `${signals.stations.length}, ${signals.beacons.length}`],
      ...meanwhile,
    ],
  );
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  await backlog(full ? 100_000 : 10_000, binary);
  await crowd(full ? 400 : 40, binary);
}
