// The compiled program in real time, over the real librtlsdr and the played dongle. It needs an otherwise idle machine.
import { readFileSync } from "node:fs";
import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { encodeStandardLocation } from "../src/signals/sarsat/fgb/message/encode.ts";
import { EXERCISE } from "../src/signals/simulator/exercise.ts";
import { CHANNEL_HZ, FIRST_SEED, radioTalk } from "../test/support/homers.ts";
import { yelp } from "../test/support/sirens.ts";
import { ownProcessorS } from "./support/live-cost.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const CN0_DB_HZ = 48;
const NASA_ID = "2E1C010002FFBFF";
const FAULTY = { stallOneIn: 20, unlockOneIn: 200, replug: true };
// Runs in one group share the machine, so that the whole takes three exercises' time. The short form has the first.
const GROUPS = [
  [
    { name: "One, 53 ms", retuneMs: 53 },
    { name: "Two, 53 ms", retuneMs: 53, dongles: ["ok", "ok"] },
    { name: "One, 30 ms", retuneMs: 30 },
  ],
  [
    { name: "One, 76 ms", retuneMs: 76 },
    { name: "One, 76 ms, beacon at 110 dB-Hz", retuneMs: 76, beaconDbHz: 110 },
  ],
  [
    { name: "One, 53 ms, stalls and a replug", retuneMs: 53, ...FAULTY },
    { name: "Two, 53 ms, stalls and a replug", retuneMs: 53, dongles: ["ok", "ok"], ...FAULTY },
  ],
];

const nowS = () => Date.now() / 1000;
const sleepUntil = (timeS) => Bun.sleep(Math.max(0, 1000 * (timeS - nowS())));
const seconds = (value) => `${value.toFixed(2)} s`;
const row = (name, valueS, limitS) => [name, seconds(valueS), `${limitS} s`, verdict(valueS < limitS)];

/** Starts the program, and notes when each event is printed. */
async function launch(air) {
  const { startReceiver, until } = await import("../test/support/safet.ts");
  const launchedS = nowS();
  const receiver = await startReceiver([], air);
  const events = [];
  let readLength = 0;
  const timer = setInterval(() => {
    if (receiver.output.stdout.length === readLength) return;
    readLength = receiver.output.stdout.length;
    for (const event of receiver.events().slice(events.length)) events.push({ ...event, toldS: nowS() });
  }, 10);
  const next = async (type, state, afterS) => {
    const isIt = (event) => event.type === type && event.state === state && event.toldS > afterS;
    const event = await until(() => events.find(isIt), `${type} ${state}`).catch(() => ({ toldS: Infinity }));
    return event.toldS - afterS;
  };
  const read = (name) => readFileSync(`/proc/${receiver.child.pid}/${name}`, "utf8");
  const megabytes = (key) => Number(new RegExp(`${key}:\\s*(\\d+)`).exec(read("status"))[1]) * 0.001024;
  const coreShare = () => ownProcessorS(receiver.child.pid) / (nowS() - launchedS);
  const stop = () => receiver.stop(clearInterval(timer));
  return { receiver, launchedS, events, next, megabytes, coreShare, [Symbol.asyncDispose]: stop };
}

/** How many of the exercise's bursts the log, the page and the KML each show. */
async function shown({ url }) {
  const get = async (path) => await (await fetch(url + path)).text();
  const logged = JSON.parse(await get("/api/events")).filter(({ hex }) => hex === EXERCISE.hex).length;
  const page = (await get(`/beacon/${NASA_ID}`)).replace(/<[^>]*>/g, " ");
  const marks = (await get("/history.kml"))
    .split("<Placemark")
    .filter((mark) => mark.includes(NASA_ID) && mark.includes("<Point>"));
  return [logged, Number(/(\d+)\s+bursts?|bursts?\s+(\d+)/i.exec(page)?.slice(1).join("")), marks.length];
}

