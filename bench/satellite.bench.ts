// Doppler location, pass prediction and the satellite's data stream, through the executable.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../src/common/numbers.ts";
import { rangeAndBearing } from "../src/common/position.ts";
import { Random } from "../src/common/random.ts";
import { locateByDoppler } from "../src/satellites/doppler/locate.ts";
import { readElements } from "../src/satellites/orbit/elements.ts";
import { passesAt, realPasses, reportedPasses, TLE, tableOf } from "../test/support/doppler-passes.ts";
import { holds } from "../test/support/hunts.ts";
import { lacksShared, sharedPath } from "../test/support/needs.ts";
import { safet, scratch } from "../test/support/safet.ts";
import { beaconHex, randomMessages, score, slotOf, spoiled, streamOf } from "../test/support/sarp-stream.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const errorKm = ({ candidates }, truth) =>
  candidates[0] ? rangeAndBearing(candidates[0], truth).rangeM / 1000 : Infinity;
const count = (items, holds) => items.filter(holds).length;

async function locate(binary, tlePath, sets) {
  return (await safet(["locate", "-", "--json", "--tle", tlePath], { binary, stdin: tableOf(sets) })).json();
}

async function realLocations(binary: string): Promise<void> {
  const passes = realPasses();
  const thinned = passes
    .filter(({ pass_kind }) => pass_kind === "nominal")
    .flatMap((pass) =>
      [0, 1, 2, 3, 4].map((first) => ({ ...pass, points: pass.points.filter((_, at) => at % 5 === first) })),
    );
  const rows = [];
  for (const age of ["", "-7-days-old", "-14-days-old", "-30-days-old"]) {
    const answers = await locate(
      binary,
      sharedPath(`satellite/doris/cryosat-2${age}.tle`),
      thinned.map(({ points }) => points),
    );
    const errorsKm = answers.map((answer, at) => errorKm(answer, thinned[at]));
    const inside = count(answers, ({ region }, at) => holds(region, thinned[at]));
    const met = median(errorsKm) <= 1.2 && Math.max(...errorsKm) <= 3 && inside === thinned.length;
    const figures = [median(errorsKm), Math.max(...errorsKm)].map((km) => `${km.toFixed(2)} km`);
    rows.push([
      `${answers[0].passes[0].elementsAgeDays} days`,
      ...figures,
      `${inside} of ${thinned.length}`,
      age ? "" : verdict(met),
    ]);
  }
  const title =
    "Eight real passes, each thinned five ways to a point in 50 s (targets: median 1.2 km, worst 3 km, all inside)";
  printTable(title, ["Elements' age", "Median", "Worst", "Inside the ellipse", ""], rows);
  const undecided = passes.filter(({ probability_of_true_side }) => probability_of_true_side < 0.8);
  const answers = await locate(
    binary,
    sharedPath("satellite/doris/cryosat-2.tle"),
    undecided.map(({ points }) => points),
  );
  printTable(
    "The real passes that cannot choose a side (target: under 0.8)",
    ["Pass", "Likelier side", "Label", "Inside an ellipse", ""],
    answers.map(({ candidates: [{ probability }], passes, region }, at) => {
      return [
        undecided[at].file,
        probability,
        passes[0].quality,
        holds(region, undecided[at]) ? "yes" : "no",
        verdict(probability < 0.8),
      ];
    }),
  );
}

