// How honest and how quick the estimate from bearings is.
import { median } from "../src/common/numbers.ts";
import { rangeAndBearing, turnDeg } from "../src/common/position.ts";
import { Random } from "../src/common/random.ts";
import { launchChromium, openScreen } from "../test/support/browser.ts";
import { hectaresOf, holds, LAYOUTS, REAL_HUNTS, realTruths, simulatedHunt } from "../test/support/hunts.ts";
import { lacksShared, lacksTool, sharedPath } from "../test/support/needs.ts";
import { safet, startReceiver } from "../test/support/safet.ts";
import { ANTENNAS, REAL_SWEEPS, REAL_TAG, scoreOf, simulatedSweep } from "../test/support/sweeps.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

async function realHunts(binary: string): Promise<void> {
  const truths = realTruths();
  const hunts = (await safet(["locate", sharedPath(REAL_HUNTS), "--json"], { binary })).json();
  const errorsM = hunts
    .map(({ set, candidates }) => rangeAndBearing(candidates[0], truths.get(set)).rangeM)
    .sort((a, b) => a - b);
  const covered = hunts.filter(({ set, region }) => holds(region, truths.get(set))).length;
  const hectares = median(hunts.map(({ region }) => hectaresOf(region)));
  const met = median(errorsM) <= 130 && covered >= 41 && hectares <= 60;
  const figures = [`${median(errorsM).toFixed(0)} m`, `${errorsM[41].toFixed(0)} m`, `${covered} of ${hunts.length}`];
  printTable(
    "Real hunts (targets: 130 m, 41 covered, 60 ha)",
    ["Median error", "90th percentile", "Covered", "Median region", ""],
    [[...figures, `${hectares.toFixed(0)} ha`, verdict(met)]],
  );
}

async function simulatedHunts(binary: string, count: number): Promise<void> {
  const cases = [
    ...Object.keys(LAYOUTS).map((layout) => [layout, { layout }]),
    ["all around, on the antimeridian", { lon: 179.999 }],
    ["all around, none wild", { wildShare: 0 }],
    ["all around, 20 % wild", { wildShare: 0.2 }],
  ];
  const rows = [];
  for (const [index, [name, options]] of cases.entries()) {
    const random = new Random(100 + index);
    const hunts = Array.from({ length: count }, () => simulatedHunt(random, options));
    const lines = hunts.flatMap(({ bearings }, set) =>
      bearings.map(({ from, bearingDeg, sigmaDeg }) => [set, from.lat, from.lon, bearingDeg, sigmaDeg].join()),
    );
    const stdin = ["set,lat,lon,bearingDeg,sigmaDeg", ...lines].join("\n");
    const answers = (await safet(["locate", "-", "--json"], { binary, stdin })).json();
    const covered = answers.filter(({ region }, set) => holds(region, hunts[set].truth)).length;
    const refused = answers.filter(({ region }) => !region).length;
    rows.push([name, percent(covered, count), refused, verdict(covered >= 0.9 * count && covered <= 0.99 * count)]);
  }
  const title = `${count} simulated hunts each: 1 to 50 km, 3 to 8 bearings of 3°, 10° or 25°, 10 % wild (target: 90 to 99 %)`;
  printTable(title, ["Observers", "Covered", "No region (counted as missed)", ""], rows);
}

async function realSweeps(binary: string): Promise<void> {
  const [{ bearings }] = (await safet(["locate", sharedPath(REAL_SWEEPS), "--json"], { binary })).json();
  const errorsDeg = bearings.map(({ from, bearingDeg }) =>
    turnDeg(rangeAndBearing(from, REAL_TAG).bearingDeg, bearingDeg),
  );
  const met = errorsDeg.length === 6 && errorsDeg.every((deg) => Math.abs(deg) <= 5);
  printTable(
    "Six real sweeps, against their authors' estimate (target: 5°)",
    ["Errors", "Stated sigmas", ""],
    [
      [
        errorsDeg.map((deg) => deg.toFixed(1)).join(" "),
        bearings.map(({ sigmaDeg }) => sigmaDeg).join(" "),
        verdict(met),
      ],
    ],
  );
}

