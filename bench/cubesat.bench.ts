// The CubeSat's link: real recordings, sensitivity under Doppler, packets from noise, and processor time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../src/common/random.ts";
import { quantize } from "../src/dsp/samples.ts";
import { ReceiverAudio } from "../src/signals/simulator/receiver-audio.ts";
import { fillNoise } from "../src/signals/simulator/scene.ts";
import { burstIq, CARRIER_HZ, frameOf, hear, randomPacket } from "../test/support/cubesat.ts";
import { lacksShared, sharedPath } from "../test/support/needs.ts";
import { jsonLines, readJsonLines, scratch } from "../test/support/safet.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const RATE_HZ = 48_000;
const DOPPLER = { mostHz: 11_000, mostHzPerS: 160 };
const TARGET = { ebN0Db: 15, share: 0.9, coreShare: 0.1 };

function scan(binary: string, path: string, ...flags: string[]) {
  const { stdout, resourceUsage } = Bun.spawnSync([binary, "scan", path, "--signals", "cubesat", "--json", ...flags]);
  return { events: jsonLines(stdout.toString()), processorS: Number(resourceUsage.cpuTime.total) / 1e6 };
}

function offAir(binary: string): void {
  const listed = readJsonLines(sharedPath("cubesat/index.jsonl")).filter(({ answer }) => answer.frames);
  const rows = listed.map(({ file, answer: { frames } }) => {
    const { events } = scan(binary, sharedPath(`cubesat/${file}`), "--audio", "fm");
    const isHeard = ({ hex, sync_at_s }) =>
      events.some((each) => each.hex === hex && Math.abs(each.t - sync_at_s) < 0.01);
    // A packet that noise made up would not have the address of those that are listed.
    const strangers = events.filter(
      ({ hex = "" }) => !frames.some((frame) => frame.hex.startsWith(hex.slice(0, 4) || "-")),
    );
    const heard = frames.filter(isHeard).length;
    const met = heard === frames.length && strangers.length === 0;
    return [file, frames.length, heard, events.length - heard - strangers.length, strangers.length, verdict(met)];
  });
  printTable("Off the air", ["File", "Listed", "Read", "More, same address", "Other events", "Target"], rows);
}

/** Each packet is a burst of its own, with 33 ms of preamble, at an offset and a drift that the last does not foretell. */
function trial(count: number, ebN0Db: number, { audio, offsetsHz, ...more }: Record<string, unknown>) {
  const random = new Random(Math.round(10 * ebN0Db));
  const sent = Array.from({ length: count }, () => randomPacket(random));
  const handheld = audio && new ReceiverAudio({ mode: "fm", rateHz: RATE_HZ, deemphasis: audio === "loudspeaker" });
  function* bursts() {
    for (const packet of sent) {
      const offsetHz = offsetsHz ? random.pick(offsetsHz) : random.uniform(-DOPPLER.mostHz, DOPPLER.mostHz);
      const driftHzPerS = random.uniform(-DOPPLER.mostHzPerS, DOPPLER.mostHzPerS);
      const iq = burstIq([frameOf(packet)], { ebN0Db, offsetHz, driftHzPerS, seed: random.bits(), ...more });
      yield handheld ? handheld.demodulate(iq) : iq;
    }
  }
  const found = hear(bursts(), { audio: Boolean(audio) });
  const right = sent.filter((packet) => found.some(({ hex }) => hex === packet.toHex())).length;
  return { right, wrong: found.length - right };
}

function sensitivity(count: number): void {
  const rows = (name: string, levelsDb: number[], options = {}) =>
    levelsDb.map((ebN0Db) => {
      const { right, wrong } = trial(count, ebN0Db, options);
      const met = ebN0Db === TARGET.ebN0Db ? verdict(right >= TARGET.share * count && wrong === 0) : "";
      return [name, ebN0Db, percent(right, count), wrong, met];
    });
  printTable(
    `Packets of 219 bytes, ${count} a row`,
    ["Input", "Eb/N0, dB", "Read", "Wrong", "Target"],
    [
      ...rows("I/Q, anywhere in ±11 kHz", [10, 11, 12, 15]),
      ...rows("I/Q, at ±11 kHz", [15], { offsetsHz: [-DOPPLER.mostHz, DOPPLER.mostHz] }),
      ...rows("I/Q, on tune", [15], { offsetsHz: [0], driftHzPerS: 0 }),
      ...rows("I/Q, tones shaped with BT 0.5", [15], { bt: 0.5 }),
      ...rows("I/Q, clock 1,000 ppm out", [15], { clockPpm: 1000 }),
      ...rows("I/Q, deviation 3.5 kHz", [15], { deviationHz: 3500 }),
      ...rows("Discriminator audio, on tune", [12, 15], { audio: "flat", offsetsHz: [0] }),
      ...rows("De-emphasised audio, on tune", [12, 15], { audio: "loudspeaker", offsetsHz: [0] }),
    ],
  );
}

function noise(lengthS: number): void {
  const rows = [false, true].map((audio) => {
    const random = new Random(437);
    const handheld = new ReceiverAudio({ mode: "fm", rateHz: RATE_HZ });
    const iq = new Float32Array(2 * RATE_HZ);
    function* seconds() {
      for (let second = 0; second < lengthS; second++) {
        fillNoise(iq, 0.05, random);
        yield audio ? handheld.demodulate(iq) : iq;
      }
    }
    const { length } = hear(seconds(), { audio });
    return [audio ? "FM audio, squelch open" : "I/Q", length, verdict(length === 0)];
  });
  printTable(`${lengthS} s of noise`, ["Input", "Packets", "Target"], rows);
}

function processor(binary: string): void {
  const [rateHz, offsetHz, repeats] = [1_024_000, 105_000, 12];
  const random = new Random(1);
  const frames = Array.from({ length: 6 }, () => frameOf(randomPacket(random)));
  const rows = Object.entries({ Noise: -30, "Frames too weak to read": 10, "Frames at 15 dB": 15 }).map(
    ([name, ebN0Db]) => {
      const bytes = quantize(burstIq(frames, { rateHz, offsetHz, ebN0Db, pauseS: 0.02 }), "cu8");
      const path = join(scratch(), `pass_${(CARRIER_HZ - offsetHz) / 1e6}M_1024k.cu8`);
      writeFileSync(path, Buffer.concat(new Array(repeats).fill(bytes)));
      const { events, processorS } = scan(binary, path);
      const lengthS = (repeats * bytes.length) / 2 / rateHz;
      return [name, events.length, percent(processorS, lengthS), verdict(processorS < TARGET.coreShare * lengthS)];
    },
  );
  printTable("A scan of 32 s at 1.024 MS/s, start-up included", ["Input", "Packets", "Of one core", "Target"], rows);
}

export function run({ full, binary }: BenchOptions): void {
  if (!lacksShared("cubesat")) offAir(binary);
  sensitivity(full ? 100 : 30);
  noise(full ? 3600 : 60);
  processor(binary);
}
