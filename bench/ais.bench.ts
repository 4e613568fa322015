// AIS: sensitivity in I/Q and FM audio, false messages, the off-air recording, and processor time.
import { readFileSync } from "node:fs";
import { Random } from "../src/common/random.ts";
import { sentenceBits } from "../src/signals/ais/message/nmea.ts";
import {
  AIS_A_HZ,
  AIS_B_HZ,
  AIS_RECORDING,
  fmAudio,
  listenToAudio,
  randomReports,
  tally,
} from "../test/support/ais.ts";
import { listenTo } from "../test/support/listen.ts";
import { lacksShared, sharedPath } from "../test/support/needs.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const BOTH_CHANNELS = [AIS_A_HZ, AIS_B_HZ];
const RADIO = { rateHz: 128_000, centerHz: 162_000_000, format: "cu8", signals: ["ais"], allAis: true };
const SHIPS = 366_000_000;
const BATCH = 100;

function trials(count: number, medium: "iq" | "audio", options: { cn0DbHz: number; [more: string]: number }) {
  const total = { right: 0, wrong: 0, devices: 0 };
  for (let batch = 0; batch < count / BATCH; batch++) {
    const seed = 1000 * options.cn0DbHz + batch;
    const channelsHz = medium === "iq" ? BOTH_CHANNELS : [AIS_A_HZ];
    const { sent, emitters, lengthS } = randomReports(new Random(seed), { count: BATCH, channelsHz, ...options });
    const found =
      medium === "iq"
        ? listenTo(emitters, { ...RADIO, lengthS, seed })
        : listenToAudio(fmAudio(emitters, { lengthS, seed }));
    const { right, wrong } = tally(found, sent);
    total.right += right;
    total.wrong += wrong;
    total.devices += found.filter(({ device }) => device).length;
  }
  return total;
}

function sensitivity(count: number): void {
  const rows = (name: string, medium: "iq" | "audio", levels: number[], more = {}) =>
    levels.map((cn0DbHz) => {
      const { right, wrong } = trials(count, medium, { cn0DbHz, ...more });
      return [name, cn0DbHz, percent(right, count), wrong];
    });
  printTable(
    `Distress devices' positions, ${count} a row`,
    ["Input", "C/N0, dB-Hz", "Read", "Wrong"],
    [
      ...rows("I/Q", "iq", [44, 45, 46, 47, 48]),
      ...rows("I/Q, deviation 10 % low", "iq", [48, 50], { modulationIndex: 0.45 }),
      ...rows("FM audio", "audio", [50, 51, 52, 53, 54]),
    ],
  );
}

function inventions(count: number, noiseS: number): void {
  const ships = (name: string, medium: "iq" | "audio", cn0DbHz: number) => {
    const { right, wrong, devices } = trials(count, medium, { cn0DbHz, firstMmsi: SHIPS });
    return [`${count} ships at ${cn0DbHz} dB-Hz, ${name}`, right, wrong, devices];
  };
  const noise = (name: string, found: { device: string | null }[]) => [
    `${noiseS} s of noise, ${name}`,
    0,
    found.length,
    found.filter(({ device }) => device).length,
  ];
  const hiss = Array.from({ length: noiseS / 10 }, (_, seed) => listenToAudio(fmAudio([], { lengthS: 10, seed })));
  printTable(
    "Inventions",
    ["Input", "Right", "Wrong", "Distress devices"],
    [
      ships("I/Q", "iq", 44),
      ships("FM audio", "audio", 50),
      noise("I/Q", listenTo([], { ...RADIO, lengthS: noiseS })),
      noise("FM audio", hiss.flat()),
    ],
  );
}

function processorS(command: string[]): { stdout: string; seconds: number } {
  const { stdout, resourceUsage } = Bun.spawnSync(command);
  return { stdout: stdout.toString(), seconds: Number(resourceUsage.cpuTime.total) / 1e6 };
}

function offAir(binary: string): void {
  const path = sharedPath(AIS_RECORDING);
  const lines = (text: string): string[] => text.split("\n").filter(Boolean);
  const payload = (nmea: string): string | undefined => sentenceBits(nmea)?.join("");
  const { stdout } = processorS([binary, "scan", `${path}.wav`, "--json", "--all-ais"]);
  const ours = new Set(lines(stdout).map((line) => payload(JSON.parse(line).nmea ?? "")));
  const theirs = lines(readFileSync(`${path}.nmea`, "utf8")).map(payload);
  const shared = theirs.filter((each) => ours.has(each)).length;
  printTable(
    "Long Beach, off the air",
    ["SAFE-T", "Dire Wolf", "Both", "Target"],
    [[ours.size, theirs.length, shared, verdict(shared === theirs.length)]],
  );
}

export function run({ full, binary }: BenchOptions): void {
  sensitivity(full ? 1000 : 200);
  inventions(full ? 5000 : 1000, full ? 600 : 60);
  if (!lacksShared("recordings/ais")) offAir(binary);
}