async function simulatedSweeps(binary: string, count: number): Promise<void> {
  const cases = [
    ...Object.keys(ANTENNAS).flatMap((antenna) => [72, 18].map((readings) => ({ antenna, readings, echoDb: -12 }))),
    ...["yagi", "whip"].map((antenna) => ({ antenna, readings: 72, echoDb: -6 })),
  ];
  const rows = [];
  for (const [index, options] of cases.entries()) {
    const random = new Random(900 + index);
    const sweeps = Array.from({ length: count }, () => simulatedSweep(random, options));
    const lines = sweeps.flatMap(({ points }, set) =>
      points.map(({ headingDeg, levelDb }) => [set, 1, 47, 8, headingDeg.toFixed(1), levelDb].join()),
    );
    const stdin = ["set,sweep,lat,lon,headingDeg,levelDb", ...lines].join("\n");
    const answers = (await safet(["locate", "-", "--json"], { binary, stdin })).json();
    const score = scoreOf(answers.map(({ bearings }, set) => ({ fit: bearings[0], truthDeg: sweeps[set].truthDeg })));
    const { antenna, readings, echoDb } = options;
    const met = antenna === "whip" ? score.givenShare === 0 : score.medianDeg <= 6 && score.withinShare >= 0.9;
    const figures =
      score.givenShare > 0 ? [score.medianDeg.toFixed(1), score.sigmaDeg, percent(score.withinShare, 1)] : ["", "", ""];
    const hasTarget = echoDb === -12 && antenna !== "dipole";
    rows.push([antenna, readings, echoDb, percent(score.givenShare, 1), ...figures, hasTarget ? verdict(met) : ""]);
  }
  printTable(
    `${count} simulated sweeps each, with 1.5 dB of noise (targets: 6°, 90 % within two sigmas, none from a whip)`,
    ["Antenna", "Readings", "Echo dB", "Gave a bearing", "Median error", "Median sigma", "Within two", ""],
    rows,
  );
}

/** From sending a bearing until an open map has drawn it, with its new region. */
async function timeToShow(binary: string): Promise<void> {
  await using receiver = await startReceiver(["--radio", "none"], { binary });
  await using browser = await launchChromium();
  await using screen = await openScreen(browser, receiver.url);
  await screen.page.goto("/map?target=121.500");
  await screen.page.waitForSelector("canvas.leaflet-tile");
  const random = new Random(7);
  const [truth, timesMs] = [{ lat: 47, lon: 8 }, []];
  for (let count = 1; count <= 30; count++) {
    const from = { lat: truth.lat + random.uniform(-0.02, 0.02), lon: truth.lon + random.uniform(-0.03, 0.03) };
    const bearing = ((rangeAndBearing(from, truth).bearingDeg + 15 * random.gaussian() + 360) % 360).toFixed(0);
    const form = { target: "121.500", north: "true", from: `${from.lat}, ${from.lon}`, bearing };
    const timed = ([fields, wanted]) =>
      new Promise((resolve) => {
        const fromMs = performance.now();
        const check = () =>
          document.querySelectorAll("path.bearing").length === wanted && resolve(performance.now() - fromMs);
        new MutationObserver(check).observe(document.getElementById("map"), { childList: true, subtree: true });
        fetch("/bearings", { method: "POST", body: new URLSearchParams(fields) });
      });
    timesMs.push(await screen.page.evaluate(timed, [form, count]));
    // The first moves the map, which then fetches its towns.
    await Bun.sleep(count === 1 ? 2000 : 300);
  }
  const rows = [0, 10, 20].map((from) => {
    const some = timesMs.slice(from, from + 10);
    return [
      `${from + 1} to ${from + 10}`,
      median(some).toFixed(0),
      Math.max(...some).toFixed(0),
      verdict(median(some) < 100),
    ];
  });
  printTable(
    "A new bearing, until an open map shows it (target: 100 ms)",
    ["Bearings", "Median ms", "Slowest ms", ""],
    rows,
  );
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  if (!lacksShared("finding")) await realHunts(binary);
  await simulatedHunts(binary, full ? 1000 : 300);
  if (!lacksShared("finding")) await realSweeps(binary);
  await simulatedSweeps(binary, full ? 1000 : 300);
  if (!lacksTool("chromium")) await timeToShow(binary);
}