/** The exercise, or its start, with strangers' bursts between those of its beacon. */
async function exercise(PlayedDongles, { name, beaconDbHz = CN0_DB_HZ, replug, ...dongles }, burstCount, lengthS) {
  const random = new Random(3);
  const air = new PlayedDongles(dongles);
  const homer = air.homer({ cn0DbHz: CN0_DB_HZ, lengthS });
  const known = Array.from({ length: burstCount }, (_, index) =>
    air.burst({ cn0DbHz: beaconDbHz, inS: EXERCISE.firstBurstS + index * EXERCISE.periodS }),
  );
  const unpluggedS = replug ? [lengthS * 0.45, lengthS * 0.45 + 3] : [];
  const strangers = [];
  for (let inS = 6; inS < lengthS; inS += random.uniform(3, 7)) {
    if ((inS - EXERCISE.firstBurstS + 1) % EXERCISE.periodS < 2) continue;
    if (inS > unpluggedS[0] - 1 && inS < unpluggedS[1] + 4) continue;
    const hex = encodeStandardLocation({ countryCode: 368, serial: strangers.length + 1, lat: 39, lon: -77 });
    strangers.push(air.burst({ hex, inS, cn0DbHz: beaconDbHz, frequencyHz: 406_025_000 + 3000 * random.below(18) }));
  }
  await using live = await launch(air);
  const onS = await live.next("homer", "on", live.launchedS);
  for (const [index, atS] of unpluggedS.entries()) {
    await sleepUntil(homer.fromS + atS);
    air.setState(index === 0 ? "unplugged" : "ok");
  }
  await sleepUntil(homer.toS);
  const offS = await live.next("homer", "off", homer.toS);
  const delaysS = (bursts) =>
    bursts.flatMap(({ hex, toS }) =>
      live.events
        .filter((event) => event.hex === hex && Math.abs(event.toldS - toS) < 5)
        .map(({ toldS }) => toldS - toS),
    );
  const homerEvents = live.events.filter(({ type }) => type === "homer").length;
  const [counts, heard] = [await shown(live.receiver), delaysS(strangers).length];
  const { radios } = await live.receiver.status();
  const bursts = counts.every((count) => count === burstCount) && heard >= 0.95 * strangers.length;
  return [
    name,
    radios.map(({ retuneMs }) => retuneMs).join(", "),
    seconds(onS),
    seconds(offS),
    homerEvents,
    `${counts.join(" / ")} of ${burstCount}`,
    `${heard} of ${strangers.length}`,
    seconds(median(delaysS([...known, ...strangers]))),
    `${radios.reduce((sum, { retries }) => sum + retries, 0)}`,
    `${live.megabytes("VmHWM").toFixed(0)} MB`,
    `${(100 * live.coreShare()).toFixed(1)} %`,
    verdict(onS < 3 && offS < 8 && homerEvents === 2 && bursts && live.megabytes("VmHWM") < 150),
  ];
}

async function exercises(PlayedDongles, full) {
  const length = full ? [EXERCISE.burstCount, EXERCISE.homerLengthS] : [1, 30];
  const rows = [];
  for (const group of full ? GROUPS : GROUPS.slice(0, 1)) {
    // Each starts once the last has done its compiling.
    const start = (run, index) => Bun.sleep(3000 * index).then(() => exercise(PlayedDongles, run, ...length));
    rows.push(...(await Promise.all(group.map(start))));
  }
  const header =
    "Dongles|Retune and settling, ms|Launch to homer|Its end told|Homer events|Log / page / KML|Unannounced|End of burst to event|Orders repeated|Peak memory|Of one core|Targets";
  printTable(`The exercise, ${length[1]} s of homer`, header.split("|"), rows);
}

async function faults(PlayedDongles) {
  const air = new PlayedDongles({ dongles: ["unplugged"] });
  await using live = await launch(air);
  const rows = [row("No radio at start: told after", await live.next("radio", "lost", live.launchedS), 3)];
  const change = (state, told) => live.next("radio", told, nowS(), air.setState(state));
  rows.push(row("Plugged in: receiving after", await change("ok", "ready"), 5));
  for (const fault of ["unplugged", "silent"]) {
    await Bun.sleep(1000);
    rows.push(row(`Dongle ${fault}: told after`, await change(fault, "lost"), 3));
    await Bun.sleep(1000);
    rows.push(row("Back: receiving after", await change("ok", "ready"), 5));
  }
  const hungS = nowS();
  air.setState("hung");
  await live.receiver.child.exited;
  rows.push(row("Driver hangs: the process ends after", nowS() - hungS, 15));
  printTable("Faults", ["", "Measured", "Target", ""], rows);
}

