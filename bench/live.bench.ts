// The compiled program in real time, over the stand-in librtlsdr. It needs gcc and an otherwise idle machine.
import { readFileSync } from "node:fs";
import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { encodeStandardLocation } from "../src/message/fgb/encode.ts";
import { EXERCISE } from "../src/simulator/exercise.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const CN0_DB_HZ = 48;
const CLOCK_TICKS_PER_S = 100;

const nowS = () => Date.now() / 1000;
const seconds = (value) => `${value.toFixed(2)} s`;
const row = (name, valueS, limitS) => [name, seconds(valueS), `${limitS} s`, verdict(valueS < limitS)];

/** Starts the program, and notes when each event is printed. */
async function launch(air) {
  const { startReceiver, until } = await import("../test/support/safet.ts");
  const launchedS = nowS();
  const receiver = await startReceiver([], air);
  const events = [];
  const note = () =>
    events.push(
      ...receiver
        .events()
        .slice(events.length)
        .map((event) => ({ ...event, toldS: nowS() })),
    );
  const timer = setInterval(note, 10);
  const next = async (type, state, afterS) => {
    const isIt = (event) => event.type === type && event.state === state && event.toldS > afterS;
    const event = await until(() => events.find(isIt), `${type} ${state}`).catch(() => ({ toldS: Infinity }));
    return event.toldS - afterS;
  };
  const stop = () => receiver.stop(clearInterval(timer));
  return { receiver, launchedS, events, next, [Symbol.asyncDispose]: stop };
}

function usage({ receiver, launchedS }) {
  const read = (name) => readFileSync(`/proc/${receiver.child.pid}/${name}`, "utf8");
  const [userTicks, systemTicks] = read("stat").split(" ").slice(13, 15).map(Number);
  const share = (userTicks + systemTicks) / CLOCK_TICKS_PER_S / (nowS() - launchedS);
  const megabytes = Number(/VmHWM:\s*(\d+)/.exec(read("status"))[1]) * 0.001024;
  return [
    ["Peak memory", `${megabytes.toFixed(0)} MB`, "150 MB", verdict(megabytes < 150)],
    ["Share of one core, with the stand-in's own work", `${(100 * share).toFixed(0)} %`, "", ""],
  ];
}

/** The exercise, or its start, with strangers' bursts between those of its beacon. */
async function exercise(StandIn, dongles, burstCount, homerLengthS) {
  const random = new Random(3);
  const air = new StandIn({ dongles });
  const homer = air.homer({ cn0DbHz: CN0_DB_HZ, lengthS: homerLengthS });
  const known = Array.from({ length: burstCount }, (_, index) =>
    air.burst({ cn0DbHz: CN0_DB_HZ, inS: EXERCISE.firstBurstS + index * EXERCISE.periodS }),
  );
  const strangers = [];
  for (let inS = 6; inS < homerLengthS; inS += random.uniform(3, 7)) {
    if ((inS - EXERCISE.firstBurstS + 1) % EXERCISE.periodS < 2) continue;
    const hex = encodeStandardLocation({ countryCode: 368, serial: strangers.length + 1, lat: 39, lon: -77 });
    strangers.push(air.burst({ hex, inS, cn0DbHz: CN0_DB_HZ, frequencyHz: 406_025_000 + 3000 * random.below(18) }));
  }
  await using live = await launch(air);
  const readyS = await live.next("radio", "ready", live.launchedS);
  const onS = await live.next("homer", "on", live.launchedS);
  await Bun.sleep(1000 * (homer.toS - nowS()));
  const offS = await live.next("homer", "off", homer.toS);
  const delaysS = (bursts) =>
    bursts.flatMap(({ hex, toS }) =>
      live.events
        .filter((event) => event.hex === hex && Math.abs(event.toldS - toS) < 5)
        .map(({ toldS }) => toldS - toS),
    );
  const count = (name, bursts, share) => {
    const heard = delaysS(bursts).length;
    return [name, `${heard} of ${bursts.length}`, `${100 * share} %`, verdict(heard >= share * bursts.length)];
  };
  const homerEvents = live.events.filter(({ type }) => type === "homer").length;
  printTable(
    `${dongles.length} of the stand-in's dongles, 40 ms to retune, ${homerLengthS} s`,
    ["", "Measured", "Target", ""],
    [
      row("Launch to listening", readyS, 1),
      row("Launch to homer", onS, 3),
      row("Homer's end told after", offS, 8),
      ["Homer events", homerEvents, 2, verdict(homerEvents === 2)],
      count("The exercise's bursts", known, 1),
      count("Unannounced bursts", strangers, 0.95),
      row("End of burst to event, median", median(delaysS([...known, ...strangers])), 0.3),
      ...usage(live),
    ],
  );
}

async function faults(StandIn) {
  const air = new StandIn({ dongles: ["unplugged"] });
  await using live = await launch(air);
  const rows = [row("No radio at start: told after", await live.next("radio", "lost", live.launchedS), 3)];
  const change = (state, told) => live.next("radio", told, nowS(), air.setState(state));
  rows.push(row("Plugged in: receiving after", await change("ok", "ready"), 5));
  for (const fault of ["unplugged", "stalled"]) {
    await Bun.sleep(1000);
    rows.push(row(`Dongle ${fault}: told after`, await change(fault, "lost"), 3));
    await Bun.sleep(1000);
    rows.push(row("Back: receiving after", await change("ok", "ready"), 5));
  }
  printTable("Faults", ["", "Measured", "Target", ""], rows);
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  // The tests' helpers read this as they load.
  process.env.SAFET_BINARY = binary;
  const { StandIn } = await import("../test/support/stand-in.ts");
  await exercise(StandIn, ["ok"], full ? EXERCISE.burstCount : 1, full ? EXERCISE.homerLengthS : 30);
  await exercise(StandIn, ["ok", "ok"], full ? 2 : 1, full ? 60 : 10);
  await faults(StandIn);
}
