// What receiving costs, live and from a file: processor time against rtl_433, memory, delay, and the FFT's share.
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { KissFft } from "../src/dsp/fft.ts";
import { bytesOf, quantize } from "../src/dsp/samples.ts";
import { SimdFft } from "../src/dsp/simd-fft.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { fgbBurst } from "../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../src/signals/simulator/exercise.ts";
import { fillNoise, Scene } from "../src/signals/simulator/scene.ts";
import { AIS_A_HZ, AIS_B_HZ, randomReports } from "../test/support/ais.ts";
import { crowd, NARROW, randomBeacon } from "../test/support/fgb-trials.ts";
import { collectingDecoder } from "../test/support/listen.ts";
import { liveCosts } from "./support/live-cost.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const RATE_HZ = 1_024_000;
const SCAN_S = 300;
const CENTERS_HZ = { beacons: 406_300_000, homers: 121_832_000, ais: 162_200_000 };

function record(folder, name, emitters, lengthS, centerHz = CENTERS_HZ.beacons, times = 1) {
  const path = join(folder, `${name}_${centerHz / 1e6}M_1024k.cu8`);
  const scene = new Scene({ emitters, noiseRms: 0.03 });
  const iq = new Float32Array(RATE_HZ / 5);
  for (let block = 0; block < 10 * lengthS; block++) {
    appendFileSync(path, quantize(scene.render(iq, { rateHz: RATE_HZ, centerHz, startS: block / 10 }), "cu8"));
  }
  const once = times > 1 && readFileSync(path);
  for (let time = 1; time < times; time++) appendFileSync(path, once);
  return path;
}

function burstsEvery(periodS, lengthS) {
  const random = new Random(1);
  return Array.from({ length: lengthS / periodS }, (_, index) =>
    fgbBurst({ ...randomBeacon(random), startS: 2 + index * periodS, cn0DbHz: 45 }),
  );
}

/** Runs a command to its end. `feed(child)` may write to its standard input. */
async function measure(command, feed = () => {}) {
  const child = Bun.spawn(command, { stdin: "pipe", stderr: "ignore" });
  const output = child.stdout.text();
  await feed(child);
  await child.stdin.end();
  if ((await child.exited) !== 0) throw new Error(`${command.join(" ")} failed`);
  const { cpuTime } = child.resourceUsage();
  const bursts = (await output).split(/"type":"(?:burst|ais|homer)"/).length - 1;
  return { cpuS: Number(cpuTime.total) / 1e6, bursts };
}

function ratioRow(name, read, oursS, theirsS, target) {
  const row = [name, read, oursS.toFixed(2)];
  if (!theirsS) return [...row, "not installed", "", ""];
  const ratio = oursS / theirsS;
  return [...row, theirsS.toFixed(2), ratio.toFixed(2), target ? `${target}: ${verdict(ratio <= target)}` : ""];
}

async function liveRows(lengthS) {
  const [ours, theirs] = await liveCosts(lengthS);
  return [
    ratioRow(
      `**Live, one dongle, every signal on, ${lengthS} s of the exercise**`,
      ours.read,
      ours.wholeS,
      theirs?.wholeS,
      2.5,
    ),
    ratioRow("Its second half alone", "", ours.laterS, theirs?.laterS),
  ];
}

async function race(binary, rounds, name, path, flags, target) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < rounds; round++) {
    ours.push(await measure([binary, "scan", path, ...flags, "--json"]));
    if (Bun.which("rtl_433")) theirs.push(await measure(["rtl_433", "-r", path, "-F", "null"]));
  }
  const [oursS, theirsS] = [ours, theirs].map((runs) => median(runs.map(({ cpuS }) => cpuS)));
  return ratioRow(name, ours[0].bursts, oursS, theirsS, target);
}

/** Five minutes of each band. The short form makes 50 s, and repeats them. */
async function scanRows(binary, folder, full) {
  const lengthS = full ? SCAN_S : 50;
  const reports = { count: 20 * lengthS, channelsHz: [AIS_A_HZ, AIS_B_HZ], cn0DbHz: 60 };
  const homer = homerTone({ frequencyHz: EXERCISE.homerHz, cn0DbHz: 50 });
  const rows = [];
  for (const [name, emitters, centerHz, target] of [
    ["406 MHz, a burst each 50 s", burstsEvery(50, lengthS), CENTERS_HZ.beacons, 0.8],
    ["a quiet homer band", [], CENTERS_HZ.homers, 0.3],
    ["a homer", [homer], CENTERS_HZ.homers, 0.5],
    ["AIS distress devices, 20 messages a second", randomReports(new Random(1), reports).emitters, CENTERS_HZ.ais, 0.6],
  ]) {
    const path = record(folder, "band", emitters, lengthS, centerHz, SCAN_S / lengthS);
    rows.push(await race(binary, full ? 3 : 1, `Scan, ${SCAN_S} s: ${name}`, path, [], target));
    rmSync(path);
  }
  return rows;
}