/** Yelps on 121.5 MHz, one after another, and homers on 121.65 MHz beside speech 10 to 30 dB stronger. */
export async function lookalikes(PlayedDongles, lengthS) {
  const random = new Random(FIRST_SEED);
  const air = new PlayedDongles();
  await using live = await launch(air);
  const [yelps, homers] = [[], []];
  for (let inS = 6; inS < lengthS; inS += 10) {
    const { endS, ...yelping } = yelp(random);
    yelps.push(air.am({ ...yelping, inS, lengthS: endS }));
  }
  for (let inS = 6; inS < lengthS; inS += 24) {
    const [frequencyHz, cn0DbHz] = [EXERCISE.homerHz + random.uniform(-2000, 2000), random.uniform(40, 55)];
    const apartHz = random.pick([5000, -7500, random.uniform(-2000, 2000)]);
    const talk = radioTalk({ frequencyHz: frequencyHz + apartHz, cn0DbHz: cn0DbHz + random.uniform(10, 30) }, random);
    air.am({ ...talk, inS, lengthS: 24 });
    homers.push(air.homer({ frequencyHz, cn0DbHz, inS: inS + 4, lengthS: 9 }));
  }
  await sleepUntil(Math.max(yelps.at(-1).toS, homers.at(-1).toS + 10));
  const told = live.events.filter(({ type }) => type === "homer");
  const isTold = (state, fromS, withinS) =>
    told.some((each) => each.state === state && each.toldS > fromS && each.toldS < fromS + withinS);
  const passed = told.filter(({ state, channelHz }) => state === "on" && channelHz === CHANNEL_HZ).length;
  const started = homers.filter(({ fromS }) => isTold("on", fromS, 5)).length;
  const ended = homers.filter(({ toS }) => isTold("off", toS, 10)).length;
  printTable(
    "Sirens and speech at once, on one dongle",
    ["Yelps", "Taken for a homer", "Homers", "Told within 5 s", "End told within 10 s", "Targets"],
    [[yelps.length, passed, homers.length, started, ended, verdict(!passed && started + ended === 2 * homers.length)]],
  );
}

/** Memory while one dongle retunes, with a homer on and a burst every 50 s. */
async function longWatch(PlayedDongles, lengthS) {
  const air = new PlayedDongles({ stallOneIn: 100 });
  air.homer({ cn0DbHz: CN0_DB_HZ });
  for (let inS = 3; inS < lengthS; inS += 50) air.burst({ cn0DbHz: CN0_DB_HZ, inS });
  await using live = await launch(air);
  const rows = [];
  for (let part = 1; part <= 6; part++) {
    const megabytes = [];
    for (; nowS() < live.launchedS + (part * lengthS) / 6; await Bun.sleep(1000))
      megabytes.push(live.megabytes("VmRSS"));
    const [{ retunes, droppedSamples }] = (await live.receiver.status()).radios;
    const bursts = live.events.filter(({ type }) => type === "burst").length;
    rows.push([Math.round(nowS() - live.launchedS), median(megabytes).toFixed(1), retunes, droppedSamples, bursts]);
  }
  printTable("A long watch", ["Seconds", "Median resident, MB", "Retunes", "Samples lost", "Bursts"], rows);
}

export async function run({ full }: BenchOptions): Promise<void> {
  const { PlayedDongles } = await import("../test/support/usb-dongle/dongles.ts");
  await faults(PlayedDongles);
  await Promise.all([
    longWatch(PlayedDongles, full ? 1800 : 36),
    Bun.sleep(3000).then(() => exercises(PlayedDongles, full)),
  ]);
  if (Bun.which("espeak-ng")) await lookalikes(PlayedDongles, full ? 900 : 30);
}
