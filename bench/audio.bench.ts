// First-generation bursts in FM audio: real recordings as they are and spoilt, weak signals, and sounds with no burst.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../src/common/random.ts";
import type { InSlice } from "../src/signals/decoding.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import type { Detection } from "../src/signals/list.ts";
import { fgbBurst } from "../src/signals/sarsat/fgb/simulator.ts";
import { agrees } from "../test/support/fgb-trials.ts";
import { sharedPath } from "../test/support/needs.ts";
import { dataSignal, HANDHELD_RATE_HZ, handheld, hear, randomMessage, sox } from "./support/fm-audio.ts";
import { type BenchOptions, percent, printTable } from "./support/report.ts";

interface Listed {
  file: string;
  kind: string;
  bursts: { hex: string; firstBitS: number }[];
}

interface Spoiling {
  effects?: string;
  rateHz?: number;
  /** Added to each sample, in units of the message's root-mean-square level. */
  add?(timeS: number, random: Random): number;
}

const VOICE = "highpass 300 highpass 300 lowpass 3000";
const SPOILINGS: Record<string, Spoiling> = {
  "As recorded": {},
  Inverted: { effects: "vol -1" },
  "8 kS/s": { rateHz: 8000 },
  "11.025 kS/s": { rateHz: 11_025 },
  "96 kS/s": { rateHz: 96_000 },
  "De-emphasis": { effects: "lowpass -1 200" },
  "De-emphasis and a 300-3000 Hz filter": { effects: `lowpass -1 200 ${VOICE}` },
  "Pre-emphasis": { effects: "highpass -1 3000" },
  "Low-pass at 900 Hz": { effects: "lowpass 900 lowpass 900" },
  "High-pass at 800 Hz": { effects: "highpass 800 highpass 800" },
  "Clipped by 20 dB": { effects: "gain -n 20" },
  "Filtered, then clipped by 30 dB": { effects: `${VOICE} gain -n 30` },
  "Clipped on one side": { effects: "gain -n dcshift 0.9" },
  "1.5 % fast": { effects: "speed 1.015" },
  "1.5 % slow": { effects: "speed 0.985" },
  "Level swinging by 10 dB, 5 times a second": { effects: "tremolo 5 68" },
  "Small loudspeaker, echoes at 3 and 11 ms": {
    effects: `${VOICE} gain -12 equalizer 900 3q 10 echo 1 0.7 3 0.4 11 0.25`,
  },
  "Mains hum 10 dB above the message": {
    add: (timeS) => 4 * Math.sin(100 * Math.PI * timeS) + 2 * Math.sin(300 * Math.PI * timeS),
  },
  "A 1 kHz whistle as loud as the message": { add: (timeS) => Math.SQRT2 * Math.sin(2000 * Math.PI * timeS) },
  "White noise to 12 kHz, as loud as the message": { add: (_, random) => random.gaussian() },
  "The same, 6 dB louder": { add: (_, random) => 2 * random.gaussian() },
};

class Tally {
  whole = 0;
  firstField = 0;
  wrong = 0;

  add(found: InSlice<Detection>[], sent: string[]): void {
    for (const each of found) {
      if (each.type !== "burst") continue;
      if (!sent.some((hex) => agrees(each, hex))) this.wrong++;
      else if (each.complete) this.whole++;
      else this.firstField++;
    }
  }
}

function spoil({ file, bursts }: Listed, { effects, rateHz = HANDHELD_RATE_HZ, add }: Spoiling): InSlice<Detection>[] {
  const samples = sox(join(sharedPath("recordings"), file), rateHz, effects);
  if (!add) return hear(samples, rateHz);
  const message = samples.subarray(bursts[0].firstBitS * rateHz).subarray(0, 0.25 * rateHz);
  const mean = message.reduce((sum, value) => sum + value) / message.length;
  const rms = Math.sqrt(message.reduce((sum, value) => sum + (value - mean) ** 2, 0) / message.length);
  const random = new Random(1);
  return hear(
    samples.map((value, n) => value + rms * add(n / rateHz, random)),
    rateHz,
  );
}

