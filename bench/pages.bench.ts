// The pages under load: the compiled receiver on a stand-in dongle, with a long log and many open pages.
import { median } from "../src/common/numbers.ts";
import { launchChromium, openScreen } from "../test/support/browser.ts";
import { startReceiver, until } from "../test/support/safet.ts";
import { PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { drain, receiverCost } from "./support/cost.ts";
import { longLog } from "./support/logs.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const EVENTS = 100_000;
const OPEN_PAGES = 20;
const TARGET_MS = 50;
const LOST_TARGET_S = 5;

/** Milliseconds to the last byte, again and again while `goesOn`, quickest first. */
async function timeRequests(url: string, goesOn: (count: number) => boolean): Promise<number[]> {
  const timesMs = [];
  while (goesOn(timesMs.length)) {
    const startMs = performance.now();
    await drain(url);
    timesMs.push(performance.now() - startMs);
    await Bun.sleep(25);
  }
  return timesMs.sort((a, b) => a - b);
}

const percentile99 = (timesMs: number[]): number => timesMs[Math.ceil(0.99 * timesMs.length) - 1];
const spread = (timesMs: number[]) => [timesMs.length, median(timesMs).toFixed(1), percentile99(timesMs).toFixed(1)];

const peakMegabytes = (pid: number): string => receiverCost(pid).peakMb.toFixed(0);
const mainThreadMs = (pid: number): number => 1000 * receiverCost(pid).processorS;

async function measureExport(receiver, format: string) {
  const dropped = async () => (await receiver.status()).radios[0].droppedSamples;
  const droppedBefore = await dropped();
  const startMs = performance.now();
  let bytes = null;
  const download = drain(`${receiver.url}/history.${format}`).then((total) => (bytes = total));
  const [timesMs] = await Promise.all([timeRequests(`${receiver.url}/`, () => bytes === null), download]);
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
  const lost = (await dropped()) - droppedBefore;
  const met = lost === 0 && percentile99(timesMs) <= TARGET_MS;
  return [
    format,
    (bytes / 1e6).toFixed(0),
    seconds,
    ...spread(timesMs),
    lost,
    peakMegabytes(receiver.child.pid),
    verdict(met),
  ];
}

/** A frozen process closes no connection, which is the hardest loss for a page to notice. */
async function measureLoss(receiver, trials: number): Promise<void> {
  await using browser = await launchChromium();
  await using screen = await openScreen(browser, receiver.url);
  await screen.page.goto("/");
  const secondsUntil = async (signal: string, lost: boolean) => {
    receiver.child.kill(signal);
    const startMs = performance.now();
    await screen.page.waitForFunction((wanted) => document.body.classList.contains("lost") === wanted, lost);
    return (performance.now() - startMs) / 1000;
  };
  const [lostS, backS] = [[], []];
  for (let trial = 0; trial < trials; trial++) {
    await Bun.sleep(1000 + (1000 * trial) / trials);
    lostS.push(await secondsUntil("SIGSTOP", true));
    backS.push(await secondsUntil("SIGCONT", false));
  }
  const [worstS, worstBackS] = [Math.max(...lostS), Math.max(...backS)];
  printTable(
    "A page whose server freezes",
    ["Trials", "Says so within, s", "Catches up within, s", `Target ${LOST_TARGET_S} s`],
    [[trials, worstS.toFixed(1), worstBackS.toFixed(1), verdict(worstS <= LOST_TARGET_S)]],
  );
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  const db = longLog("watch", EVENTS);
  const air = new PlayedDongles();
  air.homer();
  await using receiver = await startReceiver(["--db", db], { env: air.env, binary });
  await until(async () => (await receiver.status()).signals.homerState === "present", "the homer");
  const pages = new AbortController();
  const streams = Array.from({ length: OPEN_PAGES }, () => drain(`${receiver.url}/stream?view=board`, pages.signal));
  // A stream that fails before the end would lighten the load, so it fails the run.
  const streaming = Promise.all(streams).catch((error) => pages.signal.aborted || Promise.reject(error));

  const [beacon] = (await receiver.status()).signals.beacons;
  const { pid } = receiver.child;
  const rows = [];
  for (const path of ["/", "/api/status", "/history", `/beacon/${beacon.id}`, "/api/map"]) {
    const count = (path === "/" ? 10 : 1) * (full ? 50 : 10);
    const beforeMs = mainThreadMs(pid);
    const timesMs = await timeRequests(receiver.url + path, (done) => done < count);
    const processorMs = ((mainThreadMs(pid) - beforeMs) / count).toFixed(1);
    const met = path === "/" ? verdict(percentile99(timesMs) <= TARGET_MS) : "";
    rows.push([path.replace(beacon.id, "ID"), ...spread(timesMs), processorMs, peakMegabytes(pid), met]);
  }
  const load = `${EVENTS.toLocaleString("en")} events and ${OPEN_PAGES} open pages`;
  printTable(
    `Answers, with ${load}`,
    ["Page", "Requests", "Median, ms", "99 %, ms", "Processor, ms", "Peak memory, MB", `Target ${TARGET_MS} ms`],
    rows,
  );

  const exports = [];
  for (const format of full ? ["kml", "gpx", "geojson", "csv"] : ["kml"])
    exports.push(await measureExport(receiver, format));
  const header = [
    "Export",
    "MB",
    "Seconds",
    "Requests for /",
    "Median, ms",
    "99 %, ms",
    "Samples lost",
    "Peak memory, MB",
    "Targets",
  ];
  printTable("The status page during a full export", header, exports);
  pages.abort();
  await streaming;

  if (Bun.which("chromium")) await measureLoss(receiver, full ? 5 : 2);
}