async function simulatedLocations(binary: string, places: number): Promise<void> {
  const tlePath = join(scratch(), "test.tle");
  writeFileSync(tlePath, TLE);
  const random = new Random(20);
  const beacons = Array.from({ length: places }, () => {
    const truth = { lat: (Math.asin(random.uniform(-1, 1)) * 180) / Math.PI, lon: random.uniform(-180, 180) };
    const passes = passesAt(truth, random, { driftHzPerMin: random.uniform(-0.4, 0.4) });
    return { truth, passes: passes.filter(({ length }) => length >= 3) };
  });
  const singles = beacons.flatMap(({ truth, passes }) => passes.map((points) => ({ truth, points })));
  const answers = await locate(
    binary,
    tlePath,
    singles.map(({ points }) => points),
  );
  const judged = answers.map((answer, at) => ({ ...answer, ...singles[at], km: errorKm(answer, singles[at].truth) }));
  const pairs = beacons.filter(({ passes }) => passes.length > 1);
  const merged = (
    await locate(
      binary,
      tlePath,
      pairs.map(({ passes }) => passes.slice(0, 2).flat()),
    )
  ).map((answer, at) => {
    return { ...answer, truth: pairs[at].truth, km: errorKm(answer, pairs[at].truth) };
  });
  const groups = { ...Object.groupBy(judged, ({ passes }) => passes?.[0].quality ?? "refused"), "two passes": merged };
  printTable(
    "Simulated passes anywhere on Earth, with 1.2 Hz of noise and up to 0.4 Hz a minute of drift (target: 95 % of nominal ones within 2 km)",
    ["Kind", "Count", "Median", "Likeliest within 2 km", "Inside an ellipse", "Resolved", "Conflicts", ""],
    Object.entries(groups).map(([kind, own]) => {
      const near = count(own, ({ km }) => km <= 2);
      const shares = [
        near,
        count(own, ({ region, truth }) => holds(region, truth)),
        count(own, ({ side }) => side === "resolved"),
      ];
      const figures = [
        `${median(own.map(({ km }) => km)).toFixed(2)} km`,
        ...shares.map((share) => percent(share, own.length)),
      ];
      return [
        kind,
        own.length,
        ...figures,
        count(own, ({ side }) => side === "conflict"),
        kind === "nominal" ? verdict(near >= 0.95 * own.length) : "",
      ];
    }),
  );
  const [orbit] = readElements(TLE);
  const timesMs = singles.slice(0, 100).map(({ points }) => {
    const before = process.cpuUsage();
    locateByDoppler(orbit, points);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  const figures = [timesMs[0], median(timesMs), Math.max(...timesMs)].map((ms) => ms.toFixed(1));
  printTable(
    "One location, in processor time (target: 100 ms)",
    ["First, ms", "Median", "Slowest", ""],
    [[...figures, verdict(Math.max(...timesMs) < 100)]],
  );
}

async function predictions(binary: string): Promise<void> {
  const reported = reportedPasses();
  const flags = ["--tle", sharedPath("satellite/noaa-19-2022.tle"), "--position", reported[0].position];
  const passes = (
    await safet(["passes", ...flags, "--from", "2022-03-15T00:00Z", "--hours", "192", "--json"], { binary })
  ).json();
  const errors = reported.map(
    ({ tcaMs, ctaDeg }) =>
      passes
        .map((pass) => [Math.abs(Date.parse(pass.tca) - tcaMs) / 1000, Math.abs(pass.ctaDeg - ctaDeg)])
        .sort(([a], [b]) => a - b)[0],
  );
  const [worstS, worstDeg] = [0, 1].map((which) => Math.max(...errors.map((pair) => pair[which])));
  printTable(
    `${reported.length} passes that ground stations reported (targets: 2 s, 0.05°)`,
    ["Worst time", "Worst angle", ""],
    [[`${worstS.toFixed(2)} s`, `${worstDeg.toFixed(3)}°`, verdict(worstS <= 2 && worstDeg <= 0.05)]],
  );
}

const STREAMS = {
  "+35 kHz": { offsetHz: 35_000 },
  "−35 kHz, inverted, 0.35 rad": { offsetHz: -35_000, indexRad: -0.35 },
  "315 Hz/s, across a spike 25 dB stronger": { offsetHz: 1500, driftHzPerS: -315, tones: [[0, 25]] },
  "at rest on 0 Hz": {},
  "at rest on a spike as strong": { tones: [[0, 0]] },
  "1,000 Hz/s, 1.1 rad, bits 0.5 % fast": { offsetHz: -20_000, driftHzPerS: 1000, indexRad: 1.1, bitRate: 2412 },
  "two carriers 20 dB stronger, 2 and 9 kHz away": {
    offsetHz: 12_000,
    tones: [
      [14_000, 20],
      [3000, 20],
    ],
  },
  "soft edges, phase noise, ±2 dB of fading": { offsetHz: 8000, edgeHz: 9000, wanderRad: 1, fadeDb: 2 },
  "44.1 kS/s, no centre": { rateHz: 44_100, offsetHz: -9000, driftHzPerS: 200, center: "none" },
  "250 kS/s, no centre, a spike": { rateHz: 250_000, offsetHz: 71_000, center: "none", tones: [[0, 10]] },
  "1.024 MS/s, tuned 200 kHz aside": { rateHz: 1_024_000, offsetHz: 170_000, center: "1544.3M", share: 0.2 },
  ...Object.fromEntries(
    [52, 50, 48, 46].map((cn0DbHz) => [`${cn0DbHz} dB-Hz`, { cn0DbHz, offsetHz: 9000, driftHzPerS: -200 }]),
  ),
};

async function scan(binary, slots, { rateHz = 96_000, center = "1544.5M", ...options }) {
  const path = join(scratch(), "stream.cf32");
  const iq = streamOf(slots, { rateHz, ...options });
  writeFileSync(path, iq);
  const fromMs = performance.now();
  const flags = ["--signals", "sarp", "--rate", `${rateHz}`, "--center", center, "--json"];
  const events = (await safet(["scan", path, ...flags], { binary })).json();
  const speed = iq.length / 2 / rateHz / ((performance.now() - fromMs) / 1000);
  writeFileSync(path, "");
  return { events, speed };
}

async function streams(binary: string, messages: number): Promise<void> {
  const rows = [];
  for (const [seed, [name, { share = 1, ...options }]] of Object.entries(STREAMS).entries()) {
    const sent = randomMessages(new Random(seed), share * messages);
    const { events, speed } = await scan(binary, sent.map(slotOf), { seed, ...options });
    const { read, wrong } = score(sent, events);
    const met = wrong === 0 && (options.cn0DbHz !== undefined || read >= 0.99 * sent.length);
    rows.push([name, sent.length, percent(read, sent.length), wrong, speed.toFixed(0), verdict(met)]);
  }
  const title = "The stream, each message sent once, at 54 dB-Hz unless stated (targets: 99 % at 54 dB-Hz, none wrong)";
  printTable(title, ["Signal", "Sent", "Read", "Wrong", "Times real time", ""], rows);
  const random = new Random(99);
  const ruined = randomMessages(random, 4 * messages).map((message) => {
    const bits = Array.from({ length: 81 }, (_, at) => at + 26).filter(() => random.below(4) === 0);
    return { ...message, hex: spoiled(beaconHex(random), ...bits) };
  });
  const { events } = await scan(binary, ruined.map(slotOf), { rateHz: 24_000, offsetHz: 1000 });
  printTable("Bursts that the satellite itself misread", ["Sent", "Believed"], [[ruined.length, events.length]]);
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  if (!lacksShared("satellite")) {
    await realLocations(binary);
    await predictions(binary);
  }
  await simulatedLocations(binary, full ? 600 : 150);
  await streams(binary, full ? 600 : 200);
}