function realRecordings(): void {
  const list = sharedPath("recordings/expected.jsonl");
  if (!existsSync(list)) {
    console.log("Real recordings are skipped: ../shared/recordings is missing.");
    return;
  }
  const listed = (Bun.JSONL.parse(readFileSync(list, "utf8")) as Listed[]).filter(({ kind }) => kind === "audio");
  const rows = Object.entries(SPOILINGS).map(([name, spoiling]) => {
    const tally = new Tally();
    for (const recording of listed) {
      tally.add(
        spoil(recording, spoiling),
        recording.bursts.map(({ hex }) => hex),
      );
    }
    return [name, tally.whole, tally.firstField, tally.wrong];
  });
  const count = listed.flatMap(({ bursts }) => bursts).length;
  printTable(`${count} bursts in ${listed.length} recordings`, ["Audio", "Whole", "First field only", "Wrong"], rows);
}

function weakSignals(trials: number): void {
  const rows = [44, 45, 46, 47, 48, 50].map((cn0DbHz) => {
    const tallies = [false, true].map((deemphasis) => {
      const random = new Random(cn0DbHz);
      const tally = new Tally();
      for (let trial = 0; trial < trials; trial++) {
        const hex = randomMessage(random);
        const sent = {
          hex,
          cn0DbHz,
          startS: 0.05,
          frequencyHz: random.uniform(-1000, 1000),
          bitRate: random.uniform(396, 404),
        };
        tally.add(hear(handheld([fgbBurst(sent)], 0.65, { deemphasis, seed: random.bits() }), HANDHELD_RATE_HZ), [hex]);
      }
      return tally;
    });
    return [cn0DbHz, ...tallies.map(({ whole }) => percent(whole, trials)), tallies[0].wrong + tallies[1].wrong];
  });
  const header = ["C/N0, dB-Hz", "Whole, flat", "Whole, de-emphasised", "Wrong"];
  printTable(`Long messages through a simulated handheld, ${trials} a cell`, header, rows);
}

function speech(minute: number): Float32Array {
  const random = new Random(minute);
  const words = "mayday search rescue beacon team north harbour position heading over copy helicopter ridge".split(" ");
  const text = Array.from({ length: 220 }, () => random.pick([...words, `${random.below(1000)},`])).join(" ");
  const voice = `${random.pick(["en", "de", "fr", "es"])}+${random.pick(["m1", "m3", "f2", "f4"])}`;
  const wav = Bun.spawnSync(["espeak-ng", "--stdout", "-v", voice, text]).stdout;
  const samples = Float32Array.from(new Int16Array(new Uint8Array(wav.subarray(44)).buffer), (value) => value / 32768);
  return sox([samples, 22_050], HANDHELD_RATE_HZ, "pad 0 60 trim 0 60");
}

function nothing(minutes: number): void {
  const homer = (minute: number) =>
    homerTone({ frequencyHz: 300, cn0DbHz: 65, sweepsPerS: 2 + (2 * minute) / minutes, lowHz: 300 });
  const sounds: Record<string, (minute: number) => Float32Array> = {
    "Open squelch": (minute) => handheld([], 60, { seed: minute, deemphasis: minute % 2 === 1 }),
    Speech: speech,
    "A homer": (minute) => handheld([homer(minute)], 60, { seed: minute, mode: minute % 2 ? "fm" : "am" }),
    "Data at 400 to 1,200 bit/s": (minute) => dataSignal(60, [800, 1200, 400, 512][minute % 4], false, minute),
    "Random bits in a beacon's own line code": (minute) => dataSignal(60, 400, true, minute),
  };
  const rows = Object.entries(sounds).map(([name, sound]) => {
    const found: InSlice<Detection>[] = [];
    let spentUs = 0;
    for (let minute = 0; minute < minutes; minute++) {
      const samples = sound(minute);
      const before = process.cpuUsage();
      found.push(...hear(samples, HANDHELD_RATE_HZ));
      spentUs += process.cpuUsage(before).user;
    }
    const count = (type: string): number => found.filter((each) => each.type === type).length;
    return [name, count("burst"), count("unreadable"), percent(spentUs, 60e6 * minutes)];
  });
  printTable(
    `Sounds with no burst, ${minutes} min each`,
    ["Sound", "False bursts", "Unreadable", "Share of one core"],
    rows,
  );
}

export function run({ full }: BenchOptions): void {
  realRecordings();
  weakSignals(full ? 200 : 30);
  nothing(full ? 10 : 2);
}