async function memory(binary, path, times) {
  const scan = [
    binary,
    "scan",
    "-",
    "--format",
    "cu8",
    "--rate",
    "1024k",
    "--center",
    "406.3M",
    "--signals",
    "fgb",
    "--json",
  ];
  let megabytes = 0;
  const { bursts, cpuS } = await measure(scan, async ({ stdin, pid }) => {
    for (let time = 0; time < times; time++) {
      for await (const bytes of Bun.file(path).stream()) {
        stdin.write(bytes);
        await stdin.flush();
      }
    }
    // The peak that getrusage gives includes this process's own, from before the child's exec.
    megabytes = (1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1])) / 1e6;
  });
  return [`${times} min`, bursts, cpuS.toFixed(1), megabytes.toFixed(0), verdict(megabytes < 150)];
}

/** Signal time from the end of a burst to its event, in a dongle's blocks of 16 ms, plus the time to decode that block. */
function delays(count, bitCount) {
  const random = new Random(bitCount);
  return Array.from({ length: count }, () => {
    const beacon = {
      ...randomBeacon(random),
      cn0DbHz: random.uniform(33, 70),
      ...(bitCount === 112 && { hex: "FFFE2F4C972107FA007CEA520F50" }),
    };
    const emitter = fgbBurst(beacon);
    const scene = new Scene({ emitters: [emitter], seed: random.bits() });
    const { found, decoder } = collectingDecoder(NARROW);
    const iq = new Float32Array(2 * Math.round(0.016 * NARROW.rateHz));
    const blockS = iq.length / 2 / NARROW.rateHz;
    for (let block = 0; block * blockS < 2; block++) {
      const tuning = { ...NARROW, startS: block * blockS };
      const bytes = bytesOf(scene.render(iq, tuning));
      const workS = cpuSeconds(() => decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning }));
      if (found.length > 0) return tuning.startS + blockS - emitter.endS + workS;
    }
    return Infinity;
  });
}

function cpuSeconds(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function fftCost(fft) {
  fillNoise(fft.input, 1, new Random(1));
  const runs = Array.from({ length: 400 }, () => cpuSeconds(() => fft.run()));
  return (12.5 * 1000 * median(runs.slice(200))).toFixed(1);
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "safet-bench-"));
  try {
    const rows = [...(await liveRows(full ? EXERCISE.homerLengthS : 60)), ...(await scanRows(binary, folder, full))];
    const crowded = record(folder, "crowd", [...crowd(new Random(1), 100, 20), ...burstsEvery(4, 20)], 20);
    rows.push(
      await race(binary, 3, "Scan, 0.1 s: the cost of starting", record(folder, "brief", [], 0.1), []),
      await race(binary, 3, "Scan, 20 s: first generation among 100 keyed carriers a second", crowded, [
        "--signals",
        "fgb",
      ]),
    );
    printTable("Processor time, 1.024 MS/s cu8", ["", "Read", "safet, s", "rtl_433, s", "Ratio", "Target"], rows);
    const minute = record(folder, "minute", burstsEvery(10, 60), 60);
    const streams = [await memory(binary, minute, 1), await memory(binary, minute, 10)];
    printTable("Memory", ["Stream", "Bursts read", "Processor, s", "Peak resident, MB", "Under 150 MB"], streams);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const waits = [144, 112].map((bitCount) => {
    const all = delays(full ? 200 : 40, bitCount);
    return [bitCount, all.length, median(all).toFixed(2), Math.max(...all).toFixed(2), verdict(Math.max(...all) < 0.3)];
  });
  printTable("End of burst to event, 33-70 dB-Hz", ["Bits", "Trials", "Median, s", "Longest, s", "Under 0.3 s"], waits);
  const costs = [fftCost(new KissFft(32768)), fftCost(SimdFft.of(32768))];
  printTable("The search's FFTs, ms for each second of signal", ["kissfft", "SIMD"], [costs]);
}
